package bfd

import (
	"errors"
	"strings"

	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// An Importer reads the file that an import statement names. It returns the
// file's path too, for messages.
type Importer func(name string) (f *parsed.File, path string, err error)

type imported struct {
	parsed.Part
	at int
}

// importStatement reads `import ROLE FILE [automaton NAME] [as NAME]`, which
// makes the automaton's events known, or `import degrees FILE [scaled]`.
func (p *parser) importStatement() *text.Error {
	switch strings.ToLower(p.nextWord()) {
	case "degrees":
		p.word()
		return p.importDegrees()
	case "edges":
		return p.errorf(p.skip(), "`import edges` belongs inside a plant, spec or requirement block")
	}
	if p.nextImport == len(p.imports) {
		if err := p.readImport(); err != nil {
			return err
		}
	}
	part := p.imports[p.nextImport]
	p.nextImport++
	if err := p.source.Poll(); err != nil {
		return err
	}
	for _, e := range part.Events() {
		if _, added := p.eventNames.Add(part.File.Model.Events[e].Name); added {
			p.events = append(p.events, event{at: int32(part.at), imported: true})
		}
	}
	return nil
}

func (p *parser) readImport() *text.Error {
	role, err := p.choose("role", "plant", "spec", "requirement")
	if err != nil {
		err.Msg += " (a table is imported as `degrees`, or inside a block as `edges`)"
		return err
	}
	file, err := p.fileName()
	if err != nil {
		return err
	}
	var clauses [2]token // automaton, as
	for p.more() {
		at := p.pos
		i, err := p.choose("clause", "automaton", "as")
		if err != nil {
			err.Msg += " (a file name with spaces goes in double quotes)"
			return err
		}
		if clauses[i].at != 0 {
			return p.errorf(at, "the clause is given twice")
		}
		if clauses[i], err = p.newName("the automaton's name"); err != nil {
			return err
		}
	}
	f, path, cause := p.load(strings.Clone(file.text))
	if cause != nil {
		return p.importFault(file, cause)
	}
	part, cause := parsed.Choose(path, f, model.Role(role), clauses[0].text)
	if cause != nil {
		return p.errorf(max(file.at, clauses[0].at), "in %s, %v", words.Quote(file.text), cause)
	}
	if as := clauses[1]; as.at != 0 {
		if len(part.Automata) > 1 {
			return p.errorf(as.at, "%d automata cannot share a name: choose one with `automaton NAME`", len(part.Automata))
		}
		f.Model.Automata[part.Automata[0]].Name = strings.Clone(as.text)
	}
	p.imports = append(p.imports, imported{part, file.at})
	return nil
}

func (p *parser) importFault(file token, cause error) *text.Error {
	fault := p.errorf(file.at, "cannot import: %v", cause)
	if errors.Is(cause, budget.ErrLimit) {
		fault.Cause = cause
	}
	return fault
}

// ImportTarget returns the file that a line imports, if it starts as an import of any kind.
func ImportTarget(line string) (target string, ok bool) {
	s := scanner{src: line, end: len(line)}
	if !strings.EqualFold(s.word().text, "import") {
		return "", false
	}
	s.word()
	file, err := s.fileName()
	return file.text, err == nil
}

// fileName reads a name in which a backslash is no escape, as in a Windows path.
func (s *scanner) fileName() (token, *text.Error) {
	if !s.more() || s.src[s.pos] != '"' {
		return s.name("the file's name")
	}
	at := s.pos
	name, _, closed := strings.Cut(s.src[at+1:s.end], `"`)
	if !closed {
		return token{}, s.errorf(at, "the quoted name has no closing quote")
	}
	s.pos += len(name) + 2
	return token{name, at}, nil
}

// merge adds the imported automata to the file's own.
func (p *parser) merge(f *parsed.File) {
	parts := make([]parsed.Part, len(p.imports))
	for i := range p.imports {
		if parts[i] = p.imports[i].Part; !p.hasEpsilon && parts[i].File.Model.Epsilon == model.EpsilonComputed {
			f.Model.Epsilon = model.EpsilonComputed
		}
	}
	for _, warning := range f.Merge(func(e int) bool { return !p.events[e].imported }, parts) {
		f.Warnings = append(f.Warnings, p.errorf(p.imports[0].at, "%s", warning))
	}
}
