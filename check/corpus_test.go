package check_test

import (
	"path/filepath"
	"slices"
	"testing"

	"bfdverify/check"
	"bfdverify/format"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// A file that can expect nothing must have every default property, or a check of the
// whole folder would fail.
func TestExampleModels(t *testing.T) {
	paths, _ := filepath.Glob("../corpus/*/*") // the pattern is valid
	seen := map[string]bool{}
	observed := func(p model.Property) bool { return slices.Contains(modeltest.ObservedProperties(), p) }
	for _, path := range paths {
		if filepath.Ext(path) == ".csv" { // a model imports it
			continue
		}
		seen[filepath.Ext(path)] = true
		t.Run(filepath.Base(path), func(t *testing.T) {
			f, err := format.ReadFile(path, format.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if f.Model.Logic != nil { // the oracle knows no guards
				allMeetExpectations(t, f.Model)
				return
			}
			answer := modeltest.Oracle(f.Model, 5000)
			if answer == nil || len(f.Warnings) > 0 {
				t.Fatalf("it has too many pairs for the oracle, or the warnings %v", f.Warnings)
			}
			for _, p := range f.Model.DefaultProperties() {
				holds := len(answer.Violators[p]) == 0
				if observed(p) {
					holds = !modeltest.ObservedOracle(f.Model, 5000).Fails[p]
				}
				if holds != expectedToHold(f.Model, p) {
					t.Errorf("that %s holds is %v", p, holds)
				}
			}
			allMatchOracle(t, f.Model, answer, slices.DeleteFunc(f.Model.DefaultProperties(), observed)...)
		})
	}
	for _, extension := range []string{".bfd", ".json", ".gen", ".fsm", ".wmod", ".mata"} {
		if !seen[extension] {
			t.Errorf("the corpus has no %s file", extension)
		}
	}
}

func expectedToHold(m *model.Model, p model.Property) bool {
	for _, e := range m.Expect {
		if e.Property == p && !e.Holds {
			return false
		}
	}
	return true
}

func allMeetExpectations(t *testing.T, m *model.Model) {
	for _, engine := range check.EnginesUnderTest {
		for _, o := range run(t, m, check.Options{Engine: engine}).Outcomes {
			if o.Verdict == check.Unknown || (o.Verdict == check.Holds) != expectedToHold(m, o.Property) {
				t.Errorf("%s: %s %s", engine, o.Property, o.Verdict)
			}
		}
	}
}
