package cuts

// This file makes one of the walks of walker.go.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/kernel"
)

// A walk has the pairs of states that K and a supervisor reach in a cut. A pair's number is the
// supervisor's state times the states of K, plus K's.
type walk struct {
	*Walker
	cut            Cut
	ranks          []uint32 // by degree, in the cut's lane
	states, events int32    // of K
	next           []int32  // by the supervisor's state and event: the number of the first pair of its next state, or -1
	sources        [][]int32
	start          int32

	reached []int32
	pairs   []walkedPair
	needed  []bool // by degree: it is among those that are kept in the extent
	extent
}

type walkedPair struct {
	reached bool
	live    uint32           // the rank to which it can reach a marked pair, or 0
	by      automaton.Degree // the marking, or the first arc on that way
}

func newWalk(walker *Walker, c Cut, supervisor *automaton.Automaton) *walk {
	k := walker.k
	w := &walk{Walker: walker, cut: c, ranks: column(k.Table, c.Lane), states: int32(k.States()), events: int32(len(k.Alphabet))}
	w.next = slices.Repeat([]int32{-1}, supervisor.States()*len(k.Alphabet))
	w.sources = make([][]int32, len(w.next)) // the inverse of next
	for x := range int32(supervisor.States()) {
		for _, arc := range supervisor.From(x) {
			w.next[x*w.events+arc.Event] = arc.To * w.states
			into := &w.sources[arc.To*w.events+arc.Event]
			*into = append(*into, x*w.states)
		}
	}
	w.start = int32(slices.Index(supervisor.Initial, automaton.One)) * w.states
	w.pairs = make([]walkedPair, supervisor.States()*k.States())
	w.needed = make([]bool, len(w.ranks))
	w.kept, w.dropped = slices.Clone(k.Row(automaton.One)), make([]uint32, k.Lanes)
	w.reach()
	w.findLive()
	return w
}

func (w *walk) keeps(d automaton.Degree) bool { return w.ranks[d] >= w.cut.Min }

// split returns the state of K in a pair, and where the supervisor's entries begin in next.
func (w *walk) split(pair int32) (q, row int32) { return pair % w.states, pair / w.states * w.events }

func (w *walk) reach() {
	enter := func(pair int32, d automaton.Degree) {
		if !w.pairs[pair].reached && w.keeps(d) {
			w.pairs[pair].reached = true
			w.reached = append(w.reached, pair)
		}
	}
	for q, d := range w.k.Initial {
		enter(w.start+int32(q), d)
	}
	for i := 0; i < len(w.reached) && len(w.reached) < len(w.pairs); i++ {
		q, row := w.split(w.reached[i])
		for _, arc := range w.forwards.From(q) {
			if w.highest[arc.Degree] < w.cut.Min {
				break
			}
			first := w.next[row+arc.Event]
			if first >= 0 {
				enter(first+arc.To, arc.Degree)
			}
		}
	}
}

// findLive finds the widest path from each pair to a marked one.
func (w *walk) findLive() {
	var waiting automaton.RankQueue
	raise := func(pair int32, rank uint32, by automaton.Degree) {
		p := &w.pairs[pair]
		if p.reached && rank > p.live && rank >= w.cut.Min {
			p.live, p.by = rank, by
			waiting.Push(rank, pair)
		}
	}
	for _, pair := range w.reached {
		marked := w.k.Marked[pair%w.states]
		raise(pair, w.ranks[marked], marked)
	}
	for !waiting.Empty() {
		rank, pair := waiting.Pop()
		if rank != w.pairs[pair].live {
			continue
		}
		q, row := w.split(pair)
		for _, arc := range w.backwards.From(q) {
			if w.highest[arc.Degree] < w.cut.Min {
				break
			}
			for _, first := range w.sources[row+arc.Event] {
				raise(first+arc.To, min(rank, w.ranks[arc.Degree]), arc.Degree)
			}
		}
	}
}

func (w *walk) isLive(pair int32) bool { return w.pairs[pair].live > 0 }

// deadPairs returns those that are reached and not live, ascending.
func (w *walk) deadPairs() []int32 {
	dead := slices.DeleteFunc(slices.Clone(w.reached), w.isLive)
	slices.Sort(dead)
	return slices.Clone(dead) // it may be kept
}

// narrow leaves the extent the cuts in which no more is reached, and no less is live.
func (w *walk) narrow() {
	w.keepLive()
	w.dropOthers()
}

// keep narrows the extent to the cuts that keep a degree of K.
func (w *walk) keep(d automaton.Degree) {
	if !w.needed[d] {
		w.needed[d] = true
		fd.Meet(w.kept, w.kept, w.k.Row(d))
	}
}

// drop narrows the extent to the cuts that drop a packed degree, if the walk's does.
func (w *walk) drop(ranks []uint32) {
	if ranks[w.cut.Lane] < w.cut.Min {
		kernel.Raise(w.dropped, ranks, ranks)
	}
}

func (w *walk) takesForced() bool {
	forced := make([]bool, w.events)
	for event, d := range w.m.Uncontrollable {
		forced[event] = w.cut.Keeps(w.m.Table, d)
		w.drop(w.m.Row(d))
	}
	missing := make([]bool, w.events)
	for _, pair := range w.reached {
		if !w.isLive(pair) {
			continue
		}
		copy(missing, forced)
		q, row := w.split(pair)
		for _, arc := range w.forwards.From(q) {
			if w.highest[arc.Degree] < w.cut.Min {
				break
			}
			first := w.next[row+arc.Event]
			if missing[arc.Event] && first >= 0 && w.keeps(arc.Degree) && w.isLive(first+arc.To) {
				missing[arc.Event] = false
				w.keep(arc.Degree)
			}
		}
		if slices.Contains(missing, true) {
			return false
		}
	}
	return true
}

// keepLive has the live pairs live in the whole extent, and one of them initial.
func (w *walk) keepLive() {
	best := automaton.Zero
	for q, d := range w.k.Initial {
		if w.isLive(w.start+int32(q)) && w.ranks[d] > w.ranks[best] {
			best = d
		}
	}
	w.keep(best)
	for _, pair := range w.reached {
		if w.isLive(pair) {
			w.keep(w.pairs[pair].by)
		}
	}
}

// dropOthers has no other pair reached in the extent.
func (w *walk) dropOthers() {
	if len(w.reached) == len(w.pairs) && w.claim == Nonblocking {
		return
	}
	for q, d := range w.k.Initial {
		if !w.pairs[w.start+int32(q)].reached {
			w.drop(w.k.Row(d))
		}
	}
	for _, pair := range w.reached {
		q, row := w.split(pair)
		dead := !w.isLive(pair) && w.claim == TakesForced // it might then be live and lack an event
		if dead {
			w.drop(w.k.Row(w.k.Marked[q]))
		}
		for _, arc := range w.forwards.From(q) {
			if w.highest[arc.Degree] <= w.dropped[0] { // ranks ascend along the lanes
				break
			}
			first := w.next[row+arc.Event]
			if first >= 0 && (!w.pairs[first+arc.To].reached || dead && w.isLive(first+arc.To)) {
				w.drop(w.k.Row(arc.Degree))
			}
		}
	}
}
