package explore

import (
	"slices"
	"sync"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/pairs"
	"bfdverify/internal/limit/budget"
)

// A search implements [pairs.Search], where its exported methods are described.
type search struct {
	model *automaton.Model
	meter *budget.Meter
	team  *budget.Team
	opts  pairs.Options

	factors   []factor // by lane, then the plants and then the specs
	parts     int      // factors in a lane
	moves     [][]move // by event, in the order of the factors
	specMoves [][]move
	settles   bool // a successor may need pruning or clipping

	// The guides of G, and those of R with and without pruning.
	plantGuides, pruningGuides, specGuides []guide

	keys    arena[uint64]
	parents arena[uint32]
	// scratch is for Blocking. Until then it holds 1 + each pair's earliest
	// successor among those stored before it was expanded, or 0.
	scratch      arena[uint32]
	graph        *graph // for Blocking, or nil
	visited      visited
	keyBits      int // see keyBits
	firstIndexed int // 1 if the root is split off
	account      budget.Account
	fixed        int64 // the bytes that do not grow with the pairs
	cursors      sync.Pool

	expanded, opened, levelEnd int
	batch                      batch
}

// Start begins the search for the engines of this module. Its parameters have
// internal types, so other programs use [Count] and [Pairs].
func Start(m *automaton.Model, meter *budget.Meter, opts pairs.Options) (pairs.Search, error) {
	s, err := newSearch(m, meter, opts)
	if err != nil {
		return nil, err
	}
	return s, nil
}

func newSearch(m *automaton.Model, meter *budget.Meter, opts pairs.Options) (*search, error) {
	parts := slices.Concat(m.Plants, m.Specs)
	factors, err := budget.Make[factor](meter, "a copy of each automaton for each lane", m.Lanes*len(parts))
	if err != nil {
		return nil, err
	}
	s := &search{
		model: m, meter: meter, team: meter.NewTeam(), opts: opts, account: meter.Open(),
		factors: factors, parts: len(parts),
		moves: make([][]move, m.Events()), specMoves: make([][]move, m.Events()),
		settles: opts.Prune || len(m.Plants) > 1 || len(m.Factors()) > 1,
		parents: arena[uint32]{width: 1}, scratch: arena[uint32]{width: 1},
	}
	err = s.chargeLanes(parts)
	if err != nil {
		s.factors = nil
		s.Close()
		return nil, err
	}
	for i := range s.factors {
		f, part := &s.factors[i], i%len(parts)
		f.init(s, parts[part], i/len(parts), part < len(m.Plants))
		if err := f.settleAccount(); err != nil {
			s.factors = s.factors[:i+1]
			s.Close()
			return nil, err
		}
		s.addGuide(i)
		for local, e := range parts[part].Alphabet {
			s.moves[e] = append(s.moves[e], move{int32(i), int32(local)})
			if !f.inG {
				s.specMoves[e] = append(s.specMoves[e], move{int32(i), int32(local)})
			}
		}
	}
	if err := s.addRoot(); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// chargeLanes pays for the moves and for a few cursors, before they are made.
func (s *search) chargeLanes(parts []*automaton.Automaton) error {
	const perMove, perFactor = 2 * 2 * 8, 4 * 24 // a move is in two lists, which have room to grow
	perLane := perFactor * int64(len(parts))
	for _, a := range parts {
		perLane += perMove * int64(len(a.Alphabet))
	}
	bytes := perLane * int64(s.model.Lanes)
	if bytes < slack {
		return nil
	}
	s.fixed = bytes
	return s.account.Use(0, s.fixed)
}

// slack is how much a search may take before it is charged for it, which spares a small one the time.
const slack = 256 << 10

func (s *search) addRoot() error {
	c := s.newCursor() // a new cursor is at the initial vectors
	top := s.model.Top()
	ids := make([]uint32, len(s.factors))
	for lane := range s.model.Lanes {
		r := c.computed(lane)
		if s.opts.SplitRoot && s.model.EpsilonOne && r != allAt(top) {
			s.firstIndexed = 1
		}
		for i := lane * s.parts; i < (lane+1)*s.parts; i++ {
			f, height := &s.factors[i], r.Spec
			if f.inG {
				height = r.Plant
			}
			if f.info[0].height > height {
				ids[i] = f.addClip(clipping{uint32(i), 0, height})
			}
		}
	}
	s.keys = arena[uint64]{width: layOut(s.factors)}
	s.keys.extend(1)
	s.keyBits = keyBits(s.factors)
	for i, id := range ids {
		s.factors[i].Flip(s.keys.at(0), id)
	}
	return s.reserve(0, 0)
}

func (s *search) Close() {
	for i := range s.factors {
		s.factors[i].account.Close()
	}
	s.account.Close()
	s.team.Close()
}

func (s *search) OnKernels() bool {
	for i := range s.factors {
		stepper := s.factors[i].stepper
		if stepper != nil && stepper.onKernels() {
			return true
		}
	}
	return false
}

func (s *search) Len() int { return s.keys.n }

func (s *search) Expanded() int { return s.expanded }

func (s *search) size() int64 {
	return s.fixed + int64(8*s.keys.room*s.keys.width+4*(s.parents.n+s.scratch.n)+4*len(s.visited.slots)) + s.batch.size()
}

// expect pays for bytes that are about to be allocated, and that size will count from then on.
func (s *search) expect(bytes int) error {
	if bytes < slack {
		return nil
	}
	return s.account.Use(s.Len(), s.size()+int64(bytes))
}

func (s *search) RepeatsRoot(pair int) bool {
	return pair > 0 && equal(s.keys.at(0), s.keys.at(pair))
}

// Parent returns the pair of the first string of a pair without its last event.
// It needs [pairs.Options.Trace].
func (s *search) Parent(pair int) int { return int(s.parents.at(pair)[0]) }

func (s *search) String(pair int) []int32 {
	c := s.pooledCursor()
	defer s.cursors.Put(c)
	key := make([]uint64, s.keys.width)
	events := []int32{}
	for ; pair != 0; pair = c.pair {
		c.load(s.Parent(pair))
		event := 0
		for !c.step(key, event) || !equal(key, s.keys.at(pair)) {
			event = c.Kept(c.lastAlike(event) + 1)
		}
		events = append(events, int32(event))
	}
	slices.Reverse(events)
	return events
}

func (s *search) pooledCursor() *cursor {
	c, ok := s.cursors.Get().(*cursor)
	if ok {
		return c
	}
	return s.newCursor()
}

// rewriteGrain is how many keys a worker rewrites or indexes at a time.
const rewriteGrain = 4096

func (s *search) Walk(v pairs.Visitor) error {
	for s.expanded < s.Len() {
		if err := s.walkBatch(v); err != nil {
			return err
		}
		if v.MaxPairs > 0 && s.Len() > v.MaxPairs {
			return pairs.ErrEnough
		}
	}
	return nil
}

func (s *search) walkBatch(v pairs.Visitor) error {
	lo, hi, err := s.open()
	if err == nil && v.Opened != nil {
		err = v.Opened(lo, hi)
	}
	if err == nil {
		err = s.expand(v.Skip)
	}
	if err != nil || v.Expanded == nil {
		return err
	}
	c := s.pooledCursor()
	defer s.cursors.Put(c)
	for pair := lo; pair < hi && err == nil; pair++ {
		c.load(pair)
		err = v.Expanded(pair, c)
	}
	return err
}
