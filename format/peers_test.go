package format_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"bfdverify/check"
	"bfdverify/format"
	"bfdverify/model"
)

// Other tools' files, with those tools' answers, live beside the repository.
const cases = "../../shared/cases"

func expected[T any](t *testing.T, name string) (answers T) {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(cases, name))
	if err != nil {
		t.Skipf("the reference cases are absent: %v", err)
	}
	if err := json.Unmarshal(data, &answers); err != nil {
		t.Fatal(err)
	}
	return answers
}

func mustReadFile(t *testing.T, path ...string) *model.Model {
	t.Helper()
	f, err := format.ReadFile(filepath.Join(path...), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return f.Model
}

func assembled(t *testing.T, folder string, plants, others []string, role model.Role) *format.File {
	t.Helper()
	parts := make([]format.Part, len(plants)+len(others))
	for i, name := range slices.Concat(plants, others) {
		if parts[i].Path = filepath.Join(cases, folder, name); i >= len(plants) {
			parts[i].Role = role
		}
	}
	f, err := format.Assemble(parts, format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func wantVerdict(t *testing.T, m *model.Model, p model.Property, holds bool) {
	t.Helper()
	r, err := check.Run(t.Context(), m, check.Options{Properties: []model.Property{p}})
	if err != nil || r.Verdict() != map[bool]check.Verdict{true: check.Holds, false: check.Fails}[holds] {
		t.Errorf("%s: got %+v, %v; want holds = %v", p, r, err, holds)
	}
}

// side returns G or R as one automaton, whose states are the reachable ones.
func side(t *testing.T, m *model.Model, s format.Side) *model.Automaton {
	t.Helper()
	unit := &model.Automaton{States: []string{"unit"}, Initial: []model.Weight{{Degree: one}}, AllMarked: true}
	padded := *m
	padded.Automata = append(slices.Clip(m.Automata), unit) // so that a lone automaton is composed too
	return converted(t, &padded, "m.gen", format.WriteOptions{Side: s}).Automata[0]
}

func TestFaudesProblems(t *testing.T) {
	for _, p := range expected[struct {
		Problems []struct {
			Name                        string
			Plant, Spec, Uncontrollable []string
			PlantStates                 int      `json:"plant_states"`
			ClosedLoopStates            int      `json:"closed_loop_states"`
			SpecOnly                    []string `json:"spec_only_events"`
			Controllable, Nonblocking   bool
		}
	}](t, "faudes/expected.json").Problems {
		t.Run(p.Name, func(t *testing.T) {
			f := assembled(t, "faudes", p.Plant, p.Spec, model.Requirement)
			var uncontrollable []string
			for _, e := range f.Model.Events {
				if !e.Uncontrollable.IsZero() {
					uncontrollable = append(uncontrollable, e.Name)
				}
			}
			if slices.Sort(uncontrollable); !slices.Equal(uncontrollable, p.Uncontrollable) {
				t.Errorf("uncontrollable: %q, want %q", uncontrollable, p.Uncontrollable)
			}
			warnings := fmt.Sprint(f.Warnings)
			if strings.Contains(warnings, "no plant has") != (len(p.SpecOnly) > 0) ||
				slices.ContainsFunc(p.SpecOnly, func(e string) bool { return !strings.Contains(warnings, e) }) {
				t.Errorf("the warnings for the events %q are %s", p.SpecOnly, warnings)
			}
			g, r := side(t, f.Model, format.PlantSide), side(t, f.Model, format.SpecSide)
			if len(g.States) != p.PlantStates || len(r.States) != p.ClosedLoopStates {
				t.Errorf("G has %d states and R %d, want %d and %d", len(g.States), len(r.States), p.PlantStates, p.ClosedLoopStates)
			}
			for _, m := range []*model.Model{f.Model, converted(t, f.Model, "m.bfd", format.WriteOptions{}), converted(t, f.Model, "m.json", format.WriteOptions{})} {
				wantVerdict(t, m, model.Controllable, p.Controllable)
				wantVerdict(t, m, model.Nonblocking, p.Nonblocking)
			}
		})
	}
}

type counts struct {
	States, Events, Transitions, Initial, Marked int
	Controllable                                 int `json:"controllable_events"`
}

func countsOf(m *model.Model) counts {
	a := m.Automata[0]
	controllable := slices.DeleteFunc(slices.Clone(m.Events), func(e model.Event) bool { return !e.Uncontrollable.IsZero() })
	return counts{len(a.States), len(m.Events), len(a.Edges), len(a.Initial), len(a.Marked), len(controllable)}
}

func TestFaudesFiles(t *testing.T) {
	answers := expected[struct {
		Files, Rejected []struct {
			File string
			counts
		}
	}](t, "faudes/expected.json")
	for _, want := range answers.Files {
		m := mustReadFile(t, cases, "faudes", want.File)
		if got, again := countsOf(m), countsOf(converted(t, m, "m.gen", format.WriteOptions{})); got != want.counts || again != got {
			t.Errorf("%s: got %+v, and %+v once written; want %+v", want.File, got, again, want.counts)
		}
	}
	for _, bad := range answers.Rejected {
		if _, err := format.ReadFile(filepath.Join(cases, "faudes", bad.File), format.Options{}); err == nil || err.(*format.Error).Line == 0 {
			t.Errorf("%s: got %v, want a fault with its line", bad.File, err)
		}
	}
}

// TestFaudesReadsWhatWeWrite needs a program for which `PROGRAM read FILE` reads
// a file with libFAUDES and prints its counts.
func TestFaudesReadsWhatWeWrite(t *testing.T) {
	program := os.Getenv("FAUDES_PEER")
	if program == "" {
		t.Skip("FAUDES_PEER names no program")
	}
	path, m := filepath.Join(t.TempDir(), "m.gen"), awkward()
	if err := format.WriteFile(path, m, format.WriteOptions{Comment: "a <b>\n%"}); err != nil {
		t.Fatal(err)
	}
	c := countsOf(m)
	want := fmt.Sprintf("states %d transitions %d marked %d controllable %d\n", c.States, c.Transitions, c.Marked, c.Controllable)
	if got, err := exec.Command(program, "read", path).CombinedOutput(); string(got) != want {
		t.Errorf("got %s%v\nwant %s", got, err, want)
	}
}

func TestWatersModules(t *testing.T) {
	for _, want := range expected[[]struct {
		File     string
		Computed *struct {
			States, Transitions       int
			Controllable, Nonblocking bool
		}
	}](t, "waters/expected.json") {
		t.Run(want.File, func(t *testing.T) {
			m, c := mustReadFile(t, cases, "waters", want.File), want.Computed
			if c == nil || c.States > 100_000 {
				wantVerdict(t, m, model.Controllable, true) // as published; the rest is for benchmarks
				return
			}
			wantVerdict(t, m, model.Controllable, c.Controllable)
			wantVerdict(t, m, model.Nonblocking, c.Nonblocking)
			if c.States > 20_000 {
				return
			}
			if r := side(t, m, format.SpecSide); len(r.States) != c.States || len(r.Edges) != c.Transitions {
				t.Errorf("R has %d states and %d transitions, want %+v", len(r.States), len(r.Edges), c)
			}
		})
	}
}

func TestMataInclusions(t *testing.T) {
	type pair struct {
		Name, LHS, RHS string
		LHSStates      int `json:"lhs_states"`
		RHSStates      int `json:"rhs_states"`
		Included       bool
		PrefixIncluded *bool `json:"prefix_included"`
	}
	for _, p := range append(expected[[]pair](t, "mata/expected.json"), expected[[]pair](t, "mata/beyond_mata.json")...) {
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			m := assembled(t, "mata", []string{p.RHS}, []string{p.LHS}, model.Spec).Model
			if g, r := len(m.Automata[0].States), len(m.Automata[1].States); g != p.RHSStates || r != p.LHSStates {
				t.Errorf("got %d and %d states, want %d and %d", r, g, p.LHSStates, p.RHSStates)
			}
			wantVerdict(t, m, model.MarkedContained, p.Included)
			if p.PrefixIncluded != nil {
				wantVerdict(t, m, model.Contained, *p.PrefixIncluded)
			}
		})
	}
}
