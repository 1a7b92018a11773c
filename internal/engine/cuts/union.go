package cuts

import (
	"slices"

	"bfdverify/internal/engine/automaton"
)

// A Union keeps what any of some cuts keeps. They are of consecutive lanes, one of each.
type Union struct {
	FirstLane int
	Min       []uint32 // by lane, from the first
}

// UnionOf returns the union of one cut.
func UnionOf(c Cut) *Union { return &Union{c.Lane, []uint32{c.Min}} }

// Keeps reports whether one of the cuts keeps a degree of a table.
func (u *Union) Keeps(t automaton.Table, d automaton.Degree) bool {
	row := t.Row(d)
	for i, least := range u.Min {
		if row[u.FirstLane+i] >= least {
			return true
		}
	}
	return false
}

// Hull returns a cut that keeps at least as much. No degree is lower in a later lane.
func (u *Union) Hull() Cut { return Cut{Lane: u.FirstLane + len(u.Min) - 1, Min: slices.Min(u.Min)} }
