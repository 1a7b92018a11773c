// Package mata reads the @NFA-explicit sections of Mata's .mata format.
//
// The general reader splits a line into words and handles every construct. A
// second loop takes the lines that make up nearly all of a large file: three
// short names, all seen before, with one space between them.
package mata

import (
	"slices"
	"strings"

	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

const (
	sectionName = "@NFA-explicit"
	// maxWords is how far a line that is not a key's is split.
	maxWords = 1000
)

type parser struct {
	parsed.Source
	pos   int
	words []word // of the line

	states, symbols text.Table
	moves           []parsed.Move
	initial, final  stateSet
	// Enumerated names are the only ones allowed.
	stateEnum, symbolEnum []word
	// wary is set once a name is known that would mean something else if bare.
	wary bool
	// quotes says that %Initial or %Final has a quoted name.
	quotes bool
	// unmarkedNames says that the file turns off Mata's marking of states by q.
	unmarkedNames bool
}

type word struct {
	text   string
	at     int
	quoted bool
}

// Read parses text that [text.Decode] returned.
func Read(src []byte, meter parsed.Meter) (*parsed.File, *text.Error) {
	return read(src, false, meter)
}

// read does without the fast loop if it is wary.
func read(src []byte, wary bool, meter parsed.Meter) (*parsed.File, *text.Error) {
	p := &parser{Source: parsed.NewSource(src, meter), wary: wary}
	p.states.Reset()
	p.symbols.Reset()
	if err := p.header(); err != nil {
		return nil, err
	}
	p.moves = parsed.MovesFor(p.Text, len("p a q\n"))
	for p.pos < len(p.Text) {
		if !p.wary && p.familiarLines() == parsed.StepsPerPoll {
			if err := p.Poll(); err != nil {
				return nil, err
			}
		}
		if err := p.line(); err != nil {
			return nil, err
		}
	}
	if err := p.checkEnumerations(); err != nil {
		return nil, err
	}
	if err := p.checkStates(); err != nil {
		return nil, err
	}
	n := p.states.Len()
	initial := p.initial.members(n)
	if len(initial) == 0 {
		p.Warnf(0, "the automaton has no initial state, so its languages are empty")
	}
	events := parsed.Events(p.symbols.Keys(), func(int) bool { return false })
	f := parsed.Lone(events, parsed.Keep(p.states.Keys()), initial, p.final.members(n), p.moves)
	f.Flags, f.OpenAlphabet = parsed.Unsaid, true
	p.Report(f)
	return f, nil
}

func (p *parser) header() *text.Error {
	for len(p.words) == 0 {
		if p.pos == len(p.Text) {
			return p.Errorf(p.End(), "the file has no %s section: it is empty or cut off", sectionName)
		}
		if err := p.split(); err != nil {
			return err
		}
	}
	switch first := p.words[0]; {
	case first.text != sectionName && strings.HasPrefix(first.text, "@"):
		return p.Errorf(first.at, "the section %s is not supported: only %s is", words.Quote(first.text), sectionName)
	case first.text != sectionName:
		return p.Errorf(first.at, "the file must begin with %s, not %s", sectionName, words.Quote(first.text))
	case len(p.words) > 1:
		return p.Errorf(p.words[1].at, "%s must be alone on its line", sectionName)
	}
	return nil
}

// familiarLines reads transitions for as long as they are of the common kind,
// but no more than are read between two polls. It returns their number.
func (p *parser) familiarLines() int {
	const reach = 32 // three words of 8 bytes, each with what follows it
	rest, moves := p.Text[p.pos:], p.moves
	before := len(moves)
	most := min(cap(moves), before+parsed.StepsPerPoll)
	for len(rest) >= reach && len(moves) < most {
		from, i := text.ShortWord(rest)
		symbol, j := text.ShortWord(rest[i+1:])
		to, k := text.ShortWord(rest[i+j+2:])
		if rest[i] != ' ' || rest[i+j+1] != ' ' || rest[i+j+k+2] != '\n' {
			break
		}
		m := parsed.Move{From: p.states.FindShort(from, i), Event: p.symbols.FindShort(symbol, j), To: p.states.FindShort(to, k)}
		if m.From|m.Event|m.To < 0 {
			break
		}
		moves, rest = append(moves, m), rest[i+j+k+3:]
	}
	p.pos, p.moves = len(p.Text)-len(rest), moves
	return len(moves) - before
}

func (p *parser) line() *text.Error {
	if err := p.split(); err != nil || len(p.words) == 0 {
		return err
	}
	first := p.words[0]
	switch {
	case !first.quoted && first.text[0] == '%':
		return p.key(first, p.words[1:])
	case !first.quoted && first.text[0] == '@':
		return p.Errorf(first.at, "a second section is not supported: a file holds one automaton")
	case len(p.words) < 3 && p.pos >= p.End():
		return p.Errorf(first.at, "a transition is a source, a symbol and a target, and the last line has less: is the file cut off?")
	case len(p.words) != 3:
		return p.Errorf(first.at, "a transition is a source, a symbol and a target, and this line has %d words; formulas are not supported", len(p.words))
	case len(p.moves) == parsed.MaxEdges:
		return p.TooMany(first.at, "transitions", parsed.MaxEdges)
	}
	var ids [3]int32
	for i, table := range [...]*text.Table{&p.states, &p.symbols, &p.states} {
		var err *text.Error
		if ids[i], err = p.add(table, p.words[i]); err != nil {
			return err
		}
	}
	p.moves = append(p.moves, parsed.Move{From: ids[0], Event: ids[1], To: ids[2]})
	return nil
}

// add returns the number of a state or a symbol.
func (p *parser) add(table *text.Table, w word) (int32, *text.Error) {
	if err := p.Step(); err != nil {
		return 0, err
	}
	id, added := table.Add(w.text)
	if !added && !p.wary {
		return id, nil
	}
	if !w.quoted {
		if err := p.checkBare(w); err != nil {
			return 0, err
		}
	}
	if id == parsed.MaxNames {
		return 0, p.TooMany(w.at, "states or symbols", parsed.MaxNames)
	}
	p.wary = p.wary || w.quoted || w.text[len(w.text)-1] == '\\'
	return id, nil
}

func isOperator(c byte) bool { return c == '&' || c == '|' || c == '!' || c == '(' || c == ')' }

func hasOperator(s string) bool {
	for i := range len(s) {
		if s[i] < '0' && isOperator(s[i]) || s[i] == '|' {
			return true
		}
	}
	return false
}

// split reads the words of a line, with the lines that a backslash joins to it.
func (p *parser) split() *text.Error {
	src, i := p.Text, p.pos
	if p.words = p.words[:0]; i < len(src) && src[i] == '%' { // it may list thousands of states
		line, _, _ := strings.Cut(src[i:], "\n")
		p.words = slices.Grow(p.words, min(strings.Count(line, " ")+1, 1<<16))
	}
	for i < len(src) && src[i] != '\n' {
		if err := p.Step(); err != nil {
			return err
		}
		switch start := i; {
		case src[i] <= ' ':
			i++
		case src[i] == '#':
			comment, _, _ := strings.Cut(src[i:], "\n")
			i += len(comment)
			if len(p.words) > 0 && strings.HasSuffix(comment, `\`) {
				return p.Errorf(i-1, `Mata joins the next line to this one even though the \ is in a comment: remove the \ to end the line, or the comment to join them`)
			}
		case src[i] == '"':
			name, next, err := p.quoted(i)
			if err != nil {
				return err
			}
			p.words, i = append(p.words, word{name, start, true}), next
		default:
			for i < len(src) && src[i] > ' ' && src[i] != '#' && (src[i] != '"' || !isOperator(src[i-1])) {
				i++
			}
			name := src[start:i]
			if name[len(name)-1] == '\\' {
				if rest := strings.TrimLeft(src[i:], " \t"); rest == "" || rest[0] == '\n' {
					next, err := p.continuation(i-1, rest)
					if err != nil {
						return err
					}
					name, i = name[:len(name)-1], next
				}
			}
			if name != "" {
				p.words = append(p.words, word{name, start, false})
			}
		}
		if n := len(p.words); n > maxWords && (src[p.words[0].at] != '%' || n > 2*parsed.MaxNames) {
			return p.Errorf(p.words[0].at, "the line has too many words: a transition has 3, and a key at most %d", 2*parsed.MaxNames)
		}
	}
	p.pos = min(i+1, len(src))
	return nil
}

// continuation returns the offset at which a line goes on after a backslash, given
// the text from the end of that line. As in Mata, lines of comment are left out.
func (p *parser) continuation(backslash int, rest string) (int, *text.Error) {
	for {
		_, rest, _ = strings.Cut(rest, "\n")
		rest = strings.TrimLeft(rest, " \t")
		switch {
		case rest == "" || rest[0] == '\n':
			return 0, p.Errorf(backslash, `nothing follows the \ on the next line: remove the \ to end the line, or the blank line to join what follows`)
		case rest[0] != '#':
			return len(p.Text) - len(rest), nil
		}
	}
}

// quoted returns the name whose opening quote is at an offset, and the offset
// after it.
func (p *parser) quoted(at int) (string, int, *text.Error) {
	var name []byte
	for i := at + 1; i < len(p.Text) && p.Text[i] != '\n'; i++ {
		c := p.Text[i]
		if c == '"' {
			if i+1 < len(p.Text) && p.Text[i+1] > ' ' && !strings.ContainsRune(`#\&|)`, rune(p.Text[i+1])) {
				return "", 0, p.Errorf(i+1, `a space must follow a quoted name; a quote inside one is written \"`)
			}
			return string(name), i + 1, nil
		}
		if c == '\\' && i+1 < len(p.Text) && p.Text[i+1] != '\n' {
			if i++; p.Text[i] != '"' { // Mata keeps any other backslash
				name = append(name, c)
			}
		}
		name = append(name, p.Text[i])
	}
	return "", 0, p.Errorf(at, "the quoted name has no closing quote")
}

func (p *parser) key(key word, values []word) *text.Error {
	p.unmarkedNames = p.unmarkedNames || key.text == "%States-enum" || key.text == "%States-auto"
	switch key.text {
	case "%Initial":
		return p.addTo(&p.initial, values)
	case "%Final":
		return p.addTo(&p.final, values)
	case "%States-enum":
		return p.enumerate(&p.stateEnum, &p.states, key, values)
	case "%Alphabet-enum":
		return p.enumerate(&p.symbolEnum, &p.symbols, key, values)
	case "%Alphabet-auto", "%Alphabet-marked", "%Alphabet-numbers", "%Alphabet-chars", "%Alphabet-utf", "%Alphabet-utf-8",
		"%States-auto", "%States-marked", "%Nodes-auto", "%Nodes-marked":
		if len(values) > 0 {
			return p.Errorf(values[0].at, "%s takes no values", key.text)
		}
		return nil
	case "%Name", "%Attribute": // the format gives neither a meaning
		return nil
	case "%Epsilon":
		return p.Errorf(key.at, "%%Epsilon is not supported: remove the empty moves, or remove this line to read them as a symbol, as Mata does")
	}
	known := []string{"%Initial", "%Final", "%States-enum", "%States-auto", "%Alphabet-enum", "%Alphabet-auto"}
	return p.Errorf(key.at, "the key %s is not supported%s", words.Quote(key.text), words.Suggest(key.text, known))
}

// enumerate adds to an enumeration, whose first word is its key.
func (p *parser) enumerate(list *[]word, table *text.Table, key word, values []word) *text.Error {
	if len(*list) == 0 {
		*list = append(*list, key)
	}
	*list = append(*list, values...)
	for _, w := range values {
		if _, err := p.add(table, w); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) checkEnumerations() *text.Error {
	if err := p.checkEnumeration(p.stateEnum, &p.states); err != nil {
		return err
	}
	return p.checkEnumeration(p.symbolEnum, &p.symbols)
}

func (p *parser) checkEnumeration(list []word, table *text.Table) *text.Error {
	if len(list) == 0 {
		return nil
	}
	listed, names := make([]bool, table.Len()), []string(nil)
	for _, w := range list[1:] {
		listed[table.Find(w.text)], names = true, append(names, w.text)
	}
	if id := slices.Index(listed, false); id >= 0 {
		name := table.Keys()[id]
		return p.Errorf(list[0].at, "%s is used, but %s does not list it%s", words.Quote(name), list[0].text, words.Suggest(name, names))
	}
	return nil
}
