package synth

// Nonblocking to a degree D. There is a greatest prefix-closed controllable P ⊑ L_R ⊓ L_G with
// D ⊓ P ⊑ pr(P ⊓ K), since the join of such languages is one. It is computed like pr(K↑), which it
// is for D = 1: the pair graph's fixed point bounds V(y) by D → the degree to which y reaches K, and
// a cut that does not keep D asks for no way to a marked state. This file chooses D.

import (
	"context"
	"errors"
	"fmt"

	"bfdverify/fd"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// supremalToBest is [Supremal] for the greatest D that can leave P at 1 at the empty string. That
// is d = pr(K↑)(ε). The cuts that keep d have K↑'s own solutions, which are not empty, and in the
// others only controllability can take the empty string away. A D that is not below d is kept by
// some cut in which K↑ is empty.
func supremalToBest(ctx context.Context, m *model.Model, opts Options) (*Result, error) {
	opts.BestNonblocking = false
	strict, err := Supremal(ctx, modelop.WithNonblockingTo(m, fd.One()), opts)
	best, known := startOf(strict, err)
	if !known || best == fd.One() {
		return strict, err
	}
	return Supremal(ctx, modelop.WithNonblockingTo(m, best), opts)
}

// startOfAll returns the degree to which a result has the empty string from each of its initial tuples.
func (r *Result) startOfAll() fd.Degree {
	if r.evenStart != nil {
		return *r.evenStart
	}
	return r.AtEmpty
}

// startOf is [Result.startOfAll] for K↑. That is known of a K↑ that could not be written down, too.
func startOf(strict *Result, err error) (_ fd.Degree, known bool) {
	if strict != nil { // though its count may have met a limit
		return strict.startOfAll(), true
	}
	unmarked, ok := errors.AsType[*unmarkedStartError](err)
	if ok {
		return unmarked.atEmpty, true
	}
	return fd.Degree{}, false
}

// An unmarkedStartError refuses a sub-normal result of guards.
type unmarkedStartError struct{ atEmpty fd.Degree }

func (*unmarkedStartError) Error() string {
	return "the specification can be kept only to a degree below 1, and the start counts as finished only because of `epsilon one`; " +
		"no guard can express that, so mark the initial states or write `epsilon computed`, or try --nonblocking-to best"
}

// verifyBelowK fails unless a result generates and marks no more than R ‖ G does. If it is
// strictly nonblocking, the first follows from the second.
func (s *synthesis) verifyBelowK(r *Result) error {
	within := s.against([]*model.Automaton{r.Spec}, s.model.Automata)
	within.NonblockingTo = nil
	if !modelop.Relaxed(s.model) {
		return s.verify(within, model.MarkedContained)
	}
	if !r.AtEmpty.Leq(s.model.Start().Languages().Spec) {
		return fmt.Errorf("internal error: the result generates the empty string to %v", r.AtEmpty)
	}
	return s.verify(within, model.Contained, model.MarkedContained)
}
