package check_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/format"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

func paperVerdicts(t *rapid.T, m *model.Model) (verdicts []check.Verdict) {
	result, err := check.Run(t.Context(), m, check.Options{Properties: modeltest.PaperProperties()})
	if err != nil {
		t.Fatal(err)
	}
	for _, o := range result.Outcomes {
		verdicts = append(verdicts, o.Verdict)
	}
	return verdicts
}

// The triangle is below 0.11 only under the level 0.1, which eight steps miss.
func TestTriangleFailsFromCodeAndFromFile(t *testing.T) {
	loop := func(role model.Role, degree string) *model.Automaton {
		return &model.Automaton{
			Name: "A", Role: role, States: []string{"a"}, Alphabet: []int32{0}, AllMarked: true,
			Initial: []model.Weight{{Degree: fd.One()}}, Edges: []model.Edge{{Degree: fdtest.Degree(degree)}},
		}
	}
	built := &model.Model{
		Events:   []model.Event{{Name: "slip", Uncontrollable: fd.One()}},
		Automata: []*model.Automaton{loop(model.Plant, "0.11"), loop(model.Requirement, "tri(0.1,0.2,0.3)")},
	}
	read := modeltest.Parse(t, "event slip uncontrollable\nplant G\nstates a\ninitial a\nedge a slip a 0.11\nend\n"+
		"requirement R\nstates a\ninitial a\nedge a slip a tri(0.1,0.2,0.3)\nend")
	for _, m := range []*model.Model{built, read} {
		result, err := check.Run(t.Context(), m, check.Options{Properties: []model.Property{model.Controllable}})
		if err != nil || result.Outcomes[0].Verdict != check.Fails {
			t.Errorf("got %+v, %v; want controllable to fail", result, err)
		}
	}
}

func TestSlopedVerdictsSurviveAFile(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := modeltest.SlopedModels().Draw(t, "model")
		want := paperVerdicts(t, m)
		for _, name := range []string{"m.bfd", "m.json"} {
			var written strings.Builder
			err := format.Write(&written, name, m, format.WriteOptions{})
			if err != nil {
				t.Fatal(err)
			}
			f, err := format.Read(name, []byte(written.String()), format.Options{})
			if err != nil {
				t.Fatal(err)
			}
			got := paperVerdicts(t, f.Model)
			if !slices.Equal(got, want) {
				t.Fatalf("the verdicts are %v from code, and %v from\n%s", want, got, &written)
			}
		}
	})
}
