package automaton

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSpreadTogetherAgreesWithLanes(t *testing.T) {
	const lanes, states = 19, 30
	random := rand.New(rand.NewPCG(3, 4))
	row := func() (ranks []uint32) {
		for range lanes {
			ranks = append(ranks, random.Uint32N(50))
		}
		return slices.Sorted(slices.Values(ranks))
	}
	finished := map[bool]int{}
	for range 100 {
		a := &Automaton{Table: Table{Lanes: lanes}, Initial: make([]Degree, states), Start: []int32{0}}
		for range states {
			for range random.IntN(4) {
				a.Arcs = append(a.Arcs, Arc{To: random.Int32N(states), Degree: Degree(a.Len())})
				a.Ranks = append(a.Ranks, row()...)
			}
			a.Start = append(a.Start, int32(len(a.Arcs)))
		}
		want := make([]uint32, states*lanes)
		copy(want[random.IntN(states)*lanes:], row())
		copy(want[random.IntN(states)*lanes:], row())
		got := slices.Clone(want)
		a.spreadByLanes(want)
		done := a.spreadTogether(got, 1+random.IntN(2))
		finished[done]++
		if !done {
			a.spreadByLanes(got)
		}
		if !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
	if len(finished) < 2 {
		t.Errorf("the passes were always enough, or never: %v", finished)
	}
}
