package mat

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// BenchmarkApplySmall has the shapes of a state search: one lane, and a column
// for each event and state.
func BenchmarkApplySmall(b *testing.B) {
	for _, n := range []int{3, 5, 13, 26} {
		r := rand.New(rand.NewPCG(1, 2))
		sparse := randomSparse[uint8](r, 1, n, 3*n)
		dense := sparse.Dense()
		x, dst := randomRanks[uint8](r, n), make([]uint8, 3*n)
		b.Run(fmt.Sprintf("dense/%dx%d", n, 3*n), func(b *testing.B) {
			for range b.N {
				dense.Apply(VectorOf(1, dst), VectorOf(1, x))
			}
		})
		b.Run(fmt.Sprintf("sparse/%dx%d", n, 3*n), func(b *testing.B) {
			for range b.N {
				sparse.Apply(VectorOf(1, dst), VectorOf(1, x))
			}
		})
	}
}

func BenchmarkMatrixProduct(b *testing.B) {
	for _, n := range []int{64, 256} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			a := randomSparse[uint8](rand.New(rand.NewPCG(1, 2)), 1, n, n).Dense()
			product := NewDense[uint8](1, n, n)
			for b.Loop() {
				product.Compose(&a, &a)
			}
		})
	}
}
