// Package shape computes exactly with degrees whose sides are straight: triangles, trapezoids,
// staircases, and all that meet, join, complement and implication make of them. Package fd keeps
// such a degree as its text, and calls on this one.
//
// Each end of a degree's cuts is a monotone function of the level. Here it is piecewise linear,
// with jumps, and continuous from below. The operations keep that form and make no new slopes.
// A piece ends at a given level or where two lines cross, so all numbers stay rational.
//
// Read shape.go and lattice.go first. An [Arrangement] finds the finitely many levels at which a
// family of shapes must be looked at, so that the engines can work on ranks.
package shape

import (
	"math/big"
	"slices"
)

// A Line is a linear function of the level, with its values at 0 and at 1.
type Line struct{ Foot, Top *big.Rat }

// A Piece is a line from the end of the piece before, or from 0, up to and including a level.
type Piece struct {
	Line
	End *big.Rat
}

// An End of the cuts is the lower or the upper one.
type End int

// The ends.
const (
	Lower End = iota
	Upper
)

// A Shape has the pieces of each [End], by ascending level. The last ends at 1, and no two
// neighbours have the same line, so equal degrees have equal pieces. Shapes share their numbers,
// and neither may be changed.
type Shape [2][]Piece

var (
	zero = new(big.Rat)
	one  = big.NewRat(1, 1)
)

// Constant returns the line that has one value at every level.
func Constant(value *big.Rat) Line { return Line{value, value} }

// IsConstant reports whether the line has no slope.
func (l Line) IsConstant() bool { return equal(l.Foot, l.Top) }

func (l Line) equal(m Line) bool { return equal(l.Foot, m.Foot) && equal(l.Top, m.Top) }

// At returns the line's value at a level.
func (l Line) At(level *big.Rat) *big.Rat {
	switch {
	case level.Sign() == 0 || l.IsConstant():
		return l.Foot
	case level.IsInt():
		return l.Top
	}
	foot, top, isShort := l.inBillionths()
	at, isSmall := smallOf(level)
	if isShort && isSmall {
		return Ratio(foot*at.denominator+(top-foot)*at.numerator, billion*at.denominator)
	}
	return add(l.Foot, mul(sub(l.Top, l.Foot), level))
}

// Crossing returns the level above 0 and below 1 at which two lines cross, or nil.
func Crossing(l, m Line) *big.Rat {
	if compare(l.Foot, m.Foot)*compare(l.Top, m.Top) >= 0 {
		return nil
	}
	lFoot, lTop, lIsShort := l.inBillionths()
	mFoot, mTop, mIsShort := m.inBillionths()
	if lIsShort && mIsShort {
		below, above := max(lFoot-mFoot, mFoot-lFoot), max(lTop-mTop, mTop-lTop)
		return Ratio(below, below+above)
	}
	gap := sub(l.Foot, m.Foot)
	return quo(gap, add(gap, sub(m.Top, l.Top)))
}

// Trapezoid returns the shape with four ascending corners.
func Trapezoid(a, b, c, d *big.Rat) Shape {
	return Shape{{{Line{a, b}, one}}, {{Line{d, c}, one}}}
}

// Extend returns some pieces and one more, which is merged with the last if it is on the same line.
// It may change the last.
func Extend(pieces []Piece, line Line, end *big.Rat) []Piece {
	last := len(pieces) - 1
	if last >= 0 && pieces[last].equal(line) {
		pieces[last].End = end
		return pieces
	}
	return append(pieces, Piece{line, end})
}

// Equal reports whether two shapes are the same.
func (s Shape) Equal(t Shape) bool {
	same := func(p, q Piece) bool { return p.equal(q.Line) && equal(p.End, q.End) }
	return slices.EqualFunc(s[Lower], t[Lower], same) && slices.EqualFunc(s[Upper], t[Upper], same)
}

// start returns the level above which the i'th piece begins.
func start(pieces []Piece, i int) *big.Rat {
	if i == 0 {
		return zero
	}
	return pieces[i-1].End
}

// At returns one end of the cut at a level. At 0 that is the end of the support.
func (s Shape) At(end End, level *big.Rat) *big.Rat {
	i, _ := slices.BinarySearchFunc(s[end], level, func(p Piece, level *big.Rat) int { return compare(p.End, level) })
	return s[end][i].At(level)
}

// nested reports whether the cuts nest, given that no piece slopes the wrong way.
func (s Shape) nested() bool {
	for end, inwards := range [2]int{1, -1} {
		pieces := s[end]
		for i := 1; i < len(pieces); i++ {
			level := pieces[i-1].End
			if compare(pieces[i-1].At(level), pieces[i].At(level)) == inwards {
				return false
			}
		}
	}
	return compare(s.At(Lower, one), s.At(Upper, one)) <= 0
}

// Stepped returns the staircase of the cuts at some ascending levels, of which the last is 1.
// An end that has no decimal form is rounded to so many places.
func (s Shape) Stepped(levels []*big.Rat, places int) Shape {
	// The ends are taken from the highest down. A rounded one may pass one that was not
	// rounded, by less than the last place, and is then held back.
	highest := one
	next := func(end End, level *big.Rat) Line {
		value := rounded(s.At(end, level), places)
		if compare(value, highest) < 0 {
			highest = value
		}
		return Constant(highest)
	}
	var stepped Shape
	for _, level := range levels {
		stepped[Upper] = Extend(stepped[Upper], next(Upper, level), level)
	}
	lower := make([]Line, len(levels))
	for i, level := range slices.Backward(levels) {
		lower[i] = next(Lower, level)
	}
	for i, level := range levels {
		stepped[Lower] = Extend(stepped[Lower], lower[i], level)
	}
	return stepped
}

// Levels returns the levels at which a piece of either end stops, ascending.
func (s Shape) Levels() (levels []*big.Rat) {
	for _, p := range slices.Concat(s[Lower], s[Upper]) {
		levels = append(levels, p.End)
	}
	return Ascending(levels)
}

// Ascending sorts numbers in place, and drops repeats.
func Ascending(numbers []*big.Rat) []*big.Rat {
	slices.SortFunc(numbers, compare)
	return slices.CompactFunc(numbers, equal)
}
