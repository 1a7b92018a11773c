package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// One rank at a time is too low, in every length and place. Those around the degree must stay.
func TestRaise(t *testing.T) {
	for _, l := range levels() {
		use(t, l)
		r := rand.New(rand.NewPCG(9, 10))
		for n := range 3*ManyLanes + 2 {
			a, b, want := make([]uint32, n), make([]uint32, n), make([]uint32, n+2)
			for i := range a {
				a[i], b[i] = r.Uint32()|1, r.Uint32()|1
				want[i+1] = max(min(a[i], b[i]), r.Uint32())
			}
			got := slices.Clone(want)
			if Raise(got[1:n+1], a, b) || !slices.Equal(got, want) {
				t.Fatalf("%v has become %v", want, got)
			}
			for i := range a {
				want[i+1] = min(a[i], b[i])
				got[i+1] = want[i+1] - 1
				if !Raise(got[1:n+1], a, b) || !slices.Equal(got, want) {
					t.Fatalf("rank %d of %d was too low: got %v, want %v", i, n, got, want)
				}
			}
		}
	}
}
