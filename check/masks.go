package check

// This file puts queries to package masks, which counts as a part of the cuts engine.

import (
	"errors"
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/masks"
	"bfdverify/internal/engine/observe"
	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// A maskSweep goes through all the cuts of a query, and goes on where its last turn has ended.
type maskSweep struct {
	solver  *masks.Solver
	account budget.Account
	open    [][]uint32 // by lane: the ranks of the cuts that may have a witness
	refuted bool       // it has found one
}

// askMasks keeps the limit that another engine has met, if the masks can only say that they do not apply.
func (q *query) askMasks() error {
	before, gaveWay := q.outcome.Reason, q.gaveWay()
	err := q.ask(Cuts, (*query).byMasks)
	if errors.Is(q.outcome.Reason, masks.ErrUnfit) && before != nil && !gaveWay {
		q.outcome.Reason = before
	}
	return err
}

// byMasks has the effort for each lane, since a lane that it has settled stays so.
func (q *query) byMasks() (engine.Answer, error) {
	err := q.openMasks()
	var w *engine.Witness
	if err == nil {
		w, err = q.sweep.next(func() engine.Goal { return engine.Goal{Effort: q.goal.Effort} })
	}
	switch {
	case w != nil:
		w.Shortest = len(w.String) == 0
		return engine.Refuted(*w), nil
	case err == nil:
		return engine.Proved(), nil
	case !errors.Is(err, engine.ErrEffort):
		q.closeMasks()
	}
	return stoppedBy(err)
}

func (q *query) openMasks() (err error) {
	if q.sweep != nil {
		return nil
	}
	solver := q.rule.onMasks(q)
	if solver == nil {
		return masks.ErrUnfit
	}
	q.sweep = &maskSweep{solver: solver, account: q.meter.Open()}
	q.sweep.open, err = q.distinctCuts(&q.sweep.account)
	return err
}

// closeMasks frees the query's sweep, and counts what that has cost.
func (q *query) closeMasks() {
	if q.sweep != nil {
		q.cost.Add(q.sweep.solver.Close())
		q.sweep.account.Close()
		q.sweep = nil
	}
}

// next returns the next witness, or nil if the cuts that were open have none. It asks for a goal
// for each lane. An error is a limit.
func (s *maskSweep) next(ofLane func() engine.Goal) (*engine.Witness, error) {
	for _, lane := range spreadOut(len(s.open)) {
		goal := ofLane()
		goal.Lane, goal.Ranks = lane, s.open[lane]
		held, w, err := s.solver.Sweep(goal)
		s.open[lane] = goal.Ranks[held:]
		if w != nil || err != nil {
			s.refuted = s.refuted || w != nil
			return w, err
		}
	}
	return nil, nil
}

// shorterOnMasks goes on with the sweep that has found a witness, for ever shorter ones.
func (q *query) shorterOnMasks() (engine.Answer, error) {
	best := *q.goal.Known
	end := q.sweep.solver.Work() + q.goal.ShorteningBudget
	withinBudget := func() engine.Goal { return engine.Goal{Known: &best, Effort: max(1, end-q.sweep.solver.Work())} }
	for {
		w, limit := q.sweep.next(withinBudget)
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
