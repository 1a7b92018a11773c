package masks

import (
	"math/rand/v2"
	"slices"
	"testing"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/support/bitrows"
)

// A box steps back one factor at a time, so sets of states are the plain twin of a set of tuples.
func TestBoxesOfTuplesAgreeWithTheirSets(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for _, sizes := range [][]int{{64}, {1, 64}, {64, 1}, {8, 8, 8, 1}, {3, 3, 3, 3, 3}, {2, 33, 2}, {5, 1, 7, 9}, {2, 2, 2, 2, 2, 2, 2, 2}} {
		var automata []*automaton.Automaton
		for _, n := range sizes {
			automata = append(automata, &automaton.Automaton{Start: make([]int32, n+1), Initial: make([]automaton.Degree, n)})
		}
		s := newSolver(&automaton.Model{}, unlimited())
		g := s.newTupleGrid(automata)
		some := func(n int) mask { return (r.Uint64()&r.Uint64())>>(64-n) | 1<<r.IntN(n) }
		for range 20 {
			var factors []*matrices
			var targets, sources, others []mask
			meet := true
			for _, n := range sizes {
				m := &matrices{first: []int32{0}, rows: make([]mask, n), onward: make([]mask, n)}
				for q := range m.rows {
					m.rows[q] = some(n)
				}
				target, other := m.rows[r.IntN(n)], some(n)
				source := bitrows.Preimage(m.rows, target)
				factors, targets, sources, others = append(factors, m), append(targets, target), append(sources, source), append(others, other)
				meet = meet && source&other != 0
			}
			after, want := g.empty(), g.empty()
			g.fill(after, targets)
			g.fill(want, sources)
			got := g.before(after, factors, 0)
			if !slices.Equal(got, want) || !slices.Equal(g.project(got), sources) || g.meets(got, others) != meet {
				t.Fatalf("sizes %v: before %x is %x, want %x; it meets %x: %t", sizes, targets, g.project(got), sources, others, meet)
			}
		}
		s.Close()
	}
}
