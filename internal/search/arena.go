package search

import "bfdverify/internal/intern"

const (
	blockBits = 16
	blockLen  = 1 << blockBits
)

// An arena holds rows of one width in blocks, so that growing copies nothing
// and leaves no garbage.
type arena[T intern.Word] struct {
	blocks [][]T
	width  int
	n      int
}

func (a *arena[T]) at(i int) []T {
	return a.blocks[i>>blockBits][i&(blockLen-1)*a.width:][:a.width]
}

// extend adds n zero rows. The first block starts small.
func (a *arena[T]) extend(n int) {
	a.n += n
	if len(a.blocks) == 0 {
		a.blocks = append(a.blocks, nil)
	}
	if first := a.blocks[0]; len(first) < min(a.n, blockLen)*a.width {
		a.blocks[0] = make([]T, min(2*a.n+14, blockLen)*a.width)
		copy(a.blocks[0], first)
	}
	for len(a.blocks)*blockLen < a.n {
		a.blocks = append(a.blocks, large[T](blockLen*a.width))
	}
}
