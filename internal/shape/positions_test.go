package shape

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortWithPositionsAgreesWithPlainSort(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, count := range []int{0, 1, 40, 5 * pileSize} {
		for _, spread := range []int64{1, 1000, scale/2 + 1} {
			var sequence []numbered
			var want []int64
			for place := range int32(count) {
				n := scale/2 - r.Int64N(spread)
				sequence, want = append(sequence, numbered{n, 2 * place}), append(want, n)
			}
			slices.Sort(want)
			sorted, positions := sortWithPositions(slices.Values(sequence), 2*count)
			if !slices.Equal(sorted, slices.Compact(want)) {
				t.Fatalf("%d numbers within %d are not sorted", count, spread)
			}
			for _, n := range sequence {
				if sorted[positions[n.place]] != n.number {
					t.Fatalf("of %d numbers within %d, %v has the position %d", count, spread, n, positions[n.place])
				}
			}
		}
	}
}

func TestCountWithPositionsAgreesWithSort(t *testing.T) {
	const unit = scale / 1000
	r := rand.New(rand.NewPCG(1, 2))
	for _, count := range []int{0, 1, 40, 5000} {
		var sequence []numbered
		for place := range int32(count) {
			sequence = append(sequence, numbered{unit * r.Int64N(501), 2 * place})
		}
		sorted, positions := countWithPositions(slices.Values(sequence), 2*count, unit)
		wantSorted, wantPositions := sortWithPositions(slices.Values(sequence), 2*count)
		if !slices.Equal(sorted, wantSorted) || !slices.Equal(positions, wantPositions) {
			t.Errorf("%d numbers are counted as %v at %v, and sorted as %v at %v", count, sorted, positions, wantSorted, wantPositions)
		}
	}
}
