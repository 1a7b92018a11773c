package masks

import (
	"math/bits"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
)

// tuples is a set of tuples of states. It has a word for each tuple of the first automata, the outer ones,
// and in that a bit for each tuple of the others.
type tuples []mask

// A tupleGrid numbers the words and the bits of a set of tuples.
type tupleGrid struct {
	axes  []axis // by automaton
	outer int
	size  int // in words
	spare [2]tuples
	work  *budget.Ticker
}

// An axis is the place of one automaton in a grid.
type axis struct {
	states int
	stride int  // from a state to the next: in words for an outer automaton, and else in bits
	first  mask // for an inner one, the bits of the tuples in which it is in state 0
}

// spread returns a bit for each of some states of an inner automaton. Times some bits of first, that is their
// tuples with each of those states. No two terms of the product share a bit, so nothing carries.
func (a axis) spread(states mask) (word mask) {
	if a.stride == 1 {
		return states
	}
	for ; states != 0; states &= states - 1 {
		word |= 1 << (a.stride * bits.TrailingZeros64(states))
	}
	return word
}

// mostWords bounds a set of tuples.
const mostWords = 1 << 12

// layOut returns the grid of some automata, without its memory. It has more than mostWords if they do not fit.
func layOut(automata []*automaton.Automaton) tupleGrid {
	g := tupleGrid{axes: make([]axis, len(automata)), outer: len(automata), size: 1}
	width := 1
	for g.outer > 0 && width*automata[g.outer-1].States() <= mostStates {
		g.outer--
		g.axes[g.outer] = axis{states: automata[g.outer].States(), stride: width}
		width *= g.axes[g.outer].states
	}
	for i := g.outer; i < len(g.axes); i++ {
		a := &g.axes[i]
		for bit := 0; bit < width; bit += a.stride * a.states {
			a.first |= (1<<a.stride - 1) << bit
		}
	}
	for i := g.outer - 1; i >= 0; i-- {
		g.axes[i] = axis{states: automata[i].States(), stride: g.size}
		g.size = min(g.size*g.axes[i].states, mostWords+1)
	}
	return g
}

// fitsProduct reports whether a set of tuples of some automata is small enough to be written out.
func fitsProduct(automata []*automaton.Automaton) bool { return layOut(automata).size <= mostWords }

func (s *Solver) newTupleGrid(automata []*automaton.Automaton) tupleGrid {
	g := layOut(automata)
	g.work = &s.work
	for i := range g.spare {
		g.spare[i] = g.empty()
	}
	return g
}

func (g *tupleGrid) empty() tuples { return make(tuples, g.size) }

// box returns the product of some sets, valid until the next call of a method.
func (g *tupleGrid) box(sets []mask) tuples {
	g.fill(g.spare[0], sets)
	return g.spare[0]
}

// wordOf returns the product of the inner automata's sets.
func (g *tupleGrid) wordOf(sets []mask) mask {
	word := mask(1)
	for i := g.outer; i < len(sets); i++ {
		word *= g.axes[i].spread(sets[i])
	}
	return word
}

// fill makes t the product of some sets.
func (g *tupleGrid) fill(t tuples, sets []mask) {
	clear(t)
	g.insert(t, sets[:g.outer], g.wordOf(sets))
}

// insert puts a word at each tuple of some sets of the last outer automata.
func (g *tupleGrid) insert(t tuples, sets []mask, word mask) {
	if len(sets) == 0 {
		t[0] = word
		return
	}
	stride := g.axes[g.outer-len(sets)].stride
	for states := sets[0]; states != 0; states &= states - 1 {
		g.insert(t[stride*bits.TrailingZeros64(states):], sets[1:], word)
	}
}

// meets reports whether t has a tuple of the product of some sets.
func (g *tupleGrid) meets(t tuples, sets []mask) bool {
	return g.finds(t, sets[:g.outer], g.wordOf(sets))
}

// finds reports whether t has a bit of a word where insert would put it.
func (g *tupleGrid) finds(t tuples, sets []mask, word mask) bool {
	if len(sets) == 0 {
		return t[0]&word != 0
	}
	stride := g.axes[g.outer-len(sets)].stride
	for states := sets[0]; states != 0; states &= states - 1 {
		if g.finds(t[stride*bits.TrailingZeros64(states):], sets[1:], word) {
			return true
		}
	}
	return false
}

// project returns, for each automaton, the states that it has in some tuple of t.
func (g *tupleGrid) project(t tuples) []mask {
	sets := make([]mask, len(g.axes))
	var inner mask
	for at, word := range t {
		inner |= word
		for i := 0; i < g.outer && word != 0; i++ {
			sets[i] |= 1 << (at / g.axes[i].stride % g.axes[i].states)
		}
	}
	for ; inner != 0; inner &= inner - 1 {
		for i := g.outer; i < len(sets); i++ {
			sets[i] |= 1 << (bits.TrailingZeros64(inner) / g.axes[i].stride % g.axes[i].states)
		}
	}
	return sets
}

// close adds all the tuples that have a path of some events into t. Its tuples are of live states, and so
// are theirs, so it can stop once it has all of those.
func (g *tupleGrid) close(t tuples, factors []*matrices, events []int32) {
	most := 1
	for _, m := range factors {
		most *= bits.OnesCount64(m.live)
	}
	count := t.count()
	for turn, idle := 0, 0; idle < len(events) && 0 < count && count < most; turn++ {
		idle++
		for i, word := range g.before(t, factors, events[turn%len(events)]) {
			fresh := word &^ t[i]
			if fresh != 0 {
				t[i] |= fresh
				count += bits.OnesCount64(fresh)
				idle = 0
			}
		}
	}
}

// before returns the tuples that step into t on an event. The automata step one after another.
func (g *tupleGrid) before(t tuples, factors []*matrices, event int32) tuples {
	for i, m := range factors {
		rows := m.on(event)
		if rows == nil {
			continue
		}
		g.spare[0], g.spare[1] = g.spare[1], g.spare[0]
		out := g.spare[0]
		if i < g.outer {
			stepBack(out, t, rows, g.axes[i].stride)
		} else {
			stepBackInWords(out, t, rows, g.axes[i])
		}
		t = out
		_ = g.work.Spend(2*g.size + 4*len(rows))
	}
	return t
}

// stepBack sets out to the preimage of t in the automaton that has a stride.
func stepBack(out, t tuples, rows []mask, stride int) {
	clear(out)
	for block := 0; block < len(t); block += stride * len(rows) {
		for q, targets := range rows {
			to := out[block+q*stride:][:stride]
			for ; targets != 0; targets &= targets - 1 {
				for i, word := range t[block+bits.TrailingZeros64(targets)*stride:][:len(to)] {
					to[i] |= word
				}
			}
		}
	}
}

// stepBackInWords is stepBack for an inner automaton. It takes the tuples with one target at a time.
func stepBackInWords(out, t tuples, rows []mask, a axis) {
	var sources [mostStates]mask // by target, and spread
	for q, targets := range rows {
		for ; targets != 0; targets &= targets - 1 {
			sources[bits.TrailingZeros64(targets)] |= 1 << (q * a.stride)
		}
	}
	for at, word := range t {
		var before mask
		for target := 0; target < a.states && word != 0; target++ {
			before |= (word & a.first) * sources[target]
			word >>= a.stride & 63
		}
		out[at] = before
	}
}

func (t tuples) count() (n int) {
	for _, word := range t {
		n += bits.OnesCount64(word)
	}
	return n
}

// within reports whether u has each tuple of t.
func (t tuples) within(u tuples) bool {
	for i, word := range t {
		if word&^u[i] != 0 {
			return false
		}
	}
	return true
}

// remove takes the tuples of u out of t, and reports whether any are left.
func (t tuples) remove(u tuples) (some bool) {
	var left mask
	for i := range t {
		t[i] &^= u[i]
		left |= t[i]
	}
	return left != 0
}

// join adds the tuples of u to t, and reports whether t has any others.
func (t tuples) join(u tuples) (others bool) {
	others = !t.within(u)
	for i := range t {
		t[i] |= u[i]
	}
	return others
}

// meet sets t to the tuples that both u and v have, and reports whether there are any.
func (t tuples) meet(u, v tuples) (some bool) {
	var left mask
	for i := range t {
		t[i] = u[i] & v[i]
		left |= t[i]
	}
	return left != 0
}
