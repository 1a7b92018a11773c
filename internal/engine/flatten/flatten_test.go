package flatten_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/internal/engine/flatten"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/lang"
	"bfdverify/model"
)

func TestMain(m *testing.M) { fdtest.Main(m) }

var (
	engines    = []check.Engine{check.Auto, check.Pairs, check.Cuts, check.Symbolic}
	properties = model.Properties()
)

func unlimited() *budget.Meter { return budget.NewMeter(context.Background(), budget.Limits{}) }

// smallModels draws guarded models whose strings lead to few pairs.
func smallModels() *rapid.Generator[*model.Model] {
	return rapid.Custom(withObservation).Filter(func(m *model.Model) bool {
		_, err := explore.Count(context.Background(), m, explore.Limits{MaxStates: 300, Workers: 1})
		return !errors.Is(err, explore.ErrLimit)
	})
}

// withObservation draws a guarded model in which an event is hidden, one is a fault and a
// state is secret.
func withObservation(t *rapid.T) *model.Model {
	m := modeltest.GuardedModels().Draw(t, "model")
	anyOf := func(n int) []int32 { return []int32{rapid.Int32Range(0, int32(n-1)).Draw(t, "index")} }
	m.Observation = model.Observation{Unobservable: anyOf(len(m.Events)), Faults: anyOf(len(m.Events))}
	a := m.Automata[anyOf(len(m.Automata))[0]]
	a.Secret = anyOf(len(a.States))
	return m
}

func run(t *rapid.T, m *model.Model, engine check.Engine) []check.Outcome {
	result, err := check.Run(t.Context(), m, check.Options{Properties: properties, Engine: engine})
	if err != nil || result.Verdict() == check.Unknown {
		t.Fatalf("%s: %+v, %v\n%s", engine, result, err, modeltest.Show(m))
	}
	return result.Outcomes
}

func nonblockingByDefault(m *model.Model) bool {
	return slices.Contains(m.DefaultProperties(), model.Nonblocking)
}

func TestEveryEngineAgreesWithTheFlattenedModel(t *testing.T) {
	refused, verdicts := 0, map[model.Property]map[check.Verdict]int{}
	for _, p := range properties {
		verdicts[p] = map[check.Verdict]int{}
	}
	test := func(t *rapid.T, m *model.Model) {
		flat, err := flatten.Model(m, unlimited())
		if errors.Is(err, flatten.ErrNeedsState) {
			refused++
			return
		}
		if err != nil || flat.Logic != nil || nonblockingByDefault(flat) != nonblockingByDefault(m) {
			t.Fatalf("%v\n%s", err, modeltest.Show(m))
		}
		want := run(t, flat, check.Pairs)
		for _, engine := range engines {
			for i, got := range slices.Concat(run(t, m, engine), run(t, flat, engine)) {
				w := want[i%len(want)]
				verdicts[w.Property][w.Verdict]++
				if got.Verdict != w.Verdict || got.Witness != nil && got.Witness.Shortest && len(got.Witness.String) != len(w.Witness.String) {
					t.Fatalf("%s: %+v %+v, want %+v %+v\n%s\n%s", engine, got, got.Witness, w, w.Witness, modeltest.Show(m), modeltest.Show(flat))
				}
			}
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		for range 2 {
			test(t, smallModels().Draw(t, "model"))
		}
	})
	t.Log(refused, "refused;", verdicts)
	for _, p := range []model.Property{model.Controllable, model.Closed, model.Nonblocking, model.Observable, model.Normal, model.Diagnosable, model.Opaque, model.Safe} {
		if len(verdicts[p]) != 2 {
			t.Errorf("%s has only the verdicts %v", p, verdicts[p])
		}
	}
}

// sameLanguages compares two states, and those after each string of up to some length.
func sameLanguages(t *rapid.T, m *model.Model, a, b model.State, length int) {
	l := a.Languages()
	if l != b.Languages() || !l.Spec.Leq(l.Plant) || !l.SpecMarked.Leq(l.PlantMarked) {
		t.Fatalf("%+v and %+v\n%s", l, b.Languages(), modeltest.Show(m))
	}
	for event := 0; length > 0 && event < len(m.Events); event++ {
		sameLanguages(t, m, a.Step(int32(event)), b.Step(int32(event)), length-1)
	}
}

func TestFlatteningKeepsTheLanguages(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := smallModels().Draw(t, "model")
		for _, flattening := range []func(*model.Model, *budget.Meter) (*model.Model, error){flatten.Languages, flatten.Model} {
			flat, err := flattening(m, unlimited())
			if errors.Is(err, flatten.ErrNeedsState) {
				continue
			}
			if err != nil {
				t.Fatal(err)
			}
			sameLanguages(t, m, m.Start(), flat.Start(), 3)
			difference, err := lang.Equal(t.Context(), explore.Limits{}, lang.Marked, m, flat)
			if difference != nil || err != nil {
				t.Fatalf("%+v, %v\n%s", difference, err, modeltest.Show(m))
			}
		}
	})
}

// Lemma 1's vectors are the twin of the sets of tuples, wherever nothing is guarded.
func TestTuplesAgreeWithVectors(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		guarded := modeltest.GuardedModels().Draw(t, "model")
		plain := &model.Model{Events: guarded.Events, Epsilon: guarded.Epsilon, Automata: guarded.Automata}
		for _, a := range plain.Automata {
			for _, e := range a.Guarded {
				a.Edges = append(a.Edges, e.Edge)
			}
			a.Guarded = nil
		}
		l := guarded.Logic
		l.Variables, l.Definitions, l.Initial, l.Marked, l.Invariants, l.Forbidden = nil, nil, nil, nil, nil, nil
		sameLanguages(t, plain, guarded.Start(), plain.Start(), 3)
	})
}
