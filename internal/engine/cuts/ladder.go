package cuts

// This file finds the two degrees between which a cut lies.

import (
	"cmp"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/kernel"
)

// Kept returns the meet of the degrees that the cut keeps.
func (c Cut) Kept(t automaton.Table) []uint32 {
	meet := slices.Clone(t.Row(automaton.One))
	for d := range automaton.Degree(t.Len()) {
		if c.Keeps(t, d) {
			fd.Meet(meet, meet, t.Row(d))
		}
	}
	return meet
}

// Dropped returns the join of the degrees that the cut drops. A meet or join of the table's
// degrees is kept exactly if it is not ⊑ that.
func (c Cut) Dropped(t automaton.Table) []uint32 {
	join := make([]uint32, t.Lanes)
	for d := range automaton.Degree(t.Len()) {
		if !c.Keeps(t, d) {
			fd.Join(join, join, t.Row(d))
		}
	}
	return join
}

// A ladder has the degrees of a table by their ranks in one lane. At each rung it knows the join of
// those below and the meet of the rest, so a cut of that lane needs a look at only those between two rungs.
type ladder struct {
	automaton.Table
	lane         int
	order        []int32
	step         int // degrees from a rung to the next
	joins, meets automaton.Table
}

// The ladders of all lanes take laddersPerTable times the memory of their table.
const laddersPerTable = 3

func newLadder(t automaton.Table, lane int) *ladder {
	const leastStep = 32
	l := &ladder{Table: t, lane: lane, order: make([]int32, t.Len()), step: max(leastStep, t.Lanes)}
	entries := make([]entry, t.Len())
	for d := range entries {
		entries[d] = entry(t.Rank(automaton.Degree(d), lane))<<32 | entry(d)
	}
	slices.Sort(entries)
	for i, x := range entries {
		l.order[i] = int32(x.degree())
	}
	rungs := t.Len() / l.step // beside the ground
	l.joins = automaton.Table{Lanes: t.Lanes, Ranks: make([]uint32, rungs*t.Lanes)}
	l.meets = automaton.Table{Lanes: t.Lanes, Ranks: make([]uint32, rungs*t.Lanes)}
	for rung := range rungs {
		copy(l.joins.Row(automaton.Degree(rung)), l.joinBelow((rung+1)*l.step, rung, 0, t.Lanes))
	}
	for rung := rungs - 1; rung >= 0; rung-- {
		copy(l.meets.Row(automaton.Degree(rung)), l.meetFrom((rung+1)*l.step, rung+1, 0, t.Lanes))
	}
	return l
}

// joinBelow returns some lanes of the join of the first n degrees, from what so many rungs know.
func (l *ladder) joinBelow(n, rungs, from, to int) []uint32 {
	join := make([]uint32, to-from)
	if rungs > 0 {
		copy(join, l.joins.Row(automaton.Degree(rungs - 1))[from:])
	}
	for _, d := range l.order[rungs*l.step : n] {
		row := l.Row(automaton.Degree(d))[from:to]
		kernel.Raise(join, row, row)
	}
	return join
}

// meetFrom returns some lanes of the meet of all but the first n degrees, from what a later rung knows.
func (l *ladder) meetFrom(n, rung, from, to int) []uint32 {
	meet, end := slices.Clone(l.Row(automaton.One)[from:to]), len(l.order)
	if rung < l.meets.Len() {
		copy(meet, l.meets.Row(automaton.Degree(rung))[from:])
		end = (rung + 1) * l.step
	}
	for _, d := range l.order[n:end] {
		row := l.Row(automaton.Degree(d))[from:to]
		if !kernel.Leq(meet, row) {
			fd.Meet(meet, meet, row)
		}
	}
	return meet
}

// below returns how many degrees a cut of the lane drops.
func (l *ladder) below(c Cut) int {
	n, _ := slices.BinarySearchFunc(l.order, c.Min, func(d int32, rank uint32) int { return cmp.Compare(l.Rank(automaton.Degree(d), l.lane), rank) })
	return n
}

// kept returns some lanes of [Cut.Kept], for a cut that drops n degrees.
func (l *ladder) kept(n, from, to int) []uint32 { return l.meetFrom(n, n/l.step, from, to) }

// dropped returns some lanes of [Cut.Dropped], likewise.
func (l *ladder) dropped(n, from, to int) []uint32 { return l.joinBelow(n, n/l.step, from, to) }
