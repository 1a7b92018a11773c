package synth

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/engine/dfa"
	"bfdverify/internal/modelop"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// partsAgreeWithGraph returns the number of parts, or 0 if the pair graph is too large to compare with.
func partsAgreeWithGraph(t *testing.T, fatalf func(string, ...any), m *model.Model, opts Options) int {
	s, err := newSynthesis(t.Context(), m, opts)
	if err != nil {
		fatalf("%v", err)
	}
	want, err := s.overGraph(3000)
	if errors.Is(err, dfa.ErrCostly) {
		return 0
	}
	reduced, reducing := s.reduced()
	if err != nil || reducing != nil {
		fatalf("%v, %v", err, reducing)
	}
	u, err := s.cutByCut(reduced)
	if err == nil {
		err = s.together(s.checksOfParts(u)...)
	}
	if err != nil {
		fatalf("%v\n%s", err, modeltest.Show(m))
	}
	both := []*model.Automaton{want, u.automaton(len(m.Events))}
	for i := range both {
		inclusion := s.against(both[i:i+1], both[1-i:2-i])
		inclusion.Epsilon = model.EpsilonComputed
		err = s.verify(inclusion, model.Contained, model.MarkedContained)
		if err != nil {
			fatalf("the results differ: %v\n%s", err, modeltest.Show(m))
		}
	}
	start, err := s.startByCuts()
	atEmpty, _ := modelop.AtEmpty(want)
	if err != nil || start != atEmpty {
		fatalf("a trial starts to %v, %v; want %v\n%s", start, err, atEmpty, modeltest.Show(m))
	}
	if len(u.parts) > 1 {
		support := []*model.Automaton{both[1], modelop.FirstOfUnion(both[1])}
		crisp := s.against(support[:1], support[1:])
		err = s.verify(modelop.Cut(crisp, func(d fd.Degree) bool { return !d.IsZero() }), model.Contained, model.MarkedContained)
	}
	if err != nil {
		fatalf("the first part lacks a string: %v\n%s", err, modeltest.Show(m))
	}
	return len(u.parts)
}

func TestPartsAgreeWithGraph(t *testing.T) {
	for _, starved := range []bool{false, true} {
		t.Run(fmt.Sprint("starved=", starved), func(t *testing.T) {
			if starved {
				modeltest.Starve(t, true)
				before := trialNodes
				trialNodes = 1
				t.Cleanup(func() { trialNodes = before })
			}
			several := 0
			models := rapid.OneOf(modeltest.Models(), modeltest.ObservedModels(), modeltest.SlopedModels())
			rapid.Check(t, func(rt *rapid.T) {
				for range 2 {
					opts := Options{PrefixClosed: rapid.Bool().Draw(rt, "closed"), Normal: rapid.Bool().Draw(rt, "normal")}
					m := models.Draw(rt, "model")
					if !opts.PrefixClosed && rapid.Bool().Draw(rt, "relaxed") {
						m = modelop.WithNonblockingTo(m, modeltest.DegreeFor(m).Draw(rt, "to"))
					}
					if partsAgreeWithGraph(t, rt.Fatalf, m, opts) > 1 {
						several++
					}
				}
			})
			for _, name := range []string{"full-1-6-point-10", "band-1-8-point-10", "band-2-3-point-10", "full-1-4-interval-10", "band-1-3-tri-10", "hiddenband-1-4-point-10",
				"hiddenfull-2-2-interval-10", "hiddenband-2-3-point-10", "hiddenfull-1-3-tri-20", "hiddenband-2-2-tri-10"} {
				for seed := range 8 {
					m := modeltest.Workload(t, name, fmt.Sprint(seed))[0]
					if partsAgreeWithGraph(t, t.Fatalf, m, Options{Normal: true}) > 1 {
						several++
					}
				}
			}
			if several < 10 {
				t.Errorf("only %d results had several parts", several)
			}
		})
	}
}

// After a, the plant can do u to 0.8 and the spec to 0.5. So above 0.5, a must be forbidden.
const twoParts = `bfd 1
event a
event b
event u uncontrollable
plant G
  states p q
  initial p
  edge p a q
  edge p b p 0.9
  edge q u p 0.8
end
requirement R
  states p q
  initial p
  edge p a q
  edge p b p
  edge q u p 0.5
end
`

func TestFalsePartsAreNotVerified(t *testing.T) {
	for name, spoil := range map[string]func(outer, inner *part){
		"nothing":                   nil,
		"the outer part too high":   func(outer, _ *part) { outer.degree = fd.One() },
		"an edge above K":           func(outer, _ *part) { outer.Edges[1].Degree = fd.One() },
		"an edge above the outer":   func(_, inner *part) { inner.Edges[0].Degree = fd.One() },
		"a forced edge left out":    func(outer, _ *part) { outer.Edges = slices.Delete(outer.Edges, 2, 3) },
		"an edge that K has not":    func(_, inner *part) { inner.Edges[0].Event = 2 },
		"a part that marks nothing": func(_, inner *part) { inner.AllMarked = false },
	} {
		s, err := newSynthesis(t.Context(), modeltest.Parse(t, twoParts), Options{})
		if err != nil {
			t.Fatal(err)
		}
		u, err := s.cutByCut(s.model)
		if err != nil || len(u.parts) != 2 {
			t.Fatalf("got %+v, %v; want two parts", u, err)
		}
		if spoil != nil {
			spoil(&u.parts[0], &u.parts[1])
		}
		err = s.together(s.checksOfParts(u)...)
		if (err == nil) != (spoil == nil) || errors.Is(err, explore.ErrLimit) {
			t.Errorf("with %s: got %v", name, err)
		}
	}
}

func TestPartsAreTheSameForAnyWorkers(t *testing.T) {
	AvoidGraph(t)
	AvoidMinimising(t)
	for _, name := range []string{"full-1-12", "band-1-12-interval-100", "band-2-3", "full-1-4-tri-10", "hiddenfull-1-6-tri-20", "hiddenband-2-4-interval-100"} {
		for seed := range 4 {
			m := modeltest.Workload(t, name, fmt.Sprint(seed))[0]
			var results []string
			for _, workers := range []int{1, 4} {
				r, err := Supremal(t.Context(), m, Options{Normal: true, Limits: explore.Limits{Workers: workers}})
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

// After the hidden h the spec refuses a, so a normal language refuses it at the start too.
const hiddenRefusal = `bfd 2
event a
event b
event h
unobservable h
plant G
  states p q
  initial p
  edge p a p
  edge p b p
  edge p h q
  edge q a p
  edge q b p
end
requirement R
  states p q
  initial p
  edge p a p
  edge p b p
  edge p h q
  edge q b p
end
`

func TestFalseNormalPartsAreNotVerified(t *testing.T) {
	for name, spoil := range map[string]func(*synthesis, *part){
		"nothing":       nil,
		"no supervisor": func(_ *synthesis, p *part) { p.supervisor = nil },
		"a string left out": func(_ *synthesis, p *part) {
			p.Edges = slices.DeleteFunc(p.Edges, func(e model.Edge) bool { return e.Event == 2 })
		},
		"a string too many":      func(s *synthesis, p *part) { p.Edges = slices.Insert(p.Edges, 0, model.Edge{Degree: fd.One()}) },
		"a forced event refused": func(s *synthesis, _ *part) { s.model.Events[0].Uncontrollable = fd.One() },
		"a refused event hidden": func(s *synthesis, _ *part) { s.model.Observation.Unobservable = []int32{0, 2} },
	} {
		s, err := newSynthesis(t.Context(), modeltest.Parse(t, hiddenRefusal), Options{Normal: true})
		if err != nil {
			t.Fatal(err)
		}
		u, err := s.cutByCut(s.model)
		if err != nil || len(u.parts) != 1 {
			t.Fatalf("got %+v, %v; want one part", u, err)
		}
		if spoil != nil {
			spoil(s, &u.parts[0])
		}
		err = s.verifyPart(u, u.parts[0])
		if (err == nil) != (spoil == nil) || errors.Is(err, explore.ErrLimit) {
			t.Errorf("with %s: got %v", name, err)
		}
	}
}
