package early

import (
	"syscall"
	"unsafe"
)

const (
	hugePage = 2 << 20
	collapse = 25 // MADV_COLLAPSE, which package syscall lacks
)

// probe keeps an allocation on the heap.
var probe *[64]byte

// gatherHeap puts the start of the heap, which is mapped already, on huge pages.
func gatherHeap() {
	probe = new([64]byte)
	start := uintptr(unsafe.Pointer(probe)) &^ (hugePage - 1)
	// The calls fail only for a part that is not mapped, or on an older kernel.
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, 3*hugePage, syscall.MADV_HUGEPAGE)
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, hugePage, collapse)
}
