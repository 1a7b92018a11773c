package synth

// K↓ is the meet of all prefix-closed controllable languages between K and L_G (the
// paper's Appendix A). Controllability leaves no choice in it:
//
//	K↓(sσ) = pr(K)(sσ) ⊔ (K↓(s) ⊓ uc(σ) ⊓ L_G(sσ))
//
// That is the language of G composed with a generator of pr(K) which every event may
// leave for a sink, to the degree that it is uncontrollable.
//
// Written out, a nondeterministic product may have no short proof of anything, though
// its factors have. So the engines verify the factors, and package replay confirms,
// entry by entry, that the automaton returned is their product. The two then have
// the same languages, and the properties speak of languages alone.

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/compose"
	"bfdverify/internal/engine/dfa"
	"bfdverify/internal/engine/flatten/fit"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/replay"
	"bfdverify/model"
)

// Infimal returns the infimal prefix-closed controllable superlanguage: its
// spec generates and marks K↓. It determinises nothing that is costly, and builds
// the result in time polynomial in the sizes of G and R. A model with guards or variables
// is flattened, and the result has the flattened plant.
func Infimal(ctx context.Context, m *model.Model, opts Options) (_ *Result, err error) {
	defer budget.Recover(&err)
	if opts.Normal {
		return nil, errors.New("only the supremal language can be made normal")
	}
	m, err = fit.Languages(m, budget.NewMeter(ctx, opts.Limits))
	if err != nil {
		return nil, err
	}
	s, err := newSynthesis(ctx, m, opts)
	if err != nil {
		return nil, err
	}
	reduced, err := s.reduced()
	if err != nil {
		return nil, err
	}
	k, err := s.flatten(reduced)
	if err != nil {
		return nil, err
	}
	closure, err := compose.PrefixClosure(s.model, k, s.meter)
	if err != nil {
		return nil, err
	}
	closure, minimised, err := s.shrink(closure)
	if err != nil {
		return nil, err
	}
	r, err := s.result("infimal", closure, minimised)
	if err != nil {
		return nil, err
	}
	violation, err := s.witness(r.Model, model.Controllable)
	if err != nil {
		return nil, err
	}
	if violation != nil {
		return s.widen(reduced, closure, violation)
	}
	if err := s.verifyBetween(reduced, r.Spec); err != nil {
		return nil, err
	}
	return r, nil
}

// generatedPlants returns the automata whose composition marks L_G.
func (s *synthesis) generatedPlants() []*model.Automaton {
	return modelop.Generated(modelop.Plants(s.original)...)
}

// verifyAbove fails unless a marks at least the R of the reduced model, which has
// some or all of the factors of K.
func (s *synthesis) verifyAbove(reduced *model.Model, a *model.Automaton) error {
	return s.verify(s.against(modelop.Factors(reduced), []*model.Automaton{a}), model.MarkedContained)
}

// verifyBetween fails unless a marks a language between K and L_G.
func (s *synthesis) verifyBetween(reduced *model.Model, a *model.Automaton) error {
	if err := s.verifyAbove(reduced, a); err != nil {
		return err
	}
	return s.verify(s.against([]*model.Automaton{a}, s.generatedPlants()), model.MarkedContained)
}

// widen returns K↓, verified, from a generator of pr(K) and a violation of its
// controllability.
func (s *synthesis) widen(reduced *model.Model, closure *model.Automaton, violation *check.Witness) (*Result, error) {
	widened, err := withSink(s.model, closure, s.meter)
	if err != nil {
		return nil, err
	}
	factored := modelop.With(s.model, s.generatedPlants(), modelop.As(model.Requirement, widened))
	flat, tuples, err := compose.FlattenWithTuples(factored, s.meter)
	if err != nil {
		return nil, err
	}
	flat, minimised, err := s.shrinkProduct(modelop.WithEmptyString(flat, factored.Epsilon), factored)
	if err != nil {
		return nil, err
	}
	r, err := s.result("infimal", flat, minimised)
	if err != nil {
		return nil, err
	}
	verified := factored.Automata // their composition has the languages of the result
	if minimised {
		verified = []*model.Automaton{r.Spec}
		err = s.together(
			func() error { return s.verify(r.Model, model.Controllable) },
			func() error { return s.verifyBetween(reduced, r.Spec) })
	} else {
		// L_G is a factor, and is above K. So the product is within L_G, and it is above
		// K if the other factor is.
		err = s.together(
			func() error { return s.verifyProduct(r.Spec, tuples, factored) },
			func() error { return s.verify(factored, model.Controllable) },
			func() error { return s.verifyAbove(reduced, widened) })
	}
	if err != nil {
		return nil, err
	}
	r.Changes, err = s.raised(verified, closure, violation)
	if err != nil {
		return nil, err
	}
	return r, nil
}

// verifyProduct fails unless flat is the R of a model, written out.
func (s *synthesis) verifyProduct(flat *model.Automaton, tuples []int32, factored *model.Model) error {
	switch err := replay.ConfirmProduct(s.meter, factored, flat, tuples); {
	case errors.Is(err, budget.ErrLimit):
		return fmt.Errorf("the result could not be verified: %w", err)
	case err != nil:
		return fmt.Errorf("internal error: the result is not the product of its factors: %w", err)
	}
	return nil
}

// shrinkProduct is [synthesis.shrink] for the R of a model, written out. The factors
// have as many fuzzy states as their product, and tell far more cheaply if those are
// too many.
func (s *synthesis) shrinkProduct(flat *model.Automaton, factored *model.Model) (_ *model.Automaton, minimised bool, err error) {
	if modelop.Branches(flat) {
		p, err := automaton.Pack(factored, s.meter)
		if err != nil {
			return nil, false, err
		}
		_, err = dfa.Determinise(p, s.meter, cheapPairs)
		if errors.Is(err, dfa.ErrCostly) {
			return flat, false, nil
		}
		if err != nil {
			return nil, false, err
		}
	}
	return s.shrink(flat)
}

// raised lists strings at which K↓, the composition of the factors, is above pr(K),
// none a prefix of another.
// Where pr(K) violates controllability at s and σ, sσ is one.
func (s *synthesis) raised(factors []*model.Automaton, closure *model.Automaton, violation *check.Witness) (changes []Change, err error) {
	m := s.against(factors, []*model.Automaton{closure})
	known := violation.Events()
	after := m.Start().Step(known...).Languages()
	if after.Spec.Leq(after.Plant) {
		return nil, fmt.Errorf("internal error: the result is not raised at %q", m.EventNames(known))
	}
	for w := range s.shortViolators(m, model.Contained) {
		isPrefix := func(c Change) bool { return slices.Equal(c.String, w.String[:len(c.String)]) }
		if !slices.ContainsFunc(changes, isPrefix) {
			changes = append(changes, Change{w.String, w.Right, w.Left})
		}
		if len(changes) == maxChanges {
			break
		}
	}
	if changes == nil {
		changes = []Change{{known, after.Plant, after.Spec}}
	}
	return changes, nil
}

// withSink returns a with one more state, which each event enters from every
// state, itself included, to the degree that it is uncontrollable.
func withSink(m *model.Model, a *model.Automaton, meter *budget.Meter) (*model.Automaton, error) {
	b := *a
	sink := modelop.AddState(&b, "beyond")
	covered := map[model.Edge]bool{} // keeps a crisp deterministic automaton so
	for _, e := range a.Edges {
		if m.Events[e.Event].Uncontrollable.Leq(e.Degree) {
			covered[model.Edge{From: e.From, Event: e.Event}] = true
		}
	}
	uncontrollable := 0
	for _, event := range m.Events {
		if !event.Uncontrollable.IsZero() {
			uncontrollable++
		}
	}
	edges, err := budget.Make[model.Edge](meter, "an edge from each state for each uncontrollable event", len(a.Edges)+len(b.States)*uncontrollable)
	if err != nil {
		return nil, err
	}
	b.Edges = append(edges[:0], a.Edges...)
	for q := range sink + 1 {
		for e, event := range m.Events {
			edge := (model.Edge{From: q, Event: int32(e)})
			if event.Uncontrollable != (fd.Degree{}) && !covered[edge] {
				edge.To, edge.Degree = sink, event.Uncontrollable
				b.Edges = append(b.Edges, edge)
			}
		}
	}
	slices.SortFunc(b.Edges, model.CompareEdges)
	return &b, nil
}
