package explore

import (
	"bfdverify/internal/support/intern"
	"bfdverify/internal/support/pages"
)

const (
	blockBits = 16
	blockLen  = 1 << blockBits
)

// An arena holds rows of one width in blocks, so that growing copies nothing
// and leaves no garbage.
type arena[T intern.Word] struct {
	blocks  [][]T
	width   int
	n, room int
}

func (a *arena[T]) at(i int) []T {
	return a.blocks[i>>blockBits][i&(blockLen-1)*a.width:][:a.width]
}

// extend adds n zero rows, if n is positive.
func (a *arena[T]) extend(n int) {
	a.n += max(n, 0)
	if a.n > a.room {
		a.grow()
	}
}

// roomFor returns the rows that an arena takes room for once it must hold n. It starts
// with a small first block.
func roomFor(n int) int {
	if n <= blockLen {
		return min(4*n+12, blockLen)
	}
	return (n + blockLen - 1) / blockLen * blockLen
}

func (a *arena[T]) grow() {
	if a.room < blockLen {
		a.room = min(roomFor(a.n), blockLen)
		first := make([]T, a.room*a.width)
		if len(a.blocks) > 0 {
			copy(first, a.blocks[0])
		}
		a.blocks = append(a.blocks[:0], first)
	}
	for ; a.room < a.n; a.room += blockLen {
		a.blocks = append(a.blocks, pages.Huge[T](blockLen*a.width))
	}
}
