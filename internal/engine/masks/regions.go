package masks

// A thousand triangles cut each other into a million cuts, of which few differ in anything that a search
// reads. So the cuts are not listed. A region of them is searched as one band, across lanes. If that has a
// witness, the region is split by one degree, into the cuts that keep it and those that drop it. The witness
// says which degrees are worth it: those that its string has used on the left side, and lacked on the right.

import (
	"math/bits"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
)

// A region is the cuts, in some neighbouring lanes, whose ranks are above low and at most high. It has one in its
// first lane and one in its last. Like the ranks of a degree, neither bound falls from a lane to the next.
type region struct {
	first     int
	low, high []uint32
	// fates and varying are those of the region that it is a part of, until it is entered.
	fates     []fate // by degree
	varying   []automaton.Degree
	questions []question // that may have a witness in it
}

// A fate says which cuts of a region keep a degree.
type fate uint8

const (
	droppedByAll fate = iota
	keptBySome
	keptByAll
)

// Search returns a witness in any cut, or nil if there is none. If the goal knows a witness, only
// a shorter one counts. Each call goes on where the last has ended. The effort is for each region, and
// as much again for each lane in all. An error is a limit.
func (s *Solver) Search(goal engine.Goal) (*engine.Witness, error) {
	w := s.newSweep(goal)
	last := w.end
	if goal.Effort > 0 && goal.Known == nil {
		last = s.Work() + goal.Effort*s.model.Lanes
	}
	if s.regions == nil {
		s.regions = []region{s.everywhere()}
	}
	for len(s.regions) > 0 && w.turn.bound > 0 {
		if goal.Effort > 0 {
			w.end = min(last, s.Work()+goal.Effort)
		}
		top := len(s.regions) - 1
		r := &s.regions[top]
		w.turn.band = s.enter(r)
		open, found, err := w.firstViolation(r.questions)
		r.questions = open
		switch {
		case len(open) == 0:
			s.regions = s.regions[:top]
		case err != nil || len(r.varying) == 0:
			return found, err
		default:
			pivot := s.model.Row(s.median(r, s.lacked(r, found)))[r.first:]
			dropping, keeping := r.part(pivot, r.high), r.part(r.low, pivot)
			s.regions = append(s.regions[:top], dropping, keeping)
		}
		s.regionBytes = int64(len(s.regions)+len(s.aside)) * int64(8*s.model.Lanes+5*s.model.Len())
	}
	return nil, nil
}

// Exclude takes the cuts that are above one row and at most another out of the search. Both must be rows of degrees.
// It reports whether some of them are where [Solver.Search] has stopped.
func (s *Solver) Exclude(low, high []uint32) (there bool) {
	high = slices.Clone(high)
	fd.Join(high, high, low) // so no cut is both under them and over them
	var rest []region
	for _, r := range s.regions {
		from, to := low[r.first:], high[r.first:]
		there = s.has(&r, from, to)
		if !there {
			rest = append(rest, r)
		}
		if there && s.has(&r, to, r.high) {
			rest = append(rest, r.part(to, r.high))
		}
		if there && s.has(&r, r.low, from) {
			rest = append(rest, r.part(r.low, from))
		}
	}
	s.regions = append(s.regions[:0], rest...)
	return there
}

// SetAside takes the region in which [Solver.Search] has met a limit out of the search.
func (s *Solver) SetAside() {
	top := len(s.regions) - 1
	s.regions, s.aside = s.regions[:top], append(s.aside, s.regions[top])
}

// IsAside reports whether a cut has been set aside.
func (s *Solver) IsAside(lane int, rank uint32) bool {
	return slices.ContainsFunc(s.aside, func(r region) bool {
		i := lane - r.first
		return 0 <= i && i < len(r.low) && r.low[i] < rank && rank <= r.high[i]
	})
}

// everywhere returns the region of all cuts. Only the degrees that some question reads get a fate. Each has made
// its matrices by now, in at least one direction.
func (s *Solver) everywhere() region {
	r := region{low: s.model.Row(automaton.Zero), high: s.model.Row(automaton.One), fates: make([]fate, s.model.Len()), questions: s.questions}
	for _, d := range s.model.Uncontrollable {
		r.fates[d] = keptBySome
	}
	for a := range s.sides {
		for q := range a.States() {
			r.fates[a.Initial[q]], r.fates[a.Marked[q]] = keptBySome, keptBySome
		}
		for _, arc := range a.Arcs {
			r.fates[arc.Degree] = keptBySome
		}
	}
	for d := range r.fates {
		if r.fates[d] == keptBySome {
			r.varying = append(r.varying, automaton.Degree(d))
		}
	}
	return r
}

// enter finds the fates in a region, and returns its band. Each of its cuts lies between the two of that.
// If no degree varies, they are all one.
func (s *Solver) enter(r *region) band {
	before := r.varying
	r.fates, r.varying = slices.Clone(r.fates), nil
	for _, d := range before {
		ranks := s.model.Row(d)[r.first:]
		switch {
		case !s.has(r, r.low, ranks):
			r.fates[d] = droppedByAll
		case !s.has(r, ranks, r.high):
			r.fates[d] = keptByAll
		default:
			r.varying = append(r.varying, d)
		}
	}
	s.entered++
	s.fates = r.fates
	b := band{cut{s.entered, keptBySome}, cut{s.entered, keptByAll}}
	if len(r.varying) == 0 {
		b.narrowest = b.widest
	}
	return b
}

// has reports whether a region has a cut that is above one row and at most another. They begin at its first lane.
func (s *Solver) has(r *region, low, high []uint32) bool {
	return s.hasInLanes(r, low, high, 0, len(r.low)-1)
}

// hasInLanes looks at some of the lanes. No row falls, so the first and the last can show that none has one.
func (s *Solver) hasInLanes(r *region, low, high []uint32, first, last int) bool {
	_ = s.work.Spend(1) // the ticker keeps a limit
	least := max(r.low[first], low[first])
	switch {
	case least >= min(r.high[last], high[last]):
		return false
	case least < min(r.high[first], high[first]):
		return true
	}
	middle := (first + last) / 2
	return s.hasInLanes(r, low, high, first, middle) || s.hasInLanes(r, low, high, middle+1, last)
}

// part returns the cuts of a region that are above one row and at most another. There must be some.
func (r *region) part(low, high []uint32) region {
	p := *r
	p.low, p.high = make([]uint32, len(r.low)), make([]uint32, len(r.low))
	first, past := len(r.low), 0
	for i := range r.low {
		p.low[i], p.high[i] = max(r.low[i], low[i]), min(r.high[i], high[i])
		if p.low[i] < p.high[i] {
			first, past = min(first, i), i+1
		}
	}
	p.first, p.low, p.high = r.first+first, p.low[first:past], p.high[first:past]
	return p
}

// lacked returns the varying degrees by which a witness leaves the states that every cut of a region has after the
// same events. This only steers the splits.
func (s *Solver) lacked(r *region, w *engine.Witness) (degrees []automaton.Degree) {
	events := w.String
	if w.Event != engine.NoEvent {
		events = append(slices.Clip(events), w.Event)
		degrees = append(degrees, s.model.Uncontrollable[w.Event])
	}
	var arcs []automaton.Arc
	// follow returns where every cut goes by the arcs, and notes the degrees of those that go elsewhere.
	follow := func() (states mask) {
		for _, arc := range arcs {
			if r.fates[arc.Degree] == keptByAll {
				states |= 1 << arc.To
			}
		}
		for _, arc := range arcs {
			if states>>arc.To&1 == 0 {
				degrees = append(degrees, arc.Degree)
			}
		}
		_ = s.work.Spend(len(arcs)) // the ticker keeps a limit
		arcs = arcs[:0]
		return states
	}
	for _, a := range s.automata {
		for q, d := range a.Initial {
			arcs = append(arcs, automaton.Arc{To: int32(q), Degree: d})
		}
		states := follow()
		for _, event := range events {
			if !slices.Contains(a.Alphabet, event) {
				continue
			}
			for ; states != 0; states &= states - 1 {
				arcs = append(arcs, a.On(int32(bits.TrailingZeros64(states)), event)...)
			}
			states = follow()
		}
		for ; states != 0; states &= states - 1 {
			degrees = append(degrees, a.Marked[bits.TrailingZeros64(states)])
		}
	}
	return slices.DeleteFunc(degrees, func(d automaton.Degree) bool { return r.fates[d] != keptBySome })
}

// median returns the middle one of some degrees that vary in a region, or of all if there are none.
func (s *Solver) median(r *region, degrees []automaton.Degree) automaton.Degree {
	if len(degrees) == 0 {
		degrees = r.varying
	}
	lane := r.first + len(r.low)/2
	keys := make([]uint64, len(degrees))
	for i, d := range degrees {
		keys[i] = uint64(s.model.Rank(d, lane))<<32 | uint64(d)
	}
	slices.Sort(keys)
	keys = slices.Compact(keys)
	_ = s.work.Spend(4 * len(degrees)) // the ticker keeps a limit
	return automaton.Degree(uint32(keys[len(keys)/2]))
}
