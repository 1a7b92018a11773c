package property

import (
	"slices"

	"bfdverify/fd"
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

// FindBreak returns the highest level at which a ⊑ b breaks, or false if it
// holds.
func FindBreak(a, b fd.Degree) (Break, bool) {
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

func cutAt(cuts []fd.Cut, level fd.Value) fd.Cut {
	i, _ := slices.BinarySearchFunc(cuts, level, func(c fd.Cut, v fd.Value) int { return c.Level.Compare(v) })
	return fd.Cut{Level: level, Lo: cuts[i].Lo, Hi: cuts[i].Hi}
}
