package masks

// The tuples that a string leads to in a product are the product of its sets. It blocks if there are
// some, and none of them is live: none reaches a marked tuple. Either some factor then has no state that
// is live by itself, which is a question of inclusion, or the string is one of the trim factors. The
// product of those has few dead tuples, and mostly none.

import (
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
)

// A blocking asks whether each string of the trim factors can be completed in their product.
type blocking struct {
	product
	narrowest  cuts.Cut
	live, dead tuples

	system system      // forwards
	stages stageSearch // backwards
}

// blocking returns nil if the sets do not fit in a node.
func (s *Solver) blocking(factors []*automaton.Automaton) question {
	q := &blocking{product: s.product(factors, 0)}
	q.live, q.dead = q.grid.empty(), q.grid.empty()
	q.stages = stageSearch{product: &q.product, skipEmpty: s.model.EpsilonOne}
	last := len(factors) - 1
	q.system.pivot = q.left[last]
	for i, right := range q.right {
		if !q.system.addRight(right) || i < last && !q.system.addLeft(q.left[i]) {
			return nil
		}
	}
	return question{q.backwards, q.forwards}
}

// findDead reports whether the turn's band reaches a dead tuple. That work does not count against the turn.
func (q *blocking) findDead(t *turn) bool {
	before := q.Work()
	q.enter(t.band)
	if t.narrowest != q.narrowest {
		q.narrowest = t.narrowest
		q.grid.fill(q.live, q.setsOf(q.right, markedStates))
		q.grid.close(q.live, q.right, q.model.AllEvents())
	}
	t.end += q.Work() - before
	copy(q.dead, q.reached)
	return q.dead.remove(q.live)
}

func (q *blocking) backwards(t turn) (*engine.Witness, error) {
	if !q.findDead(&t) {
		return nil, nil
	}
	return q.stages.run(q.dead, q.live, t)
}

func (q *blocking) forwards(t turn) (*engine.Witness, error) {
	if !q.findDead(&t) {
		return nil, nil
	}
	return q.search.run(&q.system, q.system.roots(q.events(), q.model.EpsilonOne), q, t)
}

func (q *blocking) worthwhile(n *node) mask { return n.pivot }

func (q *blocking) violated(n *node) (int32, bool) {
	for i := range q.system.right {
		q.sets[i] = q.system.right[i].of(n)
	}
	return engine.NoEvent, !q.grid.meets(q.live, q.sets)
}
