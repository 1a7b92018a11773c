package memory

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"bfdverify/internal/budget"
)

func TestToParse(t *testing.T) {
	long := bytes.Repeat([]byte("edge p a q\n"), 100_000)
	var gzipped bytes.Buffer
	w := gzip.NewWriter(&gzipped)
	_, err := w.Write(long)
	encoder, other := zstd.NewWriter(nil)
	if err = errors.Join(err, other, w.Close()); err != nil {
		t.Fatal(err)
	}
	matrix := func(row string) []byte { return []byte("matrix a\n" + strings.Repeat(row, 20_000)) }
	for name, c := range map[string]struct {
		data []byte
		fits bool
	}{
		"short": {long[:11_000], true}, "long": {long, false}, "gzip": {gzipped.Bytes(), false}, "zstd": {encoder.EncodeAll(long, nil), false},
		"ones": {matrix("1,1\n"), false}, "zeros": {matrix("0,0.0\n"), true},
	} {
		lease := Lease{Run: &budget.Run{MaxMemory: 1 << 20}}
		if err := lease.ToParse(c.data); (err == nil) != c.fits {
			t.Errorf("%s: %v", name, err)
		}
		if lease.Release(); !lease.Run.Reserve(1 << 20) {
			t.Errorf("%s: the memory was not returned", name)
		}
	}
}
