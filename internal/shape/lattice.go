package shape

import (
	"cmp"
	"math"
	"math/big"
	"slices"
)

// A stretch is some levels, above from and up to to, in which each of two ends is on one line
// and the lines do not cross.
type stretch struct {
	from, to *big.Rat
	a, b     Line
	order    int // of a and b there
}

// stretches lays two ends side by side.
func stretches(a, b []Piece) []stretch { return appendStretches(nil, a, b) }

func appendStretches(all []stretch, a, b []Piece) []stretch {
	from := zero
	for len(a) > 0 {
		first := compare(a[0].End, b[0].End)
		to := a[0].End
		if first > 0 {
			to = b[0].End
		}
		all = appendUncrossed(all, stretch{from: from, to: to, a: a[0].Line, b: b[0].Line})
		from = to
		if first <= 0 {
			a = a[1:]
		}
		if first >= 0 {
			b = b[1:]
		}
	}
	return all
}

// appendUncrossed appends a stretch with its order, in two parts if its lines cross within it.
func appendUncrossed(all []stretch, s stretch) []stretch {
	s.order = clearOrder(s.a, s.b, s.from, s.to)
	if s.order != 0 {
		return append(all, s)
	}
	return appendExactly(all, s)
}

// clearOrder returns the order of two lines between two levels if floating point shows it, and else 0.
// All numbers are from 0 to 1, so a computed gap is off by less than 1e-14. The gap is linear, so
// a sign that it has at both levels is its sign between them.
func clearOrder(l, m Line, from, to *big.Rat) int {
	const margin = 1e-12
	atFoot := approximate(l.Foot) - approximate(m.Foot)
	slope := approximate(l.Top) - approximate(m.Top) - atFoot
	first, last := atFoot+slope*approximate(from), atFoot+slope*approximate(to)
	switch {
	case min(first, last) > margin:
		return 1
	case max(first, last) < -margin:
		return -1
	}
	return 0
}

// approximate returns the nearest float to a small fraction. For any other it returns NaN, which passes no comparison.
func approximate(r *big.Rat) float64 {
	x, isSmall := smallOf(r)
	if !isSmall {
		return math.NaN()
	}
	return float64(x.numerator) / float64(x.denominator)
}

// appendExactly is appendUncrossed in rational arithmetic.
func appendExactly(all []stretch, s stretch) []stretch {
	below := compare(s.a.Foot, s.b.Foot)
	above := compare(s.a.Top, s.b.Top)
	level := Crossing(s.a, s.b)
	switch {
	case level == nil:
		s.order = cmp.Or(below, above)
	case compare(level, s.to) >= 0:
		s.order = below
	case compare(level, s.from) <= 0:
		s.order = above
	default:
		all = append(all, stretch{s.from, level, s.a, s.b, below})
		s.from, s.order = level, above
	}
	return append(all, s)
}

// Meet returns a ⊓ b.
func Meet(a, b Shape) Shape { return envelope(a, b, -1) }

// Join returns a ⊔ b.
func Join(a, b Shape) Shape { return envelope(a, b, 1) }

// Leq reports whether a ⊑ b.
func Leq(a, b Shape) bool {
	var room [16]stretch
	for end := range a {
		if slices.ContainsFunc(appendStretches(room[:0], a[end], b[end]), func(s stretch) bool { return s.order > 0 }) {
			return false
		}
	}
	return true
}

// envelope follows a where it has the wanted order to b, and b elsewhere.
func envelope(a, b Shape, wanted int) (result Shape) {
	var room [16]stretch
	for end := range result {
		all := appendStretches(room[:0], a[end], b[end])
		// Most results are one of the operands, and share its pieces.
		if !slices.ContainsFunc(all, func(s stretch) bool { return s.order == wanted }) {
			result[end] = b[end]
			continue
		}
		if !slices.ContainsFunc(all, func(s stretch) bool { return s.order == -wanted }) {
			result[end] = a[end]
			continue
		}
		for _, s := range all {
			line := s.b
			if s.order == wanted {
				line = s.a
			}
			result[end] = Extend(result[end], line, s.to)
		}
	}
	return result
}

// Implies returns the greatest c with c ⊓ a ⊑ b. Where a is above b, c can be no more than b.
// Elsewhere it is as high as its cuts can be and still nest. So it is found from the highest
// end down: outwards in along the upper ends, and then back out along the lower ones.
func Implies(a, b Shape) (c Shape) {
	bound := one
	follow := func(s stretch, leaving *big.Rat) Line {
		if s.order <= 0 {
			return Constant(bound)
		}
		bound = s.b.At(leaving)
		return s.b
	}
	for _, s := range stretches(a[Upper], b[Upper]) {
		c[Upper] = Extend(c[Upper], follow(s, s.to), s.to)
	}
	lower := stretches(a[Lower], b[Lower])
	lines := make([]Line, len(lower))
	for i, s := range slices.Backward(lower) {
		lines[i] = follow(s, s.from)
	}
	for i, s := range lower {
		c[Lower] = Extend(c[Lower], lines[i], s.to)
	}
	return c
}

// Complement returns ¬s.
func (s Shape) Complement() (c Shape) {
	for end, pieces := range s {
		for _, p := range pieces {
			c[1-end] = append(c[1-end], Piece{Line{sub(one, p.Foot), sub(one, p.Top)}, p.End})
		}
	}
	return c
}

// A Span is the levels above From and up to To, at one end of the cuts.
type Span struct {
	End      End
	From, To *big.Rat
}

// Excess returns the longest spans in which a is above b, but perhaps at To: those of the lower
// end and then those of the upper one, by ascending level. There are none exactly if a ⊑ b.
func Excess(a, b Shape) (spans []Span) {
	for end := range a {
		continues := false
		for _, s := range stretches(a[end], b[end]) {
			switch {
			case s.order > 0 && continues:
				spans[len(spans)-1].To = s.to
			case s.order > 0:
				spans = append(spans, Span{End(end), s.from, s.to})
			}
			continues = s.order > 0 && compare(s.a.At(s.to), s.b.At(s.to)) > 0
		}
	}
	return spans
}

// Level returns a short decimal level within a span, at which the excess shows.
func (s Span) Level() *big.Rat { return between(s.From, s.To) }
