package check

// This file judges a model by states with the plain search of package explicit.

import (
	"errors"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/explicit"
	"bfdverify/internal/engine/flatten/fit"
	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// askTuples decides a query that is judged by states, on a graph of its own.
func (q *query) askTuples() error { return q.ask(Pairs, q.rule.byTuples) }

// onGraph answers whether a condition holds after every run of a model, and lists the
// violators if they are wanted.
func (q *query) onGraph(m *model.Model, condition func(*explicit.Graph) explicit.Condition, skipEmpty bool) (engine.Answer, error) {
	var first *engine.Witness
	var listing error
	var g *explicit.Graph
	err := fit.Reachable(m, q.meter)
	if err == nil {
		g, err = explicit.Explore(m, q.meter)
	}
	if err == nil {
		defer g.Close()
		q.cost.Pairs = g.Len()
		err = g.Violators(condition(g), skipEmpty, func(w engine.Witness) bool {
			if first == nil {
				first = &w
			}
			w.Shortest = len(w.String) == len(first.String)
			if q.yield != nil {
				listing = q.list(w)
			}
			return q.yield != nil && listing == nil
		})
	}
	err = errors.Join(err, listing)
	limit, limited := errors.AsType[*budget.Error](err) // without what it was joined to
	if limited && q.yield != nil {
		q.incomplete = limit
	}
	switch {
	case err != nil && !limited:
		return engine.Answer{}, err
	case first != nil:
		return engine.Refuted(*first), nil
	case limited:
		return engine.Stopped(limit), nil
	}
	return engine.Proved(), nil
}

// specSide returns the model with R alone: a plant that is no factor of it stands still.
func specSide(m *model.Model) *model.Model {
	if m.Composed() {
		return m
	}
	r := *m
	r.Automata = slices.Clone(m.Automata)
	still := &model.Automaton{States: []string{""}, Initial: []model.Weight{{Degree: fd.One()}}, AllMarked: true}
	for i, a := range r.Automata {
		if a.Role == model.Plant {
			r.Automata[i] = still
		}
	}
	return &r
}
