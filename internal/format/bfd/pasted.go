package bfd

import (
	"slices"
	"strings"

	"bfdverify/internal/format/paste"
	"bfdverify/internal/format/text"
)

// This file gives package paste the lines of a statement, and makes entries of the cells
// that it finds.

// pasteReader returns a reader for the open block.
func (p *parser) pasteReader() *paste.Reader {
	return &paste.Reader{
		Source:       &p.source,
		Block:        p.open,
		States:       &p.stateNames,
		Events:       &p.eventNames,
		Degrees:      &p.letNames,
		Quote:        quote,
		UseEvent:     p.use,
		UnknownEvent: func(name string, at int) *text.Error { return p.unknownEvent(token{name, at}) },
	}
}

// gather reads the rest of the line and the lines that follow, up to the next statement,
// without their comments. So many lines may start with a state that is named like a keyword.
func (p *parser) gather(headed int) (paste.Text, *text.Error) {
	var b paste.Builder
	lines := 0
	for {
		line := p.rest()
		size := b.AddLine(line.text, line.at)
		if size > 0 {
			lines++
		}
		if err := p.source.Reserve(paste.MemoryPerByte * int64(size)); err != nil {
			return paste.Text{}, err
		}
		last := p.scanner
		if !p.nextLine() || p.atStatement(lines < headed) {
			p.scanner = last
			return b.Text(last.end), nil
		}
	}
}

// atStatement reports whether the line starts with a keyword that is no heading, and no
// event in a table of strings.
func (p *parser) atStatement(mayBeHeading bool) bool {
	line := p.scanner
	word := line.word().text
	isHeading := mayBeHeading && p.stateNames.Find(word) >= 0 || p.stateNames.Len() == 0 && p.eventNames.Find(word) >= 0
	return isKeyword(word) && !(isHeading && line.more())
}

func isKeyword(word string) bool {
	word = strings.ToLower(word)
	return slices.Contains(blockKeywords(), word) || slices.Contains(topKeywords(), word)
}

// pastedMatrix reads a matrix that is not plain rows. The scanner is after its event. The
// fault that it has as plain rows, if any, stands unless the text is like a paste.
func (p *parser) pastedMatrix(event int32, asPlain *text.Error) *text.Error {
	s, err := p.gather(p.stateNames.Len() + 1)
	if err != nil {
		return err
	}
	r := p.pasteReader()
	cells, err := r.Matrix(s, p.end, asPlain)
	if err != nil {
		return err
	}
	for cell := range cells {
		d, err := p.pastedDegree(r, cell.Degree)
		if err != nil {
			return err
		}
		if !p.degrees.value(d).IsZero() {
			p.edges = append(p.edges, entry{cell.From, event, cell.To, d, int32(cell.Degree.At())})
		}
	}
	return p.checkCount(p.edges)
}

// isVector reports whether an initial or marked line gives more than one state's degree.
// A line that starts with a state does so only as "x0 = [1 0]".
func (p *parser) isVector() bool {
	line := p.scanner
	if !line.more() {
		return line.nextLine() && !isKeyword(line.word().text)
	}
	first := line.src[line.pos]
	name, err := line.name("")
	if err != nil {
		return false
	}
	rest := line.rest().text
	switch {
	case p.stateNames.Find(name.text) >= 0:
		return strings.HasPrefix(rest, "=")
	case rest == "":
		return first != '"' && strings.ContainsAny(name.text, `[({/\$=,;`)
	}
	isDegree := text.IsDigit(first) || first == '.' || p.letNames.Find(name.text) >= 0
	return strings.ContainsAny(name.text+rest[:1], `/\$=,;`) || strings.ContainsAny(name.text, "[({") || isDegree && p.stateNames.Len() > 1
}

// vector reads the degrees of an initial or marked line that is a vector or a fuzzy set.
func (p *parser) vector(keyword string, list *[]entry) *text.Error {
	if p.stateNames.Len() == 0 {
		return p.errorf(p.skip(), "a vector needs a `states` line above it")
	}
	s, err := p.gather(0)
	if err != nil {
		return err
	}
	r := p.pasteReader()
	v, err := r.Vector(keyword, s)
	if err != nil {
		return err
	}
	if !v.IsFuzzySet {
		p.open.hasVector = true
	}
	for i, cell := range v.Degrees {
		d, err := p.pastedDegree(r, cell)
		if err != nil {
			return err
		}
		*list = append(*list, entry{from: v.States[i], degree: d, at: int32(cell.At())})
	}
	return p.checkCount(*list)
}

// pastedDegree returns the degree of a cell.
func (p *parser) pastedDegree(r *paste.Reader, cell paste.Text) (degreeID, *text.Error) {
	d, err := r.Degree(cell)
	switch {
	case err != nil:
		return 0, err
	case d.Named >= 0:
		return p.lets[d.Named].degree, nil
	}
	return p.degree(token{d.Written, d.At})
}
