package cuts

import "bfdverify/internal/support/array"

// A pairMap maps 64-bit keys to numbers. Unlike a built-in map it empties in
// constant time, and tiny models fill and empty it millions of times.
type pairMap struct {
	slots []pairSlot
	spare []pairSlot // a small table that was outgrown, for the next growth
	n     int
}

// maxSpare is the number of slots above which an outgrown table is dropped.
const maxSpare = 1 << 10

type pairSlot struct {
	key   uint64
	value int32
	used  bool
}

func pairOf(a, b int32) uint64 { return uint64(uint32(a))<<32 | uint64(uint32(b)) }

func mix(x uint64) uint64 {
	x = (x + 1) * 0x9e3779b97f4a7c15
	return (x ^ x>>32) * 0xd6e8feb86659fd93
}

func (m *pairMap) reset() {
	m.slots = array.Zeroed(m.slots, 64)
	m.n = 0
}

func (m *pairMap) size() int64 { return 16 * int64(len(m.slots)) }

func (m *pairMap) slot(key uint64) *pairSlot {
	mask := uint64(len(m.slots) - 1)
	i := mix(key) >> 32 & mask
	for m.slots[i].used && m.slots[i].key != key {
		i = (i + 1) & mask
	}
	return &m.slots[i]
}

func (m *pairMap) has(key uint64) bool { return m.slot(key).used }

// add gives a key the value unless it has one, and returns the value it has.
func (m *pairMap) add(key uint64, value int32) (_ int32, added bool) {
	s := m.slot(key)
	if s.used {
		return s.value, false
	}
	*s = pairSlot{key, value, true}
	m.n++
	if 2*m.n > len(m.slots) {
		m.grow()
	}
	return value, true
}

func (m *pairMap) grow() {
	old := m.slots
	m.slots = array.Zeroed(m.spare, 2*len(old))
	m.spare = nil
	for _, s := range old {
		if s.used {
			*m.slot(s.key) = s
		}
	}
	if cap(old) <= maxSpare {
		m.spare = old
	}
}
