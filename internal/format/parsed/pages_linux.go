package parsed

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"

	"bfdverify/model"
)

const (
	minPopulated = 64 << 10
	hugePage     = 2 << 20
)

// Make returns n zero values that the caller is about to fill. A short run
// spends more on page faults than on parsing, so it asks for all the pages at
// once, and for huge ones where they fit.
func Make[T Move | byte | model.Edge](n int) []T {
	s := make([]T, n)
	size := n * int(unsafe.Sizeof(*new(T)))
	if size < minPopulated {
		return s
	}
	start := unsafe.Pointer(unsafe.SliceData(s))
	pages := unsafe.Slice((*byte)(start), size)[-uintptr(start)%uintptr(os.Getpagesize()):]
	if size >= hugePage {
		_ = unix.Madvise(pages, unix.MADV_HUGEPAGE) // only advice
	}
	_ = unix.Madvise(pages, unix.MADV_POPULATE_WRITE) // likewise
	return s
}
