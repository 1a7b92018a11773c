package mat

import (
	"bfdverify/fd"
	"bfdverify/internal/kernel"
)

// Vector is a row of degrees, stored lane by lane.
type Vector[T fd.Rank] struct {
	data  []T
	lanes int
}

// NewVector returns a vector of n zero degrees.
func NewVector[T fd.Rank](lanes, n int) Vector[T] {
	require(lanes > 0 && n >= 0, errSize)
	return Vector[T]{make([]T, kernel.Product(lanes, n)), lanes}
}

// VectorOf wraps data without copying it. In a vector of n entries, lane l of
// entry i is data[l*n+i], so len(data) must be a multiple of lanes.
func VectorOf[T fd.Rank](lanes int, data []T) Vector[T] {
	if lanes != 1 && (lanes < 1 || len(data)%lanes != 0) {
		panic(errShape)
	}
	return Vector[T]{data, lanes}
}

// Len returns the number of entries.
func (v Vector[T]) Len() int {
	if v.lanes <= 1 {
		return len(v.data)
	}
	return len(v.data) / v.lanes
}

// Lanes returns the number of ranks in a degree.
func (v Vector[T]) Lanes() int { return v.lanes }

// Lane returns lane l of every entry. The slice shares v's storage.
func (v Vector[T]) Lane(l int) []T {
	require(uint(l) < uint(v.lanes), errIndex)
	n := v.Len()
	return v.data[l*n:][:n:n]
}

// At copies entry i to dst, which has one rank for each lane.
func (v Vector[T]) At(dst []T, i int) {
	n := v.Len()
	require(len(dst) == v.lanes, errLanes)
	require(uint(i) < uint(n), errIndex)
	for l := range dst {
		dst[l] = v.data[l*n+i]
	}
}

// Set makes degree the entry i.
func (v Vector[T]) Set(i int, degree []T) {
	n := v.Len()
	require(len(degree) == v.lanes, errLanes)
	require(uint(i) < uint(n), errIndex)
	for l, r := range degree {
		v.data[l*n+i] = r
	}
}

// Height sets dst to the join of all entries.
func (v Vector[T]) Height(dst []T) {
	require(len(dst) == v.lanes, errLanes)
	n := v.Len()
	for l := range dst {
		var top uint32 // min and max of bytes would compile to branches
		for _, r := range v.data[l*n:][:n] {
			top = max(top, uint32(r))
		}
		dst[l] = T(top)
	}
}

// Dot sets dst to the join over i of the meet of v[i] and y[i].
func (v Vector[T]) Dot(dst []T, y Vector[T]) {
	require(len(dst) == v.lanes, errLanes)
	require(v.fits(y), errShape)
	n := v.Len()
	for l := range dst {
		var top uint32
		other := y.data[l*n:][:n]
		for i, r := range v.data[l*n:][:n] {
			top = max(top, min(uint32(r), uint32(other[i])))
		}
		dst[l] = T(top)
	}
}

// Join sets v to the entry-wise join of x and y. Either may be v itself.
func (v Vector[T]) Join(x, y Vector[T]) {
	require(v.fits(x) && v.fits(y), errShape)
	for i := range v.data {
		v.data[i] = T(max(uint32(x.data[i]), uint32(y.data[i])))
	}
}

// Leq reports whether every entry of v is ⊑ that of y. It runs on the vector
// kernels, and does not allocate.
func (v Vector[T]) Leq(y Vector[T]) bool {
	require(v.fits(y), errShape)
	return kernel.Leq(v.data, y.data)
}

// Tensor returns v ⊗ y, whose entry i*y.Len()+j is the meet of v[i] and y[j].
func (v Vector[T]) Tensor(y Vector[T]) Vector[T] {
	require(v.lanes == y.lanes, errLanes)
	product := NewVector[T](v.lanes, kernel.Product(v.Len(), y.Len()))
	for l := range v.lanes {
		out := product.Lane(l)
		right := y.Lane(l)
		for i, a := range v.Lane(l) {
			for j, b := range right {
				out[i*len(right)+j] = min(a, b)
			}
		}
	}
	return product
}

// fits reports whether v and y have one shape.
func (v Vector[T]) fits(y Vector[T]) bool {
	return v.lanes == y.lanes && len(v.data) == len(y.data)
}
