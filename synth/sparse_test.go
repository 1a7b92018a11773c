package synth

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/check"
	"bfdverify/internal/modelop"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// sparseRings draws rings of small components that have lost some of their edges and markings. Their factors
// often block, conflict, or cannot take an event that another ignores.
func sparseRings(t *testing.T, names ...string) *rapid.Generator[*model.Model] {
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
	rings := sparseRings(t, "hiddenfull-2-2-interval-4", "hiddenband-3-2-point-4", "hiddenband-2-3-point-4", "band-3-2-interval-2", "full-2-2-tri-4")
	rapid.Check(t, func(rt *rapid.T) {
		m, opts := rings.Draw(rt, "model"), Options{Normal: rapid.Bool().Draw(rt, "normal")}
		partsAgreeWithGraph(t, rt.Fatalf, m, opts)
		compositionAgreesWithGraph(t, rt.Fatalf, m, opts)
	})
}

// conflictingRings draws rings of components that can each finish alone, since every state has a way back to the
// start. But that way may need a neighbour. The plants are their own specification.
var conflictingRings = rapid.Custom(func(rt *rapid.T) string {
	degrees := rapid.SampledFrom(rapid.SampledFrom([][]string{{"1", "0.3", "0.6"}, {"1", "[0.3,0.8]", "0.6"}, {"1", "tri(0.2,0.5,0.6)", "tri(0.3,0.4,0.7)"}}).Draw(rt, "degrees"))
	size := rapid.IntRange(3, 4).Draw(rt, "size")
	text := "bfd 2\nepsilon " + rapid.SampledFrom([]string{"one", "computed"}).Draw(rt, "epsilon") + "\n"
	for i := range size {
		text += fmt.Sprintf("event s%d\nevent a%d uncontrollable %s\n", i, i, rapid.OneOf(rapid.Just("0"), degrees).Draw(rt, "uncontrollable"))
	}
	text += "unobservable a0\n"
	for i := range size {
		events := rapid.SampledFrom([]string{fmt.Sprint("s", i), fmt.Sprint("s", (i+1)%size), fmt.Sprint("a", i)})
		text += fmt.Sprintf("plant G%d\nstates p q r\nalphabet s%d s%d a%d\ninitial p\nmarked p\n", i, i, (i+1)%size, i)
		for _, edge := range []string{"p %s q", "p %s r", "p %s p", "q %s p", "r %s p", "q %s r"} {
			text += fmt.Sprintf("edge "+edge+" %s\n", events.Draw(rt, "event"), degrees.Draw(rt, "degree"))
		}
		text += "end\n"
	}
	return text
})

func TestClustersAgreeWithGraph(t *testing.T) {
	avoidWholeProducts(t)
	AvoidProducts(t, 1, 1)
	var ofSupremal, ofInfimal int
	hasMerged := func(r *Result) bool {
		return r != nil && slices.ContainsFunc(specs(r.Model), func(a *model.Automaton) bool { return slices.Contains(a.States, "any") })
	}
	rapid.Check(t, func(rt *rapid.T) {
		m := modeltest.Parse(t, conflictingRings.Draw(rt, "model"))
		if rapid.IntRange(0, 4).Draw(rt, "relaxed") == 4 {
			m = modelop.WithNonblockingTo(m, fdtest.Degree("0.6"))
		}
		if hasMerged(compositionAgreesWithGraph(t, rt.Fatalf, m, Options{Normal: rapid.IntRange(0, 2).Draw(rt, "normal") == 2})) {
			ofSupremal++
		}
		want, err := Infimal(t.Context(), m, Options{})
		got, err2 := Infimal(t.Context(), m, Options{Engine: check.Auto})
		s, err3 := newSynthesis(t.Context(), m, Options{})
		err = errors.Join(err, err2, err3)
		for i := 0; i < 2 && err == nil; i++ {
			both := [][]*model.Automaton{specs(want.Model), specs(got.Model)}
			err = s.verify(s.against(both[i], both[1-i]), model.Contained)
		}
		if err != nil || got.AtEmpty != want.AtEmpty {
			rt.Fatalf("the two K↓ differ: %v\n%s", err, modeltest.Show(m))
		}
		if hasMerged(got) {
			ofInfimal++
		}
	})
	if ofSupremal < 5 || ofInfimal < 5 {
		t.Errorf("only %d and %d results had a merged cluster", ofSupremal, ofInfimal)
	}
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
