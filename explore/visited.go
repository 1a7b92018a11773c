package explore

// The visited set. Pairs are stored once, in the order in which they are found, and an
// index on their xxHash finds them again. Only equal keys count as one pair, so a
// collision of hashes loses nothing.

import (
	"math/bits"
	"sync/atomic"

	"github.com/cespare/xxhash/v2"

	"bfdverify/internal/support/intern"
	"bfdverify/internal/support/pages"
)

// visited is an open-addressed index of the keys, shared by all workers. A slot
// holds 1 + a pair's number and, in the bits that leaves, a tag from the hash.
// The tag only saves comparisons: the full key decides.
//
// While a batch claims slots, numbers from Len up stand for its candidates.
// Among equal candidates the first wins, whichever worker came first.
type visited struct {
	slots []uint32
	ids   uint32 // the mask of the number in a slot
	// direct says that a key is its slot's position, and there are no tags.
	direct bool
}

// hash is a variable so that a test can make every key collide.
var hash = xxhash.Sum64

func hashKey(key []uint64) uint64 { return hash(intern.Bytes(key)) }

func (v *visited) home(h uint64) uint32  { return uint32(h) & uint32(len(v.slots)-1) }
func (v *visited) after(i uint32) uint32 { return (i + 1) & uint32(len(v.slots)-1) }
func (v *visited) tag(h uint64) uint32   { return uint32(h>>32) &^ v.ids }

func equal(a, b []uint64) bool {
	for i, w := range a {
		if w != b[i] {
			return false
		}
	}
	return true
}

// slotOf returns the slot that holds a key or is free for it, and its tag.
func (s *search) slotOf(key []uint64) (slot *uint32, tag uint32) {
	if s.visited.direct {
		return &s.visited.slots[key[0]], 0
	}
	v := &s.visited
	h := hashKey(key)
	i := v.home(h)
	tag = v.tag(h)
	for v.slots[i] != 0 && (v.slots[i]&^v.ids != tag || !equal(key, s.keys.at(int(v.slots[i]&v.ids-1)))) {
		i = v.after(i)
	}
	return &v.slots[i], tag
}

// find returns the number of a stored key, or -1.
func (s *search) find(key []uint64) int {
	slot, tag := s.slotOf(key)
	if *slot != 0 {
		return int(*slot^tag) - 1
	}
	return -1
}

// reserve makes room in the index for n more keys, and for candidates numbered
// below span.
func (s *search) reserve(n, span int) error {
	need := s.Len() + n
	if need > s.keys.room {
		err := s.expect(8 * s.keys.width * (roomFor(need) - s.keys.room))
		if err != nil {
			return err
		}
	}
	if s.visited.direct || need <= len(s.visited.slots)/4*3 && s.Len()+span < int(s.visited.ids) {
		return nil
	}
	size := 1 << bits.Len(uint(need+need/2+16))
	if size < 1<<20 { // small tables grow faster, to rehash less
		size *= 2
	}
	if err := s.account.Use(s.Len(), s.size()+4*int64(size)); err != nil {
		return err
	}
	pages.Discard(s.visited.slots)
	s.visited = visited{slots: pages.Huge[uint32](size), ids: uint32(1<<min(bits.Len(uint(size+span)), 32) - 1)}
	return s.reindex()
}

// reindex enters all stored keys into an empty index.
func (s *search) reindex() error {
	v := &s.visited
	return s.eachRange(s.firstIndexed, s.Len(), rewriteGrain, func(_, lo, hi int) {
		var hashes [groupSize]uint64
		var homes [groupSize]uint32
		for ; lo < hi; lo += len(hashes) {
			group := hashes[:min(len(hashes), hi-lo)]
			for j := range group {
				group[j] = hashKey(s.keys.at(lo + j))
				homes[j] = v.home(group[j])
			}
			prefetchWrite(v.slots, homes[:len(group)])
			v.touch(group)
			for j, h := range group {
				i := v.home(h)
				for atomic.LoadUint32(&v.slots[i]) != 0 || !atomic.CompareAndSwapUint32(&v.slots[i], 0, v.tag(h)|uint32(lo+j+1)) {
					i = v.after(i)
				}
			}
		}
	})
}

// touch loads the home slots in a loop without branches, so that their cache
// misses overlap.
func (v *visited) touch(hashes []uint64) {
	for _, h := range hashes {
		atomic.LoadUint32(&v.slots[v.home(h)])
	}
}

// claim enters candidate c unless an equal key is stored or is an earlier
// candidate, and returns its slot. Otherwise it returns the number of the stored pair, or
// noSlot for a candidate.
func (s *search) claim(c int, h uint64) (at uint32, won bool) {
	v := &s.visited
	b := &s.batch
	base := s.Len()
	key := b.key(c)
	tag := v.tag(h)
	mine := tag | uint32(base+c+1)
	for i := v.home(h); ; {
		held := atomic.LoadUint32(&v.slots[i])
		other := int(held&v.ids) - 1
		switch {
		case held == 0:
			if atomic.CompareAndSwapUint32(&v.slots[i], 0, mine) {
				return i, true
			}
		case held&^v.ids != tag:
			i = v.after(i)
		case other < base:
			if equal(key, s.keys.at(other)) {
				return uint32(other), false
			}
			i = v.after(i)
		case !equal(key, b.key(other-base)):
			i = v.after(i)
		case other-base < c:
			return noSlot, false
		case atomic.CompareAndSwapUint32(&v.slots[i], held, mine):
			b.displaced[other-base] = true
			b.chunks[(other-base)/b.chunkSpan].displaced.Add(1)
			return i, true
		}
	}
}
