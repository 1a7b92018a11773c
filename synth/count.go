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

// reachesAtMost reports whether a model reaches at most so many tuples. It first counts only
// those that synthesis searches anyway.
func reachesAtMost(diagrams *symbolic.Engine, bound int64) (bool, error) {
	count, err := diagrams.Promising()
	if err == nil && atMost(count, bound) {
		count, err = diagrams.Count()
	}
	return err == nil && atMost(count, bound), err
}

// countControlled returns the number of tuples of a model that are reached under a result.
func countControlled(ctx context.Context, m *model.Model, r *Result, limits explore.Limits) (*big.Int, error) {
	controlled := r.Model
	if !r.Guards {
		controlled = modelop.With(m, slices.Clip(m.Automata), []*model.Automaton{r.Spec})
	}
	meter := budget.NewMeter(ctx, limits)
	packed, err := automaton.PackGuarded(controlled, meter)
	if err != nil {
		return nil, err
	}
	diagrams := symbolic.New(controlled, packed, meter)
	defer diagrams.Close()
	return diagrams.CountWithout(append(modelop.WeighingStarts(controlled), len(controlled.Automata)-1)...)
}
