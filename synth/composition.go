package synth

// A large K↑ is a composition: the clusters of K (clusters.go), and the union of the supervisors (parts.go).
// Each tier's cuts are solved by the games of its clusters alone. K↑ has lost all that those have. So as far as the
// engines find what is left controllable and nonblocking, that is a solution, and so it is K↑. What they find
// beyond that says which clusters to merge. The product of them all comes last, and often is never needed.

import (
	"errors"
	"fmt"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/dfa"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// wholeEdges is the most edges of K that are written out where K↑ could stay a composition. A cluster that has a
// game may have clusterEdges.
var wholeEdges, clusterEdges = 1 << 13, 1 << 16

// mostEdgesOf returns that bound for the R of a reduced model, or 0 for none. A product that does not
// branch can mostly be minimised, and so is always written out.
func (s *synthesis) mostEdgesOf(reduced *model.Model) int {
	factors := modelop.Factors(reduced)
	return s.mostEdges(s.composes && len(factors) > 1 && slices.ContainsFunc(factors, modelop.Branches), wholeEdges)
}

// errNeedsProduct ends a tier at a cut whose game is too large.
var errNeedsProduct = errors.New("the factors alone do not solve the cuts")

// solveByClusters adds tiers until all cuts are solved, and reports whether they are. If not, those above the last
// floor call for the product.
func (c *cutSolver) solveByClusters(k *composition) (solved bool, err error) {
	for {
		err = c.solveAbove(k.last().floor, packedOf(k.last().clusters))
		if errors.Is(err, errNeedsCeiling) {
			ceiling, err := c.ceilingOf(automataOf(k.tiers[0].clusters))
			if err != nil {
				return false, err
			}
			c.ceiling = &ceiling
			continue
		}
		stopped := errors.Is(err, errNeedsProduct)
		if err != nil && !stopped {
			return false, err
		}
		degree, failure, err := c.proveTier(k)
		if err != nil || failure == nil {
			return err == nil, err
		}
		proved := k.provedWith(k.last())
		k.raise(degree)
		if stopped || failure.Property != model.Nonblocking || c.fitsWhole(k) {
			return false, nil
		}
		refined, err := c.refine(k, failure, proved)
		if !refined {
			return false, err
		}
	}
}

// fitsWhole reports whether the product above the floor is small. Walks through it then cost less than further tiers.
func (c *cutSolver) fitsWhole(k *composition) bool {
	account := c.meter.Open()
	defer account.Close()
	factors, _ := c.above(k.last().floor, k.last().clusters)
	_, _, err := c.product(factors, c.packed.AllEvents(), 4*wholeEdges, &account)
	return err == nil
}

// refine changes the last tier so that its games see a conflict among some clusters, and reports whether it could.
func (c *cutSolver) refine(k *composition, conflict *refutation, clusters []*cluster) (refined bool, err error) {
	blamed, supervised, err := k.conflicting(conflict, clusters)
	if err != nil || len(blamed) == len(k.last().clusters) {
		return false, err
	}
	watched := func(each *cluster) bool { return c.watched[each.packed] }
	if len(blamed) == 1 && (!supervised || watched(blamed[0])) {
		return false, nil
	}
	merged := blamed[0]
	if len(blamed) > 1 {
		merged, err = k.merge(blamed, clusterEdges)
	}
	if errors.Is(err, dfa.ErrCostly) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	c.watched[merged.packed] = supervised || slices.ContainsFunc(blamed, watched)
	return true, nil
}

func packedOf(clusters []*cluster) (packed []*automaton.Automaton) {
	for _, c := range clusters {
		packed = append(packed, c.packed)
	}
	return packed
}

// proveTier returns the degree up to which the engines prove the supervisors so far in the last tier, and the
// witness that has lowered it last. The outer parts go first, since a failure in one spares the proofs of those
// inside it. They go in batches, so that the workers make no difference.
func (c *cutSolver) proveTier(k *composition) (degree fd.Degree, last *refutation, err error) {
	parts, err := c.parts(fd.One())
	degree = fd.One()
	for size := 2; err == nil && len(parts) > 0; size *= 2 {
		batch := parts[:min(size, len(parts))]
		parts = parts[len(batch):]
		proofs, failures := make([]func() error, len(batch)), make([]*refutation, len(batch))
		for i, p := range batch {
			p = p.in(window{k.last().floor.degree, degree})
			proofs[i] = func() (err error) {
				failures[i], err = k.prove(len(k.tiers)-1, p, c.byStrings(p))
				return err
			}
		}
		err = c.together(proofs...)
		for _, failure := range failures {
			if failure != nil && !degree.Leq(failure.upTo) {
				degree, last = degree.Meet(failure.upTo), failure
			}
		}
	}
	return degree, last, err
}

// byStrings returns the degree above which a run that blocks counts as a conflict. There a merge costs no game,
// and ends it.
func (s *synthesis) byStrings(p part) (degree fd.Degree) {
	if p.supervisor != nil || s.forbidsBlocking() {
		return fd.One()
	}
	for _, event := range s.model.Events {
		degree = degree.Join(event.Uncontrollable)
	}
	return degree
}

// compose puts more specs before that of a result, which then has none of its own.
func (s *synthesis) compose(r *Result, factors []*model.Automaton) (err error) {
	m := r.Model
	m.Automata = modelop.Plants(m)
	for i, a := range modelop.As(model.Spec, append(slices.Clip(factors), r.Spec)...) {
		if m.Epsilon != s.model.Epsilon && i < len(factors) {
			a, err = s.markingEmptyString(a)
		}
		if err != nil {
			return err
		}
		a.Name = freeName(fmt.Sprint("supremal", i+1), m.Automata)
		m.Automata = append(m.Automata, a)
	}
	r.Spec, r.AtEmpty = nil, m.Start().Languages().Spec
	return nil
}

// unchangedFactors returns a K that has the promised properties and a large product: minimal if that
// is cheap, or else as it is.
func (s *synthesis) unchangedFactors(reduced *model.Model) (c candidate, err error) {
	c.spec, err = s.minimalOfFactors(reduced)
	c.minimised = c.spec != nil
	if c.minimised || err != nil {
		return c, err
	}
	for _, a := range s.factorsOf(reduced) {
		c.factors = append(c.factors, automaton.Unpack(s.packed.Grid, a))
	}
	c.spec, c.whole = everything(len(s.model.Events), fd.One()), true
	c.checks = []func() error{} // the engines have confirmed the factors
	return c, nil
}
