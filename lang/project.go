package lang

import (
	"context"

	"bfdverify/explore"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/flatten"
	"bfdverify/internal/engine/observe"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/support/array"
	"bfdverify/model"
)

// Project returns the natural projection that erases the model's unobservable events: an
// observation has the join of the degrees of the strings that look like it. The result has
// the observable events alone. It is deterministic and minimised, and can have
// exponentially many states.
func Project(ctx context.Context, limits explore.Limits, m *model.Model) (*model.Model, error) {
	meter := budget.NewMeter(ctx, limits)
	m, err := flatten.Side(m, model.SpecSide, meter)
	if err != nil {
		return nil, err
	}
	p, err := automaton.Pack(m, meter)
	if err != nil {
		return nil, err
	}
	o, _, err := observe.Specification(p, array.Flags(p.Events(), m.Observation.Unobservable), meter)
	if err != nil {
		return nil, err
	}
	account := meter.Open()
	defer account.Close()
	if err := account.Use(o.States(), o.Size()); err != nil {
		return nil, err
	}
	a, err := automaton.Minimal(p.Grid, o.Automaton, meter)
	if err != nil {
		return nil, err
	}
	a.Name = "projection"
	return modelop.OverOwnEvents(m, a), nil
}
