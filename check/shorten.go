package check

// This file looks for shorter witnesses, once every verdict is known.

import (
	"math"
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/symbolic"
)

// The search for a shorter witness may cost shorteningFactor times as much as
// the verdict did, and at least minShortening.
const (
	shorteningFactor = 8
	minShortening    = 1 << 24
)

// shorten has a task for each witness that is not known to be shortest. Queries that
// share diagrams share a task.
func (j *job) shorten() error {
	var tasks taskList
	for _, q := range j.where((*query).mayShorten) {
		shared := q.diagramsInUse()
		i := slices.IndexFunc(tasks, func(t task) bool { return shared != nil && t.queries[0].diagramsInUse() == shared })
		if i >= 0 {
			tasks[i].queries = append(tasks[i].queries, q)
		} else {
			tasks.together([]*query{q}, (*job).shortenEach)
		}
	}
	return j.interleave(tasks)
}

func (q *query) mayShorten() bool {
	switch {
	case q.outcome.Witness == nil || engine.IsForVerdict(q.meter.Context()):
		return false
	case q.proxy != nil:
		return q.proxy.mayShorten()
	}
	return !q.outcome.Witness.Shortest && q.route != byReduction && (q.engine != Pairs || q.asked == Symbolic)
}

// diagramsInUse returns the symbolic engine that the work on a query goes on in, or nil.
func (q *query) diagramsInUse() *symbolic.Engine {
	if q.proxy != nil {
		return q.proxy.diagramsInUse()
	}
	return q.symbolic
}

func (j *job) shortenEach(queries []*query) error {
	for _, q := range queries {
		if err := q.shortenWitness(j.shares); err != nil {
			return err
		}
	}
	return nil
}

// shortenWitness looks for a shorter witness, on diagrams if the query has any. It has one in so
// many shares of the effort, unless that is 0.
func (q *query) shortenWitness(shares int) error {
	if q.proxy != nil {
		return q.shortenByProxy(shares)
	}
	w := q.outcome.Witness
	q.goal = engine.Goal{
		Known:            &engine.Witness{String: w.String, Event: w.Event, Run: w.Run},
		ShorteningBudget: max(minShortening, shorteningFactor*q.cost.Work) / max(1, shares),
	}
	switch {
	case q.goal.ShorteningBudget == 0:
		return nil
	case q.refutedOnMasks:
		return q.ask(Cuts, (*query).shorterOnMasks)
	case q.fewAreShorter():
		return q.visitShorter()
	case q.symbolic != nil:
		return q.askSymbolic()
	}
	return q.askCuts()
}

// fewAreShorter reports whether the cuts are costly, and the strings that are shorter than the
// witness so few that the budget covers a visit to each. That serves all cuts at once.
func (q *query) fewAreShorter() bool {
	if q.requested != Auto || q.route != byStrings || q.rule.atPair == nil || !costlyCuts(q.model) {
		return false
	}
	strings := math.Pow(float64(q.model.Events()), float64(len(q.goal.Known.String)-1))
	return strings*float64(pairWork(q.model)) <= float64(q.goal.ShorteningBudget)
}

// visitShorter judges the pairs of all strings that are shorter than the witness.
func (q *query) visitShorter() error {
	run := &pairsRun{model: q.model, meter: q.meter, bound: len(q.goal.Known.String)}
	answers, err := run.decide([]*rule{q.rule})
	if err != nil {
		return err
	}
	if run.limit == errBound {
		q.outcome.Witness.Shortest = true
		return nil
	}
	return q.settle(answers[0])
}

// shortenByProxy shortens the proxy's witness, and takes it over.
func (q *query) shortenByProxy(shares int) error {
	if err := q.proxy.shortenWitness(shares); err != nil {
		return err
	}
	q.asked = q.proxy.asked
	if q.route == byFlattening {
		q.outcome = q.proxy.outcome
		return nil
	}
	return q.settle(engine.Refuted(q.decode(q.proxy.outcome.Witness.claimed())))
}
