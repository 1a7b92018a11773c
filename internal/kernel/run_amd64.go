//go:build !purego

package kernel

import (
	"golang.org/x/sys/cpu"

	"bfdverify/fd"
)

func (l level) available() bool {
	switch l {
	case levelAVX2:
		return cpu.X86.HasAVX2
	case levelAVX512:
		return cpu.X86.HasAVX2 && cpu.X86.HasBMI2 &&
			cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VL
	}
	return l == levelGo
}

// run calls the active kernel. It needs at least four rows and one column.
func (m *Matrix[T]) run(dst, x []T) {
	switch size := sizeOf[T](); {
	case active == levelAVX512 && size == 1:
		apply8AVX512(address(dst), address(x), address(m.data), m.lanes, m.rows, m.cols)
	case active == levelAVX512 && size == 2:
		apply16AVX512(address(dst), address(x), address(m.data), m.lanes, 2*m.rows, 2*m.cols)
	case active == levelAVX512 && size == 4:
		apply32AVX512(address(dst), address(x), address(m.data), m.lanes, 4*m.rows, 4*m.cols)
	case active == levelAVX2 && size == 1:
		apply8AVX2(address(dst), address(x), address(m.data), m.lanes, m.rows, m.cols)
	case active == levelAVX2 && size == 2:
		apply16AVX2(address(dst), address(x), address(m.data), m.lanes, 2*m.rows, 2*m.cols)
	case active == levelAVX2 && size == 4:
		apply32AVX2(address(dst), address(x), address(m.data), m.lanes, 4*m.rows, 4*m.cols)
	default:
		m.applyGo(dst, x)
	}
}

// leq calls the active kernel. It needs at least wideBytes of ranks.
func leq[T fd.Rank](x, y []T) bool {
	switch size := sizeOf[T](); {
	case active == levelAVX512 && size == 1:
		return leq8AVX512(address(x), address(y), len(x))
	case active == levelAVX512 && size == 2:
		return leq16AVX512(address(x), address(y), 2*len(x))
	case active == levelAVX512 && size == 4:
		return leq32AVX512(address(x), address(y), 4*len(x))
	case active == levelAVX2 && size == 1:
		return leq8AVX2(address(x), address(y), len(x))
	case active == levelAVX2 && size == 2:
		return leq16AVX2(address(x), address(y), 2*len(x))
	case active == levelAVX2 && size == 4:
		return leq32AVX2(address(x), address(y), 4*len(x))
	}
	return leqGo(x, y)
}

// raise calls the active kernel. It needs at least wideBytes of ranks.
func raise(dst, a, b []uint32) bool {
	if active == levelGo {
		return raiseGo(dst, a, b)
	}
	return raiseAVX2(address(dst), address(a), address(b), 4*len(dst))
}
