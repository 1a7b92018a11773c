package synth

// A blame is found by syntheses that are only tried: of each, just the degree at the empty string is wanted, and
// one that gives up only makes the blame less precise.

import (
	"bfdverify/fd"
	"bfdverify/internal/analysis/blame"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// These bound the product of a trial, and each of its searches.
const trialArcs, trialStates = 1 << 17, 1 << 15

// startByCuts returns the degree of K↑ at the empty string, for a trial.
func (s *synthesis) startByCuts() (start fd.Degree, err error) {
	if s.limits.MaxStates == 0 || s.limits.MaxStates > trialStates {
		s.limits.MaxStates = trialStates
	}
	reduced, err := s.reduced()
	if err != nil {
		return start, err
	}
	u, err := s.cutByCut(reduced)
	if err != nil {
		return start, err
	}
	start, _ = modelop.AtEmpty(u.automaton(len(s.model.Events)))
	if !s.packed.EpsilonOne {
		start = start.Meet(modelop.With(s.model, modelop.As(model.Plant, u.factors()...)).Start().Languages().Plant)
	}
	return start, nil
}

// inTrials returns a bound in a trial, and otherwise 0 for none.
func (s *synthesis) inTrials(bound int) int {
	if blame.IsTrial(s.ctx) {
		return bound
	}
	return 0
}

// affordsLargeGame reports whether a cut may be solved after its first look has failed. The sets of states of a
// product are too large for a trial.
func (c *cutSolver) affordsLargeGame() bool {
	return (c.factors == nil || !blame.IsTrial(c.ctx)) && blame.Affords(c.ctx)
}
