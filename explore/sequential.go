package explore

// Sharing a batch out costs more than it gains while the visited set fits in a
// core's cache and a successor is a few table look-ups. Then one goroutine
// stores each successor as it finds it, which gives the same order.

import (
	"math/bits"

	"bfdverify/internal/support/pages"
)

const (
	// A product of crisp deterministic automata is searched alone up to this
	// many pairs, or for good once it has a direct index.
	sequentialPairs = 1 << 17
	// Keys of at most directBits bits index the slots themselves, once there is
	// a pair for every directSlots slots.
	directBits  = 24
	directSlots = 512
)

// prefersSequential reports whether the open pairs should be expanded alone.
func (s *search) prefersSequential() bool {
	return s.visited.direct || s.opened-s.expanded <= s.grain()/2 || s.keyBits > 0 && s.Len() < sequentialPairs
}

// goDirect moves to a direct index if that pays and fits.
func (s *search) goDirect() {
	v, size := &s.visited, 1<<min(s.keyBits, bits.UintSize-2)
	if v.direct || s.keyBits == 0 || s.keyBits > directBits || size > directSlots*s.Len() ||
		s.account.Use(s.Len(), s.size()+4*int64(size)) != nil {
		return
	}
	*v = visited{slots: pages.Huge[uint32](size), direct: true}
	for pair := s.firstIndexed; pair < s.Len(); pair++ {
		v.slots[s.keys.at(pair)[0]] = uint32(pair + 1)
	}
}

func (s *search) expandSequential(skip func(pair int) bool) error {
	s.goDirect()
	if s.visited.direct && s.model.Composed && s.opts.Prune && s.model.Events() <= 64 {
		s.expandDirect(skip)
		return nil
	}
	c := s.pooledCursor()
	events := s.model.Events()
	defer s.cursors.Put(c)
	for pair := s.expanded; pair < s.opened; pair++ {
		if skip != nil && skip(pair) {
			continue
		}
		if err := s.reserve(events, 0); err != nil {
			return err
		}
		c.load(pair)
		key := c.scratchKey()
		earliest := noSlot
		for event := c.possible(0); event < events; event = c.possible(event + 1) {
			stepped := c.step(key, event)
			if len(c.missing) > 0 {
				if err := s.serve(c.missing); err != nil {
					return err
				}
				c.missing = nil
				c.load(pair)
				key = c.scratchKey()
				stepped = c.step(key, event)
			}
			if !stepped {
				event = c.Kept(event+1) - 1
				continue
			}
			slot, tag := s.slotOf(key)
			if *slot != 0 {
				earliest = min(earliest, *slot^tag-1)
			} else {
				s.store(key, pair)
				*slot = tag | uint32(s.Len())
			}
			if s.specGuides != nil {
				event = c.lastAlike(event)
			}
		}
		s.remember(pair, earliest)
	}
	return nil
}

// expandDirect is expandSequential without the cursor, for a direct index where every
// factor prunes and knows its disabled events. No step can lack a clipping.
func (s *search) expandDirect(skip func(pair int) bool) {
	factors := s.factors
	slots := s.visited.slots
	all := ^uint64(0) >> (64 - s.model.Events())
	for pair := s.expanded; pair < s.opened; pair++ {
		if skip != nil && skip(pair) {
			continue
		}
		key := uint32(s.keys.at(pair)[0])
		possible := all
		earliest := noSlot
		for i := range factors {
			possible &^= factors[i].disabledEvents[factors[i].GetNarrow(key)]
		}
		for ; possible != 0; possible &= possible - 1 {
			next := key
			for _, m := range s.moves[bits.TrailingZeros64(possible)] {
				f := &factors[m.factor]
				id := f.GetNarrow(key)
				next ^= (id ^ f.next[int(id)*f.events+int(m.local)]) << (f.Shift & 31)
			}
			earliest = min(earliest, slots[next]-1)
			if slots[next] == 0 {
				s.store([]uint64{uint64(next)}, pair)
				slots[next] = uint32(s.Len())
			}
		}
		s.remember(pair, earliest)
	}
}

// remember keeps a pair's earliest successor, or noSlot, for the sweep.
func (s *search) remember(pair int, earliest uint32) {
	if s.opts.Coreach {
		s.scratch.extend(pair + 1 - s.scratch.n)
		s.scratch.at(pair)[0] = earliest + 1
	}
}

func (s *search) store(key []uint64, parent int) {
	s.keys.extend(1)
	for i, stored := 0, s.keys.at(s.Len()-1); i < len(key); i++ {
		stored[i] = key[i]
	}
	if s.opts.Trace {
		s.parents.extend(s.Len() - s.parents.n)
		s.parents.at(s.Len() - 1)[0] = uint32(parent)
	}
}
