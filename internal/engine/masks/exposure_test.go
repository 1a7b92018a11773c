package masks

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/observe"
	"bfdverify/internal/modelop"
	"bfdverify/internal/replay"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// matchObservedOracle holds the highest lane against the definition of opacity, in one crisp cut at a time.
func matchObservedOracle(t testing.TB, m *model.Model) (failing, holding int) {
	packed, err := automaton.New(m)
	if err != nil {
		t.Fatal(err)
	}
	lane := packed.Lanes - 1
	row := make([]uint32, packed.Lanes)
	s := Opaque(packed, unlimited())
	defer s.Close()
	for ranks := packed.Thresholds(lane); len(ranks) > 0; {
		rest := s.everywhere()
		rest.first, rest.low, rest.high = lane, []uint32{ranks[0] - 1}, []uint32{packed.Top()}
		s.regions = []region{rest}
		w, err := s.Search(engine.Goal{})
		if err != nil {
			t.Fatal(err)
		}
		held := len(ranks)
		if w != nil { // the wider part of a region goes first
			held, _ = slices.BinarySearch(ranks, s.regions[len(s.regions)-1].low[0]+1)
		}
		for i, rank := range ranks[:min(held+1, len(ranks))] {
			cut := modelop.Cut(m, func(d fd.Degree) bool { return fd.Pack(packed.Grid, row, d) && row[lane] >= rank })
			if i == held {
				_, _, violated, err := replay.NewWalker(cut).Sides(unlimited(), model.Opaque, observe.Exposure(cut, *w))
				if !violated || err != nil {
					t.Fatalf("%+v exposes nothing at %d (%v)\n%s", w, rank, err, modeltest.Show(m))
				}
				failing++
				continue
			}
			answer := modeltest.ObservedOracle(cut, 200)
			if answer != nil && answer.Fails[model.Opaque] {
				t.Fatalf("the cut at %d is not opaque\n%s", rank, modeltest.Show(m))
			}
			if answer != nil {
				holding++
			}
		}
		ranks = ranks[min(held+1, len(ranks)):]
	}
	return failing, holding
}

func TestOpacityAgreesWithOracle(t *testing.T) {
	rapid.Check(t, func(drawn *rapid.T) {
		matchObservedOracle(rapidTB{t, drawn}, modeltest.ObservedModels().Draw(drawn, "model"))
	})
}

// The hidden event links the secret to some of the other automata, and leaves the rest beside them.
func TestOpacityOfRingsAgreesWithOracle(t *testing.T) {
	modeltest.Starve(t, false)
	var failing, holding int
	for seed := range uint64(60) {
		m := sparseRing(t, seed)
		m.Observation.Unobservable = []int32{int32(1 + seed%2)}
		m.Automata[0].Secret = []int32{1, 2}
		f, h := matchObservedOracle(t, m)
		failing, holding = failing+f, holding+h
	}
	if failing < 10 || holding < 10 {
		t.Errorf("the cuts are one-sided: %d fail, and %d hold", failing, holding)
	}
}
