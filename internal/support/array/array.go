// Package array has the operations on slices that the standard package slices lacks.
package array

// Grow makes room in s for n more elements. It doubles, where append would
// copy a large slice five times as often.
func Grow[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(make([]T, 0, max(2*cap(s), len(s)+n, 8)), s...)
}

// Room returns the capacity that a slice from [Grow] is to be charged for. A long one that is
// nearly full counts as doubled, so that a limit strikes before it doubles and not after.
func Room[T any](s []T) int {
	const long = 1 << 16
	if len(s) > long && len(s) > cap(s)/8*7 {
		return 2 * cap(s)
	}
	return cap(s)
}

// Zeroed returns n zero elements, in the memory of s if it has room.
func Zeroed[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	clear(s[:n])
	return s[:n]
}

// Upto returns the numbers below n in order, or nil if there are none.
func Upto(n int) []int32 {
	if n == 0 {
		return nil
	}
	all := make([]int32, n)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}

// At returns the elements of s at some positions.
func At[T any](s []T, positions []int32) []T {
	chosen := make([]T, len(positions))
	for i, at := range positions {
		chosen[i] = s[at]
	}
	return chosen
}

// Flags returns n flags, of which those at the listed positions are set.
func Flags(n int, listed []int32) []bool {
	flags := make([]bool, n)
	for _, i := range listed {
		flags[i] = true
	}
	return flags
}
