package cif_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"bfdverify/format"
	"bfdverify/internal/format/cif"
)

// doubling returns definitions each of which uses the one before it twice.
func doubling(first, next string, n int) string {
	for i := 1; i <= n; i++ {
		first += strings.NewReplacer("#", fmt.Sprint(i), "%", fmt.Sprint(i-1)).Replace(next)
	}
	return first
}

func TestThatDoublesAtEveryLine(t *testing.T) {
	shared := toggle + doubling("alg bool a0 = p.a;", "alg bool a# = a% and a%;", 100) + "requirement a100;"
	nested := looping("disc int[0..1] x;", "edge c when "+strings.Repeat("abs(", 100)+"x"+strings.Repeat(")", 100)+" = 0;")
	checkReadings(t, []reading{{shared, "a>* c:b; b# u:a"}, {nested, "0>* c:0"}})
}

var errFull = errors.New("full")

// A ration is a meter that grants so many bytes.
type ration struct{ bytes int64 }

func (*ration) Err() error { return nil }

func (r *ration) Reserve(bytes int64) error {
	r.bytes -= bytes
	if r.bytes < 0 {
		return errFull
	}
	return nil
}

func TestShortTextsThatAskForMuch(t *testing.T) {
	instances := doubling("plant def D0(): location; end", " group def D#(): a: D%(); b: D%(); end", 100) + " d: D100();"
	events := numbered("e$, ", 3000) + "e; "
	for name, src := range map[string]string{
		"instances": instances,
		"monitor":   "controllable " + events + "plant p: alphabet " + events + "monitor; " + numbered("location q$; ", 3000) + "end",
		"lists":     toggle + doubling("const list int a0 = [1];", "const list int a# = a% + a%;", 100) + "requirement empty(a100);",
		"strings":   toggle + doubling(`const string a0 = "a";`, "const string a# = a% + a%;", 100) + "requirement size(a100) > 0;",
		"fmt":       toggle + doubling(`const string a0 = "a";`, `const string a# = fmt("\x251$s\x251$s", a%);`, 100) + "requirement size(a100) > 0;",
		"tuples":    toggle + doubling("type t0 = int; const t0 a0 = 1;", "type t# = tuple(t% l, r); const t# a# = (a%, a%);", 100) + "requirement a100 = a100;",
	} {
		src = strings.ReplaceAll(src, `\x25`, "%")
		_, fault := cif.Read("m.cif", []byte(src), nil, &ration{8 << 20})
		if fault == nil || fault.Cause != errFull {
			t.Errorf("%s within 8 MiB: %v", name, fault)
		}
	}
	long := strings.ReplaceAll(instances, "a:", strings.Repeat("a", 1000)+":")
	if _, err := format.Read("m.cif", []byte(long), format.Options{}); !strings.Contains(fmt.Sprint(err), "too large once its instances are written out") {
		t.Errorf("without a meter: %v", err)
	}
}
