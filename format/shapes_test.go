package format_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/fd"
	"bfdverify/format"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/formattest"
	"bfdverify/model"
)

// loopOf returns a model that has one degree in every place.
func loopOf(d fd.Degree) *model.Model {
	weights := []model.Weight{{Degree: d}}
	return &model.Model{
		Events: []model.Event{{Name: "a", Uncontrollable: d}},
		Automata: []*model.Automaton{{
			Name: "G", States: []string{"q"}, Alphabet: []int32{0}, Initial: weights, Marked: weights, Edges: []model.Edge{{Degree: d}},
		}},
	}
}

func TestComputedShapesReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shapes := fdtest.Degrees(fdtest.Sloped)
		a, b := shapes.Draw(t, "a"), shapes.Draw(t, "b")
		for _, d := range []fd.Degree{a, a.Meet(b), a.Join(b).Complement(), a.Implies(b), a.Implies(b).Implies(b.Complement())} {
			if d.IsZero() {
				continue
			}
			for name, version3 := range map[string]string{"m.bfd": "bfd 3\n", "m.json": `"bfd": 3,`} {
				var written bytes.Buffer
				err := format.Write(&written, name, loopOf(d), format.WriteOptions{})
				if err != nil {
					t.Fatal(err)
				}
				if strings.Contains(written.String(), version3) != strings.Contains(written.String(), "poly(") {
					t.Fatalf("the version is wrong:\n%s", &written)
				}
				f, err := format.Read(name, written.Bytes(), format.Options{})
				if err != nil {
					t.Fatalf("%v:\n%s", err, &written)
				}
				g := f.Model.Automata[0]
				if f.Model.Events[0].Uncontrollable != d || g.Initial[0].Degree != d || g.Marked[0].Degree != d || g.Edges[0].Degree != d {
					t.Fatalf("%v does not read back:\n%s", d, &written)
				}
			}
		}
	})
}

// A join with the longest staircase has four corners for each level.
func TestLongPolyReadsBack(t *testing.T) {
	steps, err := fd.ParseLevels("tri(0.1,0.5,0.9)", fd.MaxLevels)
	if err != nil {
		t.Fatal(err)
	}
	d := steps.Join(fdtest.Degree("tri(0,0.1,1)"))
	got := formattest.MustRead(t, string(formattest.Written(t, "m.bfd", loopOf(d)))).Events[0].Uncontrollable
	if got != d || !steps.Leq(got) || strings.Count(d.String(), ":") <= 2*fd.MaxLevels {
		t.Errorf("%.80v reads back as %.80v, or is too short to tell", d, got)
	}
}

func TestShapesAreExactWhereverADegreeStands(t *testing.T) {
	const poly = "poly(0.1:0,0.25:1/3,0.5:1,0.75:0)"
	want := fdtest.Degree(poly)
	for _, written := range []string{
		poly, "POLY(0.1:0, 0.25:1/3, 0.5:1, 0.75:0)", "poly(0,1:0; 0,25:1/3; 0,5:1; 0,75:0)", "poly(0,1:0, 0,25:1/3, 0,5:1, 0,75:0)",
	} {
		for _, body := range []string{
			"states p q\ninitial p\nedge p a q X", "states p q\ninitial p\nedge p a q named",
			"states p q\ninitial p\nmatrix a [0 X; 0 0]", "states p q\ninitial p\nmatrix a\n0\tX\n0\t0", "states p q\ninitial p\nmatrix a\n0;\"X\"\n0;0",
			"states p q\ninitial p\nmatrix a\n| | p | q |\n|---|---|---|\n| p | 0 | X |\n| q | 0 | 0 |",
			"language 1/ε + X/a", "language\nε 1\na X",
		} {
			src := strings.ReplaceAll("let named = X\nevent a controllable X\nplant G\n"+body+"\nend\n", "X", written)
			f, err := format.Read("m.bfd", []byte(src), format.Options{})
			if err != nil {
				t.Errorf("%v:\n%s", err, src)
				continue
			}
			if f.Model.Automata[0].Edges[0].Degree != want || f.Model.Events[0].Uncontrollable != want.Complement() {
				t.Errorf("a degree is wrong:\n%s", src)
			}
		}
	}
}

// The reader remembers degrees from one file to the next, and a `levels` line must not linger.
func TestLevelsAreForOneFile(t *testing.T) {
	a, b := fdtest.Degree("tri(0,0.2,0.85)"), fdtest.Degree("tri(0.5,0.7,0.8)")
	joined := a.Join(b)
	steps, _ := fd.ParseLevels(joined.String(), 4)
	for range 2 {
		f, err := format.Read("m.bfd", fmt.Appendf(nil, "event a\nplant G\nlanguage %v/a\nend\nlevels 4", joined), format.Options{})
		if err != nil || f.Model.Automata[0].Edges[0].Degree != steps || f.Unmodelled.Levels != 4 {
			t.Fatalf("the poly is not cut at 4 levels: %v", err)
		}
		tree := formattest.MustRead(t, fmt.Sprintf("event a\nplant G\nlanguage %v/a + %v/a a\nend", a, b)).Automata[0]
		if len(tree.States) != 3 || tree.Edges[0].Degree != joined {
			t.Fatalf("the prefix has %v, want %v", tree.Edges[0].Degree, joined)
		}
	}
}

func TestLimitOfExactShapes(t *testing.T) {
	for count, exact := range map[int]bool{1000: true, 4000: false} {
		r := rand.New(rand.NewPCG(1, 2))
		var src strings.Builder
		for i := range count {
			corners := r.Perm(1000)[:3]
			slices.Sort(corners)
			fmt.Fprintf(&src, "event e%d uncontrollable tri(%de-3,%de-3,%de-3)\n", i, corners[0], corners[1], corners[2])
		}
		f, err := format.Read("m.bfd", []byte(src.String()+"plant G\nstates q\nalphabet\ninitial q\nend"), format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		u := f.Unmodelled
		wrong := func(e model.Event) bool {
			return e.Uncontrollable.IsSloped() != exact || u.Spellings[e.Uncontrollable] == ""
		}
		if slices.ContainsFunc(f.Model.Events, wrong) || (u.Approximate == "") != exact || (u.Levels == 0) != exact {
			t.Errorf("%d triangles: exact should be %v, but they are cut at %d levels, since %q", count, exact, u.Levels, u.Approximate)
		}
	}
}
