package model

// An edge is faulty if its guard has no value, or an update has none in range. This file says
// when a choice of edges with such a fault, and with no false guard, is an undefined step.
//
// A plant's fault counts whatever the other updates and the invariants say. A requirement only
// follows the plants, so its fault counts unless their edges make no step. On both sides, a
// guard is not asked about next values that the updates rule out.

import (
	"slices"

	"bfdverify/internal/logic"
)

// faultCounts reports whether the choices, of which one is faulty, make an undefined step.
// It leaves the plants' updates in the target.
func (s *stepper) faultCounts(free []int32) bool {
	var plants, requirements []*logic.Action
	for i, a := range s.actions {
		if s.model.Automata[s.automata[i]].Role == Plant {
			plants = append(plants, a)
		} else {
			requirements = append(requirements, a)
		}
	}
	inRange, agree := s.update(plants, free)
	if !inRange || !s.guardsHold(plants) {
		return s.nextFits(plants, free)
	}
	var written []int32
	for _, a := range plants {
		written = append(written, a.Writes()...)
	}
	open := slices.DeleteFunc(slices.Clone(free), func(v int32) bool { return slices.Contains(written, v) })
	return agree && s.nextFits(requirements, open) && !s.plantsBreakInvariant(written)
}

// nextFits reports whether some actions leave room for the next values of some variables. They
// do not if they update one, and each such update gives it another value in its range.
func (s *stepper) nextFits(actions []*logic.Action, variables []int32) bool {
	for _, variable := range variables {
		updated, fits := false, false
		for _, a := range actions {
			for _, u := range a.Updates {
				if u.Variable == variable {
					value, inRange := s.valueOf(u)
					updated = true
					fits = fits || !inRange || value == s.before.Next[variable]
				}
			}
		}
		if updated && !fits {
			return false
		}
	}
	return true
}

// plantsBreakInvariant reports whether an invariant is false after the plants' edges, which write
// some variables, and reads nothing by which the requirements' edges could mend it.
func (s *stepper) plantsBreakInvariant(written []int32) bool {
	n := len(s.model.Automata)
	var theirs []int
	for i, automaton := range s.automata {
		if s.model.Automata[automaton].Role == Plant {
			continue
		}
		theirs = append(theirs, automaton)
		for _, variable := range s.actions[i].Writes() {
			if !slices.Contains(written, variable) {
				theirs = append(theirs, n+int(variable))
			}
		}
	}
	after := s.evaluator(s.to)
	return slices.ContainsFunc(s.logic.Invariants, func(e *logic.Expr) bool { return after.Fails(e) && !e.ReadsAny(n, theirs) })
}
