package memory

import (
	"bytes"
	"strings"
	"testing"

	"bfdverify/internal/limit/budget"
)

func TestGrowToParse(t *testing.T) {
	long := bytes.Repeat([]byte("edge p a q\n"), 100_000)
	matrix := func(row string) []byte { return []byte("matrix a\n" + strings.Repeat(row, 20_000)) }
	for name, c := range map[string]struct {
		data []byte
		fits bool
	}{
		"short": {long[:11_000], true}, "long": {long, false},
		"ones": {matrix("1,1\n"), false}, "zeros": {matrix("0,0.0\n"), true},
	} {
		lease := Lease{Run: &budget.Run{MaxMemory: 1 << 20}}
		if err := lease.GrowToParse(c.data); (err == nil) != c.fits {
			t.Errorf("%s: %v", name, err)
		}
		if lease.Release(); !lease.Run.Reserve(1 << 20) {
			t.Errorf("%s: the memory was not returned", name)
		}
	}
}

func TestRefusalSaysWhetherOthersHoldTheMemory(t *testing.T) {
	run := &budget.Run{MaxMemory: 4 << 20}
	other, lease := Lease{Run: run}, Lease{Run: run}
	err := other.Resize(2 << 20)
	if err != nil {
		t.Fatal(err)
	}
	for bytes, want := range map[int64]string{
		3 << 20: "max-memory: the model itself takes about 3 MiB, and less than that is left of 4 MiB",
		5 << 20: "max-memory: the model itself takes about 5 MiB, and does not fit in 4 MiB",
	} {
		err := lease.Resize(bytes)
		if err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
