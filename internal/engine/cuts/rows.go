package cuts

// Where right branches much, the successors of a state on an event are kept as a row of bits, from
// the first time that a set needs them. The successor of a set is then the union of a few words
// for each member, and the arcs are filtered once for the cut and not once for each set.

import (
	"math/bits"

	"bfdverify/internal/engine"
	"bfdverify/internal/support/array"
)

type successorRows struct {
	worthwhile bool
	at         []int32 // by state and event: 1 + where the row starts, or 0. It is empty until a row is needed.
	words      []uint64
}

func (r *successorRows) reset(v *cutProblem) {
	const leastGain = 2 // arcs for each word
	words := (v.right.States() + 63) / 64
	r.worthwhile = len(v.first) > 0 && v.arcs() >= engine.Tuning.LargeArcs/16 && len(v.right.Arcs) >= leastGain*words*v.right.States()*len(v.right.Alphabet)
	r.at, r.words = r.at[:0], r.words[:0]
}

func (r *successorRows) size() int64 { return int64(4*cap(r.at) + 8*cap(r.words)) }

// row returns the successors of a state on an event.
func (s *sets) row(q, event int32) []uint64 {
	r, width := &s.rows, len(s.bits)
	at := &r.at[int(q)*s.events+int(event)]
	if *at == 0 {
		start := len(r.words)
		*at = int32(start + 1)
		r.words = array.Grow(r.words, width)[:start+width]
		s.fillRow(r.words[start:], q, event)
	}
	return r.words[*at-1:][:width]
}

func (s *sets) fillRow(row []uint64, q, event int32) {
	clear(row)
	lo, hi := s.span(q, event)
	s.work += int(hi - lo)
	for _, arc := range s.right.Arcs[lo:hi] {
		if s.entersRight(arc.Degree, arc.To) {
			row[arc.To>>6] |= 1 << (arc.To & 63)
		}
	}
}

func (s *sets) computeByRows(id set, event int32) set {
	if len(s.rows.at) == 0 {
		s.rows.at = array.Zeroed(s.rows.at, len(s.first))
	}
	union := s.bits
	for _, q := range s.list(id) {
		s.work += 1 + len(union)/2
		for i, word := range s.row(q, event) {
			union[i] |= word
		}
	}
	for i, word := range union {
		for ; word != 0; word &= word - 1 {
			s.members = append(s.members, int32(i<<6|bits.TrailingZeros64(word)))
		}
	}
	s.work += len(s.members)
	return s.intern()
}
