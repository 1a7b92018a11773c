package cli

import (
	"bfdverify/internal/analysis/caveat"
	"bfdverify/internal/corpus/load"
	"bfdverify/internal/engine/flatten"
	"bfdverify/internal/engine/initial"
	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// flatten replaces a model with guards by a plant and a spec with its languages, whose
// states are named after the model's.
func (m *loaded) flatten(s *session, limits *limitFlags) error {
	plain, err := initial.Flattened(m.Model, budget.NewMeter(s.ctx, limits.limits(s)))
	if err == nil {
		tellCaveats(s, m, caveat.OfUndefined(s.ctx, limits.limits(s), m.Model))
	}
	return m.replace(plain, err)
}

// flattenSide replaces a model with guards by one of its sides.
func (m *loaded) flattenSide(s *session, limits *limitFlags, plant bool) error {
	if err := m.fits(s, limits, plant); err != nil {
		return err
	}
	m.undefined = caveat.OfUndefined(s.ctx, limits.limits(s), m.Model)
	side := model.SpecSide
	if plant {
		side = model.PlantSide
	}
	return m.replace(flatten.Side(m.Model, side, budget.NewMeter(s.ctx, limits.limits(s))))
}

// fits fails at once for a model that is certain to be too large to flatten, or whose G is.
func (m *loaded) fits(s *session, limits *limitFlags, plantOnly bool) error {
	fit := initial.ReachableFit
	if plantOnly { // G may have fewer states than R
		fit = initial.InitialFit
	}
	if err := fit(m.Model, budget.NewMeter(s.ctx, limits.limits(s))); err != nil {
		return load.InFile(m.Path, err)
	}
	return nil
}

func (m *loaded) replace(plain *model.Model, err error) error {
	if err != nil {
		return load.InFile(m.Path, err)
	}
	if plain != m.Model { // these name automata by their positions
		m.Unmodelled.Implicit, m.Unmodelled.Unmarked = nil, nil
	}
	m.Model = plain
	return nil
}
