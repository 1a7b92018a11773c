package kernel

// Apply sets dst to x ⊙ m. Both are lane-major, and must not overlap.
func (m *Matrix[T]) Apply(dst, x []T) {
	if len(x) != m.lanes*m.rows || len(dst) != m.lanes*m.cols {
		panic("mat: shapes differ")
	}
	if Overlap(dst, x) {
		panic("mat: the result overlaps an operand")
	}
	if m.rows < group || m.cols == 0 {
		m.applyShort(dst, x)
		return
	}
	m.run(dst, x)
}

// applyShort is Apply for a matrix without a whole group of rows. It pads x.
func (m *Matrix[T]) applyShort(dst, x []T) {
	if len(m.data) == 0 {
		clear(dst)
		return
	}
	stride := group * m.paddedCols()
	for l := range m.lanes {
		var padded [group]T
		copy(padded[:], x[l*m.rows:][:m.rows])
		lane := Matrix[T]{m.data[l*stride:][:stride], 1, group, m.cols}
		lane.run(dst[l*m.cols:][:m.cols], padded[:])
	}
}
