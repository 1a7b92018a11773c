package mat

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"bfdverify/fd"
)

// eachWidth runs a generic test for the three rank types.
func eachWidth(t *testing.T, u8, u16, u32 func(*testing.T, *rand.Rand)) {
	t.Run("uint8", func(t *testing.T) { u8(t, rand.New(rand.NewPCG(1, 8))) })
	t.Run("uint16", func(t *testing.T) { u16(t, rand.New(rand.NewPCG(1, 16))) })
	t.Run("uint32", func(t *testing.T) { u32(t, rand.New(rand.NewPCG(1, 32))) })
}

func randomRanks[T fd.Rank](r *rand.Rand, n int) []T {
	ranks := make([]T, n)
	for i := range ranks {
		if r.IntN(4) > 0 {
			ranks[i] = T(r.Uint32())
		}
	}
	return ranks
}

// randomSparse has about four entries a row, some repeated and some zero.
func randomSparse[T fd.Rank](r *rand.Rand, lanes, rows, cols int) *Sparse[T] {
	entries := make([]Entry[T], rows*min(cols, 4))
	for i := range entries {
		entries[i] = Entry[T]{r.IntN(rows), r.IntN(cols), randomRanks[T](r, lanes)}
	}
	return new(NewSparse(lanes, rows, cols, entries))
}

func compose[T fd.Rank](a, b Dense[T]) Dense[T] {
	rows, _ := a.Dims()
	_, cols := b.Dims()
	m := NewDense[T](a.Lanes(), rows, cols)
	m.Compose(&a, &b)
	return m
}

func TestDenseAgainstSparse(t *testing.T) {
	eachWidth(t, denseAgainstSparse[uint8], denseAgainstSparse[uint16], denseAgainstSparse[uint32])
}

func denseAgainstSparse[T fd.Rank](t *testing.T, r *rand.Rand) {
	sizes := []int{0, 1, 2, 3, 4, 5, 7, 13, 16, 17, 39, 64, 78, 130}
	pick := func() int { return sizes[r.IntN(len(sizes))] }
	for trial := range 200 {
		lanes, rows, inner, cols := 1+r.IntN(3), pick(), pick(), pick()
		if trial < 16 {
			inner = 505 + trial // either side of where Compose splits a row
		}
		a, b := randomSparse[T](r, lanes, rows, inner), randomSparse[T](r, lanes, inner, cols)
		if trial%2 == 0 && rows > 0 { // a full row, which reaches every row of b
			var entries []Entry[T]
			for j := range inner {
				entries = append(entries, Entry[T]{rows - 1, j, randomRanks[T](r, lanes)})
			}
			*a = NewSparse(lanes, rows, inner, entries)
		}
		x := VectorOf(lanes, randomRanks[T](r, lanes*inner))
		got, want := VectorOf(lanes, randomRanks[T](r, lanes*cols)), VectorOf(lanes, randomRanks[T](r, lanes*cols))
		db := b.Dense()
		db.Apply(got, x)
		b.Apply(want, x)
		if !slices.Equal(got.data, want.data) {
			t.Fatalf("Apply, %d lanes, %d×%d: dense %v, sparse %v", lanes, inner, cols, got, want)
		}
		product := randomSparse[T](r, lanes, rows, cols).Dense() // must be overwritten
		product.Compose(new(a.Dense()), &db)
		a.Compose(a, b)
		if !reflect.DeepEqual(product, a.Dense()) {
			t.Fatalf("Compose, %d lanes, %d×%d×%d: dense and sparse differ", lanes, rows, inner, cols)
		}
	}
}

// Lemma 1: (A⊗B)⊙(C⊗D) = (A⊙C)⊗(B⊙D), also where A and B are vectors.
func TestLemma1(t *testing.T) { eachWidth(t, lemma1[uint8], lemma1[uint16], lemma1[uint32]) }

func lemma1[T fd.Rank](t *testing.T, r *rand.Rand) {
	for range 100 {
		lanes, m, n, p, q := 1+r.IntN(4), r.IntN(10), r.IntN(10), r.IntN(10), r.IntN(10)
		a, b := randomSparse[T](r, lanes, r.IntN(6), m), randomSparse[T](r, lanes, r.IntN(6), n)
		c, d := randomSparse[T](r, lanes, m, p), randomSparse[T](r, lanes, n, q)
		da, db, dc, dd := a.Dense(), b.Dense(), c.Dense(), d.Dense()
		cd := dc.Tensor(&dd)
		want := compose(da.Tensor(&db), cd)

		var left, ac, bd Sparse[T]
		left.Compose(new(a.Tensor(b)), new(c.Tensor(d)))
		ac.Compose(a, c)
		bd.Compose(b, d)
		for name, got := range map[string]Dense[T]{
			"dense right":  new(compose(da, dc)).Tensor(new(compose(db, dd))),
			"sparse left":  left.Dense(),
			"sparse right": new(ac.Tensor(&bd)).Dense(),
		} {
			if !reflect.DeepEqual(got, want) {
				t.Fatalf("%s side is %v, dense left side is %v", name, got, want)
			}
		}

		x, y := VectorOf(lanes, randomRanks[T](r, lanes*m)), VectorOf(lanes, randomRanks[T](r, lanes*n))
		whole, xc, yd := NewVector[T](lanes, p*q), NewVector[T](lanes, p), NewVector[T](lanes, q)
		cd.Apply(whole, x.Tensor(y))
		dc.Apply(xc, x)
		dd.Apply(yd, y)
		if parts := xc.Tensor(yd); !slices.Equal(whole.data, parts.data) {
			t.Fatalf("(x⊗y)⊙(C⊗D) = %v, (x⊙C)⊗(y⊙D) = %v", whole, parts)
		}
	}
}

func TestVector(t *testing.T) {
	equal := func(name string, got []uint8, want ...uint8) {
		t.Helper()
		if !slices.Equal(got, want) {
			t.Errorf("%s = %v, want %v", name, got, want)
		}
	}
	data, degree := []uint8{1, 0, 3, 4, 0, 6}, make([]uint8, 2)
	x, y := VectorOf(2, data), VectorOf(2, []uint8{2, 1, 0, 5, 8, 7})
	x.Set(1, []uint8{2, 9})
	equal("wrapped data", data, 1, 2, 3, 4, 9, 6)
	equal("Lane", x.Lane(1), 4, 9, 6)
	x.At(degree, 2)
	equal("At", degree, 3, 6)
	x.Height(degree)
	equal("Height", degree, 3, 9)
	x.Dot(degree, y)
	equal("Dot", degree, 1, 8)
	equal("Tensor", x.Tensor(y).Lane(0), 1, 1, 0, 2, 1, 0, 2, 1, 0)
	x.Join(x, y)
	equal("Join", data, 2, 2, 3, 5, 9, 7)
	NewVector[uint8](2, 0).Height(degree)
	equal("empty Height", degree, 0, 0)
}

func TestRepeatedEntriesJoin(t *testing.T) {
	entries := []Entry[uint8]{{1, 0, []uint8{1, 7}}, {0, 0, []uint8{0, 0}}, {1, 0, []uint8{3, 4}}}
	s := NewSparse(2, 2, 1, entries)
	if !slices.Equal(s.degrees, []uint8{3, 7}) || !slices.Equal(s.start, []int{0, 0, 1}) {
		t.Errorf("got %+v, want only [3 7] in row 1", s)
	}
	if !slices.Equal(entries[0].Degree, []uint8{1, 7}) {
		t.Errorf("the entries changed to %v", entries)
	}
}

func TestAllocations(t *testing.T) {
	for _, n := range []int{3, 13, 70} {
		var m Dense[uint8]
		if got := testing.AllocsPerRun(5, func() { m = NewDense[uint8](2, n, n) }); got != 1 {
			t.Errorf("%d states: NewDense allocates %v times", n, got)
		}
		s, product := randomSparse[uint8](rand.New(rand.NewPCG(1, 2)), 2, n, n), NewDense[uint8](2, n, n)
		if got := testing.AllocsPerRun(5, func() {
			var in, out [140]uint8
			var degree [2]uint8
			x, dst := VectorOf(2, in[:2*n]), VectorOf(2, out[:2*n])
			m.Apply(dst, x)
			s.Apply(dst, x)
			product.Compose(&m, &m)
			dst.Join(dst, x)
			dst.Height(degree[:])
			dst.Dot(degree[:], x)
		}); got != 0 {
			t.Errorf("%d states: composition allocates %v times", n, got)
		}
	}
}

func TestMisusePanics(t *testing.T) {
	m, s := NewDense[uint8](1, 4, 4), NewSparse[uint8](1, 4, 4, nil)
	data, one := make([]uint8, 8), []uint8{1}
	v := VectorOf(1, data[:4])
	for i, c := range []struct {
		want string
		call func()
	}{
		{errSize, func() { NewDense[uint8](0, 1, 1) }},
		{errSize, func() { NewVector[uint8](1, -1) }},
		{"mat: size out of range", func() { NewDense[uint8](1<<30, 1<<30, 1<<30) }},
		{errShape, func() { VectorOf(3, data) }},
		{errShape, func() { m.Apply(NewVector[uint8](1, 3), v) }},
		{errShape, func() { m.Apply(v, NewVector[uint8](1, 5)) }},
		{errShape, func() { s.Apply(v, NewVector[uint8](1, 5)) }},
		{errShape, func() { m.Compose(new(NewDense[uint8](1, 4, 3)), new(s.Dense())) }},
		{errLanes, func() { m.Apply(NewVector[uint8](2, 2), v) }},
		{errLanes, func() { m.Apply(v, NewVector[uint8](2, 2)) }},
		{errLanes, func() { m.Set(0, 0, data) }},
		{errIndex, func() { m.Set(0, 4, one) }},
		{errIndex, func() { m.At(one, -1, 0) }},
		{errIndex, func() { v.Lane(1) }},
		{errIndex, func() { NewSparse(1, 4, 4, []Entry[uint8]{{4, 0, one}}) }},
		{errOverlap, func() { m.Apply(v, v) }},
		{errOverlap, func() { m.Apply(v, VectorOf(1, data[3:7])) }},
		{errOverlap, func() { m.Apply(VectorOf(1, data[3:7]), v) }},
		{errOverlap, func() { s.Apply(v, v) }},
		{errOverlap, func() { m.Compose(&m, new(s.Dense())) }},
	} {
		func() {
			defer func() {
				if got := recover(); got != c.want {
					t.Errorf("case %d: panic %v, want %q", i, got, c.want)
				}
			}()
			c.call()
		}()
	}
	m.Apply(v, VectorOf(1, data[4:])) // neighbours do not overlap
	m.Apply(VectorOf(1, data[4:]), v)
}
