package explore

// The worker pool. The frontier is taken in batches, and the workers go through each
// batch in phases with a barrier between them: expand the factors, generate
// candidates, claim slots in the visited set, and commit the winners. Among equal
// candidates the first wins, so the pairs have one order for any number of workers.
//
// The workers are a [budget.Team], borrowed from those that -j allows the whole run.
// A large model thus gets the workers that the small ones beside it leave idle.

import (
	"sync/atomic"

	"bfdverify/internal/engine/pairs"
	"bfdverify/internal/support/array"
)

// The sizes of a batch and of a worker's piece of it, in candidates. They do
// not depend on the number of workers, so neither does the effect of a limit.
const (
	batchCandidates = 128 << 10
	chunkCandidates = 2 << 10
)

// groupSize is how many keys have their cache misses overlapped.
const groupSize = 256

// A batch holds the successors of the open pairs until they are stored. Each
// chunk of those pairs has a region of chunkSpan candidates.
type batch struct {
	width     int
	chunkSpan int
	chunks    []chunk
	keys      []uint64
	notes     []note
	displaced []bool
}

// A note goes with a candidate.
type note struct {
	parent, slot uint32
}

const noSlot = ^uint32(0)

type chunk struct {
	candidates, claimed int
	first               int // the number of the first pair that it stores
	displaced           atomic.Int32
	missing             []clipping
	_                   [8]byte // one cache line each
}

func (b *batch) key(c int) []uint64 { return b.keys[c*b.width:][:b.width] }

func (b *batch) size() int64 { return int64(8*cap(b.keys) + 8*cap(b.notes) + cap(b.displaced)) }

// grain returns how many pairs make a chunk.
func (s *search) grain() int { return max(1, chunkCandidates/max(1, s.model.Events())) }

// open takes the next batch of pairs, all with first strings of one length, and
// computes their factors' successors. There must be a pair left to expand.
func (s *search) open() (lo, hi int, err error) {
	if s.expanded == s.levelEnd {
		s.levelEnd = s.Len()
	}
	lo = s.expanded
	hi = min(s.levelEnd, lo+max(1, batchCandidates/max(1, s.model.Events())/((s.keys.width+3)/4)))
	open := func(i int) error {
		return s.factors[len(s.factors)-1-i].open(&s.keys, lo, hi) // the upper lanes and the specs tend to cost most
	}
	pending := 0
	for i := range s.factors {
		pending += len(s.factors[i].info) - s.factors[i].expanded
	}
	if min(pending, hi-lo) > 128 {
		err = s.team.Each(len(s.factors), open)
	} else {
		for i := 0; i < len(s.factors) && pending > 0 && err == nil; i++ {
			err = open(i)
		}
	}
	if err == nil {
		err = s.refit()
		s.opened = hi
	}
	return lo, hi, err
}

// eachRange calls job in parallel on the numbered pieces of [lo, hi).
func (s *search) eachRange(lo, hi, grain int, job func(piece, lo, hi int)) error {
	return s.team.Each((hi-lo+grain-1)/grain, func(i int) error {
		job(i, lo+i*grain, min(hi, lo+(i+1)*grain))
		return nil
	})
}

func (s *search) Visit(visit func(piece, pair int, c pairs.Cursor)) (pieces int, err error) {
	grain := max(s.grain(), (s.opened-s.expanded+pairs.MaxPieces-1)/pairs.MaxPieces)
	return (s.opened - s.expanded + grain - 1) / grain, s.eachRange(s.expanded, s.opened, grain, func(piece, lo, hi int) {
		c := s.pooledCursor()
		defer s.cursors.Put(c)
		for pair := lo; pair < hi; pair++ {
			c.load(pair)
			visit(piece, pair, c)
		}
	})
}

// expand stores the successors of the open pairs, except of those for which
// skip, if not nil, reports true. It calls skip in parallel.
func (s *search) expand(skip func(pair int) bool) error {
	expand := s.expandParallel
	if s.prefersSequential() {
		expand = s.expandSequential
	}
	if err := expand(skip); err != nil {
		return err
	}
	s.expanded = s.opened
	return s.account.Use(s.Len(), s.size())
}

func (s *search) expandParallel(skip func(pair int) bool) error {
	b := &s.batch
	for {
		if err := s.generate(skip); err != nil {
			return err
		}
		var missing []clipping
		for i := range b.chunks {
			missing = append(missing, b.chunks[i].missing...)
		}
		if len(missing) == 0 {
			break
		}
		if err := s.serve(missing); err != nil {
			return err
		}
	}
	candidates := 0
	for i := range b.chunks {
		candidates += b.chunks[i].candidates
	}
	if err := s.reserve(candidates, len(b.notes)); err != nil {
		return err
	}
	if s.opts.Coreach {
		s.scratch.extend(s.Len() - s.scratch.n)
	}
	if err := s.team.Each(len(b.chunks), s.claimChunk); err != nil {
		return err
	}
	n := s.Len()
	for i := range b.chunks {
		c := &b.chunks[i]
		c.first = n
		n = n + c.claimed - int(c.displaced.Load())
	}
	if s.opts.Trace {
		s.parents.extend(n - s.parents.n)
	}
	s.keys.extend(n - s.Len())
	return s.team.Each(len(b.chunks), s.commitChunk)
}

// generate fills the batch with candidates, and notes the clippings they lack.
func (s *search) generate(skip func(pair int) bool) error {
	b := &s.batch
	events := s.model.Events()
	grain := s.grain()
	span := (s.opened - s.expanded) * events
	if span*s.keys.width > cap(b.keys) {
		err := s.expect(8 * max(span*s.keys.width, 2*cap(b.keys)))
		if err != nil {
			return err
		}
	}
	b.width, b.chunkSpan = s.keys.width, grain*events
	b.chunks = array.Zeroed(b.chunks, (s.opened-s.expanded+grain-1)/grain)
	b.keys = array.Grow(b.keys[:0], span*b.width)[:span*b.width]
	b.notes = array.Grow(b.notes[:0], span)[:span]
	b.displaced = array.Grow(b.displaced[:0], span)[:span]
	return s.eachRange(s.expanded, s.opened, grain, func(piece, lo, hi int) {
		c := s.pooledCursor()
		defer s.cursors.Put(c)
		n := piece * b.chunkSpan
		for pair := lo; pair < hi; pair++ {
			if skip != nil && skip(pair) {
				continue
			}
			c.load(pair)
			for event := c.possible(0); event < events; event = c.possible(event + 1) {
				if !c.step(b.key(n), event) {
					event = c.Kept(event+1) - 1
					continue
				}
				b.notes[n].parent = uint32(pair)
				n++
				if s.specGuides != nil {
					event = c.lastAlike(event)
				}
			}
		}
		b.chunks[piece].candidates = n - piece*b.chunkSpan
		b.chunks[piece].missing, c.missing = c.missing, nil
	})
}

func (s *search) claimChunk(piece int) error {
	b, v := &s.batch, &s.visited
	var hashes [groupSize]uint64
	claimed := 0
	for lo, hi := piece*b.chunkSpan, piece*b.chunkSpan+b.chunks[piece].candidates; lo < hi; lo += len(hashes) {
		group := hashes[:min(len(hashes), hi-lo)]
		for j := range group {
			group[j] = hashKey(b.key(lo + j))
		}
		v.touch(group)
		s.touchKeys(group)
		for j, h := range group {
			at, won := s.claim(lo+j, h)
			note := &b.notes[lo+j]
			note.slot = noSlot
			if won {
				note.slot = at
				claimed++
			} else if s.opts.Coreach && at != noSlot {
				earliest := &s.scratch.at(int(note.parent))[0]
				*earliest = min(*earliest-1, at) + 1
			}
		}
	}
	b.chunks[piece].claimed = claimed
	return nil
}

// touchKeys is like [visited.touch] for the stored keys that the home slots
// point at. Where a home slot shows no such key, it is likely to be written.
func (s *search) touchKeys(hashes []uint64) {
	v := &s.visited
	stored := uint32(s.Len())
	var fresh [groupSize]uint32
	n := 0
	for _, h := range hashes {
		fresh[n%groupSize] = v.home(h)
		id := atomic.LoadUint32(&v.slots[v.home(h)]) ^ v.tag(h) - 1 // past all numbers if the tag differs
		if id >= stored {
			id, n = 0, n+1
		}
		atomic.LoadUint64(&s.keys.at(int(id))[0])
	}
	prefetchWrite(v.slots, fresh[:n])
}

func (s *search) commitChunk(piece int) error {
	b, v := &s.batch, &s.visited
	id, lo := b.chunks[piece].first, piece*b.chunkSpan
	var claimed [chunkCandidates]uint32
	slots := claimed[:0]
	for _, n := range b.notes[lo:][:b.chunks[piece].candidates] {
		if n.slot != noSlot {
			slots = append(slots, n.slot)
		}
	}
	prefetchWrite(v.slots, slots)
	for c := lo; c < lo+b.chunks[piece].candidates; c++ {
		n := b.notes[c]
		if n.slot == noSlot || b.displaced[c] {
			b.displaced[c] = false
			continue
		}
		for i, key := 0, s.keys.at(id); i < len(key); i++ {
			key[i] = b.keys[c*b.width+i]
		}
		if s.opts.Trace {
			s.parents.at(id)[0] = n.parent
		}
		id++
		v.slots[n.slot] = v.slots[n.slot]&^v.ids | uint32(id)
	}
	return nil
}
