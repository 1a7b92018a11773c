package symbolic

import (
	"slices"

	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/logic"
)

// This file finds where a step or a predicate has no value.

// undefined returns the tuples from which the chosen parts have an undefined step on an event.
func (v view) undefined(event int, chosen selection) mdd.Node {
	return v.Or(v.undefinedByActions(event, chosen), v.undefinedByInvariants(event, chosen))
}

// undefinedByActions returns the tuples with a step whose guards are not false, but that has
// no value for a guard, or none in range for an update.
func (v view) undefinedByActions(event int, chosen selection) mdd.Node {
	faulty := mdd.False
	for i := range v.participants[event] {
		p := &v.participants[event][i]
		if chosen(p.place) && len(p.guarded) > 0 {
			v.edges(p, func(ends mdd.Node, a *logic.Action) { faulty = v.Or(faulty, v.And(ends, v.fault(a))) })
		}
	}
	for i := 0; i < len(v.participants[event]) && faulty != mdd.False; i++ {
		p := &v.participants[event][i]
		if chosen(p.place) {
			var offered []mdd.Node
			v.edges(p, func(ends mdd.Node, a *logic.Action) {
				offered = append(offered, v.And(ends, v.mayHold(v.formula(a.Guard))))
			})
			faulty = v.And(faulty, v.Any(offered))
		}
	}
	return v.sources(faulty)
}

// fault returns the formula that an action's guard is undefined, or that it holds and an
// update has no value in range.
func (s *space) fault(a *logic.Action) mdd.Node {
	var outside []mdd.Node
	for _, u := range a.Updates {
		value, variable := s.formula(u.Value), &s.logic.Variables[u.Variable]
		outside = append(outside, value.undefined)
		for _, c := range value.cases {
			if c.value < variable.Min || c.value > variable.Max {
				outside = append(outside, c.when)
			}
		}
	}
	guard := s.formula(a.Guard)
	return s.Or(guard.undefined, s.And(guard.holds, s.Any(outside)))
}

// undefinedByInvariants returns the tuples with a step into one where no invariant is false,
// but one is undefined.
func (v view) undefinedByInvariants(event int, chosen selection) mdd.Node {
	if v.total(v.logic.Invariants) {
		return mdd.False
	}
	formulas, written := v.framed(v.choice(event, chosen))
	formulas = append(formulas, v.invariantsAfter(written, v.mayHold)...)
	existing := v.All(v.byDepth(v.invariantsAfter(written, v.holds)))
	return v.sources(v.Minus(v.All(v.byDepth(formulas)), existing))
}

// total reports whether the predicates have values in all tuples.
func (s *space) total(predicates []*logic.Expr) bool {
	return !slices.ContainsFunc(predicates, func(e *logic.Expr) bool { return s.formula(e).undefined != mdd.False })
}

// undecided returns the tuples in which one of the predicates is undefined, and none settles
// the matter by being as decisive says.
func (s *space) undecided(predicates []*logic.Expr, decisive func(formula) mdd.Node) mdd.Node {
	undefined := mdd.False
	for _, e := range predicates {
		undefined = s.Or(undefined, s.formula(e).undefined)
	}
	for i := 0; i < len(predicates) && undefined != mdd.False; i++ {
		undefined = s.Minus(undefined, decisive(s.formula(predicates[i])))
	}
	return undefined
}

// undefinedStarts returns the tuples that would be initial, but for an initial predicate or
// an invariant that is undefined there.
func (v view) undefinedStarts() mdd.Node {
	return v.And(v.declaredInitial(everyPart), v.undecided(slices.Concat(v.logic.Initial, v.logic.Invariants), v.fails))
}

// undefinedPredicates returns the tuples of which the predicates leave open whether they are
// marked, or whether they are forbidden.
func undefinedPredicates(v view) []mdd.Node {
	return []mdd.Node{v.undecided(v.logic.Marked, v.fails), v.undecided(v.logic.Forbidden, v.holds)}
}

// overflows returns, for each event, the tuples from which it has an undefined step.
func overflows(v view) []mdd.Node {
	sets := make([]mdd.Node, len(v.participants))
	for event := range sets {
		sets[event] = v.undefined(event, everyPart)
	}
	return sets
}
