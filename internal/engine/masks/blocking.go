package masks

// The tuples that a string leads to in a product are the product of its sets. It blocks if there are
// some, and none of them is live: none reaches a marked tuple. Either some factor then has no state that
// is live by itself, which is a question of inclusion, or the string is one of the trim factors. The
// product of those has few dead tuples, and mostly none.

import (
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
)

// A blocking asks whether each string of the trim factors can be completed in their product.
type blocking struct {
	product
	narrowest  cut
	live, dead tuples

	system     system      // forwards
	approaches []approach  // by factor, for a best-first turn
	stages     stageSearch // backwards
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
	q.grid.fill(q.dead, q.setsOf(q.left, liveStates))
	if !q.dead.remove(q.live) {
		return false
	}
	q.findReached(t.band)
	t.end += q.Work() - before
	return q.dead.meet(q.dead, q.reached)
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
	q.approaches = q.approaches[:0]
	if t.bestFirst {
		if err := q.findApproaches(t); err != nil {
			return nil, err
		}
	}
	return q.search.run(&q.system, q.system.roots(q.events(), q.model.EpsilonOne), q, t)
}

func (q *blocking) findApproaches(t turn) error {
	for i, bad := range q.grid.project(q.dead) {
		right := q.matrices(q.right[i].source, reversed|onRight)
		a, err := q.approachTo(bad, q.right[i].live&^bad, q.mirror[i], right, t)
		if err != nil {
			return err
		}
		q.approaches = append(q.approaches, a)
	}
	return nil
}

// distance returns the sum of the factors' distances, and whether that is finite.
func (q *blocking) distance(n *node) (sum int, finite bool) {
	for i, a := range q.approaches {
		left := n.pivot
		if i < len(q.system.left) {
			left = q.system.left[i].of(n)
		}
		_ = q.work.Spend(len(a) / looksPerStep) // the ticker keeps a limit
		d, finite := a.distance(left, q.system.right[i].of(n))
		if !finite {
			return 0, false
		}
		sum += d
	}
	return sum, true
}

func (q *blocking) worthwhile(n *node) mask {
	_, finite := q.distance(n)
	if !finite {
		return 0
	}
	return n.pivot
}

func (q *blocking) cost(n *node) int {
	sum, _ := q.distance(n)
	return sum
}

func (q *blocking) violated(n *node) (int32, bool) {
	for i := range q.system.right {
		q.sets[i] = q.system.right[i].of(n)
	}
	return engine.NoEvent, !q.grid.meets(q.live, q.sets)
}
