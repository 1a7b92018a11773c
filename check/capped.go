package check

// This file decides nonblocking to a degree below 1. The engines know only the strict property,
// so they are asked that of [modelop.Capped]. A witness is replayed on the model itself.

import (
	"cmp"

	"bfdverify/internal/engine"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

func (q *query) askCapped() error {
	if modelop.NonblockingTo(q.source).IsZero() { // that asks nothing
		return q.settle(engine.Proved())
	}
	var listing error
	var yield func(Witness) bool
	if q.yield != nil {
		yield = func(w Witness) bool {
			listing = q.list(w.claimed())
			return listing == nil
		}
	}
	q.dismissProxy()
	capped := &job{meter: q.meter}
	err := capped.prepare(modelop.Capped(q.source), Options{Properties: []model.Property{model.Nonblocking}}, yield)
	if err != nil {
		return err
	}
	q.proxy = &capped.queries[0]
	q.decode = func(w engine.Witness) engine.Witness { return w }
	err = capped.decide(q.requested)
	if err != nil {
		return err
	}
	q.asked = q.proxy.asked
	if q.yield != nil {
		q.incomplete = cmp.Or(q.incomplete, listing, capped.incomplete)
	}
	answer, err := q.proxy.answer(listing)
	if err != nil || !q.undecided() {
		return err
	}
	return q.settle(answer)
}

// answer returns a query's outcome as an engine would give it, unless it was stopped.
func (q *query) answer(stopped error) (engine.Answer, error) {
	switch {
	case stopped != nil:
		return stoppedBy(stopped)
	case q.outcome.Verdict == Holds:
		return engine.Proved(), nil
	case q.outcome.Verdict == Fails:
		return engine.Refuted(q.outcome.Witness.claimed()), nil
	}
	return engine.Stopped(q.outcome.Reason), nil
}
