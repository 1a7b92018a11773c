package synth

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/dfa"
	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// K↑ over the pair graph. This file finds the greatest V on the pairs y such that
//
//	D ⊓ V(y) ⊑ K(y) ⊔ ⊔σ V(yσ), by a finite path to K  (nonblocking, where D is 1 unless the model has another)
//	V(y) ⊓ uc(σ) ⊓ L_G(yσ) ⊑ V(yσ)                     (controllable)
//
// Then pr(K↑)(s) is the meet of V over the prefixes of s. V starts at L_R, and each
// step lowers it only as far as one condition demands, so it stays above every
// solution; once neither step changes it, it is one. That is the fixed point of
// Wonham and Ramadge (1987), over degrees. The second condition mixes lanes, so the
// cuts cannot be solved each on its own.

// overGraph returns a minimised deterministic automaton that under epsilon
// computed marks K↑ and generates pr(K↑), for K = Lm_R ⊓ Lm_G. If maxPairs is
// not 0, more pairs than that give [dfa.ErrCostly]. A sloped m is the synthesis's own model.
func (s *synthesis) overGraph(m *automaton.Model, maxPairs int) (*model.Automaton, error) {
	solve := s.overPairs
	if s.normal {
		solve = s.overObserver
	}
	var further []fd.Degree
	for {
		im := newImplier(m.Grid)
		a, err := solve(m, maxPairs, im)
		if err != nil || im.missing == nil {
			return a, err
		}
		further = append(further, im.missing...)
		m, err = automaton.PackGuarded(s.model, s.meter, further...)
		if err != nil {
			return nil, err
		}
	}
}

func (s *synthesis) overPairs(m *automaton.Model, maxPairs int, im *implier) (*model.Automaton, error) {
	account := s.meter.Open()
	defer account.Close()
	g, err := dfa.ForControl(m, s.meter, &account, maxPairs)
	if err != nil {
		return nil, err
	}
	if err := newSolver(im, g, m).solve(s.meter); err != nil {
		return nil, err
	}
	return g.Minimal(&account)
}

// A solver lowers the bounds of a graph to V.
type solver struct {
	*dfa.Graph
	implier *implier
	into    *automaton.Automaton
	queued  []bool
	row     []uint32
	to      []uint32 // D, or nil for 1
}

func newSolver(im *implier, g *dfa.Graph, m *automaton.Model) *solver {
	var to []uint32
	if m.NonblockingTo != nil {
		to = m.Row(*m.NonblockingTo)
	}
	return &solver{Graph: g, implier: im, to: to, into: g.Transposed(), queued: make([]bool, g.States()), row: make([]uint32, g.Lanes)}
}

// solve lowers the bounds until they are nonblocking and controllable.
func (s *solver) solve(meter *budget.Meter) error {
	for s.trim(); s.enforce(); s.trim() {
		if err := meter.Err(); err != nil {
			return err
		}
	}
	return nil
}

// propagate calls update for the arcs into every pair, and again for those into
// a source for which it reported a change.
func (s *solver) propagate(update func(to int32, arc automaton.Arc) bool) (changed bool) {
	queue := make([]int32, s.States())
	for pair := range queue {
		queue[pair], s.queued[pair] = int32(len(queue)-1-pair), true
	}
	for ; len(queue) > 0; queue = queue[1:] {
		s.queued[queue[0]] = false
		for _, arc := range s.into.From(queue[0]) {
			if update(queue[0], arc) {
				changed = true
				if !s.queued[arc.To] {
					queue = append(queue, arc.To)
					s.queued[arc.To] = true
				}
			}
		}
	}
	return changed
}

// trim lowers each bound to D → the degree to which the pair can reach K within the
// bounds. That is never below that degree, so a second trim would change nothing.
func (s *solver) trim() {
	lanes := s.Lanes
	limits := slices.Clone(s.Bounds)
	for pair, d := range s.Marked {
		fd.Meet(s.Bound(int32(pair)), s.Bound(int32(pair)), s.Row(d))
	}
	s.propagate(func(to int32, arc automaton.Arc) bool {
		w := s.Bound(arc.To)
		fd.Meet(s.row, s.Bound(to), limits[int(arc.To)*lanes:])
		if fd.Leq(s.row, w) {
			return false
		}
		fd.Join(w, w, s.row)
		return true
	})
	if s.to == nil {
		return
	}
	for pair := range s.States() {
		s.implier.lower(limits[pair*lanes:][:lanes], s.to, s.Bound(int32(pair)))
	}
	copy(s.Bounds, limits)
}

// enforce lowers the bounds until they are controllable, and reports whether
// any was not.
func (s *solver) enforce() bool {
	return s.propagate(func(to int32, arc automaton.Arc) bool {
		return arc.Degree != automaton.Zero && s.implier.lower(s.Bound(arc.To), s.Row(arc.Degree), s.Bound(to))
	})
}
