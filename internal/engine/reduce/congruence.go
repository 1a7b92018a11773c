package reduce

import (
	"math"

	"bfdverify/internal/limit/budget"
)

// none is the successor on an event that cannot happen.
const none = -1

// A congruence is a partition of a supervisor's states, as a union-find structure
// whose last merge can be undone. The least state of a class leads it, and has the
// row of the whole class: its parent, its least and greatest ranks, and its successors.
type congruence struct {
	cells          []int32
	states         int32
	ranks, perRow  int
	trail          []change
	pending        [][2]int32
	unions, effort int // of the last merge, and of all since the limits were looked at
}

// A change is what a cell held before the last merge.
type change struct {
	cell *int32
	old  int32
}

// newCongruence returns the partition in which each state is alone.
func newCongruence(r *ranges) *congruence {
	s := r.supervisor
	contested := r.contested()
	c := &congruence{states: int32(s.States()), ranks: len(contested), perRow: 1 + 2*len(contested) + r.events}
	c.cells = make([]int32, s.States()*c.perRow)
	for q := range c.states {
		*c.parent(q) = q
		least, greatest := c.bounds(q)
		for i, column := range contested {
			least[i] = int32(r.least[int(q)*r.width()+column])
			greatest[i] = int32(r.greatest[int(q)*r.width()+column])
		}
		next := c.next(q)
		for event := range next {
			next[event] = none
		}
		for _, arc := range s.From(q) {
			if r.happens(q, arc) {
				next[arc.Event] = arc.To
			}
		}
	}
	return c
}

// contested returns the positions in a state's ranks at which some two states disagree.
func (r *ranges) contested() (columns []int) {
	for column := range r.width() {
		least, greatest := uint32(0), uint32(math.MaxUint32)
		for i := column; i < len(r.least); i += r.width() {
			least, greatest = max(least, r.least[i]), min(greatest, r.greatest[i])
		}
		if least > greatest {
			columns = append(columns, column)
		}
	}
	return columns
}

func (c *congruence) row(q int32) []int32   { return c.cells[int(q)*c.perRow:][:c.perRow] }
func (c *congruence) parent(q int32) *int32 { return &c.cells[int(q)*c.perRow] }
func (c *congruence) next(q int32) []int32  { return c.row(q)[1+2*c.ranks:] }

func (c *congruence) bounds(q int32) (least, greatest []int32) {
	row := c.row(q)[1:]
	return row[:c.ranks], row[c.ranks:][:c.ranks]
}

func (c *congruence) set(cell *int32, value int32) {
	if *cell != value {
		c.trail = append(c.trail, change{cell, *cell})
		*cell = value
	}
}

// find returns the leader of the class of q, and halves the path to it.
func (c *congruence) find(q int32) int32 {
	for *c.parent(q) != q {
		c.set(c.parent(q), *c.parent(*c.parent(q)))
		q = *c.parent(q)
	}
	return q
}

// consistent reports whether the ranges of two leaders meet.
func (c *congruence) consistent(p, q int32) bool {
	pLeast, pGreatest := c.bounds(p)
	qLeast, qGreatest := c.bounds(q)
	for i := range pLeast {
		if pLeast[i] > qGreatest[i] || qLeast[i] > pGreatest[i] {
			return false
		}
	}
	return true
}

// merge unites the classes of two states, and those that must follow. If it reports
// false they cannot be united, and it must be undone.
func (c *congruence) merge(p, q int32) bool {
	c.trail = c.trail[:0]
	c.pending = append(c.pending[:0], [2]int32{p, q})
	c.unions = 0
	for i := 0; i < len(c.pending); i++ {
		c.effort++
		p, q := c.find(c.pending[i][0]), c.find(c.pending[i][1])
		if p == q {
			continue
		}
		if !c.consistent(p, q) {
			return false
		}
		c.unite(min(p, q), max(p, q))
	}
	return true
}

func (c *congruence) unite(leader, other int32) {
	c.unions++
	c.set(c.parent(other), leader)
	least, greatest := c.bounds(leader)
	otherLeast, otherGreatest := c.bounds(other)
	for i := range least {
		c.set(&least[i], max(least[i], otherLeast[i]))
		c.set(&greatest[i], min(greatest[i], otherGreatest[i]))
	}
	next := c.next(leader)
	for event, to := range c.next(other) {
		if next[event] == none {
			c.set(&next[event], to)
		} else if to != none && to != next[event] {
			c.pending = append(c.pending, [2]int32{next[event], to})
		}
	}
}

// undo takes the last merge back.
func (c *congruence) undo() {
	for i := len(c.trail) - 1; i >= 0; i-- {
		*c.trail[i].cell = c.trail[i].old
	}
}

// A choice says which class a state joins, where it could join several.
type choice int

const (
	firstFit choice = iota // the earliest
	bestFit                // the one that merges the most states along with it
)

// coarsen takes the states in order, and merges each into an earlier class if it can.
// Classes only grow, so two that could not be merged once never can be.
func (c *congruence) coarsen(how choice, meter *budget.Meter) error {
	var leaders []int32
	for q := range c.states {
		if *c.parent(q) != q {
			continue
		}
		chosen, most := int32(none), 0
		for _, leader := range leaders {
			if c.merge(leader, q) && c.unions > most {
				chosen, most = leader, c.unions
			}
			c.undo()
			if c.effort > 1<<14 {
				c.effort = 0
				if err := meter.Err(); err != nil {
					return err
				}
			}
			if chosen != none && how == firstFit {
				break
			}
		}
		if chosen == none {
			leaders = append(leaders, q)
		} else {
			c.merge(chosen, q)
		}
	}
	return nil
}
