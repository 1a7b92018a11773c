package check

import (
	"context"

	"bfdverify/model"
)

// EnginesUnderTest is the one list of engines that the tests go through.
var EnginesUnderTest = []Engine{Pairs, Cuts, Symbolic, Auto}

// FailingCutsInBands is FailingCuts with at most so many cuts in one check.
var FailingCutsInBands = failingCuts

// WithoutTrial returns the witness of a default check in which the cuts engine goes first, and the
// verdict's search does not look for a short witness.
func WithoutTrial(ctx context.Context, m *model.Model, p model.Property) (*Witness, error) {
	j := job{requested: Auto, engine: Cuts, modular: true}
	defer j.close()
	err := j.init(ctx, m, Options{Properties: []model.Property{p}}, nil)
	if err == nil {
		j.queries[0].goal.ShorteningBudget = 0
		err = j.queries[0].askCuts()
	}
	if err == nil {
		err = j.shorten()
	}
	return j.queries[0].outcome.Witness, err
}
