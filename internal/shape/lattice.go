package shape

import (
	"cmp"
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
func stretches(a, b []Piece) (all []stretch) {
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

// envelope follows a where it has the wanted order to b, and b elsewhere.
func envelope(a, b Shape, wanted int) (result Shape) {
	for end := range result {
		for _, s := range stretches(a[end], b[end]) {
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
