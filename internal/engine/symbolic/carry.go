package symbolic

// A backward plan saturates from a few marked tuples to nearly all, and the sets on the way
// can be far larger than the one at the end. But a tuple that can finish in a cut can do so in
// each wider one. So the saturation starts from what is known of narrower cuts, and has only
// the difference to find. It ends with the same set.

import (
	"slices"

	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/mdd"
)

// finishers are all the tuples that reach a marked one in a cut.
type finishers struct {
	cut cuts.Cut
	set mdd.Node
}

// coreachable returns the reachable tuples that the cut's steps lead from to a marked one.
func (sys cutSystem) coreachable(marked mdd.Node, steps *mdd.System, reachable mdd.Node) mdd.Node {
	const mostKept = 16
	c, isCut := sys.cut.(cuts.Cut)
	if !isCut || !sys.backward {
		return sys.Reach(marked, sys.Reversed(steps), reachable)
	}
	for _, known := range sys.finishing {
		if known.cut == c {
			return known.set
		}
		if known.cut.Lane <= c.Lane && known.cut.Min >= c.Min {
			marked = sys.Or(marked, known.set)
		}
	}
	set := sys.Reach(marked, sys.Reversed(steps), mdd.True)
	if len(sys.finishing) == mostKept {
		sys.finishing = slices.Delete(sys.finishing, mostKept/2, mostKept/2+1) // the first are the narrowest
	}
	sys.finishing = append(sys.finishing, finishers{c, set})
	return set
}
