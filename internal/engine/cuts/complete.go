package cuts

// A cut is controllable, whatever the plant does, if each state of right that it reaches has every
// uncontrollable event. One pass over the arcs finds, in all lanes, the ranks at which some state has not.

import (
	"cmp"
	"slices"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/kernel"
	"bfdverify/internal/limit/budget"
)

// closeCompleteCuts closes those cuts.
func (s *schedule) closeCompleteCuts() {
	if !s.control() {
		return
	}
	gaps := GapsOf(s.right, s.problem.uc, s.problem.table, s.meter)
	for i := range s.tasks {
		c := s.tasks[i].Cut
		if gaps.Complete(c) {
			s.closeCuts(c.Lane, c.Min, c.Min)
		}
	}
}

// Gaps has, for each lane, the ranks at which some state is reached and lacks an event that is
// uncontrollable. They ascend, and do not overlap. A nil one says nothing.
type Gaps [][]gap

type gap struct{ above, upTo uint32 }

// Complete reports whether a cut is known to be in no gap.
func (g Gaps) Complete(c Cut) bool {
	if g == nil {
		return false
	}
	i, _ := slices.BinarySearchFunc(g[c.Lane], c.Min, func(g gap, rank uint32) int { return cmp.Compare(g.upTo, rank) })
	return i == len(g[c.Lane]) || c.Min <= g[c.Lane][i].above
}

// GapsOf returns those of an automaton, under an uncontrollability that is by event in a table. It
// returns nil if there is no room, or if the arcs are so few that most states lack some event.
func GapsOf(a *automaton.Automaton, uc []automaton.Degree, table automaton.Table, meter *budget.Meter) Gaps {
	forced := slices.DeleteFunc(slices.Clone(a.Alphabet), func(event int32) bool { return uc[event] == automaton.Zero })
	cells := a.States() * len(forced)
	if cells > 2*len(a.Arcs) || !meter.Fits(a.RowsSize(a.States()+2*cells)) {
		return nil
	}
	heights := automaton.Table{Lanes: a.Lanes, Ranks: make([]uint32, 0, a.States()*a.Lanes)}
	for _, d := range a.Initial {
		heights.Ranks = append(heights.Ranks, a.Row(d)...)
	}
	a.Spread(heights.Ranks)
	gaps := make(Gaps, a.Lanes)
	taken := make([]uint32, a.Lanes)
	for q := range int32(a.States()) {
		for _, event := range forced {
			clear(taken)
			for _, arc := range a.On(q, event) {
				kernel.Raise(taken, a.Row(arc.Degree), a.Row(arc.Degree))
			}
			for lane, rank := range taken {
				needed := min(heights.Rank(automaton.Degree(q), lane), table.Rank(uc[event], lane))
				if rank < needed {
					gaps[lane] = append(gaps[lane], gap{rank, needed})
				}
			}
		}
	}
	for lane := range gaps {
		gaps[lane] = merged(gaps[lane])
	}
	return gaps
}

// merged joins the gaps that overlap, in place.
func merged(gaps []gap) []gap {
	slices.SortFunc(gaps, func(a, b gap) int { return cmp.Compare(a.above, b.above) })
	apart := gaps[:0]
	for _, g := range gaps {
		last := len(apart) - 1
		if last >= 0 && g.above <= apart[last].upTo {
			apart[last].upTo = max(apart[last].upTo, g.upTo)
		} else {
			apart = append(apart, g)
		}
	}
	return apart
}
