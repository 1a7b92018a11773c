package symbolic

// A twin network runs two copies of a network along strings s and t that look alike. The
// copies share the observable events, and the second has an event of its own for each
// unobservable one. So its tuples are the pairs of a tuple after s and a tuple after t.
//
// The two mostly agree, and a diagram of that is small only if each place stands next to its
// copy. So the orders are those of the single network, with the copies interleaved.

import (
	"cmp"
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/logic"
	"bfdverify/internal/support/array"
)

// A twin describes a twin network. Its parts are those along s, those along t, and then any
// that watch both. Its variables are those along s, and then those along t. Its first events
// are the single network's, as s takes them.
type twin struct {
	single  *network
	ofOther []int32 // by event of the single network: the event in which t takes it
	alone   []int32 // the unobservable events, in the order of t's own events for them
}

// newTwin hides the events that have a flag. Without flags, s and t are one string.
func newTwin(single *network, hidden []bool) *twin {
	t := &twin{single: single, ofOther: array.Upto(single.model.Events())}
	for event, hides := range hidden {
		if hides {
			t.ofOther[event] = int32(len(t.ofOther) + len(t.alone))
			t.alone = append(t.alone, int32(event))
		}
	}
	return t
}

// own, ownPlants and other are the selections of the parts along s, their plants, and those along t.
func (t *twin) own(place int) bool       { return place < len(t.single.parts) }
func (t *twin) ownPlants(place int) bool { return t.own(place) && t.single.plants(place) }
func (t *twin) other(place int) bool     { return !t.own(place) && place < 2*len(t.single.parts) }

// twinSolver returns a solver on a twin network with some watching parts. It must be closed.
func (e *Engine) twinSolver(t *twin, watchers ...*part) *solver {
	copier := copier{t, map[*logic.Expr]*logic.Expr{}}
	parts := slices.Clone(t.single.parts)
	for _, p := range t.single.parts {
		parts = append(parts, copier.part(p))
	}
	events := *t.single.model
	events.Uncontrollable = make([]automaton.Degree, len(t.ofOther)+len(t.alone))
	n := newNetwork(&events, append(parts, watchers...), copier.bothLogics())
	n.twin = t
	n.reachedValues = map[int32][]int32{}
	for variable, values := range t.single.reachedValues {
		n.reachedValues[variable] = values
		n.reachedValues[variable+int32(len(t.single.logic.Variables))] = values
	}
	s := newSolver(n, e.meter, &e.cost)
	s.orders = newOrders(t.single)
	return s
}

// interleaved returns an order of all places. For a twin network, the given one may be of the
// single network. The watching parts then come first.
func (n *network) interleaved(order []int) []int {
	if len(order) == n.places() {
		return order
	}
	parts, variables := len(n.twin.single.parts), len(n.twin.single.logic.Variables)
	var all []int
	for watcher := 2 * parts; watcher < len(n.parts); watcher++ {
		all = append(all, watcher)
	}
	for _, place := range order {
		if place < parts {
			all = append(all, place, parts+place)
		} else {
			own := len(n.parts) + place - parts
			all = append(all, own, own+variables)
		}
	}
	return all
}

// strings returns s and t, for a string of the twin network.
func (t *twin) strings(events []int32) (own, other []int32) {
	own, other = []int32{}, []int32{}
	for _, event := range events {
		if int(event) >= len(t.ofOther) {
			other = append(other, t.alone[int(event)-len(t.ofOther)])
			continue
		}
		own = append(own, event)
		if t.ofOther[event] == event {
			other = append(other, event)
		}
	}
	return own, other
}

// pair returns the witness that has the two strings of a twin network's witness.
func (t *twin) pair(w *engine.Witness) engine.Witness {
	own, other := t.strings(w.String)
	return engine.Witness{String: own, Other: other, Event: w.Event}
}

// A copier makes the second copy, whose expressions read the second copy's places.
type copier struct {
	*twin
	copies map[*logic.Expr]*logic.Expr
}

func (c copier) part(p *part) *part {
	a := *p.Automaton
	a.Alphabet = make([]int32, len(p.Alphabet))
	for i, event := range p.Alphabet {
		a.Alphabet[i] = c.ofOther[event]
	}
	slices.Sort(a.Alphabet)
	a.Arcs = slices.Clone(p.Arcs)
	for i, arc := range a.Arcs {
		a.Arcs[i].Event = c.ofOther[arc.Event]
	}
	for q := range int32(a.States()) {
		slices.SortStableFunc(a.From(q), func(x, y automaton.Arc) int { return cmp.Compare(x.Event, y.Event) })
	}
	second := &part{Automaton: &a, source: p.source, name: p.name, plant: p.plant}
	for _, g := range p.guarded {
		second.guarded = append(second.guarded, guardedArc{g.arc, c.ofOther[g.event], c.action(g.action)})
	}
	return second
}

func (c copier) action(a *logic.Action) *logic.Action {
	second := &logic.Action{Guard: c.expression(a.Guard)}
	for _, u := range a.Updates {
		u.Variable += int32(len(c.single.logic.Variables))
		u.Value = c.expression(u.Value)
		second.Updates = append(second.Updates, u)
	}
	return second
}

func (c copier) expression(e *logic.Expr) *logic.Expr {
	if e == nil || c.copies[e] != nil {
		return c.copies[e]
	}
	second := *e
	switch e.Op {
	case logic.In:
		second.Index += int32(len(c.single.parts))
	case logic.Now, logic.Next:
		second.Index += int32(len(c.single.logic.Variables))
	}
	second.Operands = c.expressions(e.Operands)
	c.copies[e] = &second
	return &second
}

func (c copier) expressions(all []*logic.Expr) (second []*logic.Expr) {
	for _, e := range all {
		second = append(second, c.expression(e))
	}
	return second
}

// bothLogics returns what bears on the runs of the two copies. They mark and forbid nothing.
func (c copier) bothLogics() *logic.Logic {
	l := c.single.logic
	return &logic.Logic{
		Variables:  slices.Concat(l.Variables, l.Variables),
		Initial:    slices.Concat(l.Initial, c.expressions(l.Initial)),
		Invariants: slices.Concat(l.Invariants, c.expressions(l.Invariants)),
		Overflow:   l.Overflow,
	}
}
