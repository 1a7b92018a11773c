package symbolic

import (
	"slices"

	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/logic"
)

// A supervisor enables or disables whole events. This file finds the tuples in which that
// cannot give the steps of R. The plain twin is modelop.Continue.

// refusals returns, for each event, the tuples in which it violates controllability.
func refusals(sys cutSystem) []mdd.Node {
	sets := make([]mdd.Node, len(sys.participants))
	for event := range sets {
		if sys.uncontrollable(event) {
			sets[event] = sys.refused(event)
			continue
		}
		sets[event] = sys.mustDisable(event)
		if sets[event] != mdd.False {
			sets[event] = sys.And(sets[event], sys.taken(event))
		}
	}
	return sets
}

// refusalsOverBand is the bandTest of refusals. Steps, undefined ones too, only grow with what
// is kept. So what is refused in some cut is offered by the widest plants, and refused by the
// narrowest requirements. If the event is not entangled, they refuse all its outcomes or none,
// whichever edges the plants keep. If it is, each outcome is asked by itself.
func refusalsOverBand(s *space, b band) (cutSystem, []mdd.Node) {
	wide, strict := cutSystem{s, b.wide}, cutSystem{s, b}
	sets := make([]mdd.Node, len(s.participants))
	for event := range sets {
		forced := wide.uncontrollable(event)
		lost := wide.failing(event, everyPart)
		switch {
		case s.entangles(event):
			lost = s.Any([]mdd.Node{lost, wide.failing(event, s.plants), strict.ruledOut(event)})
		case forced:
			lost = s.Any([]mdd.Node{lost, wide.failing(event, s.plants), s.Minus(wide.offered(event), strict.taken(event))})
		}
		if !forced && lost != mdd.False {
			lost = s.And(lost, wide.taken(event))
		}
		sets[event] = lost
	}
	return wide, sets
}

// uncontrollableRefusals is refusals for the events that a supervisor cannot disable.
func uncontrollableRefusals(sys cutSystem) (sets []mdd.Node) {
	for event := range sys.participants {
		if sys.uncontrollable(event) {
			sets = append(sets, sys.refused(event))
		}
	}
	return sets
}

// refused returns the tuples in which an event, once enabled, has a step that R lacks.
func (sys cutSystem) refused(event int) mdd.Node {
	return sys.Or(sys.Minus(sys.offered(event), sys.taken(event)), sys.mustDisable(event))
}

// taken returns the tuples in which the whole network can take an event.
func (sys cutSystem) taken(event int) mdd.Node { return sys.Domain(sys.relation(event, everyPart)) }

// offered returns the tuples in which the plants can take an event.
func (sys cutSystem) offered(event int) mdd.Node {
	return sys.Or(sys.Domain(sys.relation(event, sys.plants)), sys.failing(event, sys.plants))
}

// failing returns the tuples with an undefined step that a supervisor must prevent.
func (sys cutSystem) failing(event int, chosen selection) mdd.Node {
	if sys.logic.Overflow != logic.OverflowFails {
		return mdd.False
	}
	if remembered(sys, &sys.events.defined, event, chosen, func() bool { return sys.undefined(event, chosen) == mdd.False }) {
		return mdd.False
	}
	return sys.undefined(event, chosen)
}

// mustDisable returns the tuples in which no requirement refuses an event, and yet a
// supervisor has to: one of its steps is undefined, or R lacks one of the plants' outcomes.
func (sys cutSystem) mustDisable(event int) mdd.Node {
	failing := sys.failing(event, everyPart)
	if !sys.entangles(event) {
		return failing
	}
	lost := sys.Or(sys.ruledOut(event), sys.failing(event, sys.plants))
	return sys.Or(failing, sys.And(lost, sys.taken(event)))
}

// ruledOut returns the tuples in which the plants have an outcome of an event that is no
// part of a step of all parts.
func (sys cutSystem) ruledOut(event int) mdd.Node {
	plants := sys.choice(event, sys.plants)
	others := sys.choice(event, func(place int) bool { return !sys.plants(place) })
	moved := slices.Concat(plants.moved, others.moved)
	ruledOut := mdd.False
	for _, own := range plants.branches {
		written := sys.written(plants.moved, own.writes)
		isOwn := among(written)
		edges := append(slices.Clone(plants.conditions), sys.Any(own.steps))
		outcomes := sys.All(sys.byDepth(append(edges, sys.invariantsAfter(written, sys.holds)...)))
		for _, other := range others.branches {
			invariants := sys.invariantsAfter(sys.written(moved, union(own.writes, other.writes)), sys.holds)
			follows := sys.All(sys.byDepth(slices.Concat(others.conditions, invariants, []mdd.Node{sys.Any(other.steps), outcomes})))
			followed := sys.Forget(follows, func(l mdd.Level) bool { return l == mdd.Next(l.Variable()) && !isOwn(l.Variable()) })
			outcomes = sys.Minus(outcomes, followed)
		}
		ruledOut = sys.Or(ruledOut, sys.sources(outcomes))
	}
	return ruledOut
}
