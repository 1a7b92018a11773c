package modelop

import (
	"slices"

	"bfdverify/model"
)

// This file answers small questions about a model, from its text alone.

// Deterministic reports whether each of some automata without guards has at most one initial
// state, and at most one target for each state and event.
func Deterministic(automata ...*model.Automaton) bool {
	return !slices.ContainsFunc(automata, func(a *model.Automaton) bool { return startsInSeveral(a) || Branches(a) })
}

func startsInSeveral(a *model.Automaton) bool {
	first := int32(-1)
	for _, w := range a.Initial {
		if w.Degree.IsZero() {
			continue
		}
		if first >= 0 && w.State != first {
			return true
		}
		first = w.State
	}
	return false
}

// Branches reports whether some state has two targets on one event, by plain edges.
func Branches(a *model.Automaton) bool {
	edges := a.Edges
	if !slices.IsSortedFunc(edges, model.CompareEdges) {
		edges = slices.SortedFunc(slices.Values(edges), model.CompareEdges)
	}
	last := model.Edge{From: -1}
	for _, e := range edges {
		if e.Degree.IsZero() {
			continue
		}
		if e.From == last.From && e.Event == last.Event && e.To != last.To {
			return true
		}
		last = e
	}
	return false
}

// StatesMatter reports whether a model is judged by states, and that can differ from judging
// it by strings. For deterministic automata without guards it cannot: a string has one run.
func StatesMatter(m *model.Model) bool {
	return m.Logic != nil || m.ByStates && !Deterministic(m.Automata...)
}

// Marks reports whether an automaton or a predicate of a model says which states are marked.
func Marks(m *model.Model) bool {
	marks := func(a *model.Automaton) bool { return !a.AllMarked }
	return slices.ContainsFunc(m.Automata, marks) || m.Logic != nil && len(m.Logic.Marked) > 0
}
