package mdd

import (
	"math/bits"
	"slices"
)

// A row is a node that is being filled in any order. An operation has at most one
// under way for each variable, so each variable has one.
type row struct {
	to   []Node  // by value
	used []int32 // the values that do not lead to False
	// queued has a bit for each value whose set has grown since its moves were fired.
	queued  []uint64
	waiting int // how many
}

func (f *Forest) row(variable int) *row {
	r := &f.rows[variable]
	if r.to == nil {
		f.Keep(9 * int(f.sizes[variable]))
		r.to = make([]Node, f.sizes[variable])
		r.queued = make([]uint64, f.sizes[variable]/64+1)
	}
	return r
}

// unite adds a set to that of a value, and reports whether it grew.
func (f *Forest) unite(r *row, value int32, more Node) bool {
	before := r.to[value]
	switch {
	case more == False || more == before:
		return false
	case before == False:
		r.to[value] = more
		r.used = append(r.used, value)
		return true
	}
	r.to[value] = f.Or(before, more)
	return r.to[value] != before
}

func (r *row) enqueue(value int32) {
	word, bit := &r.queued[value/64], uint64(1)<<(value%64)
	if *word&bit == 0 {
		*word |= bit
		r.waiting++
	}
}

// A sweep goes up and down the queued values of a row, as a lift does. A counter so passes all
// that it has gathered through its whole range at once, where a queue would go step by step.
type sweep struct {
	at   int32
	down bool
}

// dequeue takes the next queued value of a sweep. There must be one.
func (r *row) dequeue(s *sweep) int32 {
	for {
		word, offset := s.at/64, s.at%64
		above, below := r.queued[word]>>offset, r.queued[word]<<(63-offset)
		switch {
		case !s.down && above != 0:
			return r.take(s, s.at+int32(bits.TrailingZeros64(above)))
		case s.down && below != 0:
			return r.take(s, s.at-int32(bits.LeadingZeros64(below)))
		case !s.down && int(word)+1 < len(r.queued):
			s.at = 64 * (word + 1)
		case s.down && word > 0:
			s.at = 64*word - 1
		default:
			s.down = !s.down
		}
	}
}

func (r *row) take(s *sweep, value int32) int32 {
	r.queued[value/64] &^= 1 << (value % 64)
	r.waiting--
	s.at = value
	return value
}

// finish makes a node of a variable's row, and empties that.
func (f *Forest) finish(variable int, floor int) Node {
	r, base := &f.rows[variable], len(f.stack)
	if len(r.to) <= 16*len(r.used) {
		for value, to := range r.to {
			f.push(int32(value), to)
		}
	} else {
		slices.Sort(r.used)
		for _, value := range r.used {
			f.push(value, r.to[value])
		}
	}
	r.clear()
	return f.pop(Now(variable), base, floor)
}

func (r *row) clear() {
	for _, value := range r.used {
		r.to[value], r.queued[value/64] = False, 0
	}
	r.used, r.waiting = r.used[:0], 0
}
