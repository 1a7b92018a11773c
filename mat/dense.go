package mat

import (
	"bfdverify/fd"
	"bfdverify/internal/kernel"
)

// Dense is a matrix that stores every entry, and composes on vector kernels.
type Dense[T fd.Rank] struct {
	packed kernel.Matrix[T]
}

// NewDense returns a matrix of zero degrees. It allocates once.
func NewDense[T fd.Rank](lanes, rows, cols int) Dense[T] {
	return Dense[T]{kernel.New[T](lanes, rows, cols)}
}

// Dims returns the numbers of rows and columns.
func (m *Dense[T]) Dims() (rows, cols int) { return m.packed.Dims() }

// Lanes returns the number of ranks in a degree.
func (m *Dense[T]) Lanes() int { return m.packed.Lanes() }

// At copies entry (i, j) to dst, which has one rank for each lane.
func (m *Dense[T]) At(dst []T, i, j int) { m.packed.At(dst, i, j) }

// Set makes degree the entry (i, j).
func (m *Dense[T]) Set(i, j int, degree []T) { m.packed.Set(i, j, degree) }

// Apply sets dst to x ⊙ m. It does not allocate, and touches nothing outside
// the two vectors' own elements. They must not overlap.
func (m *Dense[T]) Apply(dst, x Vector[T]) {
	require(dst.lanes == m.Lanes() && x.lanes == m.Lanes(), errLanes)
	m.packed.Apply(dst.data, x.data)
}

// Compose sets m, which must have the result's shape and be neither operand, to
// a ⊙ b. It does not allocate.
func (m *Dense[T]) Compose(a, b *Dense[T]) { m.packed.Compose(&a.packed, &b.packed) }

// Tensor returns m ⊗ b. If b is r × c, entry (i*r+k, j*c+l) is the meet of
// m[i][j] and b[k][l].
func (m *Dense[T]) Tensor(b *Dense[T]) Dense[T] {
	lanes := m.Lanes()
	require(b.Lanes() == lanes, errLanes)
	rows, cols := m.Dims()
	r, c := b.Dims()
	product := NewDense[T](lanes, kernel.Product(rows, r), kernel.Product(cols, c))
	left := make([]T, lanes)
	right := make([]T, lanes)
	for ij := range rows * cols {
		i, j := ij/cols, ij%cols
		if m.At(left, i, j); isZero(left) {
			continue
		}
		for k := range r {
			for l := range c {
				b.At(right, k, l)
				fd.Meet(right, left, right)
				product.Set(i*r+k, j*c+l, right)
			}
		}
	}
	return product
}
