package masks

import (
	"fmt"
	"maps"
	"testing"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// A question that every band fails and every cut passes has the regions split to the end.
func TestRegionsHoldEachCutOnce(t *testing.T) {
	for _, name := range []string{"full-1-3-tri-100", "band-2-2-tri-1000", "full-2-3-interval-100", "band-1-4-point-10"} {
		packed, err := automaton.New(modeltest.Workload(t, name, "1")[0])
		if err != nil {
			t.Fatal(err)
		}
		kept := func(keeps func(automaton.Degree) bool) string {
			set := make([]byte, packed.Len())
			for d := range set {
				if keeps(automaton.Degree(d)) {
					set[d] = 1
				}
			}
			return fmt.Sprintf("%x", set)
		}
		got, want := map[string]int{}, map[string]int{}
		s := newSolver(packed, unlimited())
		s.each(s.automata, 0)
		s.questions = []question{{func(t turn) (*engine.Witness, error) {
			if t.widest != t.narrowest {
				return &engine.Witness{String: []int32{0, 1}, Event: 2}, nil
			}
			got[kept(func(d automaton.Degree) bool { return s.fates[d] >= t.widest.least })]++
			return nil, nil
		}}}
		w, err := s.Search(engine.Goal{})
		s.Close()
		for lane := range packed.Lanes {
			for _, rank := range packed.Thresholds(lane) {
				want[kept(func(d automaton.Degree) bool { return cuts.Cut{Lane: lane, Min: rank}.Keeps(packed.Table, d) })] = 1
			}
		}
		if w != nil || err != nil || !maps.Equal(got, want) {
			t.Errorf("%s: the regions have %d cuts, want %d, each once; %v (%v)", name, len(got), len(want), w, err)
		}
	}
}

// A question may read an automaton with all states marked to 1, where the model has no such degree.
func TestDegreesThatOnlyAQuestionHasAreKept(t *testing.T) {
	const text = `event a
plant g
  states p q
  initial p 0.9
  marked q 0.8
  edge p a p 0.7
  edge p a q 0.7
end
spec r
  states p q
  initial p 0.9
  marked q 0.4
  edge p a p 0.7
  edge p a q 0.7
end
`
	packed, err := automaton.New(modeltest.Parse(t, text))
	if err != nil {
		t.Fatal(err)
	}
	s := solverOf(packed, model.Closed, unlimited())
	defer s.Close()
	w, err := s.Search(engine.Goal{})
	if w == nil || err != nil || len(w.String) != 1 {
		t.Errorf("got %+v (%v), want the string a", w, err)
	}
}
