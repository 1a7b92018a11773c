package modelop

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/logic"
	"bfdverify/model"
)

// This file gives a model other initial states.

// StartingAt returns a model whose automata start from the given vectors.
func StartingAt(m *model.Model, vector func(automaton int) []model.Weight) *model.Model {
	moved := *m
	moved.Automata = make([]*model.Automaton, len(m.Automata))
	for i, a := range m.Automata {
		moved.Automata[i] = new(*a)
		moved.Automata[i].Initial = vector(i)
	}
	return &moved
}

// StartingIn returns a model whose only initial tuple is the given one, to degree 1.
func StartingIn(m *model.Model, x model.Tuple) *model.Model {
	return startingOnlyIn(m, x, func(int) fd.Degree { return fd.One() })
}

// KeepingStart returns a model with guards that keeps one of its initial tuples to its degree
// or, for nil, none. The automata of [WeighingStarts] may be in any state that fits the rest.
func KeepingStart(m *model.Model, x model.Tuple) *model.Model {
	if x == nil {
		none := *m
		none.Logic = new(*m.Logic)
		none.Logic.Initial = []*logic.Expr{logic.Truth(false)}
		return &none
	}
	kept := startingOnlyIn(m, x, func(i int) fd.Degree { return Initial(m.Automata[i])[x[i]] })
	for _, i := range WeighingStarts(m) {
		kept.Automata[i] = m.Automata[i]
		kept.Logic.Initial = m.Logic.Initial
	}
	return kept
}

// WeighingStarts returns the requirements that only give degrees to the initial tuples of the
// rest: they have no events, mark and forbid nothing, and are read by initial conditions alone.
func WeighingStarts(m *model.Model) (automata []int) {
	for i, a := range m.Automata {
		if m.Logic == nil || a.Role == model.Plant || len(a.Alphabet) > 0 || !a.AllMarked || len(a.Forbidden)+len(a.Secret) > 0 {
			continue
		}
		l := m.Logic
		others := slices.Concat(l.Marked, l.Forbidden, l.Invariants)
		for _, b := range m.Automata {
			for _, e := range b.Guarded {
				others = append(others, e.Action.Expressions()...)
			}
		}
		if ReadsState(l.Initial, i) && !ReadsState(others, i) {
			automata = append(automata, i)
		}
	}
	return automata
}

// ReadsState reports whether one of some expressions reads the state of an automaton.
func ReadsState(expressions []*logic.Expr, automaton int) (reads bool) {
	logic.Leaves(func(leaf *logic.Expr) { reads = reads || leaf.Op == logic.In && int(leaf.Index) == automaton }, expressions...)
	return reads
}

func startingOnlyIn(m *model.Model, x model.Tuple, degree func(automaton int) fd.Degree) *model.Model {
	moved := StartingAt(m, func(i int) []model.Weight { return []model.Weight{{State: x[i], Degree: degree(i)}} })
	if m.Logic == nil {
		return moved
	}
	moved.Logic = new(*m.Logic)
	moved.Logic.Initial = nil
	moved.Logic.Variables = slices.Clone(m.Logic.Variables)
	for i, value := range x[len(m.Automata):] {
		moved.Logic.Variables[i].Initial = []int32{value}
	}
	return moved
}

// WithPlantStarts returns a model whose initial tuples, and their degrees, are those of G.
func WithPlantStarts(m *model.Model) *model.Model {
	raised := *m
	raised.Automata = slices.Clone(m.Automata)
	for i, a := range m.Automata {
		if a.Role == model.Plant {
			continue
		}
		b := *a
		b.Initial = nil
		for _, w := range a.Initial {
			if !w.Degree.IsZero() {
				b.Initial = append(b.Initial, model.Weight{State: w.State, Degree: fd.One()})
			}
		}
		if len(b.States) == 0 {
			b.States = []string{""}
		}
		if b.Initial == nil {
			b.Initial = []model.Weight{{Degree: fd.One()}}
		}
		raised.Automata[i] = &b
	}
	return &raised
}
