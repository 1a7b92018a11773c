// Package memory keeps the process within a bound on its memory.
package memory

import (
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"sync/atomic"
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

// Attainable lowers a bound, where 0 is none, to what the process can allocate
// under ulimit -v and -d. Past those the runtime would crash.
func Attainable(limit int64) int64 { return least(limit, addressLimit()) }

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
	// overshoot is how far the heap may pass the runtime's limit, which is soft, while a collection waits for a core.
	overshoot = 2 << 20
	// minGarbage is how much may gather between collections, however little is
	// live. Go's own 4 MiB would collect after every hundred small models.
	minGarbage = 24 << 20
	maxPercent = 100 * minGarbage / (4 << 20)
)

// Bound sets the garbage collector to keep the process within limit, where 0 is
// none. It returns how much of that models and searches may hold; the rest is
// for their garbage and for the program. GOGC has its usual effect, and so has a
// GOMEMLIMIT that is stricter.
func Bound(limit int64) (forWork int64) {
	paces := os.Getenv("GOGC") == ""
	if paces {
		debug.SetGCPercent(maxPercent)
		afterCollection(pace)
	}
	if paces && (limit == 0 || limit >= roomyLimit) {
		untilHugePages.Store(worthHugePages)
	}
	if limit == 0 {
		return 0
	}
	// Below the floor the collector would run without pause, and gain nothing.
	forRuntime := max(limit/20*19-programSize-overshoot, 2*overhead)
	setLimit := func() { debug.SetMemoryLimit(min(forRuntime, debug.SetMemoryLimit(-1))) }
	guard.start(forRuntime / 8 * 7)
	if paces && limit > 16*minGarbage {
		afterCollection(setLimit) // it stops the world, which a short run is spared
	} else {
		setLimit()
	}
	return max((limit-programSize-overhead)/3*2, limit/4, 1)
}

func afterCollection(f func()) {
	runtime.AddCleanup(new(*byte), func(f func()) { f() }, f)
}

const frugalPercent = 40

var frugal atomic.Bool

// BeFrugal has the heap grow by less than its own size, for a command that holds much and
// makes little garbage.
func BeFrugal() { frugal.Store(true) }

// pace lets the heap grow by minGarbage, or by its own size if that is more.
func pace() {
	least := int64(100)
	if frugal.Load() {
		least = frugalPercent
	}
	debug.SetGCPercent(int(min(max(100*minGarbage/max(liveHeap(), 1), least), maxPercent)))
	afterCollection(pace)
}
