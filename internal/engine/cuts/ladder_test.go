package cuts

import (
	"slices"
	"testing"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/testkit/modeltest"
)

func TestLaddersAgreeWithTheTable(t *testing.T) {
	for _, name := range []string{"full-1-2-point-10", "full-1-8-interval-100", "full-1-6-tri-50"} {
		m, err := automaton.New(modeltest.Workload(t, name, "1")[0])
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range Distinct(m.Plants[0], m.Specs[0]) {
			l, from := newLadder(m.Table, c.Lane), int(c.Min)%m.Lanes
			if !slices.Equal(l.kept(l.below(c), from, m.Lanes), c.Kept(m.Table)[from:]) || !slices.Equal(l.dropped(l.below(c), from, m.Lanes), c.Dropped(m.Table)[from:]) {
				t.Fatalf("%s: the bounds of %v differ", name, c)
			}
		}
	}
}
