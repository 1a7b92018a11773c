package cif_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"bfdverify/format"
	"bfdverify/internal/testkit/tupletest"
	"bfdverify/model"
)

// A reading is a text, and either the start of its fault or its [tupletest.Behaviour]. The
// start of each warning follows that after ~, and the start of each caveat after ?.
type reading struct{ src, want string }

func checkReadings(t *testing.T, readings []reading) {
	t.Helper()
	for _, r := range readings {
		f, err := format.Read("m.cif", []byte(r.src), format.Options{})
		if err != nil {
			_, message, _ := strings.Cut(err.Error(), ": ")
			got := strings.TrimPrefix(err.Error(), "m.cif:")
			if !strings.HasPrefix(got, r.want) && !strings.HasPrefix(message, r.want) {
				t.Errorf("%.600s\n got %s\nwant %s", r.src, got, r.want)
			}
			continue
		}
		got := tupletest.Behaviour(f.Model)
		if again := tupletest.Behaviour(converted(t, f.Model)); again != got {
			t.Errorf("%.600s\n  read as %s\nconverted %s", r.src, got, again)
		}
		for _, w := range f.Warnings {
			got += " ~" + w.Msg
		}
		for _, caveat := range caveats(f) {
			got += " ?" + caveat
		}
		if got != r.want && !(strings.ContainsAny(r.want, "~?") && strings.HasPrefix(got, r.want)) {
			t.Errorf("%.600s\n got %s\nwant %s", r.src, got, r.want)
		}
	}
}

func caveats(f *format.File) []string {
	return slices.Concat(f.Unmodelled.Assumptions, f.Unmodelled.Ignored)
}

// converted returns a valid model as it reads back from .bfd.
func converted(t *testing.T, m *model.Model) *model.Model {
	t.Helper()
	if err := m.Validate(); err != nil {
		t.Fatal(err)
	}
	var text bytes.Buffer
	if err := format.Write(&text, "m.bfd", m, format.WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	f, err := format.Read("m.bfd", text.Bytes(), format.Options{})
	if err != nil {
		t.Fatalf("%v in:\n%.2000s", err, &text)
	}
	return f.Model
}

// numbered repeats a pattern with $ standing for 0, 1, ...
func numbered(pattern string, n int) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(strings.ReplaceAll(pattern, "$", fmt.Sprint(i)))
	}
	return b.String()
}

// looping returns a plant p with one marked location, and the events c and u.
func looping(declarations, edges string) string {
	return "controllable c; uncontrollable u;\nplant p: " + declarations + "\nlocation: initial; marked; " + edges + "\nend\n"
}

const toggle = "controllable c; uncontrollable u;\nplant p: location a: initial; marked; edge c goto b; location b: edge u goto a; end\n"
