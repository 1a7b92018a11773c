package symbolic

// A tuple is doomed if one of its automata cannot reach a marked state even by itself. Guards and
// other automata only take steps away, so no run completes it. Monitors with an error state are
// common, and most of what such a model reaches may lie beyond one. So synthesis does not search
// there, and a check for blocking looks for a short way into one.

import (
	"math"
	"math/big"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/mdd"
)

// hopeful returns the tuples that are not doomed.
func (sys cutSystem) hopeful() mdd.Node {
	return sys.box(everyPart, func(_ int, p *part) []int32 { return sys.completable(p) })
}

// completable returns, in ascending order, the states from which a part alone reaches a marked one.
func (sys cutSystem) completable(p *part) []int32 {
	found := sys.states(p, p.Marked)
	if len(found) == p.States() {
		return found
	}
	sources := make([][]int32, p.States())
	note := func(a arc) {
		if sys.keeps(p, a.degree) {
			sources[a.to] = append(sources[a.to], a.from)
		}
	}
	for q := range int32(p.States()) {
		for _, a := range p.From(q) {
			note(arc{q, a.To, a.Degree})
		}
	}
	for _, g := range p.guarded {
		note(g.arc)
	}
	sys.Spend(len(p.Arcs) + len(p.guarded))
	seen := make([]bool, p.States())
	for _, q := range found {
		seen[q] = true
	}
	for head := 0; head < len(found); head++ {
		for _, q := range sources[found[head]] {
			if !seen[q] {
				seen[q] = true
				found = append(found, q)
			}
		}
	}
	return union(found, nil)
}

// promising returns a set that holds all good tuples. It leaves out the doomed ones and, if a
// glance finds a small diagram of them, all that uncontrollable steps lead from into those.
func (c *cutSynthesis) promising() mdd.Node {
	const glance, smallDiagram = 1 << 18, 1 << 12
	if !c.mustFinish() {
		return mdd.True
	}
	set := c.hopeful()
	if set == mdd.True || c.backward {
		return set
	}
	c.attempt(glance, func() {
		lost := c.Reach(c.Not(set), c.only(c.reverse, c.uncontrollable), mdd.True)
		if c.Size(lost) <= smallDiagram {
			set = c.Not(lost)
		}
	})
	return set
}

// reachableWithin is reachable for the runs that stay within a set.
func (sys cutSystem) reachableWithin(system *mdd.System, set mdd.Node) mdd.Node {
	if set == mdd.True || sys.backward {
		return sys.And(sys.reachable(system), set)
	}
	return sys.Reach(sys.initial(), system, set)
}

// doomedWitness returns a run into a doomed tuple, if the question is about blocking and a
// glance finds one. A shorter run may block too, so it waits until the full search proves long.
func (cs cutSearch) doomedWitness(sys cutSystem, allowance int) (w *engine.Witness) {
	const stepsPerEdge = 8
	if cs.tests != nil || allowance < engine.Tuning.DoomedAfter || !cs.asItIs() {
		return nil
	}
	// A limit is left for the full search to meet.
	_ = sys.do(allowance, func() {
		b := &badStates{cutSystem: sys, bad: sys.Not(sys.hopeful())}
		if b.bad == mdd.False {
			return
		}
		b.system, b.start = sys.system(everyPart), sys.initial()
		b.stepFirst = cs.skipEmpty && sys.Meets(b.bad, b.start)
		path := b.shortestPath(math.MaxInt, min(allowance/stepsPerEdge, 4*engine.Tuning.Layers))
		if path != nil {
			w = cs.witness(b, path, false)
		}
	})
	return w
}

// Promising returns the number of the reachable tuples that synthesis has to search. That is
// at most [Engine.Count]. An error may be a limit.
func (e *Engine) Promising() (*big.Int, error) {
	return runPortfolio(e.forwardOnWhole(), 0, func(s *space, allowance int) (count *big.Int, err error) {
		sys := cutSystem{s, cuts.Widest(s.model.Table)}
		err = s.do(allowance, func() {
			c := sys.newCutSynthesis(nil, nil, nil)
			count = s.Count(c.reachableWithin(c.forward, c.promising()))
		})
		return count, err
	})
}
