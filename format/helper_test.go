package format

import (
	"bytes"
	"io"
	"reflect"
	"slices"
	"testing"

	"bfdverify/model"
)

func mustRead(t testing.TB, src string) *model.Model {
	t.Helper()
	f, err := Read("m.bfd", []byte(src), Options{})
	if err != nil {
		t.Fatalf("%v\nin:\n%.2000s", err, src)
	}
	return f.Model
}

func written(t testing.TB, name string, m *model.Model) []byte {
	t.Helper()
	var b bytes.Buffer
	if err := Write(&b, name, m, WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

func compressed(t testing.TB, c compression, text []byte) []byte {
	t.Helper()
	var b bytes.Buffer
	err := c.compress(&b, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

// checkRoundTrip checks what Read promises of a model, and that writing and
// reading it changes nothing.
func checkRoundTrip(t testing.TB, m *model.Model) {
	t.Helper()
	for _, a := range m.Automata {
		for i, e := range a.Edges {
			if e.Degree.IsZero() || i > 0 && model.CompareEdges(a.Edges[i-1], e) >= 0 {
				t.Fatalf("edge %d of %v is zero, repeated or out of order", i, a.Edges)
			}
		}
		if slices.ContainsFunc(slices.Concat(a.Initial, a.Marked), func(w model.Weight) bool { return w.Degree.IsZero() }) {
			t.Fatalf("%s has a weight of 0", a.Name)
		}
	}
	src := written(t, "m.bfd", m)
	f, err := Read("m.bfd", src, Options{})
	if err != nil || len(f.Warnings) > 0 || !reflect.DeepEqual(f.Model, m) {
		t.Fatalf("read back as %+v, %v:\n%.2000s", f, err, src)
	}
}
