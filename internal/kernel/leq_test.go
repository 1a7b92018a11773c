package kernel

import (
	"math/rand/v2"
	"testing"

	"bfdverify/fd"
)

func TestLeq(t *testing.T) { eachKernel(t, testLeq[uint8], testLeq[uint16], testLeq[uint32]) }

// One rank at a time is raised, in every length and place. The ranks around the
// vectors would give the wrong answer if they were read.
func testLeq[T fd.Rank](t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for n := range 3*wideBytes/sizeOf[T]() + 2 {
		offset := 1 + n%5
		lower, upper := make([]T, offset+n+1), make([]T, offset+n+1)
		lower[offset-1], lower[offset+n] = 1, 1
		x, y := lower[offset:][:n], upper[offset:][:n]
		for i := range x {
			y[i] = min(T(r.Uint32()), ^T(0)-1)
			x[i] = min(y[i], T(r.Uint32()))
		}
		if !Leq(x, y) {
			t.Fatalf("%v is not below %v", x, y)
		}
		for i, was := range x {
			for _, x[i] = range []T{y[i] + 1, ^T(0)} {
				if Leq(x, y) {
					t.Fatalf("rank %d of %d is raised, but %v is below %v", i, n, x, y)
				}
			}
			x[i] = was
		}
	}
	x := make([]T, 256)
	if n := testing.AllocsPerRun(10, func() { Leq(x, x) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
