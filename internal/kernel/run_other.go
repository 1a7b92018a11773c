//go:build (!amd64 && !arm64) || purego

package kernel

func (l level) available() bool { return l == levelGo }

// run calls the only kernel. It needs at least four rows.
func (m *Matrix[T]) run(dst, x []T) { m.applyGo(dst, x) }
