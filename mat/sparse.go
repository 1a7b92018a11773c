package mat

import (
	"cmp"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/kernel"
)

// Entry is a degree and its place in a matrix.
type Entry[T fd.Rank] struct {
	Row, Col int
	Degree   []T
}

// Sparse is a matrix that stores only its non-zero entries, in compressed rows.
type Sparse[T fd.Rank] struct {
	lanes, rows, cols int

	start   []int // row i has the entries start[i] to start[i+1]-1
	col     []int // each entry's column, ascending within a row
	degrees []T   // each entry's lanes
}

// NewSparse returns the matrix with the given entries, which may come in any
// order. Entries at one place are joined. The argument is neither changed nor kept.
func NewSparse[T fd.Rank](lanes, rows, cols int, entries []Entry[T]) Sparse[T] {
	require(lanes > 0 && rows >= 0 && cols >= 0, errSize)
	for _, e := range entries {
		require(len(e.Degree) == lanes, errLanes)
		require(uint(e.Row) < uint(rows) && uint(e.Col) < uint(cols), errIndex)
	}
	byPlace := func(a, b Entry[T]) int { return cmp.Or(a.Row-b.Row, a.Col-b.Col) }
	if !slices.IsSortedFunc(entries, byPlace) {
		entries = slices.Clone(entries)
		slices.SortFunc(entries, byPlace)
	}
	m := startSparse[T](lanes, rows, cols, len(entries))
	for i := range rows {
		for ; len(entries) > 0 && entries[0].Row == i; entries = entries[1:] {
			m.add(entries[0].Col, entries[0].Degree)
		}
		m.endRow()
	}
	return m
}

// startSparse returns a matrix, with room for n entries, whose rows are yet to
// be given in order by add and endRow.
func startSparse[T fd.Rank](lanes, rows, cols, n int) Sparse[T] {
	return Sparse[T]{
		lanes: lanes, rows: rows, cols: cols,
		start:   make([]int, 1, rows+1),
		col:     make([]int, 0, n),
		degrees: make([]T, 0, n*lanes),
	}
}

// add joins degree into column j of the open row, which has no later column.
func (m *Sparse[T]) add(j int, degree []T) {
	last := len(m.col) - 1
	if last >= m.start[len(m.start)-1] && m.col[last] == j {
		fd.Join(m.degree(last), m.degree(last), degree)
	} else if !isZero(degree) {
		m.col = append(m.col, j)
		m.degrees = append(m.degrees, degree...)
	}
}

func (m *Sparse[T]) endRow() { m.start = append(m.start, len(m.col)) }

func (m *Sparse[T]) degree(entry int) []T { return m.degrees[entry*m.lanes:][:m.lanes] }

// Dims returns the numbers of rows and columns.
func (m *Sparse[T]) Dims() (rows, cols int) { return m.rows, m.cols }

// Lanes returns the number of ranks in a degree.
func (m *Sparse[T]) Lanes() int { return m.lanes }

// Apply sets dst to x ⊙ m. It does not allocate, and visits only the rows where
// x is not zero. The vectors must not overlap.
func (m *Sparse[T]) Apply(dst, x Vector[T]) {
	require(dst.lanes == m.lanes && x.lanes == m.lanes, errLanes)
	require(len(x.data) == m.lanes*m.rows && len(dst.data) == m.lanes*m.cols, errShape)
	require(!kernel.Overlap(dst.data, x.data), errOverlap)
	clear(dst.data)
	lanes, degrees := m.lanes, m.degrees
	for l := range lanes {
		out := dst.data[l*m.cols:][:m.cols]
		for i, r := range x.data[l*m.rows:][:m.rows] {
			if r == 0 {
				continue
			}
			at := m.start[i]*lanes + l
			for _, j := range m.col[m.start[i]:m.start[i+1]] {
				// Widened, min and max compile without branches.
				out[j] = T(max(uint32(out[j]), min(uint32(r), uint32(degrees[at]))))
				at += lanes
			}
		}
	}
}

// Compose sets m to a ⊙ b, in new storage. It takes the result's shape, so m may
// be the zero value, or one of the operands.
func (m *Sparse[T]) Compose(a, b *Sparse[T]) {
	require(a.lanes == b.lanes, errLanes)
	require(a.cols == b.rows, errShape)
	lanes := a.lanes
	product := startSparse[T](lanes, a.rows, b.cols, 0)
	sums := make([]T, kernel.Product(b.cols, lanes))
	term := make([]T, lanes)
	var touched []int // the columns where sums is not zero
	for i := range a.rows {
		for p := a.start[i]; p < a.start[i+1]; p++ {
			for q := b.start[a.col[p]]; q < b.start[a.col[p]+1]; q++ {
				fd.Meet(term, a.degree(p), b.degree(q))
				sum := sums[b.col[q]*lanes:][:lanes]
				if isZero(sum) && !isZero(term) {
					touched = append(touched, b.col[q])
				}
				fd.Join(sum, sum, term)
			}
		}
		slices.Sort(touched)
		for _, j := range touched {
			sum := sums[j*lanes:][:lanes]
			product.add(j, sum)
			clear(sum)
		}
		touched = touched[:0]
		product.endRow()
	}
	*m = product
}

// Tensor returns m ⊗ b, numbered as by [Dense.Tensor].
func (m *Sparse[T]) Tensor(b *Sparse[T]) Sparse[T] {
	require(m.lanes == b.lanes, errLanes)
	product := startSparse[T](m.lanes, kernel.Product(m.rows, b.rows), kernel.Product(m.cols, b.cols),
		kernel.Product(len(m.col), len(b.col)))
	term := make([]T, m.lanes)
	for i := range m.rows {
		for k := range b.rows {
			for p := m.start[i]; p < m.start[i+1]; p++ {
				for q := b.start[k]; q < b.start[k+1]; q++ {
					fd.Meet(term, m.degree(p), b.degree(q))
					product.add(m.col[p]*b.cols+b.col[q], term)
				}
			}
			product.endRow()
		}
	}
	return product
}

// Dense returns a dense copy of m.
func (m *Sparse[T]) Dense() Dense[T] {
	d := NewDense[T](m.lanes, m.rows, m.cols)
	for i := range m.rows {
		for p := m.start[i]; p < m.start[i+1]; p++ {
			d.Set(i, m.col[p], m.degree(p))
		}
	}
	return d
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
