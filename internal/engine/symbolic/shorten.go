package symbolic

// This file looks through the cuts for a shorter witness than a known one.

import (
	"cmp"
	"math"
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/mdd"
)

// shorten takes the cuts in the order of decide. Each may take as much work for its layers as
// the verdict took, and at least minShortening.
func (cs cutSearch) shorten(goal engine.Goal) (engine.Answer, error) {
	const minShortening = 1 << 17
	best, layerWork := *goal.Known, max(minShortening, cs.work)
	rest := newSweep(cs.model.Table, slices.Clone(cs.cuts[1:]))
	last := cs.cost.Work + goal.ShorteningBudget
	hasNone := func(s *space, b band) bool { return cs.clearsUpTo(s, b, len(best.String)) }
	for c, more := cs.cuts[0], true; ; {
		found, err := cs.shorterIn(c, len(best.String), goal.ShorteningBudget, layerWork)
		if err != nil {
			return engine.Answer{}, err
		}
		best = *cmp.Or(found.witness, &best)
		best.Shortest = len(best.String) == 0
		if best.Shortest || !found.whole {
			return engine.Refuted(best), nil
		}
		c, more = rest.next(func(b band) bool { return cs.onBest(b, hasNone) })
		best.Shortest = !more
		if best.Shortest || cs.cost.Work > last {
			return engine.Refuted(best), nil
		}
	}
}

// shorter is the result of a search for a shorter witness in one cut.
type shorter struct {
	witness *engine.Witness
	whole   bool // the cut has no shorter one than that, or than the bound
}

func (cs cutSearch) shorterIn(c cuts.Cut, bound, effort, layerWork int) (shorter, error) {
	return runPortfolio(cs.solver, effort, func(s *space, allowance int) (found shorter, err error) {
		found.whole = true
		_, err = cs.examine(s, c, allowance+layerWork, func(b *badStates) *engine.Witness {
			found = cs.searchLayers(b, bound, layerWork)
			return nil
		})
		return found, err
	})
}

func (cs cutSearch) searchLayers(b *badStates, bound, work int) (found shorter) {
	found.whole = b.attempt(work, func() {
		p := b.shortestPath(bound, math.MaxInt)
		if p != nil {
			found.witness = cs.witness(b, p, false)
		}
	})
	return found
}

// clearsUpTo reports whether a band is found to have no witness of fewer than bound events.
func (cs cutSearch) clearsUpTo(s *space, b band, bound int) bool {
	return cs.shows(s, func() bool {
		if cs.tests == nil && s.staysMarked(b, bound, cs.skipEmpty) {
			return true
		}
		bad := s.judgeBand(cs.question, b)
		return bad.bad == mdd.False || bad.layersToBad(bound, math.MaxInt) == nil
	})
}

// staysMarked reports whether each cut of a band marks all that fewer than bound events lead
// to. Then none of those tuples blocks, and that takes no saturation to see.
func (s *space) staysMarked(b band, bound int, skipEmpty bool) bool {
	wide := cutSystem{s, b.wide}
	unmarked := s.Not(cutSystem{s, b.narrow}.marked(everyPart))
	near := badStates{cutSystem: wide, system: wide.system(everyPart), start: wide.initial(), bad: unmarked, stepFirst: skipEmpty}
	return near.layersToBad(bound, math.MaxInt) == nil
}
