package synth

// K↓ is the meet of all prefix-closed controllable languages between K and L_G (the
// paper's Appendix A). Controllability leaves no choice in it:
//
//	K↓(sσ) = pr(K)(sσ) ⊔ (K↓(s) ⊓ uc(σ) ⊓ L_G(sσ))
//
// That is the language of G composed with a generator of pr(K) which every event may
// leave for a sink, to the degree that it is uncontrollable.
//
// Where pr(K) is a meet of prefix-closed languages, each gets a sink of its own. In a cut, the
// automaton with a sink has a string if it has the prefix up to the last controllable event. That
// prefix is the same for all of them.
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
	"bfdverify/internal/analysis/decide"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/compose"
	"bfdverify/internal/engine/dfa"
	"bfdverify/internal/engine/flatten/fit"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/replay"
	"bfdverify/internal/support/array"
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
	composes := opts.Engine == check.Auto && !s.crispDeterministic()
	closure, err := s.prefixClosure(composes)
	if err != nil {
		return nil, err
	}
	r, err := s.infimalResult(closure.factors, closure.minimised)
	if err != nil {
		return nil, err
	}
	violation, err := s.violation(r.Model)
	if err != nil {
		return nil, err
	}
	if violation != nil {
		return s.widen(closure, violation, composes)
	}
	if closure.minimised {
		err = s.verifyBetween(closure.k, r.Spec)
	} else { // it is within R, which is within G
		err = s.together(closure.checks...)
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}

// violation returns a witness against the controllability of a result, or nil. On diagrams, the sets
// of states of a nondeterministic product have no structure to share, so there the cuts go first.
func (s *synthesis) violation(closed *model.Model) (*check.Witness, error) {
	const firstStates = 1 << 16
	if slices.ContainsFunc(modelop.Factors(closed), modelop.Branches) {
		opts := check.Options{Properties: []model.Property{model.Controllable}, Engine: check.Cuts, Limits: s.limits}
		opts.Limits.MaxStates = firstStates // the meter keeps a lower limit of the caller's
		ctx := s.ctx
		if s.packed.Sloped() { // a shortest witness takes a search of thousands of cuts
			ctx = engine.ForVerdict(ctx)
		}
		w, err := decide.With(ctx, closed, opts)
		if !budget.OutOfRoom(err) {
			return w, err
		}
	}
	return s.witness(closed, model.Controllable)
}

// infimalResult returns the result whose R is the composition of some automata. A single one has
// the right degree at the empty string by itself.
func (s *synthesis) infimalResult(factors []*model.Automaton, minimised bool) (*Result, error) {
	if len(factors) == 1 {
		return s.result("infimal", factors[0], minimised)
	}
	m := modelop.With(s.original, modelop.Plants(s.original))
	for i, a := range modelop.As(model.Spec, factors...) {
		a.Name = freeName(fmt.Sprint("infimal", i+1), m.Automata)
		m.Automata = append(m.Automata, a)
	}
	return &Result{Model: m, AtEmpty: m.Start().Languages().Spec}, nil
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

// widen returns K↓, verified, from pr(K) and a violation of its controllability.
func (s *synthesis) widen(closure *closure, violation *check.Witness, composes bool) (*Result, error) {
	// L_G is a factor, and is above K. So the composition is within L_G, and it is above K if the
	// other factors are.
	factored := modelop.With(s.model, s.generatedPlants())
	checks := append(closure.checks, func() error { return s.prove(factored, model.Controllable) })
	for _, a := range closure.factors {
		widened, err := withSink(s.model, a, s.meter)
		if err != nil {
			return nil, err
		}
		factored.Automata = append(factored.Automata, modelop.As(model.Requirement, widened)...)
		checks = append(checks, func() error { return s.verifyWidened(a, widened) })
	}
	r, tuples, err := s.writeOut(factored, composes)
	if err != nil {
		return nil, err
	}
	verified := factored.Automata // their composition has the languages of the result
	switch {
	case r.Minimised:
		verified = []*model.Automaton{r.Spec}
		checks = []func() error{
			func() error { return s.verify(r.Model, model.Controllable) },
			func() error { return s.verifyBetween(closure.k, r.Spec) },
		}
	case r.Spec != nil:
		checks = append(checks, func() error { return s.verifyProduct(r.Spec, tuples, factored) })
	}
	err = s.together(append(checks, func() (err error) {
		r.Changes, err = s.raised(verified, closure.factors, violation)
		return err
	})...)
	if err != nil {
		return nil, err
	}
	return r, nil
}

// writeOut returns the result whose R is that of a model. It is minimal if that is cheap, or else
// the product, with its tuples. With composes, it has the factors unless the product is small.
func (s *synthesis) writeOut(factored *model.Model, composes bool) (r *Result, tuples []int32, err error) {
	asFactors := func() (*Result, []int32, error) {
		r, err := s.infimalResult(factored.Automata, false)
		return r, nil, err
	}
	if len(specs(factored)) > 1 { // the product of these alone is large
		return asFactors()
	}
	flat, err := s.minimalOfFactors(factored)
	if err != nil {
		return nil, nil, err
	}
	minimised := flat != nil
	if !minimised {
		flat, tuples, err = compose.FlattenWithin(factored, s.meter, s.mostEdges(composes, resultEdges))
		if errors.Is(err, compose.ErrLarge) {
			return asFactors()
		}
		if err != nil {
			return nil, nil, err
		}
		flat = modelop.WithEmptyString(flat, factored.Epsilon)
	}
	if !minimised && !modelop.Branches(flat) {
		flat, minimised, err = s.shrink(flat)
	}
	if err != nil {
		return nil, nil, err
	}
	r, err = s.result("infimal", flat, minimised)
	return r, tuples, err
}

// minimalOfFactors returns a minimal automaton for the R of a model, or nil if that is
// deterministic as it is, or has too many fuzzy states. The factors have as many as their product,
// and list them far more cheaply.
func (s *synthesis) minimalOfFactors(factored *model.Model) (*model.Automaton, error) {
	pairs := s.affordable(cheapPairs, factored.Automata...)
	if pairs < min(cheapPairs, fewestPairs) || !slices.ContainsFunc(factored.Automata, modelop.Branches) {
		return nil, nil
	}
	p, err := automaton.Pack(factored, s.meter)
	if err != nil {
		return nil, err
	}
	d, err := dfa.Determinise(p, s.meter, pairs)
	if errors.Is(err, dfa.ErrCostly) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return automaton.Minimal(p.Grid, d, s.meter)
}

// verifyWidened fails unless each state of a has all its edges in the same state of widened.
func (s *synthesis) verifyWidened(a, widened *model.Automaton) error {
	labels := array.Upto(len(widened.States))
	err := replay.ConfirmWithin(s.meter, replay.Labelled{Automaton: a, Labels: labels}, replay.Labelled{Automaton: widened, Labels: labels})
	return confirmed(err, "a sink has taken strings away")
}

// verifyProduct fails unless flat is the R of a model, written out.
func (s *synthesis) verifyProduct(flat *model.Automaton, tuples []int32, factored *model.Model) error {
	return confirmed(replay.ConfirmProduct(s.meter, factored, flat, tuples), "the result is not the product of its factors")
}

// confirmed returns the error of a confirmation by package replay, given what its failure means.
func confirmed(err error, failure string) error {
	switch {
	case errors.Is(err, budget.ErrLimit):
		return fmt.Errorf("the result could not be verified: %w", err)
	case err != nil:
		return fmt.Errorf("internal error: %s: %w", failure, err)
	}
	return nil
}

// raised lists strings at which K↓, the composition of the factors, is above pr(K),
// none a prefix of another.
// Where pr(K) violates controllability at s and σ, sσ or a prefix of it is one.
func (s *synthesis) raised(factors, closure []*model.Automaton, violation *check.Witness) (changes []Change, err error) {
	m := s.against(factors, closure)
	state, known := m.Start(), []int32{}
	after := state.Languages()
	for _, event := range violation.Events() {
		if after.Spec.Leq(after.Plant) {
			state, known = state.Step(event), append(known, event)
			after = state.Languages()
		}
	}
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
