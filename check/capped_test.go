package check_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/modelop"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

func nonblockingOn(t *rapid.T, m *model.Model, engine check.Engine) check.Outcome {
	r, err := check.Run(t.Context(), m, check.Options{Properties: []model.Property{model.Nonblocking}, Engine: engine})
	if err != nil {
		t.Fatalf("%s: %v\n%s", engine, err, modeltest.Show(m))
	}
	return r.Outcomes[0]
}

func TestNonblockingToADegreeAgreesWithTheOracle(t *testing.T) {
	relaxed, failed := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		strict := modeltest.Models().Draw(t, "model")
		answer := modeltest.Oracle(strict, 200)
		if answer == nil {
			return
		}
		violators := answer.Violators[model.Nonblocking]
		greatest := fd.One()
		for _, v := range violators {
			greatest = greatest.Meet(v.Left.Implies(v.Right))
		}
		for _, d := range []fd.Degree{greatest, modeltest.DegreeFor(strict).Draw(t, "to")} {
			m := modelop.WithNonblockingTo(strict, d)
			first := slices.IndexFunc(violators, func(v modeltest.Violator) bool { return !d.Meet(v.Left).Leq(v.Right) })
			for _, engine := range []check.Engine{check.Auto, check.Pairs, check.Cuts, check.Symbolic} {
				o := nonblockingOn(t, m, engine)
				if (o.Verdict == check.Holds) != (first < 0) || o.Verdict == check.Unknown {
					t.Fatalf("%s: %s, but the oracle has violator %d\n%s", engine, o.Verdict, first, modeltest.Show(m))
				}
				w := o.Witness
				if w != nil && w.Left != d.Meet(m.Start().Step(w.String...).Languages().Spec) {
					t.Fatalf("%s: the left side is %v\n%s", engine, w.Left, modeltest.Show(m))
				}
				if w != nil && w.Shortest && len(w.String) != len(violators[first].String) {
					t.Fatalf("%s: %v is not as short as %v\n%s", engine, w.String, violators[first].String, modeltest.Show(m))
				}
			}
			listed := 0
			for _, err := range check.Violators(t.Context(), m, check.Options{Properties: []model.Property{model.Nonblocking}}) {
				if err != nil {
					t.Fatal(err)
				}
				listed++
			}
			cuts, err := check.FailingCuts(t.Context(), m, model.Nonblocking, explore.Limits{})
			if err != nil || (len(cuts) == 0) != (first < 0) || (listed == 0) != (first < 0) {
				t.Fatalf("%d failing cuts and %d violators (%v)\n%s", len(cuts), listed, err, modeltest.Show(m))
			}
			if first >= 0 {
				failed++
			} else if len(violators) > 0 && !d.IsZero() {
				relaxed++
			}
		}
	})
	if relaxed < 3 || failed < 3 {
		t.Errorf("only %d models hold thanks to the degree, and %d fail", relaxed, failed)
	}
}

// It fails to a degree exactly if the strict property fails in some cut that keeps the degree.
func TestNonblockingToADegreeByStates(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		strict := rapid.OneOf(modeltest.GuardedModels(), modeltest.Models()).Draw(t, "model")
		strict.ByStates = true
		d := modeltest.DegreeFor(strict).Draw(t, "to")
		cuts, err := check.FailingCuts(t.Context(), strict, model.Nonblocking, explore.Limits{})
		if err != nil {
			t.Fatal(err)
		}
		fails := slices.ContainsFunc(cuts, func(c check.FailingCut) bool { return !d.Meet(c.Witness.Left).Leq(c.Witness.Right) })
		m := modelop.WithNonblockingTo(strict, d)
		for _, engine := range []check.Engine{check.Auto, check.Pairs, check.Symbolic} {
			o := nonblockingOn(t, m, engine)
			if (o.Verdict == check.Fails) != fails || o.Verdict == check.Unknown {
				t.Fatalf("%s: %s\n%s", engine, o.Verdict, modeltest.Show(m))
			}
		}
	})
}
