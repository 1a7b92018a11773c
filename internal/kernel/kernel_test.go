package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"

	"bfdverify/fd"
)

// levels returns the levels that this processor has, slowest first.
func levels() []level {
	var have []level
	for l := range level(len(levelNames)) {
		if l.available() {
			have = append(have, l)
		}
	}
	return have
}

// use makes l the active level until the test ends.
func use(tb testing.TB, l level) {
	before := active
	tb.Cleanup(func() { active = before })
	active = l
}

// eachKernel runs a generic test for every level and rank width.
func eachKernel(t *testing.T, u8, u16, u32 func(*testing.T)) {
	for _, l := range levels() {
		t.Run(levelNames[l], func(t *testing.T) {
			use(t, l)
			t.Run("uint8", u8)
			t.Run("uint16", u16)
			t.Run("uint32", u32)
		})
	}
}

// applyPlain is the definition of Apply, on row-major lanes.
func applyPlain[T fd.Rank](dst, x, entries []T, lanes int) {
	rows, cols := len(x)/lanes, len(dst)/lanes
	clear(dst)
	for l := range lanes {
		out := dst[l*cols:][:cols]
		for i, r := range x[l*rows:][:rows] {
			for j, e := range entries[(l*rows+i)*cols:][:cols] {
				out[j] = T(max(uint32(out[j]), min(uint32(r), uint32(e))))
			}
		}
	}
}

func randomRanks[T fd.Rank](r *rand.Rand, n int) []T {
	ranks := make([]T, n)
	for i := range ranks {
		ranks[i] = T(r.Uint32())
	}
	return ranks
}

// randomMatrix returns a matrix and its row-major lanes. A column has only a
// few entries, so that no row can hide behind the others.
func randomMatrix[T fd.Rank](r *rand.Rand, lanes, rows, cols int) (Matrix[T], []T) {
	m, entries := New[T](lanes, rows, cols), make([]T, lanes*rows*cols)
	for j := range cols {
		for range min(rows, 3) {
			i, degree := r.IntN(rows), randomRanks[T](r, lanes)
			m.Set(i, j, degree)
			for l, e := range degree {
				entries[(l*rows+i)*cols+j] = e
			}
		}
	}
	return m, entries
}

func TestApply(t *testing.T) {
	eachKernel(t, testApply[uint8], testApply[uint16], testApply[uint32])
}

// testApply crosses every tail of rows with every tail of columns, and moves
// the vectors through every alignment among guard cells.
func testApply[T fd.Rank](t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, rows := range []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 26, 64, 67} {
		for cols := range (2*wideBytes+narrowBytes)/sizeOf[T]() + 2 {
			lanes := 1 + r.IntN(3)
			m, entries := randomMatrix[T](r, lanes, rows, cols)
			offsets := []int{r.IntN(wideBytes)}
			if rows == 5 {
				offsets = r.Perm(wideBytes / sizeOf[T]())
			}
			for _, offset := range offsets {
				x := slices.Repeat([]T{^T(0)}, lanes*rows+2*wideBytes)[wideBytes-offset:][:lanes*rows]
				copy(x, randomRanks[T](r, len(x)))
				got := randomRanks[T](r, lanes*cols+3*wideBytes)
				want, at := slices.Clone(got), wideBytes+offset
				m.Apply(got[at:][:lanes*cols], x)
				applyPlain(want[at:][:lanes*cols], x, entries, lanes)
				if !slices.Equal(got, want) {
					t.Fatalf("%d lanes, %d×%d at %d:\ngot  %v\nwant %v", lanes, rows, cols, at, got, want)
				}
			}
		}
	}
}

func TestAtReadsWhatSetWrote(t *testing.T) {
	r, got := rand.New(rand.NewPCG(3, 4)), make([]uint16, 2)
	for rows := range 10 {
		for cols := range 75 {
			m, entries := randomMatrix[uint16](r, 2, rows, cols)
			for at, want := range entries[rows*cols:] {
				if m.At(got, at/cols, at%cols); got[0] != entries[at] || got[1] != want {
					t.Fatalf("%d×%d: entry %d is %v, want [%d %d]", rows, cols, at, got, entries[at], want)
				}
			}
		}
	}
}

func TestChoose(t *testing.T) {
	have := levels()
	for _, name := range append(levelNames[:], "", "sse") {
		want := have[len(have)-1]
		if i := slices.Index(levelNames[:], name); i >= 0 && slices.Contains(have, level(i)) {
			want = level(i)
		}
		if got := choose(name); got != want {
			t.Errorf("choose(%q) = %s, want %s", name, levelNames[got], levelNames[want])
		}
	}
}
