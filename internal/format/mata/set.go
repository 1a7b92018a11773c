package mata

import (
	"cmp"
	"slices"

	"bfdverify/internal/format/text"
)

// A stateSet is what the %Initial or the %Final lines say.
type stateSet struct {
	listed []int32
	// complement makes the set hold every state but the listed ones.
	complement bool
	given      bool
	at         int // the offset of the first value
}

// members returns the states of the set, out of n.
func (s *stateSet) members(n int) (members []int32) {
	if !s.complement {
		return s.listed
	}
	excluded := make([]bool, n)
	for _, state := range s.listed {
		excluded[state] = true
	}
	for state, out := range excluded {
		if !out {
			members = append(members, int32(state))
		}
	}
	return members
}

// addTo reads the values of a line: a list, p | q, !p & !q, \true or \false.
// Any other formula does not describe a set of an NFA's states.
func (p *parser) addTo(set *stateSet, values []word) *text.Error {
	if len(values) == 0 {
		return nil
	}
	at, given := values[0].at, set.given
	values = operands(values)
	is := func(i int, s string) bool { return i < len(values) && !values[i].quoted && values[i].text == s }
	if len(values) == 1 && is(0, `\false`) {
		return nil
	}
	complement := is(0, "!") || is(0, `\true`)
	if given && (complement || set.complement) {
		return p.Errorf(at, "a formula with ! or \\true is supported only as the one line of its key")
	}
	if complement && set == &p.initial {
		p.Warnf(at, "the formula is read as the states that satisfy it, but Mata takes the names in it for the initial states")
		p.Assumef(at, "the initial states are those that satisfy the formula, which is not Mata's reading: list them")
	}
	set.at = cmp.Or(set.at, at)
	if set.given, set.complement = true, complement; len(values) == 1 && is(0, `\true`) {
		return nil
	}
	set.listed = slices.Grow(set.listed, len(values))
	for i := 0; i < len(values); i++ {
		ok := true
		switch {
		case complement && i == 0:
			i++
		case complement:
			ok, i = is(i, "&") && is(i+1, "!"), i+2
		case i > 0 && is(i, "|"):
			i++
		}
		if !ok || i >= len(values) || !values[i].quoted && (isOperator(values[i].text[0]) || values[i].text[0] == '\\') {
			return p.Errorf(at, `the formula is not supported: write a list of states, p | q, !p & !q, \true or \false`)
		}
		if w := values[i]; w.text == `\true` || w.text == `\false` {
			return p.Errorf(w.at, "%s is a constant to Mata even in quotes: remove them for the constant, or rename the state", w.text)
		}
		p.quotes = p.quotes || values[i].quoted
		state, err := p.add(&p.states, values[i])
		if err != nil {
			return err
		}
		set.listed = append(set.listed, state)
	}
	return nil
}

// operands splits words at operators, and drops brackets around the whole.
func operands(words []word) (split []word) {
	if !slices.ContainsFunc(words, func(w word) bool { return hasOperator(w.text) }) {
		return words
	}
	for _, w := range words {
		if w.quoted {
			split = append(split, w)
			continue
		}
		for start, i := 0, 1; i <= len(w.text); i++ {
			if i == len(w.text) || isOperator(w.text[i]) || isOperator(w.text[i-1]) {
				split, start = append(split, word{text: w.text[start:i], at: w.at + start}), i
			}
		}
	}
	if n := len(split); n > 2 && split[0] == (word{text: "(", at: split[0].at}) && split[n-1] == (word{text: ")", at: split[n-1].at}) {
		return split[1 : n-1]
	}
	return split
}
