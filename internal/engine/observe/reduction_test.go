package observe_test

import (
	"context"
	"slices"
	"sync"
	"testing"

	"bfdverify/check"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/observe"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// A solved is a model with what the definitions say of it.
type solved struct {
	*model.Model
	*modeltest.ObservedAnswer
}

// solvedModels have epsilon computed, since what epsilon one adds is left to the caller.
var solvedModels = sync.OnceValue(func() (all []solved) {
	for seed := 0; len(all) < 500; seed++ {
		m := modeltest.ObservedModels().Example(seed)
		m.Epsilon = model.EpsilonComputed
		answer := modeltest.ObservedOracle(m, 80)
		if answer != nil {
			all = append(all, solved{m, answer})
		}
	}
	return all
})

// refute returns the decoded witness of the first reduction that fails, or nil.
func refute(t *testing.T, reductions ...observe.Reduction) *engine.Witness {
	for _, r := range reductions {
		result, err := check.Run(context.Background(), r.Model, check.Options{Properties: []model.Property{r.Property}})
		if err != nil || result.Verdict() == check.Unknown {
			t.Fatalf("%+v, %v\n%s", result, err, modeltest.Show(r.Model))
		}
		w := result.Outcomes[0].Witness
		if w != nil {
			return new(r.Decode(engine.Witness{String: w.String, Event: w.Event, Run: w.Run}))
		}
	}
	return nil
}

// testReduction holds a property's reductions against the oracle, and each witness against a test.
func testReduction(t *testing.T, p model.Property, reduce func(*model.Model) []observe.Reduction, shows func(*model.Model, *engine.Witness) bool) {
	fails := 0
	for _, m := range solvedModels() {
		w := refute(t, reduce(m.Model)...)
		if (w != nil) != m.Fails[p] || w != nil && !shows(m.Model, w) {
			t.Fatalf("got %+v, but that %s fails is %v\n%s", w, p, m.Fails[p], modeltest.Show(m.Model))
		}
		if w != nil {
			fails++
		}
	}
	if fails < 5 || fails > len(solvedModels())-5 {
		t.Errorf("%s fails in %d of %d models", p, fails, len(solvedModels()))
	}
}

func alone(reduce func(*model.Model) observe.Reduction) func(*model.Model) []observe.Reduction {
	return func(m *model.Model) []observe.Reduction { return []observe.Reduction{reduce(m)} }
}

func at(m *model.Model, s []int32, more ...int32) model.Languages {
	return m.Start().Step(s...).Step(more...).Languages()
}

func lookAlike(m *model.Model, s, t []int32) bool {
	return slices.Equal(m.Observation.Project(s), m.Observation.Project(t))
}

func TestObservableAgreesWithOracle(t *testing.T) {
	testReduction(t, model.Observable, alone(observe.Observable), func(m *model.Model, w *engine.Witness) bool {
		after := at(m, w.String, w.Event)
		left := at(m, w.String).Spec.Meet(after.Plant).Meet(at(m, w.Other, w.Event).Spec)
		return lookAlike(m, w.String, w.Other) && !left.Leq(after.Spec)
	})
}

func TestNormalAgreesWithOracle(t *testing.T) {
	testReduction(t, model.Normal, alone(observe.Normal), func(m *model.Model, w *engine.Witness) bool {
		own := at(m, w.String)
		return lookAlike(m, w.String, w.Other) && !at(m, w.Other).Spec.Meet(own.Plant).Leq(own.Spec)
	})
}

func TestSafeAgreesWithOracle(t *testing.T) {
	testReduction(t, model.Safe, alone(observe.Safe), func(m *model.Model, w *engine.Witness) bool {
		state := m.Start().Step(w.String...)
		whole := state.Languages().Plant.Meet(state.Languages().Spec)
		for i, a := range m.Automata {
			for _, c := range a.Forbidden {
				above := func(x model.Weight) bool { return x.State == c.State && !x.Degree.Meet(whole).Leq(c.Above) }
				if slices.ContainsFunc(state.Vector(i), above) {
					return true
				}
			}
		}
		return false
	})
}

func TestOpaqueAgreesWithOracle(t *testing.T) {
	reduce := func(m *model.Model) []observe.Reduction {
		meter := unlimited()
		account := meter.Open()
		defer account.Close()
		reductions, err := observe.Opaque(m, pack(t, m), 0, meter, &account)
		if err != nil {
			t.Fatal(err)
		}
		return reductions
	}
	shows := func(m *model.Model, w *engine.Witness) bool {
		return slices.Equal(w.String, m.Observation.Project(w.Other)) && !at(m, w.Other).Plant.IsZero()
	}
	testReduction(t, model.Opaque, reduce, shows)
	modeltest.Starve(t, false) // a cluster and the whole model then take turns
	testReduction(t, model.Opaque, reduce, shows)
}
