//go:build linux || darwin

package kernel

import (
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"

	"bfdverify/fd"
)

// fenced returns memory between two pages that fault when touched.
func fenced[T fd.Rank](t *testing.T) []T {
	page := os.Getpagesize()
	all, err := unix.Mmap(-1, 0, 6*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { unix.Munmap(all) })
	inner := all[page : 5*page]
	if err := unix.Mprotect(inner, unix.PROT_READ|unix.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&inner[0])), len(inner)/sizeOf[T]())
}

// Guard cells show a stray write; only a fault shows a stray read.
func TestApplyStaysInBounds(t *testing.T) {
	eachKernel(t, testBounds[uint8], testBounds[uint16], testBounds[uint32])
}

func TestLeqStaysInBounds(t *testing.T) {
	eachKernel(t, testLeqBounds[uint8], testLeqBounds[uint16], testLeqBounds[uint32])
}

func testLeqBounds[T fd.Rank](t *testing.T) {
	x, y := fenced[T](t), fenced[T](t)
	for n := range 3 * wideBytes {
		if !Leq(x[:n], y[len(y)-n:]) || !Leq(x[len(x)-n:], y[:n]) {
			t.Fatalf("%d zeros are not below themselves", n)
		}
	}
}

func testBounds[T fd.Rank](t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	in, out, storage := fenced[T](t), fenced[T](t), fenced[T](t)
	atStart := func(room, s []T) []T { return append(room[:0], s...) }
	atEnd := func(room, s []T) []T { return atStart(room[len(room)-len(s):], s) }
	for rows := 1; rows <= 13; rows++ {
		for cols := 1; cols <= 2*wideBytes/sizeOf[T](); cols++ {
			m, entries := randomMatrix[T](r, 2, rows, cols)
			x, want := randomRanks[T](r, 2*rows), make([]T, 2*cols)
			applyPlain(want, x, entries, 2)
			for _, place := range []func(room, s []T) []T{atStart, atEnd} {
				m.data = place(storage, m.data)
				got := place(out, make([]T, len(want)))
				if m.Apply(got, place(in, x)); !slices.Equal(got, want) {
					t.Fatalf("%d×%d: got %v, want %v", rows, cols, got, want)
				}
			}
		}
	}
}
