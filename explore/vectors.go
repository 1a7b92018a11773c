package explore

import (
	"math"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/support/intern"
	"bfdverify/mat"
)

// A stepper computes with the vectors of one lane of one automaton. A vector is
// a key in a form of the stepper's choosing, valid until the next call.
type stepper interface {
	initial() []byte
	// successors appends the vector after each event of the alphabet.
	successors(dst [][]byte, x []byte) [][]byte
	// measure returns the height of x and its product with the marking.
	measure(x []byte) (height, marked uint32)
	// clip returns x with no rank above top.
	clip(x []byte, top uint32) []byte
	size() int64
	// onKernels reports whether it composes on the vector kernels.
	onKernels() bool
}

// Full matrices pay while they are small, or have this many cells per arc.
const (
	smallMatrix = 16 << 10
	cellsPerArc = 32
)

// stepperSize is about what a stepper takes however small its automaton is.
const stepperSize = 256

func newStepper(a *automaton.Automaton, lane int) stepper {
	cells := int64(a.States()) * int64(a.States()) * int64(len(a.Alphabet))
	switch {
	case cells == 0 || cells > max(smallMatrix, cellsPerArc*int64(len(a.Arcs))):
		return newSparse(a, lane)
	case a.Top() <= math.MaxUint8:
		return newDense[uint8](a, lane)
	case a.Top() <= math.MaxUint16:
		return newDense[uint16](a, lane)
	}
	return newDense[uint32](a, lane)
}

// dense keeps a rank for every state, and the matrices of all events side by
// side, so that one composition gives all successors.
type dense[T fd.Rank] struct {
	matrix                mat.Dense[T]
	start, marks, clipped []T
	out                   []T
}

func newDense[T fd.Rank](a *automaton.Automaton, lane int) stepper {
	n := a.States()
	k := len(a.Alphabet)
	all := make([]T, (3+k)*n)
	d := &dense[T]{mat.NewDense[T](1, n, k*n), all[:n], all[n : 2*n], all[2*n : 3*n], all[3*n:]}
	cell := d.out[:1]
	for q := range n {
		d.start[q], d.marks[q] = T(a.Rank(a.Initial[q], lane)), T(a.Rank(a.Marked[q], lane))
		local := 0
		for _, arc := range a.From(int32(q)) {
			for a.Alphabet[local] != arc.Event {
				local++
			}
			column := local*n + int(arc.To)
			d.matrix.At(cell, q, column)
			cell[0] = max(cell[0], T(a.Rank(arc.Degree, lane)))
			d.matrix.Set(q, column, cell)
		}
	}
	return d
}

func (d *dense[T]) onKernels() bool { return true }

func (d *dense[T]) initial() []byte { return intern.Bytes(d.start) }

func (d *dense[T]) size() int64 {
	return stepperSize + int64(len(intern.Bytes(d.out)))*int64(len(d.start)+1)
}

func (d *dense[T]) successors(dst [][]byte, x []byte) [][]byte {
	d.matrix.Apply(mat.VectorOf(1, d.out), mat.VectorOf(1, intern.Words[T](x)))
	for out := intern.Bytes(d.out); len(out) > 0; out = out[len(x):] {
		dst = append(dst, out[:len(x)])
	}
	return dst
}

func (d *dense[T]) measure(x []byte) (height, marked uint32) {
	for q, r := range intern.Words[T](x) {
		height, marked = max(height, uint32(r)), max(marked, uint32(min(r, d.marks[q])))
	}
	return height, marked
}

func (d *dense[T]) clip(x []byte, top uint32) []byte {
	for q, r := range intern.Words[T](x) {
		d.clipped[q] = min(r, T(top))
	}
	return intern.Bytes(d.clipped)
}

// sparse keeps the nonzero entries only, each as state<<32 | rank, ascending.
// A state of a deterministic automaton costs one entry, however many there are.
type sparse struct {
	*automaton.Automaton
	lane    int
	buckets [][]uint64 // by position in the alphabet
	room    int        // for entries, in all buckets
	filled  []int32    // the positions whose buckets are not empty
	clipped []uint64
}

func (s *sparse) onKernels() bool { return false }

func newSparse(a *automaton.Automaton, lane int) *sparse {
	return &sparse{Automaton: a, lane: lane, buckets: make([][]uint64, len(a.Alphabet))}
}

func entry(state int32, rank uint32) uint64 { return uint64(state)<<32 | uint64(rank) }

func (s *sparse) size() int64 {
	return stepperSize + int64(24*len(s.buckets)+8*s.room+8*cap(s.clipped))
}

func (s *sparse) initial() []byte {
	var x []uint64
	for q, d := range s.Initial {
		r := s.Rank(d, s.lane)
		if r > 0 {
			x = append(x, entry(int32(q), r))
		}
	}
	return intern.Bytes(x)
}

func (s *sparse) successors(dst [][]byte, x []byte) [][]byte {
	s.scatter(x)
	for local := range s.buckets {
		dst = append(dst, s.gather(int32(local)))
	}
	return dst
}

// scatter puts the entries of x's successors in their buckets.
func (s *sparse) scatter(x []byte) {
	s.filled = s.filled[:0]
	for _, e := range intern.Words[uint64](x) {
		local := 0
		for _, arc := range s.From(int32(e >> 32)) {
			if s.Alphabet[local] != arc.Event {
				skip, _ := slices.BinarySearch(s.Alphabet[local:], arc.Event)
				local += skip
			}
			r := min(uint32(e), s.Rank(arc.Degree, s.lane))
			if r > 0 {
				if len(s.buckets[local]) == 0 {
					s.filled = append(s.filled, int32(local))
				}
				before := cap(s.buckets[local])
				s.buckets[local] = append(s.buckets[local], entry(arc.To, r))
				s.room += cap(s.buckets[local]) - before
			}
		}
	}
}

// gather empties a bucket into a vector.
func (s *sparse) gather(local int32) []byte {
	bucket := s.buckets[local]
	slices.Sort(bucket)
	y := bucket[:0]
	for i, e := range bucket {
		if i+1 == len(bucket) || bucket[i+1]>>32 != e>>32 { // the last of a state has its highest rank
			y = append(y, e)
		}
	}
	s.buckets[local] = bucket[:0]
	return intern.Bytes(y)
}

func (s *sparse) measure(x []byte) (height, marked uint32) {
	for _, e := range intern.Words[uint64](x) {
		height = max(height, uint32(e))
		marked = max(marked, min(uint32(e), s.Rank(s.Marked[e>>32], s.lane)))
	}
	return height, marked
}

func (s *sparse) clip(x []byte, top uint32) []byte {
	s.clipped = s.clipped[:0]
	if top > 0 {
		for _, e := range intern.Words[uint64](x) {
			s.clipped = append(s.clipped, entry(int32(e>>32), min(uint32(e), top)))
		}
	}
	return intern.Bytes(s.clipped)
}
