package text

import "hash/maphash"

// A Table numbers distinct strings from 0. Unlike a map, it is emptied in
// constant time and keeps its memory, so a reader can reuse one for millions of
// small files. Call Reset before the first use.
type Table struct {
	keys  []string
	slots []slot // open addressing; the length is a power of two
	seed  maphash.Seed
}

type slot struct {
	hash uint32
	next int32 // 1 + a position in keys, or 0 if the slot is free
}

const minSlots = 32

// Reset empties the table.
func (t *Table) Reset() {
	if t.slots == nil {
		t.slots, t.seed = make([]slot, minSlots), maphash.MakeSeed()
	}
	t.keys, t.slots = t.keys[:0], t.slots[:minSlots]
	clear(t.slots)
}

// Keys returns the strings by number. It is valid until the table changes.
func (t *Table) Keys() []string { return t.keys }

// Len returns the number of strings.
func (t *Table) Len() int { return len(t.keys) }

// Find returns the number of key, or -1.
func (t *Table) Find(key string) int32 {
	return t.probe(key, uint32(maphash.String(t.seed, key))).next - 1
}

// Add returns the number of key, and whether it is new.
func (t *Table) Add(key string) (id int32, added bool) {
	hash := uint32(maphash.String(t.seed, key))
	s := t.probe(key, hash)
	if s.next != 0 {
		return s.next - 1, false
	}
	t.keys = append(t.keys, key)
	*s = slot{hash, int32(len(t.keys))}
	if 2*len(t.keys) > len(t.slots) {
		t.grow()
	}
	return int32(len(t.keys) - 1), true
}

// probe returns the slot that holds key, or the free one where it belongs.
func (t *Table) probe(key string, hash uint32) *slot {
	mask := uint32(len(t.slots) - 1)
	for i := hash; ; i++ {
		if s := &t.slots[i&mask]; s.next == 0 || s.hash == hash && t.keys[s.next-1] == key {
			return s
		}
	}
}

// grow doubles the slots, keeping a copy of the old ones behind the new.
func (t *Table) grow() {
	n := len(t.slots)
	old := t.slots
	if cap(old) >= 3*n {
		old = append(t.slots[2*n:2*n], old...)
		t.slots = t.slots[:2*n]
		clear(t.slots)
	} else {
		t.slots = make([]slot, 2*n, 3*n)
	}
	mask := uint32(2*n - 1)
	for _, s := range old {
		if s.next == 0 {
			continue
		}
		i := s.hash
		for t.slots[i&mask].next != 0 {
			i++
		}
		t.slots[i&mask] = s
	}
}
