package cuts

import (
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/support/array"
)

// Two states of right are confusable if one string can reach both. A confusable
// knows, for each state, which events the states confusable with it have. It may
// name too many, never too few.
//
// The first estimate merges such states into classes, in nearly linear time.
// That is exact enough for a plant under a deterministic guard. If a proof
// founders on it, refine computes the pairs themselves.
type confusable struct {
	*cutProblem
	ready bool
	// doubted is set once the estimate has refuted a pair of a simulation.
	doubted, exact bool

	class []int32 // a forest; -1 for a state that is not reachable
	// next holds, by class and event, 1 + a state in the successor class, or 0.
	next  []int32
	queue []int32
	pairs pairMap
	list  []uint64

	meter    *budget.Meter // or nil
	tooLarge bool          // there is no room for next
}

func (c *confusable) reset(v *cutProblem) {
	c.cutProblem = v
	c.ready = false
	c.tooLarge = false
	c.doubted = false
	c.exact = false
}

func (c *confusable) size() int64 {
	return int64(4*cap(c.class)+4*cap(c.next)+4*cap(c.queue)+8*cap(c.list)) + c.pairs.size()
}

// work returns about what clearing the tables of the estimate has cost.
func (c *confusable) work() int {
	const cellsPerStep = 16
	if !c.ready {
		return 0
	}
	return (len(c.class) + len(c.next)) / cellsPerStep
}

// maxConfusableCells bounds the table of states times events. Beyond it, or beyond
// the memory that is left, every event is feared.
const maxConfusableCells = 1 << 26

func (c *confusable) row(q int32) []int32 { return c.next[int(q)*c.events:][:c.events] }

// mayMove reports whether a state confusable with q may have the event.
func (c *confusable) mayMove(q, event int32) bool {
	if !c.ready {
		cells := c.right.States() * c.events
		c.tooLarge = c.tooLarge || cells > maxConfusableCells || !c.meter.Fits(4*int64(cells))
		if c.tooLarge {
			return true
		}
		c.estimate()
	}
	may := c.class[q] < 0 || c.row(c.find(q))[event] != 0
	c.doubted = c.doubted || may && !c.exact
	return may
}

func (c *confusable) find(q int32) int32 {
	for c.class[q] != q {
		c.class[q] = c.class[c.class[q]]
		q = c.class[q]
	}
	return q
}

// estimate finds the finest partition of the reachable states under which right
// is deterministic.
func (c *confusable) estimate() {
	n := c.right.States()
	c.ready = true
	c.class = array.Zeroed(c.class, n)
	c.next = array.Zeroed(c.next, n*c.events)
	for q := range c.class {
		c.class[q] = -1
	}
	c.queue, c.list = c.queue[:0], c.list[:0]
	lead := func(first *int32, q int32) {
		if c.class[q] < 0 {
			c.class[q] = q
			c.queue = append(c.queue, q)
		}
		if *first == 0 {
			*first = q + 1
		} else {
			c.list = append(c.list, pairOf(*first-1, q))
		}
	}
	var initial int32
	for q, d := range c.right.Initial {
		if c.inRight.keeps(d) {
			lead(&initial, int32(q))
		}
	}
	for i := 0; i < len(c.queue); i++ {
		for _, arc := range c.right.From(c.queue[i]) {
			if c.inRight.keeps(arc.Degree) {
				lead(&c.row(c.queue[i])[arc.Event], arc.To)
			}
		}
	}
	for i := 0; i < len(c.list); i++ {
		a, b := c.find(int32(c.list[i]>>32)), c.find(int32(c.list[i]))
		if a != b {
			c.class[b] = a
			for event, to := range c.row(b) {
				if to != 0 {
					lead(&c.row(a)[event], to-1)
				}
			}
		}
	}
}

// refine replaces the estimate by the exact answer, and reports whether it
// could within the given work and the memory that is left.
func (c *confusable) refine(limit int) bool {
	// Where the list and the map double, they hold their old room and their new.
	const pairsPerLook, bytesPerPair = 1 << 12, 3*8 + 3*32
	c.pairs.reset()
	c.list = c.list[:0]
	work := 0
	together := func(q, r int32) {
		work += 4
		_, added := c.pairs.add(pairOf(min(q, r), max(q, r)), 0)
		if added {
			c.list = append(array.Grow(c.list, 1), pairOf(q, r))
			if len(c.list)%pairsPerLook == 0 && !c.meter.Fits(bytesPerPair*int64(len(c.list))) {
				limit = 0
			}
		}
	}
	c.queue = c.queue[:0]
	for q, d := range c.right.Initial {
		if c.inRight.keeps(d) && work < limit {
			c.queue = append(c.queue, int32(q))
			for _, r := range c.queue {
				together(int32(q), r)
			}
		}
	}
	for i := 0; i < len(c.list) && work < limit; i++ {
		for _, a := range c.right.From(int32(c.list[i] >> 32)) {
			work++
			if c.inRight.keeps(a.Degree) && work < limit {
				lo, hi := c.span(int32(c.list[i]), a.Event)
				for _, b := range c.right.Arcs[lo:hi] {
					if c.inRight.keeps(b.Degree) {
						together(a.To, b.To)
					}
				}
			}
		}
	}
	if work >= limit {
		c.pairs, c.list = pairMap{}, nil
		return false
	}
	clear(c.next)
	join := func(q, r int32) {
		c.class[q] = q
		for _, arc := range c.right.From(r) {
			if c.inRight.keeps(arc.Degree) {
				c.row(q)[arc.Event] = arc.To + 1
			}
		}
	}
	for _, pair := range c.list {
		join(int32(pair>>32), int32(pair))
		join(int32(pair), int32(pair>>32))
	}
	c.exact, c.doubted = true, false
	return true
}
