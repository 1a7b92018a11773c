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
	tests   func(cutSystem) []mdd.Node
	byEvent bool
	// overBand is tests for a band of cuts. Where only tests is set, the cuts go one by one.
	overBand bandTest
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

// A badStates holds the tuples of one cut that a question calls bad, and the system that leads to them.
type badStates struct {
	cutSystem
	system *mdd.System
	tests  []mdd.Node
	// start is the initial tuples. Bad is empty if they reach no bad tuple, and else holds
	// the nearest. Unless the plan is backward, they reach all of it.
	start, bad mdd.Node
	// stepFirst says that only what is reached after a step counts.
	stepFirst bool
}

// judge finds the bad tuples of a cut.
func (sys cutSystem) judge(q *question) *badStates {
	if q.tests == nil {
		return sys.judgeBy(q, nil, sys.cut)
	}
	return sys.judgeBy(q, q.tests(sys), nil)
}

// judgeBy is judge with the question's tests, or else with the cut in which a tuple must finish.
func (sys cutSystem) judgeBy(q *question, tests []mdd.Node, finishIn filter) *badStates {
	b := &badStates{cutSystem: sys, tests: tests}
	finishing := cutSystem{sys.space, finishIn}
	marked := mdd.True
	if q.tests == nil {
		marked = finishing.marked(everyPart)
	}
	if marked == mdd.True && !q.inNone && !slices.ContainsFunc(b.tests, func(test mdd.Node) bool { return test != mdd.False }) {
		return b // no tuple at all is bad
	}
	b.system = sys.system(everyPart)
	b.start = sys.initial()
	switch {
	case q.inNone:
		b.bad = sys.Minus(sys.reachable(b.system), sys.within(sys.reachable(b.system), b.tests))
	case q.tests != nil:
		b.bad = sys.within(sys.reachable(b.system), b.tests)
	case marked == mdd.False: // every tuple is bad, and a witness needs only the nearest
		b.bad = sys.Or(b.start, sys.Image(b.start, b.system))
	default:
		reachable := sys.reachable(b.system)
		steps := b.system
		if finishIn != sys.cut {
			steps = finishing.system(everyPart)
		}
		b.bad = sys.Minus(reachable, sys.Reach(marked, sys.Reversed(finishing.unguarded(steps, reachable)), reachable))
	}
	b.stepFirst = q.skipEmpty && sys.Meets(b.bad, b.start)
	if b.stepFirst || sys.backward {
		b.dropUnreached()
	}
	return b
}

// from returns the tuples from which all that is reached counts.
func (b *badStates) from() mdd.Node {
	if b.stepFirst {
		return b.Image(b.start, b.system)
	}
	return b.start
}

// dropUnreached empties the bad set if none of it counts.
func (b *badStates) dropUnreached() {
	switch from := b.from(); {
	case b.Meets(b.bad, from):
	case !b.backward:
		b.bad = b.And(b.bad, b.Reach(from, b.system, mdd.True))
	case !b.Meets(from, b.leadingToBad()):
		b.bad = mdd.False
	}
}

// leadingToBad returns the tuples that reach a bad one, perhaps without those that are bad themselves.
// Of all tuples a great many block. A run first gets to one by a step from outside, so the search
// starts before those steps and stays outside.
func (b *badStates) leadingToBad() mdd.Node {
	reversed := b.Reversed(b.system)
	if b.tests == nil {
		return b.Reach(b.Image(b.bad, reversed), reversed, b.Not(b.bad))
	}
	return b.Reach(b.bad, reversed, mdd.True)
}

// event returns the event with which a tuple is bad.
func (b *badStates) event(q *question, tuple []int32) int32 {
	for event := 0; q.byEvent && event < len(b.tests); event++ {
		if b.Contains(b.tests[event], tuple) {
			return int32(event)
		}
	}
	return engine.NoEvent
}

// forbidden returns the tuples that a predicate forbids, and those with a state whose
// ceiling the cut does not keep.
func forbidden(sys cutSystem) (sets []mdd.Node) {
	for _, e := range sys.logic.Forbidden {
		sets = append(sets, sys.mayHold(sys.formula(e)))
	}
	for place, p := range sys.parts {
		var states []mdd.Edge
		for q, ceiling := range p.Ceiling {
			if !sys.keeps(p, ceiling) {
				states = append(states, mdd.Edge{Value: int32(q), To: mdd.True})
			}
		}
		sets = append(sets, sys.Make(mdd.Now(sys.variable[place]), states))
	}
	return sets
}

// enablings returns, for each event that some part has, the tuples in which it can occur.
func enablings(sys cutSystem) (sets []mdd.Node) {
	for event, participants := range sys.participants {
		if len(participants) > 0 {
			sets = append(sets, sys.taken(event))
		}
	}
	return sets
}

// excess returns the tuples that all parts mark but the last, which is completed.
func excess(sys cutSystem) []mdd.Node {
	last := len(sys.parts) - 1
	left := sys.marked(func(place int) bool { return place != last })
	return []mdd.Node{sys.Minus(left, sys.marked(func(place int) bool { return place == last }))}
}

// excessOverBand is the bandTest of excess: the widest left side against the narrowest right one.
func excessOverBand(s *space, b band) (cutSystem, []mdd.Node) {
	return cutSystem{s, b}, excess(cutSystem{s, b})
}
