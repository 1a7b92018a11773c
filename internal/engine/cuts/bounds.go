package cuts

// This file finds the two degrees between which a cut lies. No rank falls from a lane to the next, so the first
// and the last show that most degrees lie clear of them.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/kernel"
)

// Kept returns the meet of the degrees that the cut keeps.
func (c Cut) Kept(t automaton.Table) []uint32 {
	meet := slices.Clone(t.Row(automaton.One))
	for d := range automaton.Degree(t.Len()) {
		row := t.Row(d)
		if row[c.Lane] >= c.Min && row[0] < meet[t.Lanes-1] && !kernel.Leq(meet, row) {
			fd.Meet(meet, meet, row)
		}
	}
	return meet
}

// Dropped returns the join of the degrees that the cut drops. A meet or join of the table's
// degrees is kept exactly if it is not ⊑ that.
func (c Cut) Dropped(t automaton.Table) []uint32 {
	join := make([]uint32, t.Lanes)
	for d := range automaton.Degree(t.Len()) {
		row := t.Row(d)
		if row[c.Lane] < c.Min && row[t.Lanes-1] > join[0] {
			kernel.Raise(join, row, row)
		}
	}
	return join
}
