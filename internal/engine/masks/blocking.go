package masks

// The tuples that a string leads to in a product are the product of its sets. It blocks if there are
// some, and none of them is live: none reaches a marked tuple. Either some factor then has no state that
// is live by itself, which is a question of inclusion, or the string is one of the trim factors. The
// product of those has few dead tuples, and mostly none.

import (
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
)

// A blocking asks whether each string of the trim factors can be completed in their product.
type blocking struct {
	*Solver
	left, right, mirror []*matrices // the factors; mirror has them reversed, and in the cut of left
	grid                tupleGrid
	sets                []mask // scratch: one for each factor

	band                band
	reached, live, dead tuples // live and dead part those that are reached
	anyDead             bool

	system system  // forwards
	stages []stage // backwards
}

// blocking returns nil if the sets do not fit in a node.
func (s *Solver) blocking(factors []*automaton.Automaton) *question {
	q := &blocking{
		Solver: s, sets: make([]mask, len(factors)),
		left: s.each(factors, 0), right: s.each(factors, onRight), mirror: s.each(factors, reversed),
	}
	q.grid = s.newTupleGrid(q.left)
	q.reached, q.live, q.dead = make(tuples, q.grid.size), make(tuples, q.grid.size), make(tuples, q.grid.size)
	last := len(factors) - 1
	q.system.pivot = q.left[last]
	for i, right := range q.right {
		if !q.system.addRight(right) || i < last && !q.system.addLeft(q.left[i]) {
			return nil
		}
	}
	return &question{q.backwards, q.forwards}
}

// setsOf returns a set of each factor.
func (q *blocking) setsOf(factors []*matrices, set func(*matrices) mask) []mask {
	for i, m := range factors {
		q.sets[i] = set(m)
	}
	return q.sets
}

func initialStates(m *matrices) mask { return m.initial }
func markedStates(m *matrices) mask  { return m.marked }
func liveStates(m *matrices) mask    { return m.live }

// enter finds the tuples of a band, and returns the work that this took.
func (q *blocking) enter(b band) (work int) {
	before := q.work.Spent()
	for i := range q.left { // other questions share them
		q.in(b.widest, q.left[i])
		q.in(b.widest, q.mirror[i])
		q.in(b.narrowest, q.right[i])
	}
	if b != q.band {
		q.band = b
		q.grid.fill(q.reached, q.setsOf(q.left, initialStates))
		q.grid.close(q.reached, q.mirror)
		q.grid.fill(q.dead, q.setsOf(q.left, liveStates))
		q.reached.meet(q.reached, q.dead)
		q.grid.fill(q.live, q.setsOf(q.right, markedStates))
		q.grid.close(q.live, q.right)
		q.live.meet(q.live, q.reached)
		copy(q.dead, q.reached)
		q.anyDead = q.dead.remove(q.live)
	}
	return q.work.Spent() - before
}

func (q *blocking) forwards(t turn) (*engine.Witness, error) {
	t.end += q.enter(t.band)
	if !q.anyDead {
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

// A stage of the backward search is for the end v of a string. Saved has the tuples from which v can lead
// to a live one, and lost some others, from which it can lead to a dead one. Each run of a string that
// blocks is lost all along, and few tuples are, since they must have no other way.
type stage struct{ lost, saved tuples }

func (q *blocking) backwards(t turn) (*engine.Witness, error) {
	t.end += q.enter(t.band)
	if !q.anyDead {
		return nil, nil
	}
	f := &q.search.frontier
	f.reset(t)
	f.push(atStart, 0)
	q.stages = append(q.stages[:0], stage{q.dead, q.live})
	remembered := 0
	if q.model.EpsilonOne { // the empty string is neither judged nor remembered
		remembered = 1
	} else if q.blocksAtStart(q.stages[0]) {
		return &engine.Witness{String: []int32{}, Event: engine.NoEvent}, nil
	}
	next := stage{make(tuples, q.grid.size), make(tuples, q.grid.size)}
	for at, more := f.waiting.pop(); more; at, more = f.waiting.pop() {
		q.stageBytes = int64(len(q.stages)) * int64(48+16*q.grid.size)
		if err := f.spend(1); err != nil {
			return nil, err
		}
		for event := range q.events() {
			if !q.stepBack(next, q.stages[at], event) || !q.subtract(next, q.stages[remembered:]) {
				continue
			}
			if q.blocksAtStart(next) {
				w := &engine.Witness{String: f.stringOf(f.step(at, event)), Event: engine.NoEvent}
				slices.Reverse(w.String)
				return w, nil
			}
			q.stages = append(q.stages, stage{slices.Clone(next.lost), slices.Clone(next.saved)})
			f.push(f.step(at, event), q.cost(next, t))
		}
	}
	return nil, nil
}

// cost is like [system.cost].
func (q *blocking) cost(s stage, t turn) int {
	const costsPerState = 8
	if !t.bestFirst {
		return 0
	}
	return costsPerState * s.saved.count() / q.grid.size
}

// stepBack sets a stage to the one before another, and reports whether any tuple is lost there.
func (q *blocking) stepBack(to, from stage, event int32) bool {
	if !to.lost.meet(q.reached, q.grid.before(from.lost, q.left, event)) {
		return false
	}
	to.saved.meet(q.reached, q.grid.before(from.saved, q.right, event))
	return to.lost.remove(to.saved)
}

// subtract takes out of a stage the tuples that are lost in one which saves no more, and reports whether any are left.
func (q *blocking) subtract(s stage, known []stage) bool {
	_ = q.work.Spend(len(known) * (1 + q.grid.size/16)) // the ticker keeps a limit
	for _, k := range known {
		if k.saved.within(s.saved) && !s.lost.remove(k.lost) {
			return false
		}
	}
	return true
}

func (q *blocking) blocksAtStart(s stage) bool {
	return q.grid.meets(s.lost, q.setsOf(q.left, initialStates)) && !q.grid.meets(s.saved, q.setsOf(q.right, initialStates))
}
