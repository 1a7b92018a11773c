package cuts

import (
	"slices"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
)

// Cells are the distinct cuts of a model's table, each after all that keep more. They are immutable.
type Cells struct {
	list    []cell
	ladders []*ladder // by lane, for those that have a cell
}

// A cell is a cut, with the narrowest lane in which another keeps the same.
type cell struct {
	Cut
	narrowest int
	dropped   int // degrees
}

// NewCells leaves the account charged for the cells. An error is a limit.
func NewCells(t automaton.Table, account *budget.Account) (*Cells, error) {
	e := new(enumerator)
	cuts, err := e.list(account, []*automaton.Automaton{withAllDegrees(t)}, nil, automaton.Table{})
	if err == nil {
		err = chargeIfLarge(account, bytesPerCut*int64(len(cuts))+laddersPerTable*t.RowsSize(t.Len()))
	}
	if err != nil {
		return nil, err
	}
	c := &Cells{ladders: make([]*ladder, t.Lanes)}
	for i, cut := range cuts {
		if c.ladders[cut.Lane] == nil {
			c.ladders[cut.Lane] = newLadder(t, cut.Lane)
		}
		c.list = append(c.list, cell{cut, e.latest[i].Lane, c.ladders[cut.Lane].below(cut)})
	}
	slices.SortStableFunc(c.list, func(c, d cell) int { return c.dropped - d.dropped })
	return c, nil
}

// A box holds a region. Most losses lie clear of it, and are judged without exact arithmetic.
type box struct {
	first, last int    // lanes, of which either may lie one beyond the table
	low, high   uint32 // its points are above the first rank, and up to the second
}

// box returns that of the cell's region. Each connected part of a sloped region shows in some lane,
// and ends before the next that it does not show in. No degree is lower in a later lane.
func (c cell) box(m *automaton.Model, l *ladder) box {
	b := box{first: c.narrowest, last: c.Lane, high: m.Top()}
	if m.Sloped() {
		b.first, b.last = b.first-1, b.last+1
	}
	if b.last < m.Lanes {
		b.high = l.kept(c.dropped, b.last, b.last+1)[0]
	}
	if b.first >= 0 {
		b.low = l.dropped(c.dropped, b.first, b.first+1)[0]
	}
	return b
}
