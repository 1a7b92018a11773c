package symbolic

import (
	"slices"

	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/logic"
)

// A supervisor enables or disables whole events. This file finds the tuples in which that
// cannot give the steps of R. The plain twin is modelop.Continue.

// refusals returns, for each event, the tuples in which it violates controllability.
func refusals(v view) []mdd.Node {
	sets := make([]mdd.Node, len(v.participants))
	for event := range sets {
		if v.uncontrollable(event) {
			sets[event] = v.refused(event)
			continue
		}
		sets[event] = v.mustDisable(event)
		if sets[event] != mdd.False {
			sets[event] = v.And(sets[event], v.taken(event))
		}
	}
	return sets
}

// uncontrollableRefusals is refusals for the events that a supervisor cannot disable.
func uncontrollableRefusals(v view) (sets []mdd.Node) {
	for event := range v.participants {
		if v.uncontrollable(event) {
			sets = append(sets, v.refused(event))
		}
	}
	return sets
}

// refused returns the tuples in which an event, once enabled, has a step that R lacks.
func (v view) refused(event int) mdd.Node {
	return v.Or(v.Minus(v.offered(event), v.taken(event)), v.mustDisable(event))
}

// taken returns the tuples in which the whole network can take an event.
func (v view) taken(event int) mdd.Node { return v.Domain(v.relation(event, everyPart)) }

// offered returns the tuples in which the plants can take an event.
func (v view) offered(event int) mdd.Node {
	return v.Or(v.Domain(v.relation(event, v.plants)), v.failing(event, v.plants))
}

// failing returns the tuples with an undefined step that a supervisor must prevent.
func (v view) failing(event int, chosen selection) mdd.Node {
	if v.logic.Overflow != logic.OverflowFails {
		return mdd.False
	}
	return v.undefined(event, chosen)
}

// mustDisable returns the tuples in which no requirement refuses an event, and yet a
// supervisor has to: one of its steps is undefined, or R lacks one of the plants' outcomes.
func (v view) mustDisable(event int) mdd.Node {
	failing := v.failing(event, everyPart)
	if !v.entangles(event) {
		return failing
	}
	lost := v.Or(v.ruledOut(event), v.failing(event, v.plants))
	return v.Or(failing, v.And(lost, v.taken(event)))
}

// ruledOut returns the tuples in which the plants have an outcome of an event that is no
// part of a step of all parts.
func (v view) ruledOut(event int) mdd.Node {
	plants := v.choice(event, v.plants)
	others := v.choice(event, func(place int) bool { return !v.plants(place) })
	moved := slices.Concat(plants.moved, others.moved)
	ruledOut := mdd.False
	for _, own := range plants.branches {
		written := v.written(plants.moved, own.writes)
		isOwn := among(written)
		edges := append(slices.Clone(plants.conditions), v.Any(own.steps))
		outcomes := v.All(v.byDepth(append(edges, v.invariantsAfter(written, v.holds)...)))
		for _, other := range others.branches {
			invariants := v.invariantsAfter(v.written(moved, union(own.writes, other.writes)), v.holds)
			follows := v.All(v.byDepth(slices.Concat(others.conditions, invariants, []mdd.Node{v.Any(other.steps), outcomes})))
			followed := v.Forget(follows, func(l mdd.Level) bool { return l == mdd.Next(l.Variable()) && !isOwn(l.Variable()) })
			outcomes = v.Minus(outcomes, followed)
		}
		ruledOut = v.Or(ruledOut, v.sources(outcomes))
	}
	return ruledOut
}
