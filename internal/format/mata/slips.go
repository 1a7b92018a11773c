package mata

import (
	"strings"

	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

// checkBare refuses a word without quotes that Mata would not take for a name.
func (p *parser) checkBare(w word) *text.Error {
	switch {
	case w.text == "true" || w.text == "false":
		return p.Errorf(w.at, `%[1]s is a constant in older files and a name in newer ones: write "%[1]s" in double quotes for the name; `+
			`the constant is \%[1]s, and may stand only alone after %%Initial or %%Final`, w.text)
	case hasOperator(w.text) || w.text[0] == '\\':
		return p.Errorf(w.at, "%s is a formula, which is not supported here; a name with such characters goes in double quotes", words.Quote(w.text))
	case w.text[0] == '%' || w.text[0] == '@':
		return p.Errorf(w.at, "%s must begin a line of its own; a name that starts with %c goes in double quotes", words.Quote(w.text), w.text[0])
	case strings.Contains(w.text, `"`):
		return p.Errorf(w.at, "%s holds a misplaced quote: is a space missing before it?", words.Quote(w.text))
	}
	return nil
}

// checkStates looks for states that are likely not what their author meant. A
// state exists once any line names it, so a slip would otherwise make a new one.
func (p *parser) checkStates() *text.Error {
	var onEdge []bool
	isolated := func(state int32) bool {
		if onEdge == nil {
			onEdge = make([]bool, p.states.Len())
			for _, m := range p.moves {
				onEdge[m.From], onEdge[m.To] = true, true
			}
		}
		return !onEdge[state]
	}
	for _, set := range []*stateSet{&p.initial, &p.final} {
		for _, state := range set.listed {
			name := p.states.Keys()[state]
			if !p.quotes && looksLikePunctuation(name) && isolated(state) {
				return p.Errorf(set.at, "%s is on no transition: separate states with spaces, and begin a comment with #; a name like this goes in double quotes", words.Quote(name))
			}
		}
	}
	if p.unmarkedNames {
		return nil
	}
	// Mata drops the q that marks a state and the n that marks a node.
	for id, name := range p.states.Keys() {
		if err := p.Step(); err != nil {
			return err
		}
		twin := p.twinOf(name)
		if twin < 0 {
			continue
		}
		const both = "%s and %s are one state to Mata, which drops a leading q or n"
		names := []any{words.Quote(name), words.Quote(p.states.Keys()[twin])}
		if isolated(int32(id)) || isolated(twin) {
			return p.Errorf(max(p.initial.at, p.final.at), both+": spell them alike for one state, or list them under %%States-enum for two", names...)
		}
		p.Warnf(0, both+", and are read as two", names...)
		p.Assumef(0, "%s and %s are read as two states, which is not Mata's reading: rename one, or list them under %%States-enum", names...)
	}
	return nil
}

func looksLikePunctuation(name string) bool {
	return strings.ContainsAny(name, ",;") || strings.HasPrefix(name, "//")
}

// twinOf returns a state that is another's name with q or n before it, or with q
// in place of n, or else -1.
func (p *parser) twinOf(name string) int32 {
	switch {
	case name == "" || name[0] == 'q':
		return -1
	case name[0] == 'n':
		return p.states.Find("q" + name[1:])
	}
	return max(p.states.Find("q"+name), p.states.Find("n"+name))
}
