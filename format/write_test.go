package format_test

import (
	"flag"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/fd"
	"bfdverify/format"
	"bfdverify/internal/testkit/formattest"
	"bfdverify/model"
)

func TestMain(m *testing.M) {
	flag.Set("rapid.seed", "1") // the command line, parsed later, overrides it
	os.Exit(m.Run())
}

// drawModel returns a valid model that is as awkward as one can be.
func drawModel(t *rapid.T) *model.Model {
	names := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{
		"", "0", "1", "a", "a_2", "end", "edge", "a b", "a,", "#", `"`, `\`, "'a", "a\nb", "\r", "\x00", "\xff",
		"σ1", "“a”", "a−b", "a\u00a0b", "e\u0301", "\u0301", "\n\u0303", "\ufeff", "ﬁ", "ａ",
	}))
	degrees := rapid.SampledFrom([]fd.Degree{{}, fd.One(), formattest.Degree("0.3"), formattest.Degree("[0,0.5]"), formattest.Degree("1/0.6+0.6/0.9"), formattest.Degree("votes([0,1],[0.2,0.9],[0.3,0.4])")})
	m := &model.Model{Epsilon: model.Epsilon(rapid.IntRange(0, 1).Draw(t, "epsilon"))}
	for _, name := range rapid.SliceOfN(names, 0, 3).Draw(t, "events") {
		m.Events = append(m.Events, model.Event{Name: name, Uncontrollable: degrees.Draw(t, "uc")})
	}
	for i, name := range rapid.SliceOfN(names, 1, 3).Draw(t, "automata") {
		a := &model.Automaton{Name: name, States: rapid.SliceOfN(names, 0, 4).Draw(t, "states"), AllMarked: rapid.Bool().Draw(t, "all")}
		a.Role = model.Role(rapid.IntRange(0, min(2*i, 2)).Draw(t, "role"))
		m.Automata = append(m.Automata, a)
		for e := range m.Events {
			if rapid.Bool().Draw(t, "has") {
				a.Alphabet = append(a.Alphabet, int32(e))
			}
		}
		if len(a.States) == 0 {
			continue
		}
		states := rapid.Int32Range(0, int32(len(a.States)-1))
		weights := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) model.Weight {
			return model.Weight{State: states.Draw(t, "state"), Degree: degrees.Draw(t, "degree")}
		}), 0, 4)
		a.Initial, a.Marked = weights.Draw(t, "initial"), weights.Draw(t, "marked")
		for _, event := range a.Alphabet {
			for _, w := range weights.Draw(t, "edges") {
				a.Edges = append(a.Edges, model.Edge{From: states.Draw(t, "from"), Event: event, To: w.State, Degree: w.Degree})
			}
		}
	}
	return m
}

func TestWriteKeepsAnyValidModel(outer *testing.T) {
	rapid.Check(outer, func(t *rapid.T) {
		m := drawModel(t)
		back := formattest.MustRead(outer, string(formattest.Written(outer, "m.bfd", m)))
		formattest.CheckRoundTrip(outer, back)
		for i, e := range m.Events {
			if got := back.Events[i]; got.Uncontrollable != e.Uncontrollable || !strings.HasPrefix(got.Name, e.Name) {
				t.Fatalf("event %+v came back as %+v", e, got)
			}
		}
		for i, a := range m.Automata {
			for j, name := range a.States {
				if got := back.Automata[i].States[j]; (got == name) != (slices.Index(a.States, name) == j) {
					t.Fatalf("state %d of %q came back as %q", j, a.States, got)
				}
			}
		}
		var walk func(s, z model.State, depth int)
		walk = func(s, z model.State, depth int) {
			for i := range m.Automata {
				if !slices.Equal(s.Vector(i), z.Vector(i)) || s.Languages() != z.Languages() {
					t.Fatalf("got %v, want %v", z.Languages(), s.Languages())
				}
			}
			for e := int32(0); depth > 0 && int(e) < len(m.Events); e++ {
				walk(s.Step(e), z.Step(e), depth-1)
			}
		}
		walk(m.Start(), back.Start(), 3)
	})
}

func TestWriteFile(t *testing.T) {
	m := formattest.MustRead(t, formattest.BFD)
	for name, magic := range map[string]string{"m.bfd": "# two\n# lines end\nbfd 1\n", "m.bfd.gz": "\x1f\x8b", "m.bfd.zst": "\x28\xb5"} {
		path := filepath.Join(t.TempDir(), name)
		if err := format.WriteFile(path, m, format.WriteOptions{Comment: "two\nlines\rend"}); err != nil {
			t.Fatal(err)
		}
		if err := format.WriteFile(path, &model.Model{}, format.WriteOptions{}); err == nil {
			t.Error("wrote a model without a plant")
		}
		if data, _ := os.ReadFile(path); !format.HasMagic(data, magic) {
			t.Errorf("%s holds %q", name, data)
		}
		if f, err := format.ReadFile(path, format.Options{}); err != nil || !reflect.DeepEqual(f.Model, m) {
			t.Errorf("%s came back changed: %v", name, err)
		}
	}
}
