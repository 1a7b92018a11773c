package check

// This file has what a model with guards needs beyond the engines that judge by states.

import (
	"cmp"
	"errors"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/flatten/fit"
	"bfdverify/internal/engine/initial"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/property"
	"bfdverify/model"
)

// shapeDecides reports whether a rule's byConstruction speaks for the model. The shape of
// the automata says nothing of predicates and ranges, but R is within G whatever they say.
func (q *query) shapeDecides() bool {
	p := q.outcome.Property
	return q.source.Logic == nil || p == model.Contained || p == model.MarkedContained
}

// askFlattened decides the properties of strings on plain automata with the same languages.
func (j *job) askFlattened(queries []*query) error {
	queries, err := unlessVacuous(j.source, queries)
	if len(queries) == 0 {
		return err
	}
	m, err := fit.Languages(j.source, j.meter)
	for _, q := range queries {
		q.dismissProxy()
		q.outcome.Reason = err
	}
	if errors.Is(err, budget.ErrLimit) {
		if j.yield != nil {
			j.incomplete = err
		}
		return nil
	}
	if err != nil {
		return err
	}
	queries, err = unlessVacuous(m, queries) // no secret state may be reachable
	if len(queries) == 0 {
		return err
	}
	var opts Options
	for _, q := range queries {
		opts.Properties = append(opts.Properties, q.outcome.Property)
	}
	plain := job{meter: j.meter}
	if err := plain.prepare(m, opts, j.relay()); err != nil {
		return err
	}
	err = plain.decide(j.requested)
	for i, q := range queries {
		q.proxy = &plain.queries[i]
		q.outcome, q.asked = q.proxy.outcome, q.proxy.asked
	}
	if j.yield != nil {
		j.incomplete = cmp.Or(j.incomplete, plain.incomplete)
	}
	return err
}

// unlessVacuous settles the queries that say nothing of a model, and returns the others.
func unlessVacuous(m *model.Model, queries []*query) (open []*query, err error) {
	for _, q := range queries {
		definition, err := property.Lookup(q.outcome.Property)
		switch {
		case err != nil:
		case definition.Vacuous(m):
			err = q.settle(engine.Proved())
		default:
			open = append(open, q)
		}
		if err != nil {
			return nil, err
		}
	}
	return open, nil
}

// judged returns the model that a property is decided on.
func judged(m *model.Model, p model.Property, meter *budget.Meter) (*model.Model, error) {
	r, err := ruleFor(p)
	if err != nil || routeOf(m, r) != byFlattening || r.prefersDiagrams(m, Auto) {
		return m, err
	}
	flat, err := fit.Languages(m, meter)
	if err == nil && p == model.Opaque && !flat.HasSecrets() { // it reaches none, but may still be asked
		return m, nil
	}
	return flat, err
}

// uncontrollableAtStart is uncontrollableAtEmptyString for any model. With guards, epsilon
// one adds to what the runs ask only where a requirement can lower an initial degree.
func (j *job) uncontrollableAtStart() (*engine.Witness, error) {
	if j.source.Logic == nil {
		return j.uncontrollableAtEmptyString()
	}
	lowers := func(a *model.Automaton) bool {
		belowOne := func(w model.Weight) bool { return w.Degree != fd.One() }
		return a.Role != model.Plant && (len(a.Initial) == 0 || slices.ContainsFunc(a.Initial, belowOne))
	}
	if j.source.Epsilon != model.EpsilonOne || !slices.ContainsFunc(j.source.Automata, lowers) {
		return nil, nil
	}
	return initial.Uncontrollable(j.source, j.meter)
}

// stoppedBy returns the answer for a limit, or an error that is none.
func stoppedBy(err error) (engine.Answer, error) {
	if errors.Is(err, budget.ErrLimit) {
		return engine.Stopped(err), nil
	}
	return engine.Answer{}, err
}
