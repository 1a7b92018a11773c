// Package intern numbers byte strings densely, in a pointer-free arena.
package intern

import (
	"bytes"
	"unsafe"

	"github.com/cespare/xxhash/v2"

	"bfdverify/internal/support/array"
)

// A Table gives the numbers 0, 1, 2, ... to distinct keys. A hash picks the
// slot and the full key decides. The zero Table is empty.
type Table struct {
	data  []byte
	ends  []int
	slots []uint64 // the hash's high half, then 1 + the key's number
}

// Len returns the number of keys.
func (t *Table) Len() int { return len(t.ends) }

// Size returns the bytes that the table holds, or is about to.
func (t *Table) Size() int64 {
	return int64(array.Room(t.data) + 8*array.Room(t.ends) + 8*cap(t.slots))
}

// Reset empties the table and keeps its memory.
func (t *Table) Reset() {
	t.data, t.ends, t.slots = t.data[:0], t.ends[:0], t.slots[:0]
}

// Key returns the key with a number. It stays valid until Reset.
func (t *Table) Key(id uint32) []byte {
	start := 0
	if id > 0 {
		start = t.ends[id-1]
	}
	return t.data[start:t.ends[id]]
}

// Keys returns all keys end to end, in the order of their numbers.
func (t *Table) Keys() []byte { return t.data }

// Add returns the number of key, and whether it is new.
func (t *Table) Add(key []byte) (id uint32, added bool) {
	if 2*len(t.ends) >= len(t.slots) {
		t.grow()
	}
	tag, mask := xxhash.Sum64(key)>>32, uint64(len(t.slots)-1)
	for i := tag & mask; ; i = (i + 1) & mask {
		switch slot := t.slots[i]; {
		case slot == 0:
			t.data = append(array.Grow(t.data, len(key)), key...)
			t.ends = append(array.Grow(t.ends, 1), len(t.data))
			t.slots[i] = tag<<32 | uint64(len(t.ends))
			return uint32(len(t.ends) - 1), true
		case slot>>32 == tag && bytes.Equal(t.Key(uint32(slot)-1), key):
			return uint32(slot) - 1, false
		}
	}
}

func (t *Table) grow() {
	const initial = 64
	old := t.slots
	if len(old) == 0 && cap(old) >= initial {
		t.slots = old[:initial]
		clear(t.slots)
		return
	}
	t.slots = make([]uint64, max(initial, 2*len(old)))
	mask := uint64(len(t.slots) - 1)
	for _, slot := range old {
		if slot != 0 {
			i := slot >> 32 & mask
			for t.slots[i] != 0 {
				i = (i + 1) & mask
			}
			t.slots[i] = slot
		}
	}
}

// A Word is a number that keys are made of.
type Word interface {
	uint8 | uint16 | uint32 | int32 | uint64
}

// Bytes returns the memory of s, as a key.
func Bytes[T Word](s []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*int(unsafe.Sizeof(T(0))))
}

// Words undoes [Bytes] for a key of a table whose keys all hold one type.
func Words[T Word](key []byte) []T {
	if len(key) == 0 {
		return nil
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&key[0])), len(key)/int(unsafe.Sizeof(T(0))))
}
