package synth

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/engine/dfa"
	"bfdverify/internal/modelop"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// avoidWholeProducts leaves even a tiny K↑ a composition, until the test ends.
func avoidWholeProducts(t *testing.T) {
	AvoidGraph(t)
	AvoidMinimising(t)
	old := wholeEdges
	wholeEdges = 1
	t.Cleanup(func() { wholeEdges = old })
}

// compositionAgreesWithGraph returns the result, if the pair graph is small enough to compare with.
func compositionAgreesWithGraph(t *testing.T, fatalf func(string, ...any), m *model.Model, opts Options) *Result {
	s, err := newSynthesis(t.Context(), m, opts)
	if err != nil {
		fatalf("%v", err)
	}
	safe, err := s.avoidingForbidden()
	if err != nil {
		fatalf("%v", err)
	}
	graph, err := safe.overGraph(3000)
	if errors.Is(err, dfa.ErrCostly) {
		return nil
	}
	opts.Engine = check.Auto
	got, err2 := supremalOnStates(t.Context(), m, opts)
	if err != nil || err2 != nil {
		fatalf("%v, %v\n%s", err, err2, modeltest.Show(m))
	}
	want, err := s.result("graph", graph, true)
	if err == nil {
		want.Changes, err = s.lowered(want)
	}
	both := [][]*model.Automaton{specs(want.Model), specs(got.Model)}
	for i := 0; i < len(both) && err == nil; i++ {
		err = s.verify(s.against(both[i], both[1-i]), model.Contained, model.MarkedContained)
	}
	if err == nil {
		err = errors.Join(got.Model.Validate(), s.verify(got.Model, s.promises()...))
	}
	if err != nil {
		fatalf("%v\n%s", err, modeltest.Show(m))
	}
	start := want.Model.Start()
	if got.AtEmpty != want.AtEmpty || got.Model.Start().Languages() != start.Languages() || (got.Changes == nil) != (want.Changes == nil) {
		fatalf("got %+v, want %+v\n%s", got, want, modeltest.Show(m))
	}
	for _, c := range got.Changes {
		before, after := s.model.Start().Step(c.String...).Languages().Spec, start.Step(c.String...).Languages().Spec
		if c.Before != before || c.After != after || before == after {
			fatalf("the change %+v is wrong\n%s", c, modeltest.Show(m))
		}
	}
	return got
}

func TestCompositionAgreesWithGraph(t *testing.T) {
	avoidWholeProducts(t)
	kinds := map[string]int{}
	count := func(r *Result) {
		switch {
		case r == nil || r.Spec != nil:
		case r.Changes == nil:
			kinds["unchanged"]++
		case len(r.Model.Automata[len(r.Model.Automata)-1].States) == 1:
			kinds["only a floor"]++
		case slices.Contains(r.Model.Automata[len(r.Model.Automata)-1].States, "3_q0"):
			kinds["several parts"]++
		default:
			kinds["one part"]++
		}
	}
	models := rapid.OneOf(modeltest.Models(), modeltest.ObservedModels(), modeltest.SlopedModels())
	rapid.Check(t, func(rt *rapid.T) {
		for range 4 {
			opts := Options{PrefixClosed: rapid.Bool().Draw(rt, "closed"), Normal: rapid.Bool().Draw(rt, "normal")}
			m := models.Draw(rt, "model")
			if !opts.PrefixClosed && rapid.Bool().Draw(rt, "relaxed") {
				m = modelop.WithNonblockingTo(m, modeltest.DegreeFor(m).Draw(rt, "to"))
			}
			count(compositionAgreesWithGraph(t, rt.Fatalf, m, opts))
		}
	})
	for _, name := range []string{"band-2-3-point-10", "full-2-3-interval-10", "full-2-2-tri-10", "band-3-2-interval-10",
		"band-1-6-point-10", "hiddenband-1-4-interval-10", "hiddenfull-2-2-interval-10", "hiddenband-2-3-point-10", "hiddenband-2-2-tri-10"} {
		for seed := range 12 {
			m := modeltest.Workload(t, name, fmt.Sprint(seed))[0]
			m.Epsilon = []model.Epsilon{model.EpsilonOne, model.EpsilonComputed}[seed%2]
			if seed%4 > 1 {
				m = modelop.WithNonblockingTo(m, fdtest.Degree("[0.3,0.5]"))
			}
			count(compositionAgreesWithGraph(t, t.Fatalf, m, Options{Normal: seed%3 > 0}))
		}
	}
	t.Log(kinds)
	if len(kinds) < 4 {
		t.Errorf("some kind of composition was not met: %v", kinds)
	}
}

func TestLargeUnchangedResultIsStillMinimised(t *testing.T) {
	pairs := cheapPairs
	avoidWholeProducts(t)
	cheapPairs = pairs
	minimised := 0
	for seed := range 200 {
		m := modeltest.Models().Example(seed)
		flat, err := supremalOnStates(t.Context(), m, Options{})
		if err != nil || !flat.Minimised || flat.Changes != nil {
			continue
		}
		minimised++
		r := compositionAgreesWithGraph(t, t.Fatalf, m, Options{})
		if r != nil && !r.Minimised {
			t.Errorf("the result is not minimised\n%s", modeltest.Show(m))
		}
	}
	if minimised < 20 {
		t.Errorf("only %d results were unchanged", minimised)
	}
}

func TestCompositionIsTheSameForAnyWorkers(t *testing.T) {
	avoidWholeProducts(t)
	for _, name := range []string{"band-2-4-tri-20", "hiddenband-3-3-interval-100"} {
		for seed := range 4 {
			m := modeltest.Workload(t, name, fmt.Sprint(seed))[0]
			var results []string
			for _, workers := range []int{1, 4} {
				r, err := supremalOnStates(t.Context(), m, Options{Normal: true, Engine: check.Auto, Limits: explore.Limits{Workers: workers}})
				if err != nil {
					t.Fatal(err)
				}
				results = append(results, modeltest.Show(r.Model))
			}
			if results[0] != results[1] {
				t.Errorf("%s of seed %d has another result with more workers", name, seed)
			}
		}
	}
}

var branchingParts = strings.Replace(twoParts, "edge p b p 0.9", "edge p b p 0.9\n  edge p b q 0.2", 1)

func TestFalseBarePartsAreNotVerified(t *testing.T) {
	avoidWholeProducts(t)
	for name, spoil := range map[string]func(*part){
		"nothing":                      nil,
		"a supervisor that allows all": func(p *part) { p.Automaton = everything(3, fd.One()) },
		"one that marks nothing": func(p *part) {
			p.Automaton = &model.Automaton{States: p.States, Alphabet: p.Alphabet, Initial: p.Initial, Edges: p.Edges}
		},
	} {
		s, u := composed(t, branchingParts)
		if len(u.parts) != 2 || !u.parts[1].bare {
			t.Fatalf("got %+v; want two bare parts", u)
		}
		if spoil != nil {
			spoil(&u.parts[0])
		}
		err := s.together(s.checksOfParts(u)...)
		if (err == nil) != (spoil == nil) || errors.Is(err, explore.ErrLimit) {
			t.Errorf("with %s: got %v", name, err)
		}
	}
}

// Each factor can finish alone, but after a they disagree on how: above 0.5, A needs b and B needs c.
const conflict = `bfd 2
event a
event b
event c
plant A
  states p q
  alphabet a b c
  initial p
  marked p
  edge p a q
  edge q b p
  edge q c p 0.5
end
plant B
  states p q r
  alphabet a b c
  initial p
  marked p
  edge p a q
  edge p a r 0.1
  edge q c p
  edge r c p
end
`

// A third plant that takes no part in the conflict.
const bystander = `event d
plant C
  states p q
  alphabet a d
  initial p
  edge p a q
  edge p d q
  edge q d p
  edge q a p 0.7
end
`

func TestOnlyTheFactorsThatConflictAreMerged(t *testing.T) {
	for _, floor := range []string{"0.5", "tri(0.3,0.4,0.6)", "1"} {
		s, err := newSynthesis(t.Context(), modeltest.Parse(t, strings.Replace(conflict, "0.5", floor, 1)+bystander), Options{})
		if err != nil {
			t.Fatal(err)
		}
		k, err := s.newClustering(s.model)
		if err == nil {
			err = k.resolveConflicts()
		}
		if err != nil {
			t.Fatal(err)
		}
		merged := k.clusters[3:]
		switch {
		case floor == "1" && len(merged) == 0:
		case len(merged) != 1 || merged[0].floor != fdtest.Degree(floor) || !slices.Equal(merged[0].members, []int{0, 1}):
			t.Errorf("got %+v; want one cluster of A and B, above %s", merged, floor)
		}
	}
}

// composed returns the structure of a result that is a composition.
func composed(t *testing.T, source string) (*synthesis, *union) {
	s, err := newSynthesis(t.Context(), modeltest.Parse(t, source), Options{})
	if err != nil {
		t.Fatal(err)
	}
	s.composes = true
	u, err := s.cutByCut(s.model)
	if err != nil || u.composition == nil {
		t.Fatalf("got %+v, %v; want a composition", u, err)
	}
	return s, u
}

func TestFalseClustersAreNotVerified(t *testing.T) {
	avoidWholeProducts(t)
	for name, spoil := range map[string]func(*composition){
		"nothing":             nil,
		"a floor too high":    func(k *composition) { k.tiers[1].floor.degree = fd.One() },
		"an edge above K":     func(k *composition) { k.clusters[0].Edges[2].Degree = fd.One() },
		"a marking above K":   func(k *composition) { k.clusters[1].AllMarked = true },
		"a cluster too large": func(k *composition) { k.clusters[3].Edges = []model.Edge{{Degree: fd.One()}} },
	} {
		s, u := composed(t, conflict+bystander)
		if spoil != nil {
			spoil(u.composition)
		}
		err := s.together(s.checksOfParts(u)...)
		if (err == nil) != (spoil == nil) || errors.Is(err, explore.ErrLimit) {
			t.Errorf("with %s: got %v", name, err)
		}
	}
}

func TestTheWholeProductIsBuiltOnlyIfAllFactorsConflict(t *testing.T) {
	avoidWholeProducts(t)
	for source, want := range map[string]bool{branchingParts: false, conflict + bystander: false, conflict: true} {
		_, u := composed(t, source)
		if (u.k != nil) != want {
			t.Errorf("got the product %v; want one: %v\n%s", u.k, want, source)
		}
	}
}
