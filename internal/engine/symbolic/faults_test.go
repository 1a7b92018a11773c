package symbolic

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// This asks about every tuple that exists, and so about more than any verdict does.
func TestUndefinedStepsAreThoseOfThePlainTuples(t *testing.T) {
	met := map[bool]int{}
	rapid.Check(t, func(t *rapid.T) {
		for range 5 {
			m := modeltest.FaultyModels().Draw(t, "model")
			e := engineOf(t, m, 1)
			defer e.Close()
			s, err := runPortfolio(e.onWhole(), 0, func(s *space, _ int) (*space, error) { return s, nil })
			if err != nil {
				t.Fatal(err)
			}
			sys, tuples := cutSystem{s, cuts.Widest(s.model.Table)}, m.Tuples()
			compare := func(values []int32, single mdd.Node) {
				x := s.tuple(m, values)
				for side, chosen := range []selection{model.Whole: everyPart, model.PlantSide: s.plants} {
					for event := range m.Events {
						want := false
						tuples.Steps(x, int32(event), model.Side(side), func(step model.Step) bool {
							want = step.To == nil
							return !want
						})
						met[want]++
						if s.Meets(single, sys.undefined(event, chosen)) != want {
							t.Fatalf("in %v, on side %d, %s is undefined: %v\n%s", x, side, m.Events[event].Name, want, modeltest.Show(m))
						}
					}
				}
			}
			err = s.do(mdd.Unlimited, func() {
				for left := s.all(s.logic.Invariants); left != mdd.False; {
					values := slices.Clone(s.pick(left))
					single := s.Box(func(variable int) ([]int32, bool) { return values[variable : variable+1], false })
					left = s.Minus(left, single)
					compare(values, single)
				}
			})
			if err != nil {
				t.Fatal(err)
			}
		}
	})
	if min(met[true], met[false]) < 1000 {
		t.Errorf("too few cases: %v", met)
	}
}
