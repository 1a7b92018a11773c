package check

// This file puts queries to package masks, which counts as a part of the cuts engine.

import (
	"errors"
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/masks"
	"bfdverify/internal/engine/observe"
	"bfdverify/model"
)

// askMasks keeps the limit that another engine has met, if the masks can only say that they do not apply.
func (q *query) askMasks() error {
	before, gaveWay := q.outcome.Reason, q.gaveWay()
	err := q.ask(Cuts, (*query).byMasks)
	if errors.Is(q.outcome.Reason, masks.ErrUnfit) && before != nil && !gaveWay {
		q.outcome.Reason = before
	}
	return err
}

// byMasks goes on where its last turn has ended.
func (q *query) byMasks() (engine.Answer, error) {
	if q.masks == nil {
		q.masks = q.rule.onMasks(q)
	}
	if q.masks == nil {
		return stoppedBy(masks.ErrUnfit)
	}
	w, err := q.masks.Search(engine.Goal{Effort: q.goal.Effort})
	switch {
	case w != nil:
		w.Shortest, q.refutedOnMasks = len(w.String) == 0, true
		return engine.Refuted(*w), nil
	case err == nil:
		return engine.Proved(), nil
	case !errors.Is(err, engine.ErrEffort):
		q.closeMasks()
	}
	return stoppedBy(err)
}

// closeMasks frees the query's solver, and counts what that has cost.
func (q *query) closeMasks() {
	if q.masks != nil {
		q.cost.Add(q.masks.Close())
		q.masks, q.refutedOnMasks = nil, false
	}
}

// shorterOnMasks goes on with the search that has found a witness, for ever shorter ones.
func (q *query) shorterOnMasks() (engine.Answer, error) {
	best := *q.goal.Known
	end := q.masks.Work() + q.goal.ShorteningBudget
	for {
		w, limit := q.masks.Search(engine.Goal{Known: &best, Effort: max(1, end-q.masks.Work())})
		if w == nil {
			best.Shortest = limit == nil
			return engine.Refuted(best), nil
		}
		best = *w
	}
}

// standIn returns a query for package masks that fails in the same cuts as this one, and what translates its
// witnesses. It returns nil if there is none, or no room for it. A twin model has the degrees of its source.
func (q *query) standIn() (_ *query, decode func(engine.Witness) engine.Witness) {
	var twin observe.Reduction
	switch p := q.outcome.Property; {
	case q.source.Logic != nil || !masks.Suits(q.model) || q.rule.byConstruction(q.model):
		return nil, nil
	case q.route == byStrings:
		return q, func(w engine.Witness) engine.Witness { return w }
	case p == model.Opaque:
		return q, func(w engine.Witness) engine.Witness { return observe.Exposure(q.source, w) }
	case p == model.Observable:
		twin = observe.Observable(q.source)
	case p == model.Normal && !(q.model.EpsilonOne && slices.ContainsFunc(q.model.Factors(), subnormal)):
		twin = observe.Normal(q.source)
	default:
		return nil, nil
	}
	packed, err := automaton.PackOn(q.model.Grid, twin.Model, q.meter)
	if err != nil {
		return nil, nil
	}
	return q.about(twin.Model, packed, twin.Property), twin.Decode
}
