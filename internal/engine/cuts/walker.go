package cuts

// A walk through the states of K, each beside a state of a supervisor, takes a few passes over the
// arcs where the game may need a node for each set of states. It can only show that nothing is lost.
//
// A walk depends on few of the degrees. Some arcs make its pairs live, and it picks the strongest that
// do. Others would lead to pairs that it has not cleared. So what it shows holds in every cut that keeps
// the first kind and drops the second, and those cuts need no walk of their own.

import (
	"cmp"
	"slices"
	"sync"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
)

// A Claim is what a walk can show of the pairs that it reaches. A pair is live if it can reach a marked one.
type Claim uint8

// The claims, which can be joined as bits.
const (
	// Nonblocking is that there are pairs, and each string leads to some that is live.
	Nonblocking Claim = 1 << iota
	// TakesForced is that some pair is live, and each that is has every uncontrollable event, into a live
	// pair. Then so has any set of them, whatever the plant does.
	TakesForced
)

// A walk is left out if it could have more pairs than maxWalk.
const maxWalk = 1 << 22

// A Walker walks one automaton, which has all events, in many cuts. It is safe for concurrent use.
type Walker struct {
	k       *automaton.Automaton
	m       *automaton.Model       // for its uncontrollability
	factors []*automaton.Automaton // of which k is the product
	tuples  []int32                // of their states, for each of k's

	sorted              sync.Once
	highest             []uint32             // by degree: its rank in the last lane
	forwards, backwards *automaton.Automaton // k and its transpose, each state's arcs by their highest ranks, descending

	lock  sync.Mutex
	shown map[*automaton.Automaton][]extent // by supervisor
}

// An extent is the cuts that keep one packed degree and drop another. In each of them a claim holds.
type extent struct {
	kept, dropped []uint32
	claim         Claim
	// Nonblocking holds in a cut only if no string leads to these pairs alone. They ascend.
	dead []int32
}

func (e extent) has(c Cut) bool { return e.dropped[c.Lane] < c.Min && c.Min <= e.kept[c.Lane] }

// NewWalker returns a walker of k, under the uncontrollability of a model. It is the product of some factors,
// and tuples has a state of each for each of its states in turn.
func NewWalker(m *automaton.Model, k *automaton.Automaton, factors []*automaton.Automaton, tuples []int32) *Walker {
	return &Walker{k: k, m: m, factors: factors, tuples: tuples, shown: map[*automaton.Automaton][]extent{}}
}

// Shows reports whether one of some claims is found to hold in a cut, under a supervisor. A nil one allows
// everything. What other cuts have been walked makes no difference to the answer.
func (w *Walker) Shows(claims Claim, c Cut, within *automaton.Automaton, meter *budget.Meter) bool {
	supervisor := cmp.Or(within, allowingAll(len(w.k.Alphabet)))
	boxes := deadBoxes{Walker: w, cut: c, supervisor: supervisor}
	w.lock.Lock()
	shown := w.shown[within]
	w.lock.Unlock()
	for _, e := range slices.Backward(shown) {
		if claims&e.claim != 0 && e.has(c) && boxes.noneIn(e.dead) {
			return true
		}
	}
	pairs := w.k.States() * supervisor.States()
	if pairs > maxWalk || !meter.Fits(32*int64(pairs+len(w.k.Arcs))) {
		return false
	}
	w.sorted.Do(func() {
		w.highest = column(w.k.Table, w.k.Lanes-1)
		w.forwards, w.backwards = w.strongestFirst(w.k), w.strongestFirst(w.k.Transposed())
	})
	walk := newWalk(w, c, supervisor)
	dead := walk.deadPairs()
	switch {
	case len(dead) == len(walk.reached):
		return false
	case claims&Nonblocking != 0 && boxes.noneIn(dead):
		walk.claim, walk.dead = Nonblocking, dead
	case claims&TakesForced != 0 && walk.takesForced():
		walk.claim = TakesForced
	default:
		return false
	}
	walk.narrow()
	w.lock.Lock()
	defer w.lock.Unlock()
	w.shown[within] = append(w.shown[within], walk.extent)
	return true
}

// strongestFirst returns an automaton with its arcs in that order, and so not by event.
func (w *Walker) strongestFirst(a *automaton.Automaton) *automaton.Automaton {
	b := *a
	b.Arcs = slices.Clone(a.Arcs)
	for q := range int32(a.States()) {
		slices.SortFunc(b.From(q), func(x, y automaton.Arc) int { return cmp.Compare(w.highest[y.Degree], w.highest[x.Degree]) })
	}
	return &b
}

// column returns the ranks of a table's degrees in one lane.
func column(t automaton.Table, lane int) []uint32 {
	ranks := make([]uint32, t.Len())
	for d := range ranks {
		ranks[d] = t.Rank(automaton.Degree(d), lane)
	}
	return ranks
}
