// Package mat provides vectors and matrices of bi-fuzzy degrees, with meet-join
// composition (⊙) and the tensor product (⊗).
//
// A degree is a slice of ranks, one for each lane. Meet and join are the
// lane-wise minimum and maximum, and rank 0 is the bottom, so a new vector or
// matrix is all zero. Composition is the matrix product with meet for times and
// join for plus:
//
//	(x ⊙ m)[j] = join over i of meet(x[i], m[i][j])
//
// Like a slice, a [Vector], [Dense] or [Sparse] value refers to its storage: a
// copy shares the entries. Any number of goroutines may read one at a time when
// none writes to it.
//
// An index out of range, operands whose shapes or lane counts do not fit, and a
// composition whose result overlaps an operand are mistakes in the calling
// program, and panic.
package mat

import "bfdverify/internal/kernel"

// Kernel names the code that composes dense matrices: "avx512", "avx2", "neon"
// or "go". It is the best that the processor has, unless the environment
// variable BFDVERIFY_KERNEL named a lower one when the program started.
func Kernel() string { return kernel.Name() }

const (
	errLanes   = "mat: lane counts differ"
	errShape   = "mat: shapes differ"
	errIndex   = "mat: index out of range"
	errSize    = "mat: no lanes, or a negative size"
	errOverlap = "mat: the result overlaps an operand"
)

// require panics with message unless ok.
func require(ok bool, message string) {
	if !ok {
		panic(message)
	}
}
