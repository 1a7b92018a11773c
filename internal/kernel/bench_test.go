package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"
)

// bareLoops has the bare min/max loop of each assembly level.
var bareLoops [len(levelNames)]func(m *byte, n int)

// BenchmarkCompose times vector-matrix composition of uint8 ranks. It reports
// x-go, the speed-up over the faster of two Go loops (the portable kernel and
// the row-major definition), and %-bare, the speed as a share of a bare min/max
// loop over the same bytes in the same instruction set.
func BenchmarkCompose(b *testing.B) {
	for _, l := range levels() {
		for _, states := range []int{64, 256} {
			for _, lanes := range []int{1, 2, 4, 16} {
				b.Run(fmt.Sprintf("%s/states=%d/lanes=%d", levelNames[l], states, lanes), func(b *testing.B) {
					benchmarkCompose(b, l, states, lanes)
				})
			}
		}
	}
}

func benchmarkCompose(b *testing.B, l level, states, lanes int) {
	r := rand.New(rand.NewPCG(1, 2))
	m := New[uint8](lanes, states, states)
	copy(m.data, randomRanks[uint8](r, len(m.data))) // these shapes have no padding
	x, dst := randomRanks[uint8](r, lanes*states), make([]uint8, lanes*states)
	use(b, l)
	b.SetBytes(int64(len(m.data)))
	b.ReportAllocs()
	for b.Loop() {
		m.Apply(dst, x)
	}

	calls := 1 + 1<<22/len(m.data)
	kernel, loop, bare := math.Inf(1), math.Inf(1), math.Inf(1)
	for range 10 { // in turns, so that a busy machine slows all alike
		loop = min(loop, timePerCall(1+calls/16, func() { m.applyGo(dst, x) }))
		loop = min(loop, timePerCall(1+calls/16, func() { applyPlain(dst, x, m.data, lanes) }))
		kernel = min(kernel, timePerCall(4*calls, func() { m.Apply(dst, x) }))
		if run := bareLoops[l]; run != nil {
			bare = min(bare, timePerCall(4*calls, func() { run(&m.data[0], len(m.data)) }))
		}
	}
	b.ReportMetric(loop/kernel, "x-go")
	if bareLoops[l] != nil {
		b.ReportMetric(100*bare/kernel, "%-bare")
	}
}

func timePerCall(calls int, f func()) float64 {
	start := time.Now()
	for range calls {
		f()
	}
	return time.Since(start).Seconds() / float64(calls)
}
