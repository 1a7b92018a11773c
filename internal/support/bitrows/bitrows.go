// Package bitrows applies a relation on at most 64 elements to a set of them. A set is a word, and the
// relation has one for each element.
package bitrows

import "math/bits"

// Image returns the union of the rows of some elements.
func Image(rows []uint64, elements uint64) (union uint64) {
	for ; elements != 0; elements &= elements - 1 {
		union |= rows[bits.TrailingZeros64(elements)]
	}
	return union
}

// Preimage returns the elements whose rows have one of some others.
func Preimage(rows []uint64, targets uint64) (elements uint64) {
	for i, row := range rows {
		if row&targets != 0 {
			elements |= 1 << i
		}
	}
	return elements
}
