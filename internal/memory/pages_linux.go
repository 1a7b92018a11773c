package memory

import (
	"runtime"
	"runtime/debug"
	"syscall"
)

// hugeHeap is how much of the heap is moved to huge pages.
const hugeHeap = 64 << 20

// useHugePages leaves a stretch of free heap that the kernel fills 2 MiB at a
// time. The runtime has no switch for that, so the stretch is allocated, advised
// and collected; none of it is touched.
func useHugePages() {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	if syscall.Madvise(make([]byte, hugeHeap), syscall.MADV_HUGEPAGE) == nil {
		runtime.GC()
	}
}
