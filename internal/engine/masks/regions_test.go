package masks

import (
	"fmt"
	"maps"
	"testing"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/testkit/modeltest"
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
