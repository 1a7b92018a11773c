package synth

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/internal/modelop"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// sparseRings draws rings of small components that have lost some of their edges and markings. Their factors
// often block, conflict, or cannot take an event that another ignores.
func sparseRings(t *testing.T) *rapid.Generator[*model.Model] {
	names := []string{"hiddenfull-2-2-interval-4", "hiddenband-3-2-point-4", "hiddenband-2-3-point-4", "band-3-2-interval-2", "hiddenfull-4-2-point-4", "band-4-2-point-4", "full-2-2-tri-4"}
	return rapid.Custom(func(rt *rapid.T) *model.Model {
		m := modeltest.Workload(t, rapid.SampledFrom(names).Draw(rt, "name"), rapid.StringMatching(`[0-9]{4}`).Draw(rt, "seed"))[0]
		m.Epsilon = rapid.SampledFrom([]model.Epsilon{model.EpsilonOne, model.EpsilonComputed}).Draw(rt, "epsilon")
		lost := func() bool { return rapid.IntRange(0, 4).Draw(rt, "lost") == 4 }
		for _, a := range m.Automata {
			a.Edges = slices.DeleteFunc(slices.Clone(a.Edges), func(model.Edge) bool { return lost() })
			if lost() {
				a.AllMarked, a.Marked = false, []model.Weight{{State: 1, Degree: modeltest.DegreeFor(m).Draw(rt, "marking")}}
			}
		}
		if lost() {
			a := rapid.SampledFrom(m.Automata).Draw(rt, "forbidding")
			a.Forbidden = []model.Ceiling{{State: int32(len(a.States) - 1), Above: modeltest.DegreeFor(m).Draw(rt, "ceiling")}}
		}
		if lost() {
			m = modelop.WithNonblockingTo(m, modeltest.DegreeFor(m).Draw(rt, "to"))
		}
		return m
	})
}

func TestSparseRingsAgreeWithGraph(t *testing.T) {
	avoidWholeProducts(t)
	rapid.Check(t, func(rt *rapid.T) {
		m, opts := sparseRings(t).Draw(rt, "model"), Options{Normal: rapid.Bool().Draw(rt, "normal")}
		partsAgreeWithGraph(t, rt.Fatalf, m, opts)
		compositionAgreesWithGraph(t, rt.Fatalf, m, opts)
	})
}

// Above 0.5 each plant can finish, but not both. R refuses u, which A can never take.
const conflictAtTheStart = `bfd 2
epsilon computed
event a
event b
event c
event h
event u uncontrollable
unobservable h
plant A
  states p q
  alphabet a b u h
  initial p
  marked q
  edge p a q
  edge p b q 0.5
  edge p b p 0.2
end
plant B
  states p q
  alphabet a b c
  initial p
  marked q
  edge p b q
end
requirement R
  states p
  alphabet u
  initial p
end
`

func TestANormalResultEndsWhereItsFactorsConflictAtTheStart(t *testing.T) {
	avoidWholeProducts(t)
	r := compositionAgreesWithGraph(t, t.Fatalf, modeltest.Parse(t, conflictAtTheStart), Options{Normal: true})
	if r == nil || r.AtEmpty.Short() != "0.5" {
		t.Errorf("got %+v; want a result that starts to 0.5", r)
	}
}
