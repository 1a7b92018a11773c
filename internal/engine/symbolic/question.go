package symbolic

import (
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/mdd"
)

// A question asks whether any cut of a network reaches a bad tuple.
type question struct {
	// degrees are those that matter beside the network's own.
	degrees []automaton.Degree
	// tests, if not nil, returns the sets of bad tuples. With byEvent, there is one for
	// each event. Without tests, the bad tuples are those that reach no marked one.
	tests   func(view) []mdd.Node
	byEvent bool
	// inNone turns the tests round: a tuple is bad if it is in none of them.
	inNone bool
	// skipEmpty excuses the empty string.
	skipEmpty bool
	// determinise, if not nil, chooses the parts that must be deterministic for a bad
	// tuple to mean a bad string.
	determinise func(*part) bool
	// statesSuffice says that no string is bad unless a tuple of the parts as they are is.
	statesSuffice bool
	// byStates asks for the run of a witness.
	byStates bool
}

// A verdict is what one cut has to say to a question.
type verdict struct {
	view
	system *mdd.System
	tests  []mdd.Node
	// start is the initial tuples. Bad is empty if they reach no bad tuple, and else holds
	// the nearest. Unless the plan is backward, they reach all of it.
	start, bad mdd.Node
	// stepFirst says that only what is reached after a step counts.
	stepFirst bool
}

// judge finds the bad tuples of a cut.
func (v view) judge(q *question) *verdict {
	d := &verdict{view: v}
	marked := mdd.True
	if q.tests != nil {
		d.tests = q.tests(v)
	} else {
		marked = v.marked(everyPart)
	}
	if marked == mdd.True && !q.inNone && !slices.ContainsFunc(d.tests, func(test mdd.Node) bool { return test != mdd.False }) {
		return d // no tuple at all is bad
	}
	d.system, d.start = v.system(everyPart), v.initial()
	switch {
	case q.inNone:
		d.bad = v.Minus(v.reachable(d.system), v.within(v.reachable(d.system), d.tests))
	case q.tests != nil:
		d.bad = v.within(v.reachable(d.system), d.tests)
	case marked == mdd.False: // every tuple is bad, and a witness needs only the nearest
		d.bad = v.Or(d.start, v.Image(d.start, d.system))
	default:
		reachable := v.reachable(d.system)
		d.bad = v.Minus(reachable, v.Reach(marked, v.Reversed(d.system), reachable))
	}
	d.stepFirst = q.skipEmpty && v.Meets(d.bad, d.start)
	if d.stepFirst || v.backward {
		d.dropUnreached()
	}
	return d
}

// from returns the tuples from which all that is reached counts.
func (d *verdict) from() mdd.Node {
	if d.stepFirst {
		return d.Image(d.start, d.system)
	}
	return d.start
}

// dropUnreached empties the bad set if none of it counts.
func (d *verdict) dropUnreached() {
	switch from := d.from(); {
	case d.Meets(d.bad, from):
	case !d.backward:
		d.bad = d.And(d.bad, d.Reach(from, d.system, mdd.True))
	case !d.Meets(from, d.Reach(d.bad, d.Reversed(d.system), mdd.True)):
		d.bad = mdd.False
	}
}

// event returns the event with which a tuple is bad.
func (d *verdict) event(q *question, tuple []int32) int32 {
	for event := 0; q.byEvent && event < len(d.tests); event++ {
		if d.Contains(d.tests[event], tuple) {
			return int32(event)
		}
	}
	return engine.NoEvent
}

// forbidden returns the tuples that a predicate forbids, and those with a state whose
// ceiling the cut does not keep.
func forbidden(v view) (sets []mdd.Node) {
	for _, e := range v.logic.Forbidden {
		sets = append(sets, v.mayHold(v.formula(e)))
	}
	for place, p := range v.parts {
		var states []mdd.Edge
		for q, ceiling := range p.Ceiling {
			if !v.keeps(p, ceiling) {
				states = append(states, mdd.Edge{Value: int32(q), To: mdd.True})
			}
		}
		sets = append(sets, v.Make(mdd.Now(v.variable[place]), states))
	}
	return sets
}

// enablings returns, for each event that some part has, the tuples in which it can occur.
func enablings(v view) (sets []mdd.Node) {
	for event, participants := range v.participants {
		if len(participants) > 0 {
			sets = append(sets, v.taken(event))
		}
	}
	return sets
}

// excess returns the tuples that all parts mark but the last, which is completed.
func excess(v view) []mdd.Node {
	last := len(v.parts) - 1
	left := v.marked(func(place int) bool { return place != last })
	return []mdd.Node{v.Minus(left, v.marked(func(place int) bool { return place == last }))}
}
