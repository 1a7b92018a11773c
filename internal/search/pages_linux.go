package search

import (
	"syscall"

	"bfdverify/internal/intern"
)

// hugePage is the size of a transparent huge page.
const hugePage = 2 << 20

// large returns n zero words. It asks for huge pages where they fit, which
// spares most page faults and most misses of the address cache.
func large[T intern.Word](n int) []T {
	s := make([]T, n)
	if b := intern.Bytes(s); len(b) >= hugePage {
		_ = syscall.Madvise(b, syscall.MADV_HUGEPAGE) // only advice
	}
	return s
}

// discard gives the pages of a slice that will not be read again back to the
// system at once, without waiting for the collector.
func discard[T intern.Word](s []T) {
	// An allocation of this size starts on a page and has its pages to itself.
	if b := intern.Bytes(s); len(b) >= hugePage && syscall.Getpagesize() <= 8192 {
		_ = syscall.Madvise(b[:len(b)&^8191], syscall.MADV_DONTNEED) // at worst the collector frees them
	}
}
