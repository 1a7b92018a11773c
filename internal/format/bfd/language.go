package bfd

import (
	"slices"
	"strconv"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/format/paste"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

// maxSpelledString is the length of the longest string after which a state is named.
const maxSpelledString = 8

// A listedString is one row of a finite language.
type listedString struct {
	events []int32
	degree degreeID
	at     int32
}

// language reads a finite language K, as a table or in Zadeh's notation, and makes the
// block an automaton that marks K and generates its prefix closure.
func (p *parser) language(at int) *text.Error {
	if p.stateNames.Len() > 0 {
		return p.errorf(at, "a block has one `language`, or else states and edges, but %s has states already", p.open)
	}
	onFirstLine := p.more()
	s, err := p.gather(0)
	if err != nil {
		return err
	}
	if s.String() == "" {
		return p.errorf(at, "the language has no string: write `language 1/ε + 0.8/a`, or a string and its degree on each line below")
	}
	r := p.pasteReader()
	rows, err := r.Language(s, onFirstLine)
	if err != nil {
		return err
	}
	listed, err := p.listedStrings(r, rows)
	if err != nil {
		return err
	}
	p.open.hasLanguage, p.open.hasMarked = true, true
	return p.addTree(p.prefixTree(listed), int32(at))
}

func (p *parser) listedStrings(r *paste.Reader, rows []paste.Term) (listed []listedString, err *text.Error) {
	first := map[string]listedString{}
	for _, t := range rows {
		if t.Element.String() == "" {
			return nil, p.errorf(t.Whole.At(), "%s is not a string with its degree: write `a b 0.6` in a table, `0.6/a b` in a sum, and ε or eps for the empty string", words.Quote(t.Whole.String()))
		}
		row := listedString{at: int32(t.Degree.At())}
		row.events, err = r.EventString(t.Element)
		if err != nil {
			return nil, err
		}
		row.degree, err = p.pastedDegree(r, t.Degree)
		if err != nil {
			return nil, err
		}
		var key []byte
		for _, e := range row.events {
			key = append(strconv.AppendInt(key, int64(e), 10), ' ')
		}
		d := p.degrees.value(row.degree)
		if other, seen := first[string(key)]; seen && p.degrees.value(other.degree) != d {
			return nil, p.errorf(t.Element.At(), "the string is given twice with different degrees, first on line %d", p.line(int(other.at)))
		}
		if len(row.events) == 0 && d != fd.One() {
			p.emptyStringAt = t.Degree.At()
		}
		first[string(key)] = row
		listed = append(listed, row)
	}
	return listed, nil
}

// A prefix is a state of the automaton of a finite language.
type prefix struct {
	parent, event int32 // the parent is -1 for the empty string
	string        []int32
	marked        degreeID // K
	generated     degreeID // pr(K)
}

// prefixTree returns the prefixes of the strings, each after its parent.
func (p *parser) prefixTree(listed []listedString) (nodes []prefix) {
	children := map[[2]int32]int32{}
	child := func(parent, event int32, string []int32) int32 {
		id, known := children[[2]int32{parent, event}]
		if !known {
			id = int32(len(nodes))
			children[[2]int32{parent, event}] = id
			nodes = append(nodes, prefix{parent: parent, event: event, string: string})
		}
		return id
	}
	for _, row := range listed {
		node := child(-1, 0, nil)
		for i, e := range row.events {
			node = child(node, e, row.events[:i+1])
		}
		nodes[node].marked, nodes[node].generated = row.degree, row.degree
	}
	for _, n := range slices.Backward(nodes) {
		if n.parent >= 0 {
			nodes[n.parent].generated = p.join(nodes[n.parent].generated, n.generated)
		}
	}
	return nodes
}

func (p *parser) join(a, b degreeID) degreeID {
	d := p.degrees.value(a).Join(p.degrees.value(b))
	switch d {
	case p.degrees.value(a):
		return a
	case p.degrees.value(b):
		return b
	}
	return p.degrees.computed(d)
}

// addTree gives the open block the states and edges of the prefixes.
func (p *parser) addTree(nodes []prefix, at int32) *text.Error {
	if len(nodes) > maxNames {
		return p.tooMany(token{at: int(at)}, "states")
	}
	names := make([]string, len(nodes))
	for i, n := range nodes {
		state := int32(i)
		names[i] = p.prefixName(n.string, i)
		p.marked = append(p.marked, entry{from: state, degree: n.marked, at: at})
		if n.parent < 0 {
			p.initial = append(p.initial, entry{from: state, degree: n.generated, at: at})
		} else {
			p.edges = append(p.edges, entry{n.parent, n.event, state, n.generated, at})
		}
	}
	for _, name := range text.Distinct(names) {
		p.stateNames.Add(name)
	}
	return p.checkCount(p.edges)
}

func (p *parser) prefixName(events []int32, state int) string {
	switch {
	case len(events) == 0:
		return "ε"
	case len(events) > maxSpelledString:
		return "s" + strconv.Itoa(state)
	}
	names := make([]string, len(events))
	for i, e := range events {
		names[i] = p.eventNames.Keys()[e]
	}
	return strings.Join(names, ".")
}
