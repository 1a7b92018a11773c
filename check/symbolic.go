package check

// This file puts queries to the symbolic engine, and lets it take turns with the cuts
// engine where either may be the one to finish.

import (
	"errors"
	"math/big"
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/modular"
	"bfdverify/internal/engine/symbolic"
	"bfdverify/internal/limit/budget"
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

// bySymbolicInTurns is bySymbolic, but while the first query is long in the work, each of
// the others has short turns on diagrams of its own. Turns are counted in steps, so no
// witness depends on the clock.
func (j *job) bySymbolicInTurns(queries []*query) error {
	const shortTurnsPerTurn = 8
	first, others := queries[0], queries[1:]
	waiting := slices.Clone(others)
	for effort := engine.Tuning.FirstEffort; ; effort *= 2 {
		if len(waiting) == 0 {
			effort = 0
		}
		if err := first.askSymbolicFor(effort); err != nil {
			return err
		}
		if !first.gaveWay() {
			break
		}
		for _, q := range waiting {
			if err := q.askSymbolicFor(1 + effort/shortTurnsPerTurn); err != nil {
				return err
			}
		}
		waiting = slices.DeleteFunc(waiting, func(q *query) bool { return !q.gaveWay() })
	}
	for _, q := range others {
		if !q.undecided() {
			continue
		}
		q.closeDiagrams()
		q.symbolic = first.diagrams()
		if err := q.askSymbolicFor(0); err != nil {
			return err
		}
	}
	return nil
}

// askSymbolicFor gives a query a turn of some effort, or all that it takes if that is 0.
func (q *query) askSymbolicFor(effort int) error {
	q.goal.Effort, q.goal.EveryCutCounts = effort, true
	return q.askSymbolic()
}

func (q *query) gaveWay() bool { return errors.Is(q.outcome.Reason, engine.ErrEffort) }

// takeTurns gives the cuts engine a glance, and then each engine a growing effort, until
// one decides or both have met a limit.
func (q *query) takeTurns() error {
	turns, effort := []func() error{q.askCuts, q.askSymbolic}, engine.Tuning.FirstEffort
	for q.goal.Effort = engine.Tuning.GlanceEffort; len(turns) > 0; q.goal.Effort = effort {
		if len(turns) == 1 {
			q.goal.Effort = 0
		}
		turn := turns[0]
		turns, effort = turns[1:], 2*effort
		if err := turn(); err != nil || !q.undecided() {
			return err
		}
		limit, _ := errors.AsType[*budget.Error](q.outcome.Reason)
		switch {
		case limit == engine.ErrEffort:
			turns = append(turns, turn)
		case limit.Kind == budget.Time || limit.Kind == budget.Interrupted:
			return nil
		case q.asked == Symbolic:
			q.closeDiagrams()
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
