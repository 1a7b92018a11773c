package synth

import (
	"slices"
	"testing"

	"bfdverify/check"
	"bfdverify/internal/analysis/decide"
	"bfdverify/internal/modelop"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// withoutChoices keeps the first initial state of each automaton, and its first edge on each event.
func withoutChoices(m *model.Model) *model.Model {
	for _, a := range m.Automata {
		a.Initial = a.Initial[:min(1, len(a.Initial))]
		sorted := slices.SortedFunc(slices.Values(a.Edges), model.CompareEdges)
		a.Edges = slices.CompactFunc(sorted, func(e, f model.Edge) bool { return e.From == f.From && e.Event == f.Event })
	}
	return m
}

func TestNormalOnDiagramsAgreesWithEstimates(t *testing.T) {
	modeltest.Starve(t, false)
	before := tinyProduct
	tinyProduct = 0
	t.Cleanup(func() { tinyProduct = before })
	solved := 0
	for seed := range 300 {
		m := withoutChoices(modeltest.ObservedModels().Example(seed))
		opts := Options{Normal: true, PrefixClosed: seed%3 == 0}
		got, err := supremalOnDiagrams(t.Context(), m, opts)
		if err != nil {
			t.Fatalf("%v\n%s", err, modeltest.Show(m))
		}
		if got == nil {
			continue
		}
		solved++
		want, err := supremalOnStates(t.Context(), m, opts)
		if err != nil || got.AtEmpty != want.AtEmpty || !slices.Equal(got.Model.Events, m.Events) {
			t.Fatalf("got %+v; want %+v, %v\n%s", got, want, err, modeltest.Show(m))
		}
		for _, pair := range [][2]*model.Automaton{{got.Spec, want.Spec}, {want.Spec, got.Spec}} {
			within := modelop.With(m, modelop.As(model.Plant, pair[0]), modelop.As(model.Spec, pair[1]))
			within.Epsilon = model.EpsilonComputed
			w, err := decide.With(t.Context(), within, check.Options{Properties: []model.Property{model.Contained, model.MarkedContained}})
			if w != nil || err != nil {
				t.Fatalf("the languages differ at %+v (%v)\n%s", w, err, modeltest.Show(m))
			}
		}
	}
	if solved < 100 {
		t.Errorf("the diagrams solved only %d models", solved)
	}
}

func TestLargeNormalResultIsGuards(t *testing.T) {
	m := modeltest.Workload(t, "spill-8", "1")[0]
	r, err := Supremal(t.Context(), m, Options{Normal: true, Count: true})
	if err != nil {
		t.Fatal(err)
	}
	const want = 5 * 6 * 6 * 6 * 6 * 6 * 6 * 6 // as the listed results of smaller lines have states
	if !r.Guards || !r.Normal || r.Controlled.Int64() != want || !slices.Equal(r.Model.Events, m.Events) {
		t.Errorf("got %+v", r)
	}
}

// The last machine's finish is unseen, so a guard that reads its buffer gives no normal language.
func TestGuardsThatSeeTooMuchAreNotNormal(t *testing.T) {
	m := modeltest.Workload(t, "spill-5", "1")[0]
	m.Observation.Unobservable = append(m.Observation.Unobservable, m.EventIndex("finish3"), m.EventIndex("alarm3"))
	slices.Sort(m.Observation.Unobservable)
	r, err := supremalOnDiagrams(t.Context(), m, Options{Normal: true})
	if r != nil || err != nil {
		t.Errorf("got %+v, %v", r, err)
	}
}
