package json

import (
	"cmp"
	"slices"
	"strings"

	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/array"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// A builder reads one automaton.
type builder struct {
	*parser
	states   text.Table
	numbered bool // some state is a number
	entries  []entry
	// mentioned holds the events on edges and matrices, with their first offset.
	mentioned map[int32]int
	hasMatrix map[int32]bool
}

// An entry is an edge, or with From alone an initial or marked state.
type entry struct {
	parsed.Move
	degree int32 // a position in known
	at     int32
}

func automatonKeys() []string {
	return []string{"name", "role", "states", "alphabet", "initial", "marked", "edges", "matrices", "secret", "forbidden"}
}

func (p *parser) automaton(v value) (*model.Automaton, *text.Error) {
	if err := p.Poll(); err != nil {
		return nil, err
	}
	var f [10]value
	if err := p.fields(v, "an automaton", automatonKeys(), f[:]); err != nil {
		return nil, err
	}
	name, role, states, alphabet, initial, marked, edges, matrices := f[0], f[1], f[2], f[3], f[4], f[5], f[6], f[7]
	choice, err := p.choose(role, v, `an automaton's "role"`, "plant", "spec", "requirement")
	if err != nil {
		return nil, err
	}
	a := &model.Automaton{Role: model.Role(choice), AllMarked: marked.isAbsent() || marked.raw == "true"}
	if a.Name, err = p.name(name, v, `an automaton's "name"`); err != nil {
		return nil, err
	}
	if states.isAbsent() || initial.isUnset() {
		return nil, p.Errorf(v.at, `the %v %s needs "states" and "initial"; for the empty language write "initial": {}`, a.Role, words.Quote(a.Name))
	}
	b := &builder{parser: p, mentioned: map[int32]int{}, hasMatrix: map[int32]bool{}}
	if err := b.declare(states); err != nil {
		return nil, err
	}
	a.Name, a.States = strings.Clone(a.Name), parsed.Keep(b.states.Keys())
	if a.Initial, err = b.weights(initial); err != nil {
		return nil, err
	}
	if !a.AllMarked {
		if marked.isUnset() {
			p.Warnf(marked.at, `[] marks no state, but is also what MATLAB writes for a field that was never set: write true for all states, or {} for none`)
		}
		if a.Marked, err = b.weights(marked); err != nil {
			return nil, err
		}
	}
	if a.Edges, err = b.transitions(edges, matrices); err != nil {
		return nil, err
	}
	if err := b.secretAndForbidden(a, f[8], f[9]); err != nil {
		return nil, err
	}
	return a, b.alphabet(a, alphabet, v)
}

func (b *builder) declare(states value) *text.Error {
	b.states.Reset()
	for v := range states.items {
		if err := b.Step(); err != nil {
			return err
		}
		name, err := b.name(v, states, "a state's name")
		if err != nil {
			return err
		}
		if _, err := b.Declare(&b.states, name, v.at, "state"); err != nil {
			return err
		}
		b.numbered = b.numbered || v.isNumber()
	}
	return nil
}

// add adds an entry. An absent degree is 1.
func (b *builder) add(m parsed.Move, degree value, at int) *text.Error {
	if degree.raw != "null" && degree.isUnset() {
		degree = value{"1", at}
	}
	id, err := b.degreeNumber(degree)
	if b.edges+len(b.entries) == parsed.MaxEdges {
		return b.TooMany(at, "edges", parsed.MaxEdges)
	}
	b.entries = append(b.entries, entry{m, id, int32(at)})
	return err
}

// take returns the entries in order, without repeats and zeros, and forgets them.
func (b *builder) take(what string) ([]entry, *text.Error) {
	entries, kept := b.entries, b.entries[:0]
	b.entries = nil
	slices.SortFunc(entries, func(x, y entry) int { return cmp.Or(parsed.CompareMoves(x.Move, y.Move), int(x.at-y.at)) })
	last := entry{Move: parsed.Move{From: -1}}
	for _, e := range entries {
		switch d := b.known[e.degree].Degree; {
		case e.Move != last.Move:
			if last = e; !d.IsZero() {
				kept = append(kept, e)
			}
		case d != b.known[last.degree].Degree:
			return nil, b.Errorf(int(e.at), "%s is given twice with different degrees: %.80s here, and %.80s on line %d",
				what, d.Short(), b.known[last.degree].Short(), b.Line(int(last.at)))
		}
	}
	return kept, nil
}

func (b *builder) transitions(edges, matrices value) ([]model.Edge, *text.Error) {
	if err := b.matrices(matrices); err != nil {
		return nil, err
	}
	if first := edges.first(); edges.isArray() && (first.isString() || first.isNumber()) { // a single edge
		if err := b.edge(edges); err != nil {
			return nil, err
		}
		edges = value{}
	}
	for v := range edges.items {
		if err := b.edge(v); err != nil {
			return nil, err
		}
	}
	entries, err := b.take("the edge")
	if len(entries) == 0 {
		return nil, err
	}
	list := make([]model.Edge, len(entries))
	for i, e := range entries {
		list[i] = model.Edge{From: e.From, Event: e.Event, To: e.To, Degree: b.known[e.degree].Degree}
	}
	b.edges += len(list)
	return list, nil
}

func (b *builder) edge(v value) (err *text.Error) {
	var f [6]value
	n := 0
	if v.isObject() {
		n, err = 4, b.fields(v, "an edge", []string{"from", "event", "to", "degree", "when", "do"}, f[:])
	} else {
		for item := range v.items {
			f[min(n, 3)], n = item, n+1
		}
	}
	switch {
	case err != nil:
		return err
	case n == 5 && f[3].isNumber():
		return b.Errorf(v.at, "an edge has at most 4 items, not 5: is there a decimal comma, or an interval without its brackets?")
	case n != 3 && n != 4:
		return b.wrong(v, "an edge is [from, event, to] or [from, event, to, degree]")
	}
	var m parsed.Move
	if m.From, err = b.find(&b.states, f[0], v, "source state"); err != nil {
		return err
	}
	if m.Event, err = b.mention(f[1], v); err != nil {
		return err
	}
	if m.To, err = b.find(&b.states, f[2], v, "target state"); err != nil {
		return err
	}
	if !f[4].isUnset() || !f[5].isUnset() {
		return b.addGuarded(m, f[3], f[4], f[5])
	}
	if b.hasMatrix[m.Event] {
		return b.Errorf(v.at, "the event %s has both a matrix and edges", words.Quote(f[1].text()))
	}
	return b.add(m, f[3], v.at)
}

func (b *builder) mention(v, owner value) (int32, *text.Error) {
	event, err := b.find(&b.events, v, owner, "event")
	if _, ok := b.mentioned[event]; !ok {
		b.mentioned[event] = v.at
	}
	return event, err
}

// alphabet gives an automaton the listed events, or without a list all.
func (b *builder) alphabet(a *model.Automaton, list, owner value) *text.Error {
	if list.isAbsent() {
		a.Alphabet = b.everyEvent()
		for e := int32(0); b.vague == nil && int(e) < b.events.Len(); e++ {
			if _, ok := b.mentioned[e]; !ok {
				b.vague = b.Errorf(owner.at, `the %v %s has no "alphabet" and never mentions the event %s, which is ambiguous: `+
					`add an "alphabet" with the event to block it, or one without the event to ignore it`,
					a.Role, words.Quote(a.Name), words.Quote(b.events.Keys()[e]))
			}
		}
		return nil
	}
	for v := range list.items {
		event, err := b.find(&b.events, v, list, "event")
		if err != nil {
			return err
		}
		a.Alphabet = append(a.Alphabet, event)
		delete(b.mentioned, event)
	}
	slices.Sort(a.Alphabet)
	a.Alphabet = slices.Compact(a.Alphabet)
	stray, at := int32(-1), len(b.Text)
	for event, first := range b.mentioned {
		if first < at {
			stray, at = event, first
		}
	}
	if stray >= 0 {
		return b.Errorf(at, "the event %s is not in the alphabet of the %v %s", words.Quote(b.events.Keys()[stray]), a.Role, words.Quote(a.Name))
	}
	return nil
}

// everyEvent returns an alphabet that the automata share.
func (p *parser) everyEvent() []int32 {
	if p.allEvents == nil {
		p.allEvents = array.Upto(p.events.Len())
	}
	return p.allEvents
}
