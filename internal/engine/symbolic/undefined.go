package symbolic

import (
	"slices"

	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/logic"
)

// This file finds where a step or a predicate has no value.

// undefined returns the tuples from which the chosen parts have an undefined step on an event.
func (sys cutSystem) undefined(event int, chosen selection) mdd.Node {
	return sys.Or(sys.undefinedByFaults(event, chosen), sys.undefinedByInvariants(event, chosen))
}

// undefinedByInvariants returns the tuples with a step into one where no invariant is false,
// but one is undefined.
func (sys cutSystem) undefinedByInvariants(event int, chosen selection) mdd.Node {
	if sys.total(sys.logic.Invariants) {
		return mdd.False
	}
	formulas, written := sys.framed(sys.choice(event, chosen))
	formulas = append(formulas, sys.invariantsAfter(written, sys.mayHold)...)
	existing := sys.All(sys.byDepth(sys.invariantsAfter(written, sys.holds)))
	return sys.sources(sys.Minus(sys.All(sys.byDepth(formulas)), existing))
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
func (sys cutSystem) undefinedStarts() mdd.Node {
	return sys.And(sys.declaredInitial(everyPart), sys.undecided(slices.Concat(sys.logic.Initial, sys.logic.Invariants), sys.fails))
}

// undefinedPredicates returns the tuples of which the predicates leave open whether they are
// marked, or whether they are forbidden.
func undefinedPredicates(sys cutSystem) []mdd.Node {
	return []mdd.Node{sys.undecided(sys.logic.Marked, sys.fails), sys.undecided(sys.logic.Forbidden, sys.holds)}
}

// overflows returns, for each event, the tuples from which it has an undefined step.
func overflows(sys cutSystem) []mdd.Node {
	sets := make([]mdd.Node, len(sys.participants))
	for event := range sets {
		sets[event] = sys.undefined(event, everyPart)
	}
	return sets
}
