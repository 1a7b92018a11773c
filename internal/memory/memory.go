// Package memory keeps the process within a bound on its memory.
package memory

import (
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
)

// Default returns the bound to use when the user sets none: most of what the
// machine, the control group and Slurm allow. It returns 0 if that is unknown.
func Default() int64 {
	limit := systemLimit()
	// Slurm may hold a job to its memory by watching it, without a control group.
	mebibytes := number(os.Getenv("SLURM_MEM_PER_NODE"))
	if mebibytes == 0 {
		mebibytes = number(os.Getenv("SLURM_MEM_PER_CPU")) * number(os.Getenv("SLURM_CPUS_ON_NODE"))
	}
	return least(limit, mebibytes<<20) / 10 * 9
}

// number returns 0 for what is not a number, such as "max".
func number(s string) int64 {
	n, err := strconv.ParseInt(s, 10, 64)
	if err != nil {
		return 0
	}
	return n
}

// least returns the lower of two limits, where 0 is none.
func least(a, b int64) int64 {
	if a <= 0 || b > 0 && b < a {
		return max(b, 0)
	}
	return a
}

const (
	// programSize is what the process takes outside the Go runtime's accounts,
	// and overhead what it takes in them for buffers, stacks and the walk.
	programSize = 12 << 20
	overhead    = 12 << 20
	// ballastSize is how much garbage may gather before the first collection.
	ballastSize = 16 << 20
)

// ballast counts as live but is never touched, so it takes no real memory.
// Without it, a stream of small models keeps a heap so small that the collector
// runs every hundred models.
var ballast []byte

// Bound sets the garbage collector to keep the process within limit, where 0 is
// none. It returns how much of that models and searches may hold; the rest is
// for their garbage and for the program. GOGC and GOMEMLIMIT have their usual
// effect, where that is stricter.
func Bound(limit int64) (forWork int64) {
	if (limit == 0 || limit >= 16*ballastSize) && os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		ballast = make([]byte, ballastSize)
		runtime.KeepAlive(ballast)
	}
	if limit == 0 {
		return 0
	}
	// Below this floor the collector would run without pause, and gain nothing.
	heap := max(limit/20*19-programSize, 2*overhead)
	if os.Getenv("GOMEMLIMIT") != "" {
		heap = min(heap, debug.SetMemoryLimit(-1))
	}
	debug.SetMemoryLimit(heap)
	return max((limit-programSize-overhead)/3*2, limit/4, 1)
}
