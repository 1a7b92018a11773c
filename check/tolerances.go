package check

import (
	"context"
	"slices"

	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/masks"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/support/array"
	"bfdverify/model"
)

// Tolerances returns, for each event, the greatest degree of uncontrollability
// that it could have for the specification to be controllable. The events are
// independent: a model is controllable exactly when each event's degree is ⊑
// its tolerance. There are none if no degrees will do, because the specification
// takes only some outcomes of an event.
func Tolerances(ctx context.Context, m *model.Model, limits explore.Limits) ([]fd.Degree, error) {
	ctx, meter := budget.Share(ctx, limits)
	if m.Logic != nil {
		w, err := decide(ctx, withUncontrollability(m, make([]fd.Degree, len(m.Events))), model.Controllable, limits, anyWitness)
		if w != nil || err != nil {
			return nil, err
		}
	}
	t := tolerances{ctx: ctx, limits: limits, meter: meter, source: m, bounds: slices.Repeat([]fd.Degree{fd.One()}, len(m.Events))}
	for open := array.Upto(len(m.Events)); len(open) > 0; {
		var err error
		open, err = t.pass(open)
		if err != nil {
			return nil, err
		}
	}
	return t.bounds, nil
}

// withUncontrollability returns m with a degree for each event.
func withUncontrollability(m *model.Model, degrees []fd.Degree) *model.Model {
	trial := *m
	trial.Events = slices.Clone(m.Events)
	for e, d := range degrees {
		trial.Events[e].Uncontrollable = d
	}
	return &trial
}

// tolerances lowers a bound for each event from 1. Each violation lowers it as far as that one demands,
// and no further. A bound is final once the model is proved controllable with it.
type tolerances struct {
	ctx    context.Context
	limits explore.Limits
	meter  *budget.Meter
	source *model.Model
	bounds []fd.Degree
}

// pass lowers the bounds of some events, and returns those that are not yet known to be final.
func (t *tolerances) pass(events []int32) (open []int32, err error) {
	all, err := t.queryOnMasks()
	if err != nil {
		return nil, err
	}
	before := slices.Clone(t.bounds)
	team := t.meter.NewTeam()
	defer team.Close()
	err = team.All(len(events), func(i int) error {
		if all == nil {
			return t.lowerByChecks(events[i])
		}
		err := t.lowerOnMasks(events[i], all)
		if budget.OutOfRoom(err) { // a check need not list the cuts
			return t.lowerByChecks(events[i])
		}
		return err
	})
	final := func(event int32) bool { return all == nil || t.bounds[event] == before[event] }
	return slices.DeleteFunc(events, final), err
}

// queryOnMasks returns the query of the model with all the bounds. It returns nil if the model
// does not suit the masks, or there is no room for that.
func (t *tolerances) queryOnMasks() (*query, error) {
	if t.source.Logic != nil || modelop.StatesMatter(t.source) {
		return nil, nil
	}
	j := new(job)
	err := j.init(t.ctx, withUncontrollability(t.source, t.bounds), Options{Properties: []model.Property{model.Controllable}, Limits: t.limits}, nil)
	if err != nil || j.noRoom != nil || !masks.Suits(j.model) {
		return nil, err
	}
	return &j.queries[0], nil
}

// only returns the model in which no other event is uncontrollable.
func (t *tolerances) only(event int32) *model.Model {
	degrees := make([]fd.Degree, len(t.bounds))
	degrees[event] = t.bounds[event]
	return withUncontrollability(t.source, degrees)
}

func (t *tolerances) lower(event int32, w *Witness) {
	t.bounds[event] = t.bounds[event].Meet(w.Left.Implies(w.Right))
}

// lowerByChecks takes one check of the whole model for each witness.
func (t *tolerances) lowerByChecks(event int32) error {
	for {
		w, err := decide(t.ctx, t.only(event), model.Controllable, t.limits, anyWitness)
		if w == nil || err != nil {
			return err
		}
		t.lower(event, w)
	}
}

// lowerOnMasks finds the lowest failing cuts, and passes over all that a witness has put above
// the bound. Some of those stand for equal cuts at other levels, which may be below it. So the bound is final
// only if this finds no witness, and has passed over nothing.
func (t *tolerances) lowerOnMasks(event int32, all *query) error {
	packed := *all.model
	packed.Uncontrollable = make([]automaton.Degree, len(t.bounds))
	packed.Uncontrollable[event] = all.model.Uncontrollable[event]
	q := all.about(t.only(event), &packed, model.Controllable)
	e := &explanation{asked: *q, ctx: t.ctx, limits: t.limits, widest: anyBand, onMasks: q, translate: func(w engine.Witness) engine.Witness { return w }}
	e.settled = func(left, right fd.Degree) (low, high []uint32) {
		low = q.packed(right)
		fd.Implies(packed.Grid, low, q.packed(left), low)
		return low, packed.Row(automaton.One)
	}
	err := e.findWitnesses()
	for _, w := range e.known {
		t.lower(event, &w.Witness)
	}
	return err
}
