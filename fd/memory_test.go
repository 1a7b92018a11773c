package fd

import (
	"fmt"
	"runtime/debug"
	"strings"
	"testing"
	"unsafe"
)

func TestEqualLongDegreesShareTheirMemory(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1)) // a collection forgets what is shared
	var text strings.Builder
	for i := 1; i < 1000; i++ {
		fmt.Fprintf(&text, "0.%03d/0.%03[1]d+", i)
	}
	long, longErr := Parse(text.String() + "1/1")
	half, halfErr := Parse("0.5")
	if longErr != nil || halfErr != nil {
		t.Fatal(longErr, halfErr)
	}
	first, second := long.Meet(half), long.Meet(half)
	if first != second || len(first.Cuts()) != 500 {
		t.Fatalf("the meets have %d and %d cuts, want 500", len(first.Cuts()), len(second.Cuts()))
	}
	if unsafe.StringData(first.code) != unsafe.StringData(second.code) {
		t.Error("each meet has a copy of its own")
	}
}
