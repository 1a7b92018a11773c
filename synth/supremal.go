package synth

// K↑ is the join of all controllable sublanguages of K (the paper's Appendix A).
// This file chooses how to compute it: K itself, a fixed point over the pair graph
// (fixedpoint.go), or cut by cut (cutbycut.go). Whichever it was, the engines then
// confirm that the result is controllable, nonblocking and within K. Forbidden states
// (forbidden.go) and normality (normal.go) add a condition each.

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/analysis/blame"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/compose"
	"bfdverify/internal/engine/dfa"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// graphPairs is how many pairs a nondeterministic model's graph may have before the model
// is solved cut by cut instead, for a result that is not minimised.
var graphPairs = 1 << 14

// With more lanes than lanesPerPair, a pair counts as several.
const lanesPerPair = 4

// Supremal returns the supremal controllable sublanguage: its spec marks K↑ and
// generates pr(K↑). It reaches no forbidden state to more than its ceiling.
//
// If the model asks for nonblocking only to a degree D, the spec generates the greatest
// prefix-closed controllable P ⊑ L_R ⊓ L_G with D ⊓ P ⊑ pr(P ⊓ K), and marks P ⊓ K.
//
// If a limit stops only the count, the verified result comes beside that error.
func Supremal(ctx context.Context, m *model.Model, opts Options) (r *Result, err error) {
	defer budget.Recover(&err)
	if opts.Normal && m.Logic != nil {
		return nil, fmt.Errorf("no supervisor that misses events (--normal) can be synthesised: %w", automaton.ErrGuards)
	}
	ctx, _ = budget.Share(ctx, opts.Limits)
	if opts.PrefixClosed { // every string is marked, so there is nothing to relax
		m = modelop.WithNonblockingTo(m, fd.One())
	} else if opts.BestNonblocking {
		return supremalToBest(ctx, m, opts)
	}
	r, err = supremalOnDiagrams(ctx, m, opts)
	if r == nil && err == nil {
		r, err = supremalOnStates(ctx, m, opts)
	}
	if err != nil {
		return nil, err
	}
	r.Normal = opts.Normal
	r.Safe = m.Forbids()
	if opts.Count && r.Controlled == nil {
		r.Controlled, err = countControlled(ctx, m, r, opts.Limits)
	}
	if err != nil && !errors.Is(err, budget.ErrLimit) {
		return nil, err
	}
	return r, err
}

// supremalOnStates is Supremal by the explicit methods.
func supremalOnStates(ctx context.Context, m *model.Model, opts Options) (*Result, error) {
	s, err := newSynthesis(ctx, m, opts)
	if err != nil {
		return nil, err
	}
	if opts.Normal && modelop.StatesMatter(m) {
		return nil, errNormalByStates
	}
	s.composes = opts.Engine == check.Auto && !opts.Count
	safe, err := s.avoidingForbidden()
	if err != nil {
		return nil, err
	}
	if blame.IsTrial(ctx) && !automaton.Deterministic(safe.packed.Factors()) {
		atEmpty, err := safe.startByCuts()
		return &Result{AtEmpty: atEmpty}, err
	}
	found, err := safe.supremal()
	if err != nil {
		return nil, err
	}
	r, err := s.result("supremal", found.spec, found.minimised)
	if err == nil && found.factors != nil {
		err = s.compose(r, found.factors)
	}
	if err != nil {
		return nil, err
	}
	atEmpty := s.model.Start().Languages()
	marked := fd.One()
	for _, a := range specs(r.Model) {
		_, own := modelop.AtEmpty(a)
		marked = marked.Meet(own)
	}
	if !marked.Leq(atEmpty.SpecMarked) {
		return nil, fmt.Errorf("internal error: the result marks the empty string to %v", marked)
	}
	checks := found.checks
	if checks == nil {
		checks = []func() error{
			func() error { return s.verify(r.Model, s.promises()...) },
			func() error { return s.verifyBelowK(r) },
		}
	}
	err = s.together(append(checks,
		func() error { return s.verifySafe(r) },
		func() (err error) {
			if !found.whole || safe != s {
				r.Changes, err = s.lowered(r)
			}
			return err
		})...)
	if err != nil {
		return nil, err
	}
	return r, nil
}

// promises returns the properties that the result must have. The first is the likeliest to fail of K.
func (s *synthesis) promises() []model.Property {
	if s.normal {
		return []model.Property{model.Normal, model.Controllable, model.Nonblocking}
	}
	return []model.Property{model.Controllable, model.Nonblocking}
}

// together runs checks side by side, and returns the error of the first that has one.
func (s *synthesis) together(checks ...func() error) error {
	errs := make([]error, len(checks))
	run := func(i int) error {
		errs[i] = checks[i]()
		return nil
	}
	team := s.meter.NewTeam()
	err := team.Each(len(checks), run)
	team.Close()
	if err == nil {
		err = budget.RetryAlone(len(checks), func(i int) bool { return budget.KindOf(errs[i]) == budget.Memory }, run)
	}
	return cmp.Or(err, cmp.Or(errs...))
}

// A candidate is an automaton for K↑ that has yet to be verified.
type candidate struct {
	spec      *model.Automaton
	factors   []*model.Automaton // if there are any, K↑ is their composition with spec
	minimised bool
	whole     bool // it is R ‖ G, which the engines have confirmed
	// checks, if not nil, use its structure to verify that it has the promised properties and lies within K.
	checks []func() error
}

// supremal picks the cheapest way that applies.
func (s *synthesis) supremal() (c candidate, err error) {
	reduced := s.model
	if !s.crispDeterministic() {
		reduced, err = s.reduced()
		if err != nil {
			return c, err
		}
		s.refuted, err = s.firstWitness(reduced, s.promises()...)
		if err != nil {
			return c, err
		}
		if s.refuted == nil {
			return s.unchanged(reduced)
		}
	}
	a, err := s.overSmallGraph()
	if !errors.Is(err, dfa.ErrCostly) {
		return candidate{spec: a, minimised: true}, err
	}
	u, err := s.cutByCut(reduced)
	if err != nil {
		return c, err
	}
	c.spec = u.automaton(len(s.model.Events))
	if u.composition != nil && len(c.spec.Initial) > 0 {
		c.factors, c.checks = u.factors(), s.checksOfParts(u)
		return c, nil
	}
	c.spec, c.minimised, err = s.shrink(c.spec)
	if err == nil && !c.minimised {
		c.checks = s.checksOfParts(u)
	}
	return c, err
}

// overSmallGraph is [synthesis.overGraph], as far as that is worth a try.
func (s *synthesis) overSmallGraph() (*model.Automaton, error) {
	if automaton.Deterministic(s.packed.Factors()) { // the cuts together would be no smaller
		return s.overGraph(0)
	}
	pairs := s.affordable(graphPairs/max(1, s.packed.Lanes/lanesPerPair), s.model.Automata...)
	if pairs < fewestPairs && s.packed.Sloped() { // with so many lanes, even the start of the search takes long
		return nil, dfa.ErrCostly
	}
	return s.overGraph(max(1, pairs))
}

// unchanged returns K, where that has the promised properties as it is.
func (s *synthesis) unchanged(reduced *model.Model) (c candidate, err error) {
	k, tuples, err := compose.FlattenWithin(reduced, s.meter, s.mostEdgesOf(reduced))
	if errors.Is(err, compose.ErrLarge) {
		return s.unchangedFactors(reduced)
	}
	if err != nil {
		return c, err
	}
	k = modelop.WithEmptyString(k, reduced.Epsilon)
	c.spec, c.minimised, err = s.shrink(k)
	if !c.minimised { // the engines have confirmed the factors
		c.whole = true
		c.checks = []func() error{func() error { return s.verifyProduct(k, tuples, reduced) }}
	}
	return c, err
}
