package model

import (
	"slices"
	"sort"

	"bfdverify/fd"
	"bfdverify/internal/logic"
)

// A Step is one way in which a side takes an event from a tuple.
type Step struct {
	// To is where it leads, or nil if it is undefined: an update leaves its variable's
	// range, or a guard, an update or an invariant has no value. The other side's automata
	// stay where they are.
	To Tuple
	// Plant and Spec are the meets of the degrees of its edges in G and in R.
	Plant, Spec fd.Degree
}

// Degree returns the meet of the degrees of all the step's edges.
func (s Step) Degree() fd.Degree { return s.Plant.Meet(s.Spec) }

// Steps lists the steps of a side on an event, one for each choice of edges and of the
// values that their guards leave free. Yield must not keep the tuple.
func (t *Tuples) Steps(from Tuple, event int32, side Side, yield func(Step) bool) {
	s := stepper{Tuples: t, from: from, event: event, yield: yield}
	s.run(side)
}

func (s *stepper) run(side Side) {
	t, from, event := s.Tuples, s.from, s.event
	if t.lacksEdge(from, event, side) {
		return
	}
	s.automata = t.participants[event]
	if side != Whole {
		on := t.on(side)
		s.automata = slices.DeleteFunc(slices.Clone(s.automata), func(i int) bool { return !on(i) })
	}
	s.to = slices.Clone(from)
	s.before = t.evaluator(from)
	s.inSpec = t.on(SpecSide)
	s.before.Next = slices.Clone(s.before.Values)
	s.actions = make([]*logic.Action, 0, len(s.automata))
	s.chooseEdges(0, Step{Plant: fd.One(), Spec: fd.One()})
}

// lacksEdge reports whether an automaton of a side has an event, but no edge for it from its state.
func (t *Tuples) lacksEdge(from Tuple, event int32, side Side) bool {
	for _, i := range t.participants[event] {
		if len(t.edgesFrom(i, from[i], event)) == 0 && t.on(side)(i) {
			return true
		}
	}
	return false
}

func (t *Tuples) edgesFrom(automaton int, state, event int32) []GuardedEdge {
	edges := t.edges[automaton]
	lo := sort.Search(len(edges), func(i int) bool { return edges[i].From > state || edges[i].From == state && edges[i].Event >= event })
	hi := lo
	for hi < len(edges) && edges[hi].From == state && edges[hi].Event == event {
		hi++
	}
	return edges[lo:hi]
}

// A stepper makes the choices of a step. Its methods report whether to go on.
type stepper struct {
	*Tuples
	from, to Tuple
	event    int32
	automata []int
	inSpec   func(automaton int) bool
	before   *logic.Evaluator
	actions  []*logic.Action // of the edges chosen
	yield    func(Step) bool
}

// chooseEdges chooses an edge for each automaton from the i'th on.
func (s *stepper) chooseEdges(i int, step Step) bool {
	if i == len(s.automata) {
		var free []int32
		for _, a := range s.actions {
			free = append(free, a.Free()...)
		}
		slices.Sort(free)
		return s.chooseValues(slices.Compact(free), 0, step)
	}
	automaton := s.automata[i]
	edges := s.edgesFrom(automaton, s.from[automaton], s.event)
	for j := range edges {
		edge, next := &edges[j], step
		if s.model.Automata[automaton].Role == Plant {
			next.Plant = next.Plant.Meet(edge.Degree)
		}
		if s.inSpec(automaton) {
			next.Spec = next.Spec.Meet(edge.Degree)
		}
		guard := edge.Action.Guard
		if next.Degree().IsZero() || guard != nil && !guard.ReadsNext() && s.before.Fails(guard) {
			continue
		}
		s.to[automaton] = edge.To
		s.actions = append(s.actions[:i], &edge.Action)
		if s.stopped() || !s.chooseEdges(i+1, next) {
			return false
		}
	}
	return true
}

// chooseValues chooses a next value for each free variable from the i'th on.
func (s *stepper) chooseValues(free []int32, i int, step Step) bool {
	if i == len(free) {
		return s.conclude(free, step)
	}
	v := &s.logic.Variables[free[i]]
	for offset := range v.Values() {
		s.before.Next[free[i]] = v.Min + offset
		if s.stopped() || !s.chooseValues(free, i+1, step) {
			return false
		}
	}
	return true
}

// conclude yields the step of the choices, if there is one.
func (s *stepper) conclude(free []int32, step Step) bool {
	for _, a := range s.actions {
		if a.Guard != nil && s.before.Fails(a.Guard) {
			return true
		}
	}
	inRange, agree := s.update(s.actions, free)
	if !inRange || !s.guardsHold(s.actions) {
		return !s.faultCounts(free) || s.yield(step)
	}
	if !agree {
		return true
	}
	exists, defined := s.evaluator(s.to).Together(s.logic.Invariants)
	switch {
	case !defined:
		return s.yield(step)
	case !exists:
		return true
	}
	step.To = s.to
	return s.yield(step)
}

func (s *stepper) guardsHold(actions []*logic.Action) bool {
	return !slices.ContainsFunc(actions, func(a *logic.Action) bool { return a.Guard != nil && !s.before.Holds(a.Guard) })
}

// update gives the variables the values of some actions, and the free ones those chosen. It
// reports whether each update has a value in range, and whether all that write one variable agree.
func (s *stepper) update(actions []*logic.Action, free []int32) (inRange, agree bool) {
	values := s.to[len(s.model.Automata):]
	written := slices.Clone(free)
	copy(values, s.before.Values)
	for _, v := range free {
		values[v] = s.before.Next[v]
	}
	inRange, agree = true, true
	for _, a := range actions {
		for _, u := range a.Updates {
			value, sound := s.valueOf(u)
			inRange = inRange && sound
			agree = agree && (value == values[u.Variable] || !slices.Contains(written, u.Variable))
			values[u.Variable] = value
			written = append(written, u.Variable)
		}
	}
	return inRange, agree
}

// valueOf returns the value of an update, and whether it has one in its variable's range.
func (s *stepper) valueOf(u logic.Update) (value int32, inRange bool) {
	value, defined := s.before.Value(u.Value)
	variable := &s.logic.Variables[u.Variable]
	return value, defined && value >= variable.Min && value <= variable.Max
}
