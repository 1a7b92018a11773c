package explore

import (
	"math/bits"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/pairs"
)

// A move is a factor's part in an event.
type move struct {
	factor, local int32
}

// A cursor implements [pairs.Cursor], for one stored pair at a time. Each goroutine needs its own.
type cursor struct {
	s              *search
	pair           int
	key            []uint64
	at             []position // by factor
	disabledEvents uint64     // those of the first 64 events that are known to be pruned
	target         []uint64
	tops           []uint32 // by lane: the heights of G, then those of R
	missing        []clipping
	listed         map[clipping]bool // the later ones of those, once they are many
	_              [64]byte
}

// A position is a factor's vector in the cursor's pair.
type position struct {
	row int // where its successors start in the factor's next
	id  uint32
	automaton.Field
}

// newCursor returns a cursor at no pair.
func (s *search) newCursor() *cursor {
	// Spare capacity keeps the cursors of different workers on different cache lines.
	const pad = 16
	n, tops := len(s.factors), 2*s.model.Lanes
	return &cursor{s: s, at: make([]position, n, n+pad/4), tops: make([]uint32, tops, tops+pad)}
}

// load moves the cursor to a pair.
func (c *cursor) load(pair int) {
	c.pair = pair
	c.key = c.s.keys.at(pair)
	key, factors := c.key, c.s.factors
	at, disabledEvents := c.at[:len(factors)], uint64(0)
	for i := range factors {
		f := &factors[i]
		id := f.Get(key)
		at[i].id = id
		at[i].row = int(id) * f.stride
		at[i].Field = f.Field
		if int(id) < len(f.disabledEvents) {
			disabledEvents |= f.disabledEvents[id]
		}
	}
	c.disabledEvents = disabledEvents
}

// loadLane is load for [cursor.Ranks] of one lane alone.
func (c *cursor) loadLane(pair, lane int) {
	c.pair = pair
	c.key = c.s.keys.at(pair)
	for i := lane * c.s.parts; i < (lane+1)*c.s.parts; i++ {
		c.at[i].id = c.s.factors[i].Get(c.key)
	}
}

func allAt(rank uint32) pairs.Ranks {
	return pairs.Ranks{Plant: rank, PlantMarked: rank, Spec: rank, SpecMarked: rank}
}

func (c *cursor) Ranks(lane int) pairs.Ranks {
	if c.pair == 0 && c.s.model.EpsilonOne {
		return allAt(c.s.model.Top())
	}
	return c.computed(lane)
}

func (c *cursor) computed(lane int) pairs.Ranks {
	r := allAt(c.s.model.Top())
	for i := lane * c.s.parts; i < (lane+1)*c.s.parts; i++ {
		f := &c.s.factors[i]
		v := f.info[c.at[i].id]
		if f.inG {
			r.Plant, r.PlantMarked = min(r.Plant, v.height), min(r.PlantMarked, v.marked)
		}
		if f.inR {
			r.Spec, r.SpecMarked = min(r.Spec, v.height), min(r.SpecMarked, v.marked)
		}
	}
	return r
}

func (c *cursor) Restricts(event int) bool {
	for _, m := range c.s.specMoves[event] {
		if c.s.factors[m.factor].successor(&c.at[m.factor], m.local)&lower != 0 {
			return true
		}
	}
	return c.pair == 0
}

func (c *cursor) After(event, lane int) (plant, spec uint32) {
	// Vectors are clipped, so any factor of a side has that side's height.
	first := lane * c.s.parts
	height := func(i int) uint32 { return c.s.factors[i].info[c.at[i].id].height }
	plant, spec = height(first), height(first+c.s.parts-1)
	moves := c.s.moves[event]
	n := len(moves) / c.s.model.Lanes
	for _, m := range moves[lane*n:][:n] {
		f, h := &c.s.factors[m.factor], uint32(0)
		to := f.successor(&c.at[m.factor], m.local)
		if to != dead {
			h = f.info[to&^lower].height
		}
		if f.inG {
			plant = min(plant, h)
		}
		if f.inR {
			spec = min(spec, h)
		}
	}
	return plant, spec
}

// possible returns the first event from this one on that is not known to be
// pruned. It may be past the model's events.
func (c *cursor) possible(event int) int {
	if event >= 64 {
		return event
	}
	return event + bits.TrailingZeros64(^(c.disabledEvents >> event))
}

func (c *cursor) Next(event int) int {
	if c.disabledEvents>>event&1 != 0 {
		return -1
	}
	if c.s.specGuides != nil {
		event = c.stepped(event)
	}
	key := c.scratchKey()
	if !c.step(key, event) {
		return -1
	}
	return c.s.find(key)
}

func (c *cursor) scratchKey() []uint64 {
	if len(c.target) != len(c.key) {
		c.target = make([]uint64, len(c.key), len(c.key)+8)
	}
	return c.target
}

// step writes the key of a successor, or reports false if it is pruned. The key
// is wrong if the call adds to c.missing.
func (c *cursor) step(key []uint64, event int) bool {
	var (
		flags                     uint32
		factors, positions, moves = c.s.factors, c.at, c.s.moves[event]
		i                         int
	)
	for w, word := range c.key {
		for ; i < len(moves); i++ {
			m := moves[i]
			at := &positions[m.factor]
			if int(at.Word) != w {
				break
			}
			to := factors[m.factor].next[at.row+int(m.local)]
			if to >= elsewhere {
				if to == elsewhere {
					to = factors[m.factor].lookUp(at.id, m.local)
				}
				if to == dead {
					return false
				}
			}
			flags |= to
			word ^= uint64(at.id^to&^lower) << (at.Shift & 63)
		}
		key[w] = word
	}
	return flags&lower == 0 || !c.s.settles || c.settle(key)
}

// settle prunes or clips a key in which some vector has become lower.
func (c *cursor) settle(key []uint64) bool {
	s, lanes := c.s, c.s.model.Lanes
	plant, spec := c.tops[:lanes], c.tops[lanes:]
	for lane := range lanes {
		plant[lane], spec[lane] = s.model.Top(), s.model.Top()
	}
	for i := range s.factors {
		f := &s.factors[i]
		h := f.info[f.Get(key)].height
		if f.inG {
			plant[f.lane] = min(plant[f.lane], h)
		}
		if f.inR {
			spec[f.lane] = min(spec[f.lane], h)
		}
	}
	if s.opts.Prune && spec[lanes-1] == 0 {
		return false
	}
	for i := range s.factors {
		f := &s.factors[i]
		id := f.Get(key)
		top := spec[f.lane]
		if f.inG {
			top = plant[f.lane]
		}
		if f.info[id].height > top {
			want := clipping{uint32(i), id, top}
			to, ok := f.clips[want]
			if ok {
				f.Flip(key, id^to)
			} else {
				c.miss(want)
			}
		}
	}
	return true
}

// miss notes a clipping that a step has lacked. Every step may lack the same one of every
// factor, so a long list takes no more repeats.
func (c *cursor) miss(want clipping) {
	const long = 1 << 12
	if len(c.missing) < long {
		c.missing = append(c.missing, want)
		c.listed = nil
		return
	}
	if c.listed == nil {
		c.listed = map[clipping]bool{}
	}
	if !c.listed[want] {
		c.missing = append(c.missing, want)
		c.listed[want] = true
	}
}
