//go:build (!amd64 && !arm64) || purego

package kernel

import "bfdverify/fd"

func (l level) available() bool { return l == levelGo }

// run calls the only kernel. It needs at least four rows.
func (m *Matrix[T]) run(dst, x []T) { m.applyGo(dst, x) }

func leq[T fd.Rank](x, y []T) bool { return leqGo(x, y) }

func raise(dst, a, b []uint32) bool { return raiseGo(dst, a, b) }
