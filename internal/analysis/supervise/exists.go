// Package supervise decides whether a supervisor achieves L_R, and describes it: as a table, or as
// rules, which do not need the model's states written out.
package supervise

import (
	"context"
	"fmt"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/analysis/decide"
	"bfdverify/internal/engine/initial"
	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// Unseen returns the events that a supervisor of m cannot see.
func Unseen(m *model.Model) []int32 {
	if m.Observation.FromFlags {
		return nil
	}
	return m.Observation.Unobservable
}

// A Refusal says why no supervisor exists.
type Refusal struct {
	// Without a Witness, the reason is that R starts only to AtEmpty. With Uneven, that is so
	// from some of the plant's initial states, and it starts to more from others.
	Witness *check.Witness
	AtEmpty fd.Degree
	Uneven  bool
}

// Reason says it in a sentence.
func (r *Refusal) Reason() string {
	switch {
	case r.Witness != nil:
		return fmt.Sprintf("no supervisor exists: the specification is not %s", r.Witness.Property)
	case r.Uneven:
		return fmt.Sprintf("no supervisor exists: in some initial states the specification starts only to degree %s, and a supervisor cannot choose the start", r.AtEmpty.Short())
	}
	return fmt.Sprintf("no supervisor exists: the specification starts only to degree %s, and a supervisor needs 1", r.AtEmpty.Short())
}

// Refute returns nil if some supervisor achieves L_R. By the paper's Theorem 1, that is when R is
// controllable, within G and 1 at the empty string. With unseen events it must be observable too.
// With guards it must start as far as the plant does, in each of its initial states.
func Refute(ctx context.Context, m *model.Model, limits budget.Limits) (*Refusal, error) {
	conditions := []model.Property{model.Controllable}
	if m.Logic == nil { // with guards, G is a factor of R
		conditions = append(conditions, model.Contained)
	}
	if len(Unseen(m)) > 0 {
		conditions = append(conditions, model.Observable)
	}
	w, err := decide.Witness(ctx, m, limits, conditions...)
	if err != nil {
		return nil, err
	}
	atEmpty := fd.One()
	switch {
	case m.Logic == nil:
		atEmpty = m.Start().Languages().Spec
	case w == nil && m.Epsilon == model.EpsilonComputed: // it takes a search, which a witness spares
		atEmpty, _, err = initial.Degrees(m, budget.NewMeter(ctx, limits))
	}
	if err != nil {
		return nil, err
	}
	if w != nil || atEmpty != fd.One() {
		return &Refusal{Witness: w, AtEmpty: atEmpty}, nil
	}
	least, err := initial.Least(m, budget.NewMeter(ctx, limits))
	if least == nil {
		return nil, err
	}
	return &Refusal{AtEmpty: *least, Uneven: true}, nil
}
