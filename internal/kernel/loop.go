package kernel

import "bfdverify/fd"

// applyGo is Apply in plain Go: the loop that every assembly kernel follows.
// It needs at least four rows.
func (m *Matrix[T]) applyGo(dst, x []T) {
	data := m.data
	for l := range m.lanes {
		in, out := x[l*m.rows:][:m.rows], dst[l*m.cols:][:m.cols]
		for first := 0; first < m.cols; {
			w := m.width(first)
			var sum [wideBytes]T
			used := min(w, m.cols-first)
			for s := 0; s < m.rows; s += group {
				joinGroup(sum[:(used+3)&^3], in[min(s, m.rows-group):], data[:group*w])
				data = data[group*w:]
			}
			copy(out[first:], sum[:used])
			first += w
		}
	}
}

// joinGroup joins into sum the composition of x[:4] with four rows of a panel.
// It widens to uint32 because the compiler has no branch-free byte min or max.
func joinGroup[T fd.Rank](sum, x, diagonals []T) {
	x0, x1, x2, x3 := uint32(x[0]), uint32(x[1]), uint32(x[2]), uint32(x[3])
	if x0|x1|x2|x3 == 0 {
		return
	}
	w := len(diagonals) / group
	for k := range group {
		d := diagonals[k*w:][:len(sum)]
		for j := 0; j+group <= len(sum); j += group {
			s, b := (*[group]T)(sum[j:]), (*[group]T)(d[j:])
			s[k&3] = T(max(uint32(s[k&3]), min(x0, uint32(b[0]))))
			s[(k+1)&3] = T(max(uint32(s[(k+1)&3]), min(x1, uint32(b[1]))))
			s[(k+2)&3] = T(max(uint32(s[(k+2)&3]), min(x2, uint32(b[2]))))
			s[(k+3)&3] = T(max(uint32(s[(k+3)&3]), min(x3, uint32(b[3]))))
		}
	}
}
