package check_test

import (
	"fmt"
	"testing"

	"bfdverify/check"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// matchOracle fails unless a result has the oracle's verdicts, and a witness is as
// short as the oracle's where it claims to be.
func matchOracle(t *testing.T, m *model.Model, result *check.Result, answer *modeltest.Answer) {
	t.Helper()
	for _, o := range result.Outcomes {
		violators, want := answer.Violators[o.Property], check.Holds
		if len(violators) > 0 {
			want = check.Fails
		}
		if o.Verdict != want {
			t.Fatalf("%s: %s %s, want %s\n%.3000s", result.Engine, o.Property, o.Verdict, want, modeltest.Show(m))
		}
		if w := o.Witness; w != nil && w.Shortest && len(w.String) != len(violators[0].String) {
			t.Fatalf("%s: %+v is called shortest, but the oracle has %v\n%.3000s", result.Engine, w, violators[0], modeltest.Show(m))
		}
	}
}

func allMatchOracle(t *testing.T, m *model.Model, answer *modeltest.Answer, properties ...model.Property) {
	t.Helper()
	for _, engine := range engines {
		matchOracle(t, m, run(t, m, check.Options{Properties: properties, Engine: engine}), answer)
	}
}

// smallModels returns n seeded random models with the oracle's answers.
func smallModels(n int) (all []modeltest.Variant) {
	for seed := 0; len(all) < n; seed++ {
		m := modeltest.Models().Example(seed)
		if answer := modeltest.Oracle(m, 60); answer != nil {
			all = append(all, modeltest.Variant{Model: m, Answer: answer})
		}
	}
	return all
}

// inEveryTuning runs a test with the engines as they are, and starved.
func inEveryTuning(t *testing.T, test func(*testing.T)) {
	t.Run("default", test)
	for _, vectors := range []bool{true, false} {
		t.Run(fmt.Sprint("starved,vectors=", vectors), func(t *testing.T) {
			modeltest.Starve(t, vectors)
			test(t)
		})
	}
}

func TestPaddedModels(t *testing.T) {
	models := smallModels(30)
	for name, pad := range map[string]func(m *model.Model, i int) *model.Model{
		"64 events":  func(m *model.Model, i int) *model.Model { return modeltest.PadEvents(m, 62+i%4) },
		"256 events": func(m *model.Model, i int) *model.Model { return modeltest.PadEvents(m, 254+i%4) },
		"64 bits":    func(m *model.Model, i int) *model.Model { return modeltest.PadBits(m, 62+i%4) },
	} {
		t.Run(name, func(t *testing.T) {
			for i, v := range models {
				allMatchOracle(t, pad(v.Model, i), v.Answer, modeltest.PaperProperties()...)
			}
		})
	}
	t.Run("both", func(t *testing.T) {
		for _, v := range models[:6] {
			allMatchOracle(t, modeltest.PadEvents(modeltest.PadBits(v.Model, 65), 65), v.Answer, modeltest.PaperProperties()...)
		}
	})
}

// With many cuts in few lanes, auto tries the pairs first. That decides a small graph, and proves
// nothing of one that it has not finished.
func TestTrialInAuto(t *testing.T) {
	auto := check.Options{Properties: modeltest.PaperProperties(), Engine: check.Auto}
	for _, v := range smallModels(100) {
		m := modeltest.PadValues(v.Model, 300)
		result := run(t, m, auto)
		matchOracle(t, m, result, v.Answer)
		packed, err := automaton.Pack(m, budget.NewMeter(t.Context(), budget.Limits{}))
		if err != nil {
			t.Fatal(err)
		}
		if !m.Composed() && packed.Lanes <= 16 && result.Engine != check.Pairs {
			t.Fatalf("a graph of %d pairs was left to %s", len(v.Answer.Strings), result.Engine)
		}
	}
	auto.Properties = []model.Property{model.Controllable}
	afterTrial := map[check.Verdict]int{}
	for seed := range uint64(8) {
		for _, v := range modeltest.AtTolerance(modeltest.Decoy(4*seed, 23, 29), 3000) {
			m := modeltest.PadValues(v.Model, 300)
			result := run(t, m, auto)
			matchOracle(t, m, result, v.Answer)
			if result.Engine != check.Pairs {
				afterTrial[result.Verdict()]++
			}
		}
	}
	if afterTrial[check.Holds] == 0 || afterTrial[check.Fails] == 0 {
		t.Errorf("the verdicts after an unfinished trial are %v, want some of each", afterTrial)
	}
}

// testAtTolerance checks every model at its events' tolerances, where controllable
// holds, and just above each, where it fails.
func testAtTolerance(t *testing.T, models []*model.Model) {
	var families [][]modeltest.Variant
	above := 0
	for _, m := range models {
		variants := modeltest.AtTolerance(m, 2000)
		if variants == nil {
			continue
		}
		for i, v := range variants {
			if fails := len(v.Answer.Violators[model.Controllable]) > 0; fails != (i > 0) {
				t.Fatalf("variant %d is on the wrong side of the tolerance\n%s", i, modeltest.Show(v.Model))
			}
		}
		families, above = append(families, variants), above+len(variants)-1
	}
	if 2*len(families) < len(models) || above < 5 {
		t.Fatalf("of %d models, %d suit the oracle, with %d variants above a tolerance", len(models), len(families), above)
	}
	inEveryTuning(t, func(t *testing.T) {
		for _, variants := range families {
			allMatchOracle(t, variants[0].Model, variants[0].Answer, modeltest.PaperProperties()...)
			for _, v := range variants[1:] {
				allMatchOracle(t, v.Model, v.Answer, model.Controllable)
			}
		}
	})
}

func TestRandomModelsAtTolerance(t *testing.T) {
	var models []*model.Model
	for _, v := range smallModels(150) {
		models = append(models, v.Model)
	}
	testAtTolerance(t, models)
}

func TestWorkloadsAtTolerance(t *testing.T) {
	for name, seeds := range map[string]int{"learned-5": 8, "weak-3": 60, "marked-4": 8} {
		t.Run(name, func(t *testing.T) {
			var models []*model.Model
			for seed := range seeds {
				models = append(models, modeltest.Workload(t, name, fmt.Sprint(seed))...)
			}
			testAtTolerance(t, models)
		})
	}
}

func TestDecoys(t *testing.T) {
	var models []*model.Model
	for seed := range uint64(24) {
		models = append(models, modeltest.Decoy(seed, 5, 7))
	}
	for seed := range uint64(6) {
		models = append(models, modeltest.Decoy(100+4*seed, 31, 37))
	}
	testAtTolerance(t, models)
}
