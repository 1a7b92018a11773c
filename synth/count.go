package synth

import (
	"context"
	"math/big"
	"slices"

	"bfdverify/explore"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/symbolic"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// countControlled returns the number of tuples of a model that are reached under a spec.
func countControlled(ctx context.Context, m *model.Model, spec *model.Automaton, limits explore.Limits) (*big.Int, error) {
	controlled := modelop.With(m, slices.Clip(m.Automata), []*model.Automaton{spec})
	meter := budget.NewMeter(ctx, limits)
	packed, err := automaton.Pack(controlled, meter)
	if err != nil {
		return nil, err
	}
	diagrams := symbolic.New(controlled, packed, meter)
	defer diagrams.Close()
	return diagrams.CountWithout(len(m.Automata))
}
