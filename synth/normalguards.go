package synth

// A normal result without the product. Normality lets no unobservable event be disabled, so the
// greatest normal language lies within the K↑ that takes those events as uncontrollable. If that
// is normal itself, it is the greatest one. That is so where all that the supervisor must know can
// be told from what it sees. Otherwise the estimates are needed, and normal.go lists them.

import (
	"errors"
	"slices"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/analysis/decide"
	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// forcingHidden returns the events of a model, with the unobservable ones uncontrollable.
func forcingHidden(m *model.Model) []model.Event {
	events := slices.Clone(m.Events)
	for _, e := range m.Observation.Unobservable {
		events[e].Uncontrollable = fd.One()
	}
	return events
}

// isNormal reports whether a result of guards is found to be normal, and can be written.
func (s *symbolicSynthesis) isNormal(r *Result) (bool, error) {
	w, err := decide.With(s.ctx, r.Model, check.Options{Properties: []model.Property{model.Normal}, Engine: check.Symbolic, Limits: s.limits})
	if w == nil && err == nil {
		err = s.keepsEmptyString(r)
	}
	_, unwritable := errors.AsType[*unmarkedStartError](err)
	if budget.OutOfRoom(err) || unwritable {
		return false, nil
	}
	return w == nil && err == nil, err
}
