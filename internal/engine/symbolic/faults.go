package symbolic

// This file finds the undefined steps that come of a faulty edge: one whose guard has no value, or
// whose update has none in range. The rule, and the plain twin, are in faults.go of package model.

import (
	"slices"

	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/logic"
)

// undefinedByFaults returns the tuples in which a fault of the chosen parts makes an undefined step.
func (sys cutSystem) undefinedByFaults(event int, chosen selection) mdd.Node {
	plants := func(place int) bool { return chosen(place) && sys.plants(place) }
	requirements := func(place int) bool { return chosen(place) && !sys.plants(place) }
	return sys.Or(sys.faultsOfPlants(event, plants, requirements), sys.faultsOfRequirements(event, plants, requirements))
}

// faultsOfPlants returns the tuples in which a plant's fault counts, and no requirement's guard is false.
func (sys cutSystem) faultsOfPlants(event int, plants, requirements selection) mdd.Node {
	steps := mdd.False
	for _, b := range sys.faultyBranches(event, plants, sys.anyFault(event, plants), nil) {
		steps = sys.Or(steps, sys.Any(b.steps))
	}
	for i := 0; i < len(sys.participants[event]) && steps != mdd.False; i++ {
		p := &sys.participants[event][i]
		if requirements(p.place) {
			var offered []mdd.Node
			sys.edges(p, func(ends mdd.Node, a *logic.Action) {
				offered = append(offered, sys.And(ends, sys.mayHold(sys.formula(a.Guard))))
			})
			steps = sys.And(steps, sys.Any(offered))
		}
	}
	return sys.sources(steps)
}

// faultsOfRequirements returns the tuples in which a requirement's fault goes with a step of the plants.
func (sys cutSystem) faultsOfRequirements(event int, plants, requirements selection) mdd.Node {
	faulty := sys.anyFault(event, requirements)
	if faulty == mdd.False {
		return mdd.False
	}
	var states []int
	for _, p := range sys.participants[event] {
		if requirements(p.place) {
			states = append(states, p.place)
		}
	}
	ofPlants := sys.choice(event, plants)
	tuples := mdd.False
	for _, own := range ofPlants.branches {
		steps := sys.All(sys.byDepth(append(slices.Clone(ofPlants.conditions), sys.Any(own.steps), faulty)))
		for _, other := range sys.faultyBranches(event, requirements, steps, own.writes) {
			theirs := slices.Clone(states)
			for _, variable := range other.writes {
				theirs = append(theirs, len(sys.parts)+int(variable))
			}
			unbroken := sys.invariantsAfter(sys.written(ofPlants.moved, own.writes), sys.mayHold, theirs...)
			tuples = sys.Or(tuples, sys.sources(sys.All(sys.byDepth(append(unbroken, sys.Any(other.steps))))))
		}
	}
	return tuples
}

// anyFault returns the formula that one of the chosen parts takes a faulty edge.
func (sys cutSystem) anyFault(event int, chosen selection) mdd.Node {
	faulty := mdd.False
	for i := range sys.participants[event] {
		p := &sys.participants[event][i]
		if chosen(p.place) && len(p.guarded) > 0 {
			sys.edges(p, func(ends mdd.Node, a *logic.Action) { faulty = sys.Or(faulty, sys.And(ends, sys.fault(a))) })
		}
	}
	return faulty
}

// While faulty choices are built, a branch lists facts in the place of variables, so that each
// choice of edges is judged by its own. A fact is a kind, plus kindsOfFact times its variable.
const (
	someFault   int32 = iota // an edge is faulty
	someWrites               // an edge writes the variable
	someUpdates              // an edge updates it
	someFits                 // an update gives it its next value, or none in range
	kindsOfFact
)

func fact(kind, variable int32) int32 { return kind + kindsOfFact*variable }

// faultyBranches returns, within a formula, the choices of edges of some parts that have a fault and no
// false guard, and whose updates leave room for the next values. It passes over the settled variables.
func (sys cutSystem) faultyBranches(event int, chosen selection, within mdd.Node, settled []int32) (faulty branches) {
	if within == mdd.False {
		return nil
	}
	updaters := sys.updatersOfFree(event, chosen)
	all := branches{{steps: []mdd.Node{within}}}
	for i := range sys.participants[event] {
		p := &sys.participants[event][i]
		if !chosen(p.place) {
			continue
		}
		var own branches
		sys.edges(p, func(ends mdd.Node, a *logic.Action) {
			for _, b := range sys.factsOf(ends, a, updaters, settled) {
				own.add(b.writes, sys.Any(b.steps))
			}
		})
		all = sys.together(all, own)
	}
	for _, b := range all {
		var writes []int32
		counts := slices.Contains(b.writes, someFault)
		for _, f := range b.writes {
			switch variable := f / kindsOfFact; f % kindsOfFact {
			case someWrites:
				writes = append(writes, variable)
			case someUpdates:
				counts = counts && slices.Contains(b.writes, fact(someFits, variable))
			}
		}
		if counts {
			faulty.add(writes, sys.Any(b.steps))
		}
	}
	return faulty
}

// updatersOfFree returns, for each variable whose next value a guard on an event reads, how many of
// the chosen parts may update it. Any other next value is in no guard, so one of them always fits.
func (n *network) updatersOfFree(event int, chosen selection) map[int32]int {
	var free []int32
	for _, p := range n.participants[event] {
		for _, g := range p.guarded {
			free = union(free, g.action.Free())
		}
	}
	updaters := map[int32]int{}
	for _, variable := range free {
		updates := func(g guardedArc) bool { return len(updatesOf(g.action, variable)) > 0 }
		for _, p := range n.participants[event] {
			if chosen(p.place) && slices.ContainsFunc(p.guarded, updates) {
				updaters[variable]++
			}
		}
	}
	return updaters
}

func updatesOf(a *logic.Action, variable int32) []logic.Update {
	return slices.DeleteFunc(slices.Clone(a.Updates), func(u logic.Update) bool { return u.Variable != variable })
}

// factsOf returns an edge whose guard is not false, by the facts that it can vouch for. These
// branches overlap, which is sound because a fault or a fit that goes unsaid only drops a choice.
func (s *space) factsOf(ends mdd.Node, a *logic.Action, updaters map[int32]int, settled []int32) (own branches) {
	steps := s.And(ends, s.mayHold(s.formula(a.Guard)))
	var certain []int32
	optional := []branch{{[]int32{someFault}, []mdd.Node{s.fault(a)}}}
	for _, variable := range a.Writes() {
		if slices.Contains(settled, variable) {
			continue
		}
		if len(s.logic.Invariants) > 0 { // nothing else asks what is written
			certain = append(certain, fact(someWrites, variable))
		}
		if updaters[variable] == 0 {
			continue
		}
		var fits []mdd.Node
		for _, u := range updatesOf(a, variable) {
			fits = append(fits, s.update(u), s.outOfRange(u))
		}
		switch {
		case fits == nil:
		case updaters[variable] == 1: // no other edge can make room
			steps = s.And(steps, s.Any(fits))
		default:
			certain = append(certain, fact(someUpdates, variable))
			optional = append(optional, branch{[]int32{fact(someFits, variable)}, fits})
		}
	}
	own.add(certain, steps)
	for _, b := range optional {
		own = s.together(own, branches{{steps: []mdd.Node{mdd.True}}, b})
	}
	return own
}

// fault returns the formula that an action's guard is undefined, or that it holds and an
// update has no value in range.
func (s *space) fault(a *logic.Action) mdd.Node {
	var outside []mdd.Node
	for _, u := range a.Updates {
		outside = append(outside, s.outOfRange(u))
	}
	guard := s.formula(a.Guard)
	return s.Or(guard.undefined, s.And(guard.holds, s.Any(outside)))
}

// outOfRange returns the tuples in which an update has no value in range.
func (s *space) outOfRange(u logic.Update) mdd.Node {
	variable := &s.logic.Variables[u.Variable]
	sum, isLinear := s.linear(u.Value)
	if isLinear {
		return s.Or(s.bounded(sum, -unbounded, int64(variable.Min)-1), s.bounded(sum, int64(variable.Max)+1, unbounded))
	}
	value := s.formula(u.Value)
	outside := []mdd.Node{value.undefined}
	for _, c := range value.cases {
		if c.value < variable.Min || c.value > variable.Max {
			outside = append(outside, c.when)
		}
	}
	return s.Any(outside)
}
