package check

import (
	"errors"
	"sync"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/flatten/fit"
	"bfdverify/internal/engine/masks"
	"bfdverify/internal/engine/observe"
	"bfdverify/internal/limit/budget"
)

// This file chooses among the ways to decide opacity. Small automata with costly cuts are for the masks. The search on diagrams finds short
// witnesses, and proves most models without a product. The reduction to an inclusion writes a
// product out, but then has simulations and forward searches for what is left.

// opaqueInTurns gives the diagrams rounds that grow, until the reduction is small enough.
func opaqueInTurns(q *query) (engine.Answer, error) {
	crispAndFlat := q.model.Crisp() && len(q.source.Automata) < engine.Tuning.ManyAutomata
	if q.requested != Symbolic && (q.requested != Auto || crispAndFlat) {
		return q.opaqueByInclusion(0)
	}
	if q.requested == Auto && masks.Suits(q.model) && costlyCuts(q.model) {
		answer, err := q.opaqueByMasks()
		if err != nil || !budget.OutOfRoom(answer.Limit()) {
			return answer, err
		}
	}
	answer, err := q.opaqueInRounds(func(observations int) (engine.Answer, error) {
		const statesPerObservation = 16
		q.asked = q.requested
		return q.opaqueByInclusion(statesPerObservation * observations)
	})
	q.closeDiagrams()
	if budget.OutOfRoom(err) && q.asked == Symbolic {
		return q.opaqueByInclusion(0)
	}
	return answer, err
}

func opaqueOnMasks(q *query) *masks.Solver { return masks.Opaque(q.model, q.meter) }

// opaqueByMasks gives the masks one long turn.
func (q *query) opaqueByMasks() (engine.Answer, error) {
	defer q.closeMasks()
	q.goal.Effort = engine.Tuning.FirstEffort
	answer, err := q.byMasks()
	q.goal.Effort = 0
	if answer.Witness() != nil {
		answer = engine.Refuted(observe.Exposure(q.source, *answer.Witness()))
	}
	return answer, err
}

// opaqueOnDiagrams is opaqueInTurns for a model with guards, whose other way is flattening.
func opaqueOnDiagrams(q *query) (engine.Answer, error) {
	flattens := sync.OnceValue(func() bool { return fit.Reachable(q.source, q.meter) == nil })
	answer, err := q.opaqueInRounds(func(int) (engine.Answer, error) {
		if flattens() {
			return engine.Answer{}, errFlatten
		}
		return engine.Answer{}, engine.ErrEffort
	})
	if answer.Witness() != nil {
		err = fit.Initial(q.source, q.meter) // replay lists them
	}
	return answer, err
}

// opaqueInRounds runs the search on diagrams. After each round but the first it tries another
// way, which may give way in turn with [engine.ErrEffort].
func (q *query) opaqueInRounds(otherWay func(observations int) (engine.Answer, error)) (engine.Answer, error) {
	const growth = 8
	search := q.diagrams().NewOpacitySearch()
	defer search.Close()
	observations, effort := engine.Tuning.FirstPrefixes, engine.Tuning.FirstEffort
	for round := 0; ; round++ {
		q.asked = Symbolic
		answer, err := search.Round(observations, effort)
		if round > 0 && errors.Is(err, engine.ErrEffort) {
			answer, err = otherWay(observations)
		}
		if !errors.Is(err, engine.ErrEffort) {
			return answer, err
		}
		observations, effort = growth*observations, 2*effort
	}
}

// opaqueByInclusion checks the reduction, unless that needs a product of more than so many
// states, and that is not 0.
func (q *query) opaqueByInclusion(mostStates int) (engine.Answer, error) {
	account := q.meter.Open()
	defer account.Close()
	reductions, err := observe.Opaque(q.source, q.model, mostStates, q.meter, &account)
	if err != nil {
		return engine.Answer{}, err
	}
	q.closeDiagrams()
	return q.reduce(reductions...)
}
