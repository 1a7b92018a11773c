package synth

// By the paper's Theorem 1, a supervisor achieves L_R exactly when R is
// controllable, within G and 1 at the empty string, and then L_R(sσ) ⊔ uc(σ) is one.
// The three conditions are checked first.
// Where some events are unobservable, R must be observable too.

import (
	"context"
	"slices"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/analysis/caveat"
	"bfdverify/internal/analysis/supervise"
	"bfdverify/internal/engine/flatten"
	"bfdverify/internal/engine/flatten/fit"
	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// Outside is the state of a [Supervisor] after a string that R does not
// generate. There it enables each event to its uncontrollability.
const Outside = supervise.Outside

// A Supervisor is Theorem 1's supervisor (Equation 28) as a table:
// S(s)(σ) = L_R(sσ) ⊔ uc(σ). It starts in state 0. It is immutable, its steps
// allocate nothing, and it is a [Policy]. An event that it cannot see leaves its
// state as it is, and is enabled as far as any string that looks alike needs.
type Supervisor struct {
	table   *supervise.Table
	caveats []check.Caveat
}

// Caveats returns the reasons why the supervisor, though it achieves L_R, may not be what the
// model's author wants: there is no specification, it does not keep out of forbidden states, it
// sees events that a file flags as unobservable, and so on. They are those that the supervisor
// command gives of the model itself. The caveats of reading its files are not among them.
func (s *Supervisor) Caveats() []check.Caveat { return slices.Clone(s.caveats) }

// States returns the number of states, without [Outside].
func (s *Supervisor) States() int { return s.table.States() }

// Next returns the state after an event.
func (s *Supervisor) Next(state int, event int32) int { return s.table.Next(state, event) }

// Enabled returns the degree to which an event is enabled in a state.
func (s *Supervisor) Enabled(state int, event int32) fd.Degree { return s.table.Enabled(state, event) }

// A NoSupervisorError says why no admissible supervisor achieves L_R.
type NoSupervisorError struct {
	// Witness violates controllable, contained or observable. If it is nil, the
	// reason is that AtEmpty, the degree of the empty string in R, is below 1. With guards,
	// it may be that from only some of the plant's initial states.
	Witness *check.Witness
	AtEmpty fd.Degree

	uneven bool
}

func (e *NoSupervisorError) Error() string {
	return (&supervise.Refusal{Witness: e.Witness, AtEmpty: e.AtEmpty, Uneven: e.uneven}).Reason()
}

// NewSupervisor returns the supervisor under which the plant generates L_R, or
// a [*NoSupervisorError]. It determinises R. The supervisor does not see the events
// of [Unseen]. A model with guards or variables is flattened. The table sees only events, so
// it is an error if the requirements do different things in states that one string leads to.
// Read [Supervisor.Caveats] before you rely on the result.
func NewSupervisor(ctx context.Context, m *model.Model, limits explore.Limits) (_ *Supervisor, err error) {
	defer budget.Recover(&err)
	shared, meter := budget.Share(ctx, limits)
	plain, err := tabulable(shared, m, meter, limits)
	if err != nil {
		return nil, err
	}
	table, err := supervise.NewTable(plain, false, meter)
	if err != nil {
		return nil, err
	}
	return &Supervisor{table, caveat.OfSupervisor(ctx, limits, m)}, nil
}

// Unseen returns the events that a supervisor of m cannot see. Flags in other tools'
// files hide none until [model.Observation.FromFlags] is cleared.
func Unseen(m *model.Model) []int32 { return supervise.Unseen(m) }

// tabulable returns plain automata with the languages of a model, if the plant takes exactly
// the steps of R under some table.
func tabulable(ctx context.Context, m *model.Model, meter *budget.Meter, limits explore.Limits) (*model.Model, error) {
	plain, err := fit.Languages(m, meter)
	if err != nil {
		return nil, err
	}
	err = achievable(ctx, plain, limits)
	if err != nil || m.Logic == nil {
		return plain, err
	}
	// The languages have passed, observability included. The states must pass too.
	seen := *m
	seen.Observation = model.Observation{}
	err = achievable(ctx, &seen, limits)
	if err != nil {
		return nil, err
	}
	return plain, flatten.NeedsOnlyEvents(m, meter)
}

// achievable returns a [*NoSupervisorError] unless some supervisor achieves L_R.
func achievable(ctx context.Context, m *model.Model, limits explore.Limits) error {
	refusal, err := supervise.Refute(ctx, m, limits)
	if refusal != nil {
		return &NoSupervisorError{refusal.Witness, refusal.AtEmpty, refusal.Uneven}
	}
	return err
}
