package vectors

import (
	"slices"
	"unsafe"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/mat"
)

// bytesPerStep is how much of a matrix or vector the kernels pass in a step of work.
const bytesPerStep = 128

func sizeOf[T fd.Rank]() int { return int(unsafe.Sizeof(T(0))) }

// A matrix is a [mat.Dense] or a [mat.Sparse].
type matrix[T fd.Rank] interface {
	Apply(dst, x mat.Vector[T])
}

// A direction is the way in which matrices read a string.
type direction bool

const (
	forwards  direction = false
	backwards direction = true // with the matrices transposed
)

// matrices holds one automaton's matrices in a band.
type matrices[T fd.Rank] struct {
	byEvent []matrix[T] // by position in the alphabet
	cost    int         // the work of applying one, on average
}

// Full reports whether an automaton has so many arcs that the kernels compose
// its matrices faster, zeros and all, than a loop follows the arcs.
func Full(a *automaton.Automaton) bool {
	const cellsPerArc = 32
	n := int64(a.States())
	return n*n*int64(len(a.Alphabet)) <= cellsPerArc*int64(len(a.Arcs))
}

// matrixBytes returns about how much memory newMatrices needs.
func matrixBytes[T fd.Rank](a *automaton.Automaton) int64 {
	n, events := int64(a.States()), int64(len(a.Alphabet))
	if Full(a) {
		return events * (n + 4) * (n*int64(sizeOf[T]()) + 64)
	}
	return 8*events*n + 64*int64(len(a.Arcs))
}

func newMatrices[T fd.Rank](a *automaton.Automaton, b Band, d direction) matrices[T] {
	ranks := make([]T, a.Len())
	for degree := range ranks {
		ranks[degree] = T(b.rank(a.Table, automaton.Degree(degree)))
	}
	n := a.States()
	m := matrices[T]{cost: n/4 + len(a.Arcs)/max(2*len(a.Alphabet), 1)}
	build := sparseMatrix[T]
	if Full(a) {
		build = denseMatrix[T]
		m.cost = 8 + n*n*sizeOf[T]()/bytesPerStep
	}
	for _, event := range a.Alphabet {
		m.byEvent = append(m.byEvent, build(a, event, ranks, d))
	}
	return m
}

// cell returns the row and column of an arc.
func (d direction) cell(from, to int32) (row, col int) {
	if d == backwards {
		return int(to), int(from)
	}
	return int(from), int(to)
}

func denseMatrix[T fd.Rank](a *automaton.Automaton, event int32, ranks []T, d direction) matrix[T] {
	m := mat.NewDense[T](1, a.States(), a.States())
	var held [1]T
	for q := range int32(a.States()) {
		arcs := a.On(q, event)
		// Two arcs may have one target, but not if the targets ascend.
		ascending := true
		for i, arc := range arcs {
			ascending = ascending && (i == 0 || arcs[i-1].To < arc.To)
			row, col := d.cell(q, arc.To)
			held[0] = 0
			if !ascending {
				m.At(held[:], row, col)
			}
			if ranks[arc.Degree] > held[0] {
				m.Set(row, col, ranks[arc.Degree:][:1])
			}
		}
	}
	return &m
}

func sparseMatrix[T fd.Rank](a *automaton.Automaton, event int32, ranks []T, d direction) matrix[T] {
	var entries []mat.Entry[T]
	for q := range int32(a.States()) {
		for _, arc := range a.On(q, event) {
			row, col := d.cell(q, arc.To)
			entries = append(entries, mat.Entry[T]{Row: row, Col: col, Degree: ranks[arc.Degree:][:1]})
		}
	}
	m := mat.NewSparse(1, a.States(), a.States(), entries)
	return &m
}

// vector wraps the ranks of one lane.
func vector[T fd.Rank](ranks []T) mat.Vector[T] { return mat.VectorOf(1, ranks) }

// height returns the join of the ranks.
func height[T fd.Rank](ranks []T) T {
	var top [1]T
	vector(ranks).Height(top[:])
	return top[0]
}

// initial returns the initial vector of an automaton in a band.
func initial[T fd.Rank](a *automaton.Automaton, b Band) []T {
	x := slices.Grow([]T{}, a.States())
	for _, d := range a.Initial {
		x = append(x, T(b.rank(a.Table, d)))
	}
	return x
}
