package check

// The properties of partial observation are no questions about one string. Package observe
// reduces four of them to such questions about other models, which are checked like any
// model, on the engine that was asked for. Their witnesses are replayed on this one. The
// searches on diagrams are in lassos.go, opaque.go and unflattened.go.

import (
	"cmp"
	"errors"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/explicit"
	"bfdverify/internal/engine/observe"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/property"
	"bfdverify/model"
)

// nothingLooksAlike reports whether R is G, or strings that look alike are equal.
func nothingLooksAlike(m *automaton.Model) bool { return len(m.Specs) == 0 || m.Hidden == nil }

func never(*automaton.Model) bool { return false }

// admit returns an error if a property cannot be asked of the job's model, or not as it is asked.
// Whoever asks for all properties has singled none out, so one that says nothing of the model holds.
func (j *job) admit(p model.Property, withAll bool) error {
	definition, err := property.Lookup(p)
	if err != nil {
		return err
	}
	if withAll && definition.Vacuous(j.source) {
		return nil
	}
	if j.yield != nil && definition.Reads(property.Loops) {
		return errLassos
	}
	return definition.Applies(j.source)
}

// askReduced decides a query whose rule chooses its own way.
func (q *query) askReduced() error {
	q.asked = q.requested
	answer, err := q.rule.byReduction(q)
	if errors.Is(err, budget.ErrLimit) {
		answer = engine.Stopped(err)
		err = nil
		if q.yield != nil {
			q.incomplete = answer.Limit()
		}
	}
	if err == nil && (q.undecided() || answer.IsProof()) {
		err = q.settle(answer)
	}
	return err
}

func observableByTwin(q *query) (engine.Answer, error) { return q.reduce(observe.Observable(q.source)) }

func normalByTwin(q *query) (engine.Answer, error) {
	first, err := q.abnormalAtEmptyString()
	if err != nil {
		return engine.Answer{}, err
	}
	if first != nil && q.yield == nil {
		return engine.Refuted(*first), nil
	}
	answer, err := q.reduce(observe.Normal(q.source))
	if first != nil {
		answer = engine.Refuted(*first)
	}
	return answer, err
}

// abnormalAtEmptyString holds the unobservable events against the empty string, where epsilon
// one makes L_R higher than the automata do. In a cut that R does not start in, any string
// that looks empty is a violation, and so is its first event.
func (q *query) abnormalAtEmptyString() (first *engine.Witness, err error) {
	if !q.model.EpsilonOne {
		return nil, nil
	}
	for _, e := range q.source.Observation.Unobservable {
		state := q.startState().Step(e)
		if err := state.Err(); err != nil {
			return nil, err
		}
		after := state.Languages()
		if after.Plant.Leq(after.Spec) {
			continue
		}
		w := engine.Witness{String: []int32{e}, Other: []int32{}, Event: engine.NoEvent, Shortest: true}
		if first == nil {
			first = &w
		}
		if q.yield == nil {
			break
		}
		if err := q.listOnce(w); err != nil {
			return nil, err
		}
	}
	return first, nil
}

func safeByProbes(q *query) (engine.Answer, error) { return q.reduce(observe.Safe(q.source)) }

func safeBySymbolic(q *query) (engine.Answer, error) { return q.diagrams().Safe(q.goal) }

func safeByTuples(q *query) (engine.Answer, error) {
	return q.onGraph(q.source, (*explicit.Graph).Overreached, false)
}

// forbiddenTuple returns the tuple at which a witness against safe ends.
func (q *query) forbiddenTuple(w engine.Witness) model.Tuple {
	if w.Run != nil {
		return w.Run[len(w.Run)-1]
	}
	return q.walker.Overreached(w.String)
}

// reduce answers whether all the reductions hold, and lists their violators if those are wanted.
func (q *query) reduce(reductions ...observe.Reduction) (engine.Answer, error) {
	answer := engine.Proved()
	for _, r := range reductions {
		var listing error
		var yield func(Witness) bool
		if q.yield != nil {
			yield = func(w Witness) bool {
				listing = q.listOnce(r.Decode(w.claimed()))
				return listing == nil
			}
		}
		own, err := q.check(r, q.requested, yield)
		switch {
		case err != nil || listing != nil:
			return engine.Answer{}, cmp.Or(listing, err)
		case own.Witness() != nil && q.yield == nil:
			return own, nil
		case answer.IsProof() || own.Witness() != nil && answer.Witness() == nil:
			answer = own
		}
	}
	return answer, nil
}

// check decides a reduction within the query's limits. If its witness may be shortened
// later, the reduction's query stays on as the proxy.
func (q *query) check(r observe.Reduction, asked Engine, yield func(Witness) bool) (engine.Answer, error) {
	opts := Options{Properties: []model.Property{r.Property}}
	inner := job{meter: q.meter, flat: len(q.source.Automata) < engine.Tuning.ManyAutomata}
	isTwin := q.outcome.Property == model.Observable || q.outcome.Property == model.Normal
	if isTwin && q.model.Sloped() { // to arrange nearly the same shapes again would cost more than the search
		inner.grid = q.model.Grid
	}
	if err := inner.prepare(r.Model, opts, yield); err != nil {
		return engine.Answer{}, err
	}
	done := &inner.queries[0]
	q.dismissProxy()
	q.proxy, q.decode = done, r.Decode
	if err := inner.decide(asked); err != nil {
		return engine.Answer{}, err
	}
	if !done.mayShorten() {
		q.dismissProxy()
	}
	q.asked = cmp.Or(done.asked, q.asked)
	if yield != nil {
		q.incomplete = cmp.Or(q.incomplete, inner.incomplete)
	}
	switch done.outcome.Verdict {
	case Holds:
		return engine.Proved(), nil
	case Fails:
		return engine.Refuted(r.Decode(done.outcome.Witness.claimed())), nil
	}
	return engine.Stopped(done.outcome.Reason), nil
}
