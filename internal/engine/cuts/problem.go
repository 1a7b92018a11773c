package cuts

import (
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/support/array"
)

// A problem compares two automata over one alphabet. With uc it asks whether
// right is controllable against left; without, whether the marked language of
// left is included in that of right.
type problem struct {
	left, right *automaton.Automaton
	uc          []automaton.Degree // by event, in table
	table       automaton.Table
	events      int
	skipEmpty   bool // the empty string is no witness
	// leftLive and rightLive mark the states that can reach a marked one. No
	// other state matters to an inclusion.
	leftLive, rightLive *automaton.Automaton
	// first holds where the arcs of right start, by state and event. It is
	// empty if that would be far larger than the arcs.
	first []int32
	// leftRoots and rightRoots are the states that are initial in some cut, so that
	// starting on a cut takes no look at the others.
	leftRoots, rightRoots []int32
	// universal has a row for each state of right, or none. No violation lies beyond a
	// universal state.
	universal automaton.Table
}

func (p *problem) control() bool { return p.uc != nil }

func (p *problem) arcs() int { return len(p.left.Arcs) + len(p.right.Arcs) }

func (p *problem) large() bool { return p.arcs() >= engine.Tuning.LargeArcs }

// simplerBackwards reports whether right branches clearly less when it is read
// backwards, so that its subsets are likely to stay small that way.
func (p *problem) simplerBackwards() bool {
	if len(p.first) == 0 || !p.right.Marks() { // with all states marked, the first set is all of them
		return false
	}
	entered := make([]uint64, len(p.first)/64+1)
	sources, targets := 0, 0 // distinct pairs of a state and an event
	for i, start := range p.first[1:] {
		if start != p.first[i] {
			sources++
		}
	}
	for _, arc := range p.right.Arcs {
		i := int(arc.To)*p.events + int(arc.Event)
		if entered[i>>6]>>(i&63)&1 == 0 {
			entered[i>>6] |= 1 << (i & 63)
			targets++
		}
	}
	return 4*targets > 5*sources
}

// indexCells returns how many cells first would have, and whether the arcs are many enough for that.
func (p *problem) indexCells() (cells int, worthwhile bool) {
	cells = p.right.States() * p.events
	return cells, cells <= 16*len(p.right.Arcs)+4096
}

// preparedSize returns about how many bytes prepare needs.
func (p *problem) preparedSize() (bytes int64) {
	cells, worthwhile := p.indexCells()
	if worthwhile {
		bytes = 4 * int64(cells)
	}
	if !p.control() && p.leftLive == nil {
		bytes += p.left.CoreachableSize() + p.right.CoreachableSize()
	}
	return bytes
}

func (p *problem) prepare() {
	if !p.control() && p.leftLive == nil {
		p.leftLive, p.rightLive = p.left.MarkCoreachable(), p.right.MarkCoreachable()
	}
	p.leftRoots = appendRoots(p.leftRoots[:0], p.left)
	p.rightRoots = appendRoots(p.rightRoots[:0], p.right)
	cells, worthwhile := p.indexCells()
	p.first = p.first[:0]
	if !worthwhile {
		return
	}
	p.first = array.Zeroed(p.first, cells+1)
	for q := range p.right.States() {
		for _, arc := range p.right.From(int32(q)) {
			p.first[q*p.events+int(arc.Event)+1]++
		}
	}
	for i := range cells {
		p.first[i+1] += p.first[i]
	}
}

// findUniversal looks for the universal states of right. Controllability heeds no marking.
func (p *problem) findUniversal() {
	right := p.right
	if p.control() {
		right = right.Generated()
	}
	p.universal = right.Universal()
}

// following returns a problem of the same kind with an automaton on both sides, in which to follow
// its sets. For an inclusion, live is its leftLive.
func (p *problem) following(a, live *automaton.Automaton) *problem {
	f := &problem{left: a, right: a, leftLive: live, rightLive: live, uc: p.uc, table: p.table, events: p.events}
	f.prepare()
	f.findUniversal()
	return f
}

// branching returns how many arcs a state of left has for an event, on average and rounded down.
func (p *problem) branching() int {
	return len(p.left.Arcs) / max(1, p.left.States()*len(p.left.Alphabet))
}

func appendRoots(roots []int32, a *automaton.Automaton) []int32 {
	for q, d := range a.Initial {
		if d != automaton.Zero {
			roots = append(roots, int32(q))
		}
	}
	return roots
}

// mirroredSize returns about how many bytes mirrored needs.
func (p *problem) mirroredSize() (bytes int64) {
	for _, a := range []*automaton.Automaton{p.left, p.right} {
		mirror := *a // reversing its arcs would change no size
		mirror.Marked = a.Initial
		bytes += 20*int64(len(a.Arcs)) + mirror.CoreachableSize()
	}
	return bytes + 4*int64(len(p.first))
}

// mirrored returns the same inclusion for strings read backwards.
func (p *problem) mirrored() *problem {
	m := &problem{left: p.left.Reversed(), right: p.right.Reversed(), events: p.events, skipEmpty: p.skipEmpty}
	m.prepare()
	return m
}

// span returns the positions of the arcs of right that leave q on an event.
func (p *problem) span(q, event int32) (lo, hi int32) {
	if len(p.first) == 0 {
		return p.right.Span(q, event)
	}
	i := int(q)*p.events + int(event)
	return p.first[i], p.first[i+1]
}

// A cutProblem is a problem in one cut.
type cutProblem struct {
	*problem
	cut                     Cut
	inLeft, inRight, inUC   filter
	inLeftLive, inRightLive filter
}

func (v *cutProblem) set(p *problem, c Cut) {
	v.problem = p
	v.cut = c
	v.inLeft = c.filter(p.left.Table)
	v.inRight = c.filter(p.right.Table)
	if p.control() {
		v.inUC = c.filter(p.table)
	} else {
		v.inLeftLive, v.inRightLive = c.filter(p.leftLive.Table), c.filter(p.rightLive.Table)
	}
}

func (v *cutProblem) uncontrollable(event int32) bool { return v.inUC.keeps(v.uc[event]) }

// entersLeft reports whether the cut keeps an arc or initial degree of left
// that leads to a state that matters.
func (v *cutProblem) entersLeft(d automaton.Degree, to int32) bool {
	return v.inLeft.keeps(d) && (v.control() || v.inLeftLive.keeps(v.leftLive.Marked[to]))
}

// entersRight is like entersLeft.
func (v *cutProblem) entersRight(d automaton.Degree, to int32) bool {
	return v.inRight.keeps(d) && (v.control() || v.inRightLive.keeps(v.rightLive.Marked[to]))
}

// isUniversal reports whether a state of right is known to be universal.
func (v *cutProblem) isUniversal(q int32) bool {
	return v.universal.Ranks != nil && v.universal.Rank(automaton.Degree(q), v.cut.Lane) >= v.inRight.min
}

// moves reports whether right can leave q on an event.
func (v *cutProblem) moves(q, event int32) bool {
	lo, hi := v.span(q, event)
	for _, arc := range v.right.Arcs[lo:hi] {
		if v.inRight.keeps(arc.Degree) {
			return true
		}
	}
	return false
}
