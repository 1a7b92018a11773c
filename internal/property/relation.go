package property

import (
	"math/big"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/shape"
)

// A Relation is what a condition asks of its two sides. It is its own symbol.
type Relation string

// The relations.
const (
	Within Relation = "⊑"
	Equal  Relation = "="
)

// Holds reports whether two sides stand in the relation.
func (r Relation) Holds(left, right fd.Degree) bool {
	if r == Within {
		return left.Leq(right)
	}
	return left == right
}

// Negation returns the symbol that says that the relation does not hold.
func (r Relation) Negation() string {
	if r == Within {
		return "⋢"
	}
	return "≠"
}

// A Break shows why a ⊑ b is false. The order asks, at every secondary level,
// that neither end of a's cut lie above the same end of b's.
type Break struct {
	A, B         fd.Cut // the two cuts, at one level
	Lower, Upper bool   // which ends of A lie above those of B
}

// FindBreak returns the highest level at which a ⊑ b breaks, or false if it holds. Sloped degrees
// may have no highest, and then it is a short decimal among the highest.
func FindBreak(a, b fd.Degree) (Break, bool) {
	if a.IsSloped() || b.IsSloped() {
		a, b = stepsThatBreak(a, b)
	}
	as := a.Cuts()
	bs := b.Cuts()
	levels := slices.Concat(as, bs)
	slices.SortFunc(levels, func(c, d fd.Cut) int { return d.Level.Compare(c.Level) })
	for _, c := range levels {
		x := cutAt(as, c.Level)
		y := cutAt(bs, c.Level)
		found := Break{x, y, x.Lo.Compare(y.Lo) > 0, x.Hi.Compare(y.Hi) > 0}
		if found.Lower || found.Upper {
			return found, true
		}
	}
	return Break{}, false
}

// stepsThatBreak returns two degrees in steps, at 1 and within each span where a is above b.
func stepsThatBreak(a, b fd.Degree) (_, _ fd.Degree) {
	var levels []*big.Rat
	for _, span := range shape.Excess(a.Shape(), b.Shape()) {
		levels = append(levels, span.Level())
	}
	return Stepped(a, levels), Stepped(b, levels)
}

// Stepped returns the staircase of a degree's cuts at some decimal levels, and at 1.
func Stepped(d fd.Degree, levels []*big.Rat) fd.Degree {
	const places = 20
	levels = shape.Ascending(append(slices.Clone(levels), big.NewRat(1, 1)))
	stepped, _ := fd.Parse(d.Shape().Stepped(levels, places).String()) // a shape's text is always valid
	return stepped
}

func cutAt(cuts []fd.Cut, level fd.Value) fd.Cut {
	i, _ := slices.BinarySearchFunc(cuts, level, func(c fd.Cut, v fd.Value) int { return c.Level.Compare(v) })
	return fd.Cut{Level: level, Lo: cuts[i].Lo, Hi: cuts[i].Hi}
}
