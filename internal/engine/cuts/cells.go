package cuts

import (
	"slices"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
)

// Cells are the distinct cuts of a model's table, each after all that keep more. They are immutable.
type Cells struct{ list []cell }

// A cell is a cut, with the narrowest lane in which another keeps the same.
type cell struct {
	Cut
	narrowest int
	rung
}

// A rung is the place of a cut in the order that the degrees have in its lane.
type rung struct {
	dropped      int32            // how many
	below, above automaton.Degree // the last that it drops, and the first that it keeps
}

// NewCells leaves the account charged for the cells. An error is a limit.
func NewCells(t automaton.Table, account *budget.Account) (*Cells, error) {
	e := new(enumerator)
	cuts, err := e.list(account, []*automaton.Automaton{withAllDegrees(t)}, nil, automaton.Table{})
	if err == nil {
		err = chargeIfLarge(account, bytesPerCut*int64(len(cuts)))
	}
	if err != nil {
		return nil, err
	}
	c := new(Cells)
	for i, cut := range cuts {
		c.list = append(c.list, cell{cut, e.latest[i].Lane, e.rungs[i]})
	}
	slices.SortStableFunc(c.list, func(c, d cell) int { return int(c.dropped - d.dropped) })
	return c, nil
}

// A box holds a region. Most losses lie clear of it, and are judged without exact arithmetic.
type box struct {
	first, last int    // lanes, of which either may lie one beyond the table
	low, high   uint32 // its points are above the first rank, and up to the second
}

// box returns that of the cell's region. Each connected part of a sloped region shows in some lane,
// and ends before the next that it does not show in. No degree is lower in a later lane.
func (c cell) box(m *automaton.Model) box {
	b := box{first: c.narrowest, last: c.Lane, high: m.Top()}
	if m.Sloped() {
		b.first, b.last = b.first-1, b.last+1
	}
	if b.last < m.Lanes {
		b.high = m.Rank(c.above, b.last)
	}
	if b.first >= 0 {
		b.low = m.Rank(c.below, b.first)
	}
	return b
}
