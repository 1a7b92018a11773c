package symbolic

// A cut may give up some initial tuples that a wider one keeps. No guard can lower the degree of a
// start, but a requirement's initial degrees can, if the model's initial conditions tie each of its
// states to some tuples. This file finds those ties, and tells of a model whether it has such.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/logic"
)

// A Start is a degree to which the controlled system starts in some of its initial tuples.
type Start struct {
	Degree fd.Degree
	When   *logic.Expr // nil for all
}

// A startSet is a [Start] as a diagram.
type startSet struct {
	degree fd.Degree
	tuples mdd.Node
}

// evenStart returns the join of the cuts that keep every initial tuple which the widest does, and
// lie inside no cut that loses one.
func evenStart(started []*solution) (degree fd.Degree) {
	for _, sol := range started {
		if !sol.uneven {
			degree = degree.Join(sol.degree)
		}
	}
	return degree
}

// startSets returns sets of initial tuples, such that the degree of a start is the join of those that
// have it, within the model's own. It returns none if one degree will do for all. A set leaves out the
// tuples of those with greater degrees, so where degrees are numbers each tuple is in just one.
func (s *synthesis) startSets(started []*solution) (sets []startSet) {
	if !slices.ContainsFunc(started, func(sol *solution) bool { return sol.uneven }) {
		return nil
	}
	all := started[0].kept
	nested := []startSet{{evenStart(started), all}}
	positions := map[mdd.Node]int{}
	for _, sol := range started {
		if !sol.uneven {
			continue
		}
		i, known := positions[sol.kept]
		if !known {
			i = len(nested)
			positions[sol.kept] = i
			nested = append(nested, startSet{tuples: sol.kept})
		}
		nested[i].degree = nested[i].degree.Join(sol.degree)
	}
	for _, set := range nested {
		for _, other := range nested {
			s.Spend(s.model.Lanes)
			if set.tuples != mdd.False && set.degree != other.degree && set.degree.Leq(other.degree) {
				set.tuples = s.Minus(set.tuples, other.tuples)
			}
		}
		if set.tuples != mdd.False {
			sets = append(sets, startSet{set.degree, s.separate(set.tuples, s.Minus(all, set.tuples))})
		}
	}
	return sets
}

// EvenStart returns the greatest degree up to which a composed model, if it starts at all, starts
// wherever its plants do, in one state of the requirements or another. An error may be a limit.
func (e *Engine) EvenStart() (even fd.Degree, err error) {
	solver := e.onWhole()
	account := e.meter.Open()
	defer account.Close()
	degrees := []automaton.Degree{automaton.One}
	for _, p := range solver.parts {
		degrees = append(degrees, p.Initial...)
	}
	degrees = slices.Compact(slices.Sorted(slices.Values(degrees)))
	all, err := cuts.List(&account, &automaton.Automaton{Table: e.model.Table, Initial: degrees, Marked: degrees})
	if err != nil {
		return even, err
	}
	even = fd.One()
	for _, cut := range all {
		bound := e.insideNone(cut, degrees)
		if even.Leq(bound) { // the cut cannot lower it
			continue
		}
		uneven, err := runPortfolio(solver, 0, func(s *space, allowance int) (uneven bool, _ error) {
			err := s.do(allowance, func() {
				s.collect()
				uneven = cutSystem{s, cut}.startsUnevenly()
			})
			return uneven, err
		})
		if err != nil {
			return even, err
		}
		if uneven {
			even = even.Meet(bound)
		}
	}
	return even, nil
}

// insideNone returns the greatest degree that is kept by no cut which divides some degrees as this one does.
func (e *Engine) insideNone(cut cuts.Cut, degrees []automaton.Degree) fd.Degree {
	table := e.model.Table
	kept, dropped := slices.Clone(table.Row(automaton.One)), make([]uint32, table.Lanes)
	for _, d := range degrees {
		if cut.Keeps(table, d) {
			fd.Meet(kept, kept, table.Row(d))
		} else {
			fd.Join(dropped, dropped, table.Row(d))
		}
	}
	return fd.Unpack(e.model.Grid, kept).Implies(fd.Unpack(e.model.Grid, dropped))
}

// startsUnevenly reports whether the cut starts, but not wherever its plants do.
func (sys cutSystem) startsUnevenly() bool {
	ofRequirement := func(l mdd.Level) bool {
		place := sys.order[l.Variable()]
		return place < len(sys.parts) && !sys.plants(place)
	}
	initial := sys.initial()
	return initial != mdd.False && sys.Minus(sys.initialOfPlant(), sys.Forget(initial, ofRequirement)) != mdd.False
}
