package masks

import (
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
)

// An inclusion asks whether right marks all that the pivot and the other factors do.
type inclusion struct {
	*Solver
	pivot, right *matrices
	factors      []*matrices
	// shadowed says that each state of right marks all that the same state of the pivot does. No
	// violation then lies beyond a state that is in both sets.
	shadowed bool

	system    system
	universal mask
}

// inclusion asks whether right marks all that the left automata do, each side as it is read.
func (s *Solver) inclusion(left []*automaton.Automaton, ofLeft reading, right *automaton.Automaton, ofRight reading) question {
	left = nearestFirst(left, right)
	build := func(way reading) *inclusion {
		return &inclusion{Solver: s, pivot: s.matrices(left[0], ofLeft|way), factors: s.each(left[1:], ofLeft|way), right: s.matrices(right, ofRight|way|onRight)}
	}
	return question{build(0).violation, later(func() direction {
		mirror := build(reversed)
		mirror.shadowed = sameRuns(left[0], right)
		return func(t turn) (*engine.Witness, error) {
			w, err := mirror.violation(t)
			if w != nil {
				slices.Reverse(w.String)
			}
			return w, err
		}
	})}
}

// sameRuns reports whether two automata of a model differ at most in what they mark.
func sameRuns(a, b *automaton.Automaton) bool {
	return slices.Equal(a.Alphabet, b.Alphabet) && slices.Equal(a.Initial, b.Initial) && slices.Equal(a.Start, b.Start) && slices.Equal(a.Arcs, b.Arcs)
}

func (q *inclusion) violation(t turn) (*engine.Witness, error) {
	q.enter(t.band)
	return q.refine(&q.system, q, t)
}

func (q *inclusion) enter(b band) {
	q.system = system{pivot: q.in(b.widest, q.pivot)}
	q.system.addRight(q.in(b.narrowest, q.right))
	q.universal = q.right.universal()
}

func (q *inclusion) run(t turn) (*engine.Witness, error) {
	return q.search.run(&q.system, q.system.roots(q.events(), q.model.EpsilonOne), q, t)
}

func (q *inclusion) rejecting(c cut, w *engine.Witness) *matrices {
	return q.firstRejecting(q.factors, &q.system, c, w.String)
}

func (q *inclusion) worthwhile(n *node) mask {
	right := q.system.right[0].of(n)
	switch {
	case right&q.universal != 0:
		return 0
	case q.shadowed:
		return n.pivot &^ right
	}
	return n.pivot
}

func (q *inclusion) cost(n *node) int { return q.system.cost(n) }

func (q *inclusion) violated(n *node) (int32, bool) {
	return engine.NoEvent, n.pivot&q.pivot.marked != 0 && q.system.right[0].of(n)&q.right.marked == 0 && q.system.leftMarks(n)
}
