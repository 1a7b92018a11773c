package automaton

import (
	"slices"

	"bfdverify/internal/kernel"
)

// Spread raises the packed degrees of the states, Lanes ranks for each, to the
// least solution in which an arc's target has at least the meet of its source
// and the arc.
func (a *Automaton) Spread(degrees []uint32) {
	// A pass over all lanes at once costs about as much as the search of two lanes.
	if a.Lanes < kernel.ManyLanes || !a.spreadTogether(degrees, a.Lanes/4) {
		a.spreadByLanes(degrees)
	}
}

// spreadTogether passes each state's degree on to its targets until none changes, and reports
// whether it has got there within so many passes over the arcs. No degree passes the solution.
func (a *Automaton) spreadTogether(degrees []uint32, passes int) bool {
	byState := Table{a.Lanes, degrees}
	var queue []int32
	queued := make([]bool, a.States())
	for q := range int32(a.States()) {
		if slices.Max(byState.Row(Degree(q))) > 0 {
			queue, queued[q] = append(queue, q), true
		}
	}
	steps := passes * (len(a.Arcs) + a.States())
	for ; len(queue) > 0 && steps > 0; queue = queue[1:] {
		q := queue[0]
		queued[q] = false
		steps -= 1 + len(a.From(q))
		for _, arc := range a.From(q) {
			raised := kernel.Raise(byState.Row(Degree(arc.To)), byState.Row(Degree(q)), a.Row(arc.Degree))
			if raised && !queued[arc.To] {
				queue, queued[arc.To] = append(queue, arc.To), true
			}
		}
	}
	return len(queue) == 0
}

// spreadByLanes settles states from the highest rank down, so each lane takes
// time for its arcs alone, however many ranks the grid has.
func (a *Automaton) spreadByLanes(degrees []uint32) {
	var waiting RankQueue
	for lane := range a.Lanes {
		at := func(q int32) *uint32 { return &degrees[int(q)*a.Lanes+lane] }
		for q := range int32(a.States()) {
			r := *at(q)
			if r > 0 {
				waiting.Push(r, q)
			}
		}
		for !waiting.Empty() {
			r, q := waiting.Pop()
			if *at(q) != r {
				continue
			}
			for _, arc := range a.From(q) {
				t := min(r, a.Rank(arc.Degree, lane))
				if t > *at(arc.To) {
					*at(arc.To) = t
					waiting.Push(t, arc.To)
				}
			}
		}
	}
}
