package load

import (
	"context"
	"errors"

	"bfdverify/internal/analysis/caveat"
	"bfdverify/internal/engine/compose"
	"bfdverify/internal/engine/flatten"
	"bfdverify/internal/engine/flatten/fit"
	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// This file writes the guards of an input out, for the commands that work on plain automata.
// Each method returns the caveats of undefined steps and predicates, since no later check of
// the plain automata could give them.

// Flatten replaces a model with guards by a plant and a spec with its languages, whose
// states are named after the model's.
func (m *Input) Flatten(ctx context.Context, limits budget.Limits) ([]caveat.Caveat, error) {
	return m.flatten(ctx, limits, fit.Reachable, flatten.Languages)
}

// FlattenForCheck replaces a model with guards by a plant and a requirement with its verdicts.
func (m *Input) FlattenForCheck(ctx context.Context, limits budget.Limits) ([]caveat.Caveat, error) {
	return m.flatten(ctx, limits, fit.Reachable, flatten.Model)
}

// FlattenSide replaces a model with guards by one of its sides.
func (m *Input) FlattenSide(ctx context.Context, limits budget.Limits, plant bool) ([]caveat.Caveat, error) {
	side := model.SpecSide
	if plant {
		side = model.PlantSide
	}
	return m.flatten(ctx, limits, fitOf(plant), func(m *model.Model, meter *budget.Meter) (*model.Model, error) {
		return flatten.Side(m, side, meter)
	})
}

// ComposeSide replaces any model by the one automaton that is its G, or else its R.
func (m *Input) ComposeSide(ctx context.Context, limits budget.Limits, plant bool) ([]caveat.Caveat, error) {
	return m.flatten(ctx, limits, fitOf(plant), func(m *model.Model, meter *budget.Meter) (*model.Model, error) {
		return compose.Side(m, !plant, meter)
	})
}

// NeedsState reports whether an error is that no plain automaton can stand for the requirements.
func NeedsState(err error) bool { return errors.Is(err, flatten.ErrNeedsState) }

// fitOf returns the test that a side is not certain to be too large. G may have fewer states than R.
func fitOf(plant bool) func(*model.Model, *budget.Meter) error {
	if plant {
		return fit.Initial
	}
	return fit.Reachable
}

func (m *Input) flatten(ctx context.Context, limits budget.Limits,
	fits func(*model.Model, *budget.Meter) error, write func(*model.Model, *budget.Meter) (*model.Model, error)) ([]caveat.Caveat, error) {
	meter := budget.NewMeter(ctx, limits)
	if err := fits(m.Model, meter); err != nil {
		return nil, InFile(m.Path, err)
	}
	plain, err := write(m.Model, meter)
	if err != nil {
		return nil, InFile(m.Path, err)
	}
	caveats := caveat.OfUndefined(ctx, limits, m.Model)
	if plain != m.Model { // these name automata by their positions
		m.Unmodelled.Implicit, m.Unmodelled.Unmarked = nil, nil
	}
	m.Model = plain
	return caveats, nil
}
