package bfd

import (
	"fmt"
	"slices"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/paste"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

// Where states are named like degrees, the words "0 1" can be a state and its
// degree, two states, or a vector of two degrees. This file refuses a line that
// the rest of the text leaves open to more than one of these readings.

// A weighted line is an initial or marked line that gives a degree.
type weighted struct {
	keyword      string
	state        int32
	name, second token // the state, and the degree as it is written
	degree       degreeID
}

// listed returns the state that the text of a degree could also name, or -1.
func (p *parser) listed(degree string) int32 {
	if len(degree) > 2 && degree[0] == '"' {
		return p.stateNames.Find(degree[1 : len(degree)-1])
	}
	id := p.stateNames.Find(degree)
	if id >= 0 && !isPlain(degree) {
		return -1
	}
	return id
}

// checkWeights checks the initial or the marked lines of the block that ends.
func (p *parser) checkWeights(keyword string, entries []entry) *text.Error {
	hasDegrees := false // some line plainly gives one
	var suspects []weighted
	for _, w := range p.weighted {
		if w.keyword != keyword {
			continue
		}
		if len(entries) == 1 && p.couldBeVector(w) {
			return p.doubt(w, true)
		}
		if other := p.listed(w.second.text); other >= 0 && other != w.state {
			suspects = append(suspects, w)
		} else {
			hasDegrees = true
		}
	}
	if len(suspects) == 0 {
		return nil
	}
	mentions := map[int32]int{} // of each state, as either word
	for _, e := range entries {
		mentions[e.from]++
	}
	for _, w := range suspects {
		mentions[p.listed(w.second.text)]++
	}
	for _, w := range suspects {
		switch {
		case mentions[p.listed(w.second.text)] > 1: // nobody lists a state twice
		case hasDegrees:
			p.source.Warnf(w.second.at, "%s is read as a degree, not as the state of that name; for several states, write one a line", w.second.text)
		default:
			return p.doubt(w, false)
		}
	}
	return nil
}

// couldBeVector reports whether a line's two words are degrees for the two
// states of its block, and mean something else as such.
func (p *parser) couldBeVector(w weighted) bool {
	if p.stateNames.Len() != 2 || p.src[w.name.at] == '"' {
		return false
	}
	var first fd.Degree
	if id := p.letNames.Find(w.name.text); id >= 0 {
		first = p.degrees.value(p.lets[id].degree)
	} else {
		var ok bool
		first, ok = paste.AsDegree(w.name.text)
		if !ok {
			return false
		}
	}
	same := first.IsZero() && (w.state == 1 || p.degrees.value(w.degree).IsZero())
	return !same
}

// doubt returns the fault of a line with several readings, and shows how to
// write each. A line that a writer of version 1 may have stored keeps its
// meaning, and gets a warning.
func (p *parser) doubt(w weighted, vector bool) *text.Error {
	line := func(state int32, quoted bool, degree string) string {
		name := quote(p.stateNames.Keys()[state])
		if quoted && name[0] != '"' {
			name = `"` + name + `"`
		}
		return "`" + strings.TrimSpace(w.keyword+" "+name+" "+degree) + "`"
	}
	d, other := p.degrees.value(w.degree), p.listed(w.second.text)
	own := line(w.state, vector, w.second.text)
	switch {
	case d == fd.One():
		own = line(w.state, false, "")
	case other >= 0:
		own = line(w.state, vector, d.String())
	}
	ways := fmt.Sprintf("for the state %s to degree %.80s, write %s", words.Quote(w.name.text), d.Short(), own)
	if other >= 0 && other != w.state {
		ways += fmt.Sprintf("; for two states, write %s and %s on a line each", line(w.state, false, ""), line(other, false, ""))
	}
	if vector {
		ways += fmt.Sprintf("; for a vector of degrees, write `%s [%s %s]`, or %s and %s on a line each",
			w.keyword, w.name.text, w.second.text, line(0, false, w.name.text), line(1, false, w.second.text))
	}
	if p.couldBeStored(w) {
		p.source.Warnf(w.name.at, "the line is read as one state and its degree, but has another reading: %s", ways)
		return nil
	}
	return p.errorf(w.name.at, "the line is ambiguous: %s", ways)
}

// couldBeStored reports whether a line and its block are as [Write] has laid
// them out in any release.
func (p *parser) couldBeStored(w weighted) bool {
	b, d := &p.blocks[len(p.blocks)-1], p.degrees.value(w.degree)
	laidOut := strings.HasSuffix(p.src[:w.name.at], "\n  "+w.keyword+" ") &&
		strings.HasPrefix(p.src[w.name.at:], quote(w.name.text)+" "+d.Short()+"\n")
	switch {
	case !laidOut || p.stated != parsed.FirstVersion || !b.hasAlphabet || b.hasMatrix || len(p.lets) > 0 || d == fd.One():
		return false
	case d.IsZero():
		return w.state == 0 && !slices.Contains(p.stateNames.Keys(), "0")
	}
	return true
}

// fourthWords is what the edges of a file show of the word after a target.
type fourthWords struct {
	areDegrees    bool // one of them can be nothing else
	with, without int  // edges
	first         *text.Error
}

// noteFourthWord takes in the degree of an edge, until one settles the matter.
func (p *parser) noteFourthWord(e entry, degree token) {
	f, other := &p.fourth, p.listed(degree.text)
	f.with++
	// A fraction is a degree even where a state is named so.
	isFraction := len(degree.text) > 1 && text.IsDigit(degree.text[0])
	f.areDegrees = other < 0 || other == e.to || isFraction
	if f.areDegrees || f.first != nil {
		return
	}
	edge := "`edge " + quote(p.stateNames.Keys()[e.from]) + " " + quote(p.eventNames.Keys()[e.event]) + " "
	to := edge + quote(p.stateNames.Keys()[e.to])
	f.first = p.errorf(degree.at, "the line is ambiguous, since %s is a state too: for the degree, write %s %.80v`; for two targets, write %s` and %s` on a line each",
		degree.text, to, p.degrees.value(e.degree), to, edge+degree.text)
}

// fault refuses fourth words that could all be second targets, unless they form
// a column that every edge has.
func (f *fourthWords) fault() *text.Error {
	if f.areDegrees || f.without == 0 && f.with > 1 {
		return nil
	}
	return f.first
}

// vectorHint explains an initial or marked line that is in fault, if it looks
// like a vector of degrees.
func vectorHint(keyword, line string) string {
	cells := strings.FieldsFunc(line, func(r rune) bool { return r <= ' ' || strings.ContainsRune(",;[]()", r) })
	notDegree := func(cell string) bool {
		_, ok := paste.AsDegree(cell)
		return !ok
	}
	if len(cells) < 2 || slices.ContainsFunc(cells, notDegree) {
		return ""
	}
	return "; if this is a vector, put it in brackets, as in `" + keyword + " [1 0]`; for a list, write `" + keyword + " STATE DEGREE` on a line for each state"
}
