package shape

import (
	"cmp"
	"errors"
	"iter"
	"math/big"
	"slices"
	"sort"
	"sync"

	"bfdverify/internal/support/array"
)

// A property holds if it holds in every crisp cut, and a crisp cut keeps the degrees whose lower
// (or upper) end at one level reaches a threshold. As the level rises, those sets change only at
// an event: where two lines cross, or where a piece ends. So the lines are divided into finitely
// many edges, each from one event of a line to its next. If each edge holds one of the chosen
// levels, each set shows at one of them, just below an edge. Every meet and join of the shapes
// runs along edges, so its values at those levels tell which it is.

// The limits of an arrangement. A thousand triangles stay within them, however they cross each other.
const (
	maxPairs     = 1 << 27 // of lines that are compared
	maxCrossings = 1 << 21
	maxEntries   = 1 << 27 // shapes times lanes
)

// FewPieces is a number of pieces, at each end of all the shapes together, that cannot pass the
// limits. With n of them there are fewer than (n+1)² events, and at most two lanes for each.
const FewPieces = 400

// ErrTooMany is the error of an arrangement that would be too large.
var ErrTooMany = errors.New("the triangles and trapezoids cross each other or the other degrees too often to be taken exactly")

// An Arrangement is the lines of a family of shapes, with levels that decide every comparison of
// their meets and joins. Its lanes are the lower ends at those levels, ascending, and then the
// upper ends, descending. It is immutable, and safe for concurrent use.
type Arrangement struct {
	sides  [2][]*side // by their sort keys
	widest int64      // the most billionths from the foot of a short side to its top
	named  map[sideName]*side
	levels []level
	places int32          // how many values the sides have at the levels, with repeats
	values func() *values // made when first needed
}

// A side is a line, with the levels between which some shape uses it.
type side struct {
	Line
	from, to  *big.Rat
	foot, top int64 // in billionths, or one is -1
	// These are the first of the arrangement's levels that it is used at, and the one past the last.
	first, past int
	offset      int32 // the first of its places
	constant    bool
	crossed     int // while the levels are chosen: 1 + how many there were at its last event
}

func (s *side) short() bool { return s.foot >= 0 && s.top >= 0 }

// sortKey returns the foot of a short side, and -1 for any other.
func (s *side) sortKey() int64 {
	if !s.short() {
		return -1
	}
	return s.foot
}

// A sideName tells sides apart.
type sideName struct {
	end       End
	foot, top int64
	long      string
}

func nameOf(end End, s *side) sideName {
	if s.short() {
		return sideName{end: end, foot: s.foot, top: s.top}
	}
	return sideName{end: end, long: s.Foot.String() + " " + s.Top.String()}
}

// A level is one that has been chosen. No two sides of one end are equal there.
type level struct {
	*big.Rat
	billionths int64
	// step, if not nil, is the one event below it and above the level before: the end of a piece.
	step *big.Rat
}

// NewArrangement returns the arrangement of some shapes, which may repeat.
func NewArrangement(shapes iter.Seq[Shape]) (*Arrangement, error) {
	a := new(Arrangement)
	steps, count := a.collect(shapes)
	events, err := a.crossings()
	if err != nil {
		return nil, err
	}
	for _, step := range steps {
		near, _ := step.Float64()
		events = append(events, event{near: near, step: step})
	}
	slices.SortFunc(events, compareEvents)
	a.choose(events)
	if int64(max(count, len(a.sides[Lower]), len(a.sides[Upper])))*int64(a.Lanes()) > maxEntries {
		return nil, ErrTooMany
	}
	for _, s := range slices.Concat(a.sides[Lower], a.sides[Upper]) {
		s.first, s.past = a.above(s.from), a.above(s.to)
		s.offset, s.constant = a.places, s.IsConstant()
		a.places += int32(s.placed() - s.first)
	}
	a.values = sync.OnceValue(a.listValues)
	return a, nil
}

// collect finds the distinct sides, and returns the levels at which pieces end and the number of shapes.
func (a *Arrangement) collect(shapes iter.Seq[Shape]) (steps []*big.Rat, count int) {
	a.named = map[sideName]*side{}
	for shape := range shapes {
		count++
		for end, pieces := range shape {
			for i, p := range pieces {
				s := &side{Line: p.Line, from: start(pieces, i), to: p.End, foot: billionths(p.Foot), top: billionths(p.Top)}
				key := nameOf(End(end), s)
				if a.named[key] == nil {
					a.named[key] = s
					a.sides[end] = append(a.sides[end], s)
				}
				a.named[key].cover(s.from, s.to)
				if !p.End.IsInt() {
					steps = append(steps, p.End)
				}
			}
		}
	}
	for _, sides := range a.sides {
		slices.SortStableFunc(sides, func(s, t *side) int { return cmp.Compare(s.sortKey(), t.sortKey()) })
		for _, s := range sides {
			if s.short() {
				a.widest = max(a.widest, s.top-s.foot, s.foot-s.top)
			}
		}
	}
	return append(Ascending(steps), one), count
}

func (s *side) cover(from, to *big.Rat) {
	if compare(from, s.from) < 0 {
		s.from = from
	}
	if compare(to, s.to) > 0 {
		s.to = to
	}
}

// An event is the crossing of two sides, or else the end of a piece.
type event struct {
	near float64 // the nearest to its level, so events that differ in this are in its order
	s, t *side
	step *big.Rat
}

func (e event) level() *big.Rat {
	if e.step != nil {
		return e.step
	}
	return Crossing(e.s.Line, e.t.Line)
}

// fraction returns the level of a crossing of two short sides.
func (e event) fraction() (numerator, denominator int64, ok bool) {
	if e.step != nil || !e.s.short() || !e.t.short() {
		return 0, 0, false
	}
	below, above := e.s.foot-e.t.foot, e.t.top-e.s.top
	if below < 0 {
		below, above = -below, -above
	}
	return below, below + above, true
}

func compareEvents(e, f event) int {
	if e.near != f.near {
		return cmp.Compare(e.near, f.near)
	}
	p, q, eIsShort := e.fraction()
	r, s, fIsShort := f.fraction()
	if eIsShort && fIsShort {
		return cmp.Compare(p*s, r*q)
	}
	return compare(e.level(), f.level())
}

// crossings returns where two sides of one end cross, while both are in use.
func (a *Arrangement) crossings() (events []event, err error) {
	for _, sides := range a.sides {
		sloped := slices.DeleteFunc(slices.Clone(sides), func(s *side) bool { return s.IsConstant() })
		if int64(len(sloped))*int64(len(sides)) > maxPairs {
			return nil, ErrTooMany
		}
		constant := slices.DeleteFunc(slices.Clone(sides), func(s *side) bool { return !s.IsConstant() })
		for i, s := range sloped {
			events = a.appendCrossings(events, s, sloped[i+1:])
			events = a.appendCrossings(events, s, constant)
			if len(events) > maxCrossings {
				return nil, ErrTooMany
			}
		}
	}
	return events, nil
}

// appendCrossings appends those of a side with some others, which ascend by their sort keys.
func (a *Arrangement) appendCrossings(events []event, s *side, others []*side) []event {
	for _, t := range others {
		if s.short() && t.sortKey() > max(s.foot, s.top)+a.widest { // it lies wholly above, as do the rest
			break
		}
		e, crosses := cross(s, t)
		if crosses {
			events = append(array.Grow(events, 1), e)
		}
	}
	return events
}

func cross(s, t *side) (e event, crosses bool) {
	e = event{s: s, t: t}
	if s.short() && t.short() && (s.foot-t.foot)*(s.top-t.top) >= 0 {
		return e, false
	}
	numerator, denominator, short := e.fraction()
	if short && s.whole() && t.whole() {
		e.near = float64(numerator) / float64(denominator)
		return e, true
	}
	level := e.level()
	if level == nil || !s.within(level) || !t.within(level) {
		return e, false
	}
	e.near, _ = level.Float64()
	return e, true
}

func (s *side) whole() bool { return s.from.Sign() == 0 && s.to.IsInt() }

func (s *side) within(level *big.Rat) bool {
	return compare(s.from, level) < 0 && compare(level, s.to) < 0
}

// choose goes up through the sorted events, and puts a level before each one that would be a
// side's second since the last level. The end of a piece counts as an event of every side.
func (a *Arrangement) choose(events []event) {
	crossed := func(s *side) bool { return s.crossed > len(a.levels) }
	previous := event{step: zero}
	for len(events) > 0 {
		n, here, again := 0, events[0], previous.step != nil
		for ; n < len(events) && compareEvents(events[n], here) == 0; n++ {
			e := events[n]
			again = again || e.step != nil || crossed(e.s) || crossed(e.t)
			here.step = cmp.Or(here.step, e.step)
		}
		if again {
			chosen := between(previous.level(), here.level())
			a.levels = append(a.levels, level{chosen, billionths(chosen), previous.step})
		}
		for _, e := range events[:n] {
			if e.step == nil {
				e.s.crossed, e.t.crossed = len(a.levels)+1, len(a.levels)+1
			}
		}
		previous, events = here, events[n:]
	}
}

// above returns the position of the first chosen level that is above another.
func (a *Arrangement) above(bound *big.Rat) int {
	return sort.Search(len(a.levels), func(i int) bool { return compare(a.levels[i].Rat, bound) > 0 })
}

// Lanes returns the number of lanes.
func (a *Arrangement) Lanes() int { return 2 * len(a.levels) }

// Lane returns the level and the end of a lane.
func (a *Arrangement) Lane(lane int) (*big.Rat, End) {
	if lane < len(a.levels) {
		return a.levels[lane].Rat, Lower
	}
	return a.levels[a.Lanes()-1-lane].Rat, Upper
}

func (a *Arrangement) lane(end End, level int) int {
	if end == Lower {
		return level
	}
	return a.Lanes() - 1 - level
}

// The bytes that a value takes while it is sorted.
const perShort, perLong = 16, 160

// Size returns about how many bytes the arrangement takes while its ranks are found.
func (a *Arrangement) Size() (bytes int64) {
	for _, s := range slices.Concat(a.sides[Lower], a.sides[Upper]) {
		switch {
		case s.IsConstant():
		case s.short():
			bytes += perShort * int64(s.past-s.first)
		default:
			bytes += perLong * int64(s.past-s.first)
		}
	}
	return bytes
}
