package parsed

import (
	"math/rand/v2"
	"slices"
	"testing"

	"bfdverify/fd"
	"bfdverify/model"
)

func TestRadixSortAgreesWithComparisons(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		states, events := 1+rng.Int32N(12), 1+rng.Int32N(12)
		var moves []Move
		var edges []model.Edge
		for range rng.IntN(100) {
			m := Move{rng.Int32N(states), rng.Int32N(events), rng.Int32N(states)}
			moves, edges = append(moves, m), append(edges, model.Edge{From: m.From, Event: m.Event, To: m.To, Degree: fd.One()})
		}
		if got, want := sortedEdges(moves, int(states), int(events)), TidyEdges(edges); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
