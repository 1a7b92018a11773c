package check

// This file puts queries to the symbolic engine.

import (
	"math/big"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/modular"
	"bfdverify/internal/engine/symbolic"
)

// diagrams returns the query's symbolic engine.
func (q *query) diagrams() *symbolic.Engine {
	if q.symbolic == nil {
		q.symbolic = symbolic.New(q.source, q.model, q.meter)
	}
	return q.symbolic
}

// closeDiagrams frees the query's diagrams, and counts what they have cost.
func (q *query) closeDiagrams() {
	if q.symbolic != nil {
		q.cost.Add(q.symbolic.Close())
		q.symbolic = nil
	}
}

func (q *query) askSymbolic() error { return q.ask(Symbolic, q.rule.bySymbolic) }

// bySymbolic decides the queries one after another on one engine, so that they share its
// order and its reachable sets. Nonblocking, which costs most, comes after controllable.
func (j *job) bySymbolic(queries []*query) error {
	for _, q := range queries {
		q.symbolic = queries[0].diagrams()
		if err := q.askSymbolic(); err != nil {
			return err
		}
	}
	return nil
}

// includedBySymbolic answers whether all the inclusions hold.
func (q *query) includedBySymbolic(questions []modular.Question) (engine.Answer, error) {
	goal, shortest := q.goal, true
	for _, question := range questions {
		answer, err := q.diagrams().Included(question.Left, question.Right, goal)
		w := answer.Witness()
		switch {
		case err != nil || answer.Limit() != nil:
			return answer, err
		case w != nil && q.goal.Known == nil:
			w.Shortest = w.Shortest && (len(questions) == 1 || len(w.String) == 0)
			return answer, nil
		case w != nil:
			goal.Known, shortest = w, shortest && w.Shortest
		}
	}
	if goal.Known == nil {
		return engine.Proved(), nil
	}
	w := *goal.Known
	w.Shortest = shortest || len(w.String) == 0
	return engine.Refuted(w), nil
}

// count returns the number of reachable tuples, on the diagrams of a query if any has some.
func (j *job) count() (*big.Int, error) {
	if j.noRoom != nil {
		return nil, j.noRoom
	}
	for _, q := range j.where(func(q *query) bool { return q.symbolic != nil }) {
		return q.symbolic.Count()
	}
	diagrams := symbolic.New(j.source, j.model, j.meter)
	defer diagrams.Close()
	return diagrams.Count()
}
