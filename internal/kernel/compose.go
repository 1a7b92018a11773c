package kernel

// chunk is how many slots of the right operand Compose takes at a time: enough
// to amortise a kernel call, and few enough for a buffer on the stack.
const chunk = 512

// Compose sets m to a ⊙ b. It must not share storage with either.
func (m *Matrix[T]) Compose(a, b *Matrix[T]) {
	if a.lanes != m.lanes || b.lanes != m.lanes || a.rows != m.rows || a.cols != b.rows || b.cols != m.cols {
		panic("mat: shapes differ")
	}
	if Overlap(m.data, a.data) || Overlap(m.data, b.data) {
		panic("mat: the result overlaps an operand")
	}
	clear(m.data)
	var (
		in  [chunk]T
		out [wideBytes]T
	)
	for l := range m.lanes {
		for i := range m.rows {
			for s := 0; s < b.rows; s += chunk {
				x := in[:min(chunk, b.slots()-s)]
				a.readRow(x, l, i, s)
				if last := b.rows &^ 3; s+len(x) > last {
					// Move the incomplete group to its slots. What stays
					// behind meets zero rows.
					copy(x[b.slot(last)-s:], x[last-s:b.rows-s])
				}
				for first := 0; first < m.cols; first += m.width(first) {
					w := b.width(first)
					part := Matrix[T]{b.panel(l, first)[s*w:][:len(x)*w], 1, len(x), w}
					part.Apply(out[:w], x)
					m.joinRow(out[:w], l, i, first)
				}
			}
		}
	}
}

// panel returns the storage of lane l's panel that starts at column first.
func (m *Matrix[T]) panel(l, first int) []T {
	return m.data[(l*m.paddedCols()+first)*m.slots():][:m.width(first)*m.slots()]
}

// row returns the group that holds row i in a panel, and where the row's first
// four columns lie in it. Each further four lie four places on.
func (m *Matrix[T]) row(l, i, first int) (data []T, c0, c1, c2, c3 int) {
	s, w := m.slot(i), m.width(first)
	p := s & 3
	return m.panel(l, first)[(s-p)*w:][:group*w], -p&3*w + p, (1-p)&3*w + p, (2-p)&3*w + p, (3-p)&3*w + p
}

// readRow fills dst, whose length is a multiple of four, from row i of lane l,
// starting with the panel at column first.
func (m *Matrix[T]) readRow(dst []T, l, i, first int) {
	for len(dst) > 0 {
		data, c0, c1, c2, c3 := m.row(l, i, first)
		n := min(len(dst), m.width(first))
		for j := 0; j < n; j += group {
			d := (*[group]T)(dst[j:])
			d[0], d[1], d[2], d[3] = data[c0+j], data[c1+j], data[c2+j], data[c3+j]
		}
		dst, first = dst[n:], first+n
	}
}

// joinRow joins src into row i of lane l's panel at column first.
func (m *Matrix[T]) joinRow(src []T, l, i, first int) {
	data, c0, c1, c2, c3 := m.row(l, i, first)
	for j := 0; j < len(src); j += group {
		s := (*[group]T)(src[j:])
		data[c0+j] = T(max(uint32(data[c0+j]), uint32(s[0])))
		data[c1+j] = T(max(uint32(data[c1+j]), uint32(s[1])))
		data[c2+j] = T(max(uint32(data[c2+j]), uint32(s[2])))
		data[c3+j] = T(max(uint32(data[c3+j]), uint32(s[3])))
	}
}
