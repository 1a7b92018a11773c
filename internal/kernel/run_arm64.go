//go:build !purego

package kernel

import "bfdverify/fd"

// Every arm64 processor that Go supports has NEON.
func (l level) available() bool { return l == levelGo || l == levelNEON }

// run calls the active kernel. It needs at least four rows and one column.
func (m *Matrix[T]) run(dst, x []T) {
	switch size := sizeOf[T](); {
	case active != levelNEON:
		m.applyGo(dst, x)
	case size == 1:
		apply8NEON(address(dst), address(x), address(m.data), m.lanes, m.rows, m.cols)
	case size == 2:
		apply16NEON(address(dst), address(x), address(m.data), m.lanes, 2*m.rows, 2*m.cols)
	default:
		apply32NEON(address(dst), address(x), address(m.data), m.lanes, 4*m.rows, 4*m.cols)
	}
}

// leq calls the active kernel. It needs at least wideBytes of ranks.
func leq[T fd.Rank](x, y []T) bool {
	switch size := sizeOf[T](); {
	case active != levelNEON:
		return leqGo(x, y)
	case size == 1:
		return leq8NEON(address(x), address(y), len(x))
	case size == 2:
		return leq16NEON(address(x), address(y), 2*len(x))
	}
	return leq32NEON(address(x), address(y), 4*len(x))
}

// These are leqGo for n bytes of each rank width, at least 32.

//go:noescape
func leq8NEON(x, y *byte, n int) bool

//go:noescape
func leq16NEON(x, y *byte, n int) bool

//go:noescape
func leq32NEON(x, y *byte, n int) bool

// These are applyGo for each rank width. The byte counts are those of one lane.

//go:noescape
func apply8NEON(dst, x, m *byte, lanes, xBytes, dstBytes int)

//go:noescape
func apply16NEON(dst, x, m *byte, lanes, xBytes, dstBytes int)

//go:noescape
func apply32NEON(dst, x, m *byte, lanes, xBytes, dstBytes int)

// bareNEON runs min and max over n bytes, a multiple of 512, for benchmarks.
//
//go:noescape
func bareNEON(m *byte, n int)

func raise(dst, a, b []uint32) bool { return raiseGo(dst, a, b) }
