package kernel

import "bfdverify/fd"

// Leq reports whether no rank of x is above the one at its place in y.
func Leq[T fd.Rank](x, y []T) bool {
	y = y[:len(x)]
	if len(x)*sizeOf[T]() < wideBytes {
		return leqGo(x, y)
	}
	return leq(x, y)
}

// leqGo is Leq in plain Go: the loop that every assembly kernel follows.
func leqGo[T fd.Rank](x, y []T) bool {
	for i, r := range x {
		if r > y[i] {
			return false
		}
	}
	return true
}
