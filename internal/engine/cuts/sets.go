package cuts

import (
	"math/bits"
	"slices"

	"bfdverify/internal/support/array"
	"bfdverify/internal/support/intern"
)

// A set is a set of states of right: the state itself if it has one member,
// and otherwise the number of states plus its number in the table.
type set = int32

// sets interns the sets of one cut and remembers their successors.
type sets struct {
	*cutProblem
	table intern.Table // sorted members
	info  []setInfo
	empty set
	// A set's successors are in a row of next for a small alphabet, else in memo.
	next []set // 1 + the successor, or 0
	memo pairMap

	rows  successorRows
	words wordSets // if they are used, the table and the rows are not

	bits    []uint64 // scratch, all zero between calls
	members []int32
	one     [1]int32
	work    int
}

type setInfo struct {
	signature uint64 // a bit for each member, modulo 64
	listed    int32  // where the members of a word end, or 0
	marked    bool
	universal bool // some member is
}

const smallAlphabet = 256

func (s *sets) reset(v *cutProblem) {
	s.cutProblem = v
	s.info = s.info[:0]
	s.next = s.next[:0]
	s.work = 0
	s.table.Reset()
	s.memo.reset()
	s.rows.reset(v)
	s.bits = array.Zeroed(s.bits, (v.right.States()+63)/64)
	s.members = s.members[:0]
	s.words.reset(v)
	s.empty = set(v.right.States())
	s.table.Add(nil)
	s.add(setInfo{})
}

func (s *sets) size() int64 {
	return s.rows.size() + s.words.size() + s.table.Size() + s.memo.size() + int64(16*cap(s.info)+4*cap(s.next))
}

func (s *sets) single(id set) bool { return int(id) < s.right.States() }

// list returns the members in ascending order, valid until the next call.
func (s *sets) list(id set) []int32 {
	if s.single(id) {
		s.one[0] = id
		return s.one[:]
	}
	if s.words.used {
		return s.listWord(id)
	}
	return intern.Words[int32](s.table.Key(uint32(int(id) - s.right.States())))
}

func (s *sets) about(id set) setInfo {
	if s.single(id) {
		return setInfo{signature: 1 << (id & 63), marked: s.inRight.keeps(s.right.Marked[id]), universal: s.isUniversal(id)}
	}
	return s.info[int(id)-s.right.States()]
}

func has(set []uint64, q int32) bool { return set[q>>6]>>(q&63)&1 != 0 }

func (s *sets) insert(q int32) {
	if !has(s.bits, q) {
		s.bits[q>>6] |= 1 << (q & 63)
		s.members = append(s.members, q)
	}
}

// intern returns the set of the states inserted since the last call.
func (s *sets) intern() set {
	members := s.members
	s.members = s.members[:0]
	switch {
	case len(members) == 1:
		s.bits[members[0]>>6] = 0
		return members[0]
	case len(members) == 0:
		return s.empty
	case s.words.used:
		word := s.bits[0]
		s.bits[0] = 0
		return s.ofWord(word)
	case len(s.bits) > 8*len(members):
		slices.Sort(members)
		for _, q := range members {
			s.bits[q>>6] = 0
		}
	default:
		members = members[:0]
		for i, word := range s.bits {
			s.bits[i] = 0
			for ; word != 0; word &= word - 1 {
				members = append(members, int32(i<<6|bits.TrailingZeros64(word)))
			}
		}
	}
	id, added := s.table.Add(intern.Bytes(members))
	if added {
		var info setInfo
		for _, q := range members {
			info.signature |= 1 << (q & 63)
			info.marked = info.marked || s.inRight.keeps(s.right.Marked[q])
			info.universal = info.universal || s.isUniversal(q)
		}
		s.add(info)
	}
	return set(int(id) + s.right.States())
}

// add makes room for the next set.
func (s *sets) add(info setInfo) {
	s.info = append(array.Grow(s.info, 1), info)
	if s.events <= smallAlphabet {
		s.next = array.Grow(s.next, s.events)[:len(s.next)+s.events]
		clear(s.next[len(s.next)-s.events:])
	}
}

func (s *sets) initial() set {
	for _, q := range s.rightRoots {
		if s.entersRight(s.right.Initial[q], q) {
			s.insert(q)
		}
	}
	return s.intern()
}

// after returns the successor of a set on an event.
func (s *sets) after(id set, event int32) set {
	if s.single(id) {
		return s.compute(id, event)
	}
	if s.events <= smallAlphabet {
		i := (int(id)-s.right.States())*s.events + int(event)
		if s.next[i] == 0 {
			to := s.compute(id, event)
			s.next[i] = to + 1
		}
		return s.next[i] - 1
	}
	slot := s.memo.slot(pairOf(id, event))
	if slot.used {
		return slot.value
	}
	to, _ := s.memo.add(pairOf(id, event), s.compute(id, event))
	return to
}

func (s *sets) compute(id set, event int32) set {
	if s.words.used && !s.single(id) {
		return s.computeByWords(id, event)
	}
	if s.rows.worthwhile && !s.single(id) {
		return s.computeByRows(id, event)
	}
	for _, q := range s.list(id) {
		lo, hi := s.span(q, event)
		s.work += 1 + int(hi-lo)
		for _, arc := range s.right.Arcs[lo:hi] {
			if s.entersRight(arc.Degree, arc.To) {
				s.insert(arc.To)
			}
		}
	}
	return s.intern()
}
