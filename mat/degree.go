package mat

import "bfdverify/fd"

// meet sets dst to the meet of a and b.
func meet[T fd.Rank](dst, a, b []T) {
	for l := range dst {
		dst[l] = min(a[l], b[l])
	}
}

// join sets dst to the join of a and b.
func join[T fd.Rank](dst, a, b []T) {
	for l := range dst {
		dst[l] = max(a[l], b[l])
	}
}

// isZero reports whether degree is the bottom.
func isZero[T fd.Rank](degree []T) bool {
	for _, r := range degree {
		if r != 0 {
			return false
		}
	}
	return true
}
