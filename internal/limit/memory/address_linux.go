package memory

import (
	"math"
	"os"
	"runtime"
	"syscall"
)

const (
	// arenaSize is the step in which the runtime takes addresses for its heap.
	arenaSize = 64 << 20
	// spareThreads may be waiting in the system beside those that run.
	spareThreads = 2
	// usualStack is at least what the C library gives a thread if ulimit -s is unlimited.
	usualStack = 8 << 20
)

// SpareAddresses keeps threads from using up what ulimit -v and -d allow, since
// the runtime crashes if it cannot start one or grow its heap. It may start the
// program again, so it must come before any input or output.
//
// Only a build that is linked with the C library needs it. There each thread has
// a stack of ulimit -s, and glibc sets 64 MiB aside for each unless the
// environment says otherwise at the start.
func SpareAddresses() {
	if !linksC {
		return
	}
	const arenas = "MALLOC_ARENA_MAX"
	if resourceLimit(syscall.RLIMIT_AS) > 0 && os.Getenv(arenas) != "1" {
		program, err := os.Executable()
		if err == nil && os.Setenv(arenas, "1") == nil {
			_ = syscall.Exec(program, os.Args, os.Environ()) // the run may fit all the same
		}
	}
	left := addressesLeft()
	fit := left/2/threadStack() - spareThreads
	if left > 0 && fit < int64(runtime.GOMAXPROCS(0)) {
		runtime.GOMAXPROCS(int(max(fit, 1)))
	}
}

// addressLimit returns the memory that ulimit -v and -d leave room for, or 0.
//
// That is half of what is left beside one arena and the threads. The runtime
// never gives addresses back, and a table that doubles does not fit in the
// places that it has left, so a heap can take twice its size in addresses.
func addressLimit() int64 {
	left := addressesLeft()
	if left == 0 {
		return 0
	}
	if linksC {
		left -= int64(runtime.GOMAXPROCS(0)+spareThreads) * threadStack()
	}
	return max((left-arenaSize)/2, programSize+overhead)
}

// addressesLeft returns how much more the process may map, or 0 for no limit.
func addressesLeft() int64 {
	left := func(resource int, used string) int64 {
		limit := resourceLimit(resource)
		if limit == 0 {
			return 0
		}
		return max(limit-statusBytes(used), 1)
	}
	return least(left(syscall.RLIMIT_AS, "VmSize:"), left(syscall.RLIMIT_DATA, "VmData:"))
}

func threadStack() int64 {
	limit := resourceLimit(syscall.RLIMIT_STACK)
	if limit > 0 {
		return limit
	}
	return usualStack
}

// resourceLimit returns a limit that ulimit sets, or 0 for none.
func resourceLimit(resource int) int64 {
	var limit syscall.Rlimit
	if syscall.Getrlimit(resource, &limit) != nil || limit.Cur > math.MaxInt64 {
		return 0
	}
	return int64(limit.Cur)
}
