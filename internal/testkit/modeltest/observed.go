package modeltest

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/fd"
	"bfdverify/model"
)

// PaperProperties returns the properties of one string, which [Oracle] knows.
func PaperProperties() []model.Property {
	return model.Properties()[:slices.Index(model.Properties(), model.Observable)]
}

// ObservedProperties returns the others.
func ObservedProperties() []model.Property { return model.Properties()[len(PaperProperties()):] }

// An ObservedCase is a model with the verdicts of partial observation, computed from
// the formulas without cuts.
type ObservedCase struct {
	Name       string       `json:"-"`
	Model      *model.Model `json:"-"`
	Source     string       `json:"model"`
	Properties map[model.Property]string
	Ambiguity  fd.Degree
	// Other cases have the supremal controllable and normal language, at every string of the plant.
	Normal       []Degrees `json:"supremal_normal"`
	NormalClosed []Degrees `json:"supremal_normal_prefix_closed"`
}

// Degrees holds L_R and Lm_R at a string.
type Degrees struct {
	String []string
	Spec   fd.Degree
	Marked fd.Degree `json:"spec_marked"`
}

// ObservedCases returns the 400 recorded cases that have verdicts.
func ObservedCases(t testing.TB) []ObservedCase {
	t.Helper()
	return observedCases(t, 400, func(c ObservedCase) bool { return c.Properties != nil })
}

// NormalCases returns the 150 recorded cases that have a supremal normal language.
func NormalCases(t testing.TB) []ObservedCase {
	t.Helper()
	return observedCases(t, 150, func(c ObservedCase) bool { return c.Normal != nil })
}

func observedCases(t testing.TB, want int, wanted func(ObservedCase) bool) (cases []ObservedCase) {
	t.Helper()
	data, err := testdata.ReadFile("testdata/observation.jsonl.gz")
	if err != nil {
		t.Fatal(err)
	}
	lines, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	for d, line := json.NewDecoder(lines), 1; d.More(); line++ {
		c := ObservedCase{Name: fmt.Sprintf("observation.jsonl.gz:%d", line)}
		if err := d.Decode(&c); err != nil {
			t.Fatal(err)
		}
		if wanted(c) {
			c.Model = Parse(t, c.Source)
			cases = append(cases, c)
		}
	}
	if len(cases) != want {
		t.Fatalf("read %d cases, want %d", len(cases), want)
	}
	return cases
}

// ObservedModels draws models like [Models], each with a fault, a secret state and a
// forbidden one, and most with unobservable events.
func ObservedModels() *rapid.Generator[*model.Model] {
	return rapid.Custom(func(t *rapid.T) *model.Model {
		g := drawGenerator(t)
		m := g.model(2 + g.IntN(3))
		for e := range int32(len(m.Events)) {
			if g.IntN(5) < 2 {
				m.Observation.Unobservable = append(m.Observation.Unobservable, e)
			}
			if e == 1 || g.IntN(6) == 0 {
				m.Observation.Faults = append(m.Observation.Faults, e)
			}
		}
		for i, a := range m.Automata {
			a.Secret, a.Forbidden = nil, nil
			last := int32(len(a.States) - 1)
			if i == 0 || g.IntN(3) == 0 {
				a.Secret = []int32{last}
			}
			if i == 0 || g.IntN(3) == 0 {
				a.Forbidden = []model.Ceiling{{State: last, Above: []fd.Degree{{}, g.degree()}[g.IntN(2)]}}
			}
		}
		return m
	})
}

// Obscured draws the models of another generator, and gives each unobservable events, a fault
// and a secret state.
func Obscured(models *rapid.Generator[*model.Model]) *rapid.Generator[*model.Model] {
	return rapid.Custom(func(t *rapid.T) *model.Model {
		m := models.Draw(t, "model")
		g := drawGenerator(t)
		fault := g.Int32N(int32(len(m.Events)))
		m.Observation = model.Observation{Faults: []int32{fault}}
		for e := range int32(len(m.Events)) {
			if g.IntN(4) == 0 || e == fault && g.IntN(8) > 0 {
				m.Observation.Unobservable = append(m.Observation.Unobservable, e)
			}
		}
		a := m.Automata[g.IntN(len(m.Automata))]
		a.Secret = []int32{int32(len(a.States) - 1)}
		return m
	})
}
