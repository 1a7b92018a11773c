package shape

import (
	"cmp"
	"math/big"
	"slices"
)

// This file numbers the values that the sides of an arrangement have at its levels, and goes
// between shapes and rows of those ranks.

// A value is a number from 0 to 1, as a whole number of 1/scale, or else as a fraction that lies
// above that and below the next.
type value struct {
	scaled int64
	long   *big.Rat
}

const scale = billion * billion

func valueOf(r *big.Rat) value {
	scaled, rest := new(big.Int).QuoRem(new(big.Int).Mul(r.Num(), big.NewInt(scale)), r.Denom(), new(big.Int))
	if rest.Sign() == 0 {
		return value{scaled: scaled.Int64()}
	}
	return value{scaled.Int64(), r}
}

// isShortAt reports whether 64 bits are enough to find a side's value at a level.
func (s *side) isShortAt(l *level) bool { return s.short() && (s.foot == s.top || l.billionths >= 0) }

// scaledAt returns such a value.
func (s *side) scaledAt(l *level) int64 { return s.foot*billion + (s.top-s.foot)*l.billionths }

func (s *side) valueAt(l *level) value {
	if s.isShortAt(l) {
		return value{scaled: s.scaledAt(l)}
	}
	return valueOf(s.At(l.Rat))
}

func (v value) equal(w value) bool {
	return v.scaled == w.scaled && (v.long == nil) == (w.long == nil) && (v.long == nil || equal(v.long, w.long))
}

func (v value) complement() value {
	if v.long == nil {
		return value{scaled: scale - v.scaled}
	}
	return value{scale - 1 - v.scaled, sub(one, v.long)}
}

func (v value) isHigh() bool { return v.scaled > scale/2 || v.scaled == scale/2 && v.long != nil }

// values holds those up to 1/2, ascending. The others are their complements.
type values struct {
	short []int64
	long  []value
	ranks []int // of the long ones
	// positions has, at [side.place], the position in short of each value that is not long.
	positions []int32
}

// place returns the number of a side's value at the i'th level. A constant has only one.
func (s *side) place(i int) int32 {
	if s.constant {
		return s.offset
	}
	return s.offset + int32(i-s.first)
}

// placed returns the level past the last at which a side has a value of its own.
func (s *side) placed() int {
	if s.constant {
		return s.first + 1
	}
	return s.past
}

// folded returns a value or its complement, whichever is at most 1/2.
func (v value) folded() value {
	if v.isHigh() {
		return v.complement()
	}
	return v
}

func (a *Arrangement) listValues() *values {
	all := new(values)
	sides := slices.Concat(a.sides[Lower], a.sides[Upper])
	// The sort reads the values twice, so those that take fractions to find are found beforehand.
	listed := []numbered{{0, a.places}, {scale / 2, a.places + 1}}
	for _, s := range sides {
		for i := s.first; i < s.placed(); i++ {
			if s.isShortAt(&a.levels[i]) {
				continue
			}
			v := s.valueAt(&a.levels[i]).folded()
			if v.long == nil {
				listed = append(listed, numbered{v.scaled, s.place(i)})
			} else {
				all.long = append(all.long, v)
			}
		}
	}
	short := func(yield func(numbered) bool) {
		more := true
		for _, n := range listed {
			more = more && yield(n)
		}
		for _, s := range sides {
			for i := s.first; i < s.placed(); i++ {
				if s.isShortAt(&a.levels[i]) {
					scaled := s.scaledAt(&a.levels[i])
					more = more && yield(numbered{min(scaled, scale-scaled), s.place(i)})
				}
			}
		}
	}
	unit := a.unit()
	for _, n := range listed {
		unit = commonDivisor(unit, n.number)
	}
	if scale/2/unit <= bitsPerNumber*int64(a.places) {
		all.short, all.positions = countWithPositions(short, int(a.places)+2, unit)
	} else {
		all.short, all.positions = sortWithPositions(short, int(a.places)+2)
	}
	slices.SortFunc(all.long, compareLong)
	all.long = slices.CompactFunc(all.long, value.equal)
	for i, v := range all.long {
		below, _ := slices.BinarySearch(all.short, v.scaled+1)
		all.ranks = append(all.ranks, below+i)
	}
	return all
}

// unit returns a divisor of scale, and of all that [side.scaledAt] returns.
func (a *Arrangement) unit() int64 {
	ofSides, ofLevels := int64(billion), int64(billion)
	for _, s := range slices.Concat(a.sides[Lower], a.sides[Upper]) {
		if s.short() {
			ofSides = commonDivisor(commonDivisor(ofSides, s.foot), s.top)
		}
	}
	for _, l := range a.levels {
		ofLevels = commonDivisor(ofLevels, max(l.billionths, 0))
	}
	return ofSides * ofLevels
}

func compareLong(v, w value) int {
	if v.scaled != w.scaled {
		return cmp.Compare(v.scaled, w.scaled)
	}
	return compare(v.long, w.long)
}

func (all *values) top() int { return 2 * (len(all.short) + len(all.long) - 1) }

// rank returns the rank of the value that some side has at a place.
func (all *values) rank(v value, place int32) int {
	if v.isHigh() {
		return all.top() - all.rank(v.complement(), place)
	}
	if v.long != nil {
		i, _ := slices.BinarySearchFunc(all.long, v, compareLong)
		return all.ranks[i]
	}
	below, _ := slices.BinarySearchFunc(all.long, v.scaled, func(w value, scaled int64) int { return cmp.Compare(w.scaled, scaled) })
	return int(all.positions[place]) + below
}

// rankAt returns the rank of a side at the i'th level.
func (all *values) rankAt(s *side, l *level, i int) int {
	if len(all.long) > 0 || !s.isShortAt(l) {
		return all.rank(s.valueAt(l), s.place(i))
	}
	position := int(all.positions[s.place(i)]) // without long values, that is a rank
	if s.scaledAt(l) > scale/2 {
		return all.top() - position
	}
	return position
}

func (all *values) at(rank int) value {
	if 2*rank > all.top() {
		return all.at(all.top() - rank).complement()
	}
	i, found := slices.BinarySearch(all.ranks, rank)
	if found {
		return all.long[i]
	}
	return value{scaled: all.short[rank-i]}
}

// Top returns the rank of 1. The ranks of complements add up to it.
func (a *Arrangement) Top() int { return a.values().top() }

// Value returns the value of a rank.
func (a *Arrangement) Value(rank int) *big.Rat {
	v := a.values().at(rank)
	if v.long != nil {
		return v.long
	}
	return Ratio(v.scaled, scale)
}

// Pack gives each lane the rank of a shape there. It reports whether those ranks stand for the
// shape, as they do for every meet and join of the arrangement's own.
func (a *Arrangement) Pack(s Shape, set func(lane, rank int)) bool {
	all := a.values()
	for end, pieces := range s {
		i := 0
		for k, p := range pieces {
			first, past := i, a.above(p.End)
			own := a.along(End(end), p.Line, first, past)
			if own == nil {
				return false
			}
			if k > 0 && !isAt(a.turn(pieces[k-1].Line, p.Line, first), pieces[k-1].End) {
				return false
			}
			rank := 0
			for ; i < past; i++ {
				if i == first || !own.constant {
					rank = all.rankAt(own, &a.levels[i], i)
				}
				set(a.lane(End(end), i), rank)
			}
		}
	}
	return true
}

func isAt(a, b *big.Rat) bool { return a != nil && equal(a, b) }

// along returns the side that a line is at one or more consecutive levels, or nil.
func (a *Arrangement) along(end End, line Line, first, past int) *side {
	known := a.named[nameOf(end, &side{Line: line, foot: billionths(line.Foot), top: billionths(line.Top)})]
	if known == nil || first < known.first || first >= past || past > known.past {
		return nil
	}
	return known
}

// turn returns the level at which a shape can pass from one side to another, between a chosen
// level and the one before, or nil.
func (a *Arrangement) turn(from, to Line, i int) *big.Rat {
	if a.levels[i].step != nil {
		return a.levels[i].step
	}
	level := Crossing(from, to)
	if level == nil || a.above(level) != i {
		return nil
	}
	return level
}

// Unpack returns the shape that has given ranks in the lanes, if one runs along the sides.
func (a *Arrangement) Unpack(rank func(lane int) int) (s Shape, ok bool) {
	all := a.values()
	for end := range s {
		var on *side
		for i := range a.levels {
			wanted := rank(a.lane(End(end), i))
			if on != nil && i < on.past && all.rankAt(on, &a.levels[i], i) == wanted { // a side's ranks lie together in memory
				continue
			}
			next := a.passing(End(end), i, all.at(wanted))
			if next == nil {
				return s, false
			}
			if on != nil {
				level := a.turn(on.Line, next.Line, i)
				if level == nil {
					return s, false
				}
				s[end] = append(s[end], Piece{on.Line, level})
			}
			on = next
		}
		s[end] = append(s[end], Piece{on.Line, one})
	}
	return s, s.nested()
}

// passes reports whether a side has a value at the i'th level.
func (a *Arrangement) passes(s *side, i int, v value) bool {
	return s.first <= i && i < s.past && s.valueAt(&a.levels[i]).equal(v)
}

// passing returns the side of an end that has a value at the i'th level, or nil. Only one whose foot is
// within the widest slope of that value can.
func (a *Arrangement) passing(end End, i int, v value) *side {
	sides, near := a.sides[end], v.scaled/billion
	byFoot := func(s *side, foot int64) int { return cmp.Compare(s.sortKey(), foot) }
	long, _ := slices.BinarySearchFunc(sides, 0, byFoot)
	first, _ := slices.BinarySearchFunc(sides, max(0, near-a.widest), byFoot)
	past, _ := slices.BinarySearchFunc(sides, near+a.widest+2, byFoot)
	for _, some := range [][]*side{sides[first:past], sides[:long]} {
		for _, s := range some {
			if a.passes(s, i, v) {
				return s
			}
		}
	}
	return nil
}
