package archive

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/klauspost/compress/zip"
)

func TestLongListIsSliced(t *testing.T) {
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	for i := range 1<<16 + 5 { // which takes Zip64
		if _, err := z.CreateHeader(&zip.FileHeader{Name: fmt.Sprint(i, ".bfd")}); err != nil {
			t.Fatal(err)
		}
	}
	if err := z.Close(); err != nil {
		t.Fatal(err)
	}
	if n := len(slices.Collect(zipSlices(io.NewSectionReader(bytes.NewReader(b.Bytes()), 0, int64(b.Len()))))); n != 9 {
		t.Errorf("%d slices, want 9", n)
	}
}

func TestReadAheadIsAPlainRead(t *testing.T) {
	r, data := rand.New(rand.NewPCG(7, 8)), make([]byte, 100_000)
	for i := range data {
		data[i] = byte(r.Uint32())
	}
	plain := bytes.NewReader(data)
	ahead := &readAhead{file: plain}
	for range 2000 {
		offset, size := int64(r.IntN(len(data)+100)-50), 1+r.IntN(5000)
		got, want := make([]byte, size), make([]byte, size)
		n, err := ahead.ReadAt(got, offset)
		wantN, wantErr := plain.ReadAt(want, offset)
		if n != wantN || (err == nil) != (wantErr == nil) || !bytes.Equal(got, want) {
			t.Fatalf("%d bytes at %d gave %d, %v; want %d, %v", size, offset, n, err, wantN, wantErr)
		}
	}
}
