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

func (s *side) valueAt(l *level) value {
	if s.short() && s.foot == s.top {
		return value{scaled: s.foot * billion}
	}
	if s.short() && l.billionths >= 0 {
		return value{scaled: s.foot*billion + (s.top-s.foot)*l.billionths}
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
}

func (a *Arrangement) listValues() *values {
	all := &values{short: append(make([]int64, 0, 2+a.Size()/8), 0, scale/2)}
	for _, s := range slices.Concat(a.sides[Lower], a.sides[Upper]) {
		past := s.past
		if s.IsConstant() {
			past = s.first + 1
		}
		for i := s.first; i < past; i++ {
			all.add(s.valueAt(&a.levels[i]))
		}
	}
	slices.Sort(all.short)
	all.short = slices.Compact(all.short)
	slices.SortFunc(all.long, compareLong)
	all.long = slices.CompactFunc(all.long, value.equal)
	for i, v := range all.long {
		below, _ := slices.BinarySearch(all.short, v.scaled+1)
		all.ranks = append(all.ranks, below+i)
	}
	return all
}

func compareLong(v, w value) int {
	if v.scaled != w.scaled {
		return cmp.Compare(v.scaled, w.scaled)
	}
	return compare(v.long, w.long)
}

func (all *values) add(v value) {
	if v.isHigh() {
		v = v.complement()
	}
	if v.long == nil {
		all.short = append(all.short, v.scaled)
	} else {
		all.long = append(all.long, v)
	}
}

func (all *values) top() int { return 2 * (len(all.short) + len(all.long) - 1) }

func (all *values) rank(v value) (rank int, found bool) {
	if v.isHigh() {
		rank, found = all.rank(v.complement())
		return all.top() - rank, found
	}
	if v.long != nil {
		i, found := slices.BinarySearchFunc(all.long, v, compareLong)
		if !found {
			return 0, false
		}
		return all.ranks[i], true
	}
	rank, found = slices.BinarySearch(all.short, v.scaled)
	below, _ := slices.BinarySearchFunc(all.long, v.scaled, func(w value, scaled int64) int { return cmp.Compare(w.scaled, scaled) })
	return rank + below, found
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
	return big.NewRat(v.scaled, scale)
}

// Pack gives each lane the rank of a shape there. It reports whether those ranks stand for the
// shape, as they do for every meet and join of the arrangement's own.
func (a *Arrangement) Pack(s Shape, set func(lane, rank int)) bool {
	all := a.values()
	for end, pieces := range s {
		i := 0
		for k, p := range pieces {
			own := &side{Line: p.Line, foot: billionths(p.Foot), top: billionths(p.Top)}
			first, past := i, a.above(p.End)
			if !a.runsAlong(End(end), own, first, past) {
				return false
			}
			if k > 0 && !isAt(a.turn(pieces[k-1].Line, p.Line, first), pieces[k-1].End) {
				return false
			}
			rank, constant := 0, p.IsConstant()
			for ; i < past; i++ {
				if i == first || !constant {
					rank, _ = all.rank(own.valueAt(&a.levels[i]))
				}
				set(a.lane(End(end), i), rank)
			}
		}
	}
	return true
}

func isAt(a, b *big.Rat) bool { return a != nil && equal(a, b) }

// runsAlong reports whether a line is a side at one or more consecutive levels.
func (a *Arrangement) runsAlong(end End, line *side, first, past int) bool {
	known := a.named[nameOf(end, line)]
	return known != nil && known.first <= first && first < past && past <= known.past
}

// turn returns the level at which a shape can pass from one side to another, between a chosen
// level and the one before, or nil.
func (a *Arrangement) turn(from, to Line, i int) *big.Rat {
	if a.levels[i].step != nil {
		return a.levels[i].step
	}
	level := crossing(from, to)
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
			v := all.at(rank(a.lane(End(end), i)))
			passes := func(t *side) bool { return t.first <= i && i < t.past && t.valueAt(&a.levels[i]).equal(v) }
			if on != nil && passes(on) {
				continue
			}
			next := slices.IndexFunc(a.sides[end], passes)
			if next < 0 {
				return s, false
			}
			if on != nil {
				level := a.turn(on.Line, a.sides[end][next].Line, i)
				if level == nil {
					return s, false
				}
				s[end] = append(s[end], Piece{on.Line, level})
			}
			on = a.sides[end][next]
		}
		s[end] = append(s[end], Piece{on.Line, one})
	}
	return s, s.nested()
}
