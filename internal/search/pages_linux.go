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
