package modelop

import (
	"bfdverify/fd"
	"bfdverify/internal/logic"
	"bfdverify/model"
)

// EdgesOn returns an automaton's edges on an event, the plain ones first.
func EdgesOn(a *model.Automaton, event int32) (edges []model.GuardedEdge) {
	for _, e := range a.Edges {
		if e.Event == event {
			edges = append(edges, model.GuardedEdge{Edge: e})
		}
	}
	for _, e := range a.Guarded {
		if e.Event == event {
			edges = append(edges, e)
		}
	}
	return edges
}

// Exits are the edges on one event from an automaton's state in a tuple, by the value of their
// guards there. They explain an [Offer], and decide nothing.
type Exits struct {
	// Open has those whose guards hold. A guard that reads the values after the step is not
	// decided by the tuple alone, and passes.
	Open      []model.GuardedEdge
	Closed    []model.GuardedEdge
	Undefined []model.GuardedEdge
}

// ExitsAt returns the exits of one of a model's automata.
func ExitsAt(m *model.Model, x model.Tuple, automaton int, event int32) (exits Exits) {
	v := EvaluatorAt(m, x)
	for _, e := range EdgesOn(m.Automata[automaton], event) {
		guard := e.Action.Guard
		switch {
		case e.From != x[automaton]:
		case guard == nil || guard.ReadsNext() || v.Holds(guard):
			exits.Open = append(exits.Open, e)
		case v.Fails(guard):
			exits.Closed = append(exits.Closed, e)
		default:
			exits.Undefined = append(exits.Undefined, e)
		}
	}
	return exits
}

// EvaluatorAt returns an evaluator of expressions in a tuple.
func EvaluatorAt(m *model.Model, x model.Tuple) *logic.Evaluator {
	n := len(m.Automata)
	return &logic.Evaluator{States: x[:n], Values: x[n:]}
}

// JoinOf returns the join of the degrees of some edges.
func JoinOf(edges []model.GuardedEdge) (d fd.Degree) {
	for _, e := range edges {
		d = d.Join(e.Degree)
	}
	return d
}
