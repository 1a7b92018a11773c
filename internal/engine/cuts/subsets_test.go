package cuts

import (
	"math"
	"testing"

	"bfdverify/internal/engine/automaton"
)

// A search for a shorter witness is started once for each cut, so it may not take a step for
// each state unless it counts that as work.
func TestSearchNearRootPaysForItsTable(t *testing.T) {
	const states = 1 << 12
	for _, root := range []int{0, states - 1} {
		a := &automaton.Automaton{
			Table: automaton.Crisp(), Alphabet: []int32{0}, Start: make([]int32, states+1),
			Initial: make([]automaton.Degree, states), Marked: make([]automaton.Degree, states),
		}
		a.Initial[root], a.Marked[root] = automaton.One, automaton.One
		p := &problem{left: a, right: a, events: 1}
		p.prepare()
		var v cutProblem
		var s subsets
		v.set(p, Cut{Min: 1})
		s.start(&v, true, nil)
		s.run(math.MaxInt, 1)
		if len(s.nodes) != 1 || len(s.kept) > 8*s.work || root == 0 && s.work > 16 {
			t.Errorf("from state %d: %d nodes and %d entries for %d steps", root, len(s.nodes), len(s.kept), s.work)
		}
	}
}
