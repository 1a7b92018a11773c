package masks

import (
	"math/bits"

	"bfdverify/internal/limit/budget"
)

// tuples is a set of tuples of states. It has a mask of the last automaton for each tuple of the others.
type tuples []mask

// A tupleGrid numbers the masks of a set of tuples.
type tupleGrid struct {
	strides []int // by automaton but the last
	size    int
	spare   [2]tuples
	work    *budget.Ticker
}

func (s *Solver) newTupleGrid(factors []*matrices) tupleGrid {
	g := tupleGrid{strides: make([]int, len(factors)-1), size: 1, work: &s.work}
	for i := len(g.strides) - 1; i >= 0; i-- {
		g.strides[i] = g.size
		g.size *= factors[i].states()
	}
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

// fill makes t the product of some sets.
func (g *tupleGrid) fill(t tuples, sets []mask) {
	clear(t)
	g.insert(t, sets)
}

func (g *tupleGrid) insert(t tuples, sets []mask) {
	if len(sets) == 1 {
		t[0] = sets[0]
		return
	}
	stride := g.strides[len(g.strides)+1-len(sets)]
	for states := sets[0]; states != 0; states &= states - 1 {
		g.insert(t[stride*bits.TrailingZeros64(states):], sets[1:])
	}
}

// meets reports whether t has a tuple of the product of some sets.
func (g *tupleGrid) meets(t tuples, sets []mask) bool {
	if len(sets) == 1 {
		return t[0]&sets[0] != 0
	}
	stride := g.strides[len(g.strides)+1-len(sets)]
	for states := sets[0]; states != 0; states &= states - 1 {
		if g.meets(t[stride*bits.TrailingZeros64(states):], sets[1:]) {
			return true
		}
	}
	return false
}

// project returns, for each automaton, the states that it has in some tuple of t.
func (g *tupleGrid) project(t tuples) []mask {
	sets := make([]mask, len(g.strides)+1)
	for at, word := range t {
		if word == 0 {
			continue
		}
		for i, stride := range g.strides {
			sets[i] |= 1 << (at / stride)
			at %= stride
		}
		sets[len(g.strides)] |= word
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
		if i < len(g.strides) {
			stepBack(out, t, rows, g.strides[i])
		} else {
			stepBackInWords(out, t, rows)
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

// stepBackInWords is stepBack for the last automaton. It looks up the preimages of four states at a time.
func stepBackInWords(out, t tuples, rows []mask) {
	var sources [mostStates / 4][16]mask
	for q, targets := range rows {
		for ; targets != 0; targets &= targets - 1 {
			target := bits.TrailingZeros64(targets)
			sources[target/4][1<<(target%4)] |= 1 << q
		}
	}
	for i := range (len(rows) + 3) / 4 {
		for states := 3; states < 16; states++ {
			sources[i][states] = sources[i][states&(states-1)] | sources[i][states&-states]
		}
	}
	for at, word := range t {
		var states mask
		for i := 0; word != 0; i, word = i+1, word>>4 {
			states |= sources[i][word&15]
		}
		out[at] = states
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
