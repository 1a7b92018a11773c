package budget

import (
	"errors"
	"runtime"
	"testing"
)

const mebibyte = 1 << 20

func TestTableIsChargedWhileItIsReachable(t *testing.T) {
	run := &Run{MaxMemory: 3 * mebibyte}
	m := NewMeter(NewContext(t.Context(), run, nil), Limits{})
	first, err := Make[uint32](m, "the first", mebibyte/2)
	if err != nil || len(first) != mebibyte/2 || run.Held() != 2*mebibyte {
		t.Fatalf("%d elements, %d bytes held, %v", len(first), run.Held(), err)
	}
	rest := first[1000:] // any part of it keeps it
	_, err = Make[byte](m, "the second", 2*mebibyte)
	const want = "max-memory: the second takes about 2 MiB, and less than that is left of 3 MiB"
	if !errors.Is(err, ErrLimit) || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
	if m.Fits(2*mebibyte) || !m.Fits(mebibyte) || run.Held() != 2*mebibyte {
		t.Errorf("beside 2 MiB of 3, just 1 should fit, and take nothing; %d bytes are held", run.Held())
	}
	runtime.KeepAlive(rest)
	if !run.Reserve(3 * mebibyte) {
		t.Error("a table that is garbage kept its memory")
	}
}

func TestTablesThatAreGarbageRefuseNoOther(t *testing.T) {
	m := NewMeter(t.Context(), Limits{MaxMemory: mebibyte})
	for i := range 5 {
		_, err := Make[byte](m, "a table", mebibyte)
		if err != nil {
			t.Fatalf("table %d: %v", i, err)
		}
	}
	account := m.Open()
	defer account.Close()
	err := account.Use(0, mebibyte)
	if err != nil {
		t.Error(err)
	}
}

// A tebibyte could not be allocated, so the refusal must come first.
func TestTableIsRefusedBeforeItIsMade(t *testing.T) {
	_, err := Make[[mebibyte]byte](NewMeter(t.Context(), Limits{MaxMemory: mebibyte}), "a table", 1<<20)
	const want = "max-memory: a table takes about 1.049e+06 MiB, and does not fit in 1 MiB"
	if err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}
