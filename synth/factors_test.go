package synth

import (
	"fmt"
	"testing"

	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// The games of the factors and the walk of the states, against the pair graph.
func TestFactorsAgreeWithGraph(t *testing.T) {
	names := []string{"full-2-2-point-10", "band-3-2-point-5", "hiddenfull-3-2-point-10", "hiddenband-2-3-point-5", "hiddenband-3-2-interval-10", "hiddenfull-2-2-tri-5"}
	several := 0
	for _, name := range names {
		for seed := range 12 {
			m := modeltest.Workload(t, name, fmt.Sprint(seed))[0]
			if seed%2 == 1 {
				m.Epsilon = model.EpsilonComputed
			}
			if seed%3 == 1 { // an event that two plants share
				m.Observation.Unobservable = []int32{0, 1}
			}
			for _, normal := range []bool{false, true} {
				if partsAgreeWithGraph(t, t.Fatalf, m, Options{Normal: normal}) > 1 {
					several++
				}
			}
		}
	}
	if several < 10 {
		t.Errorf("only %d results had several parts", several)
	}
}

// R refuses u, which A can take. But above 0.5 B does not start, so there G has only the empty string.
const lateStart = `bfd 2
event u uncontrollable
event b
plant A
  states p
  alphabet u
  initial p
  edge p u p
end
plant B
  states p
  alphabet b
  initial p 0.5
  edge p b p
end
requirement R
  states p
  alphabet u
  initial p
  edge p u p 0.5
end
`

func TestAPlantThatDoesNotStartForcesNothing(t *testing.T) {
	if partsAgreeWithGraph(t, t.Fatalf, modeltest.Parse(t, lateStart), Options{}) == 0 {
		t.Error("the result is empty")
	}
}

// Above 0.5 R marks nothing, so only epsilon one keeps the empty string. R ignores u, which must not
// keep its empty string marked.
const onlyTheEmptyString = `bfd 2
event u
unobservable u
plant G
  states p q
  initial p
  edge p u p
  edge p u q 0.7
  edge q u p
end
requirement R
  states p
  alphabet
  initial p
  marked p 0.5
end
`

func TestAnIgnoredEventLeavesTheEmptyString(t *testing.T) {
	if partsAgreeWithGraph(t, t.Fatalf, modeltest.Parse(t, onlyTheEmptyString), Options{Normal: true}) == 0 {
		t.Error("the result is empty")
	}
}

// Above 0.9 A1 marks nothing, and A0 cannot take the hidden b, which A1 ignores. So the empty string is kept.
const ignoredAndImpossible = `bfd 2
event a uncontrollable [0.9,1]
event b uncontrollable
unobservable b
plant A0
  states q0
  alphabet b
  initial q0
  marked q0
  edge q0 b q0 [0.9,1]
end
plant A1
  states q0 q1
  alphabet a
  initial q0
  marked q0 [0.9,1]
  marked q1
  edge q0 a q1 [0.9,1]
  edge q1 a q1 [0.9,1]
end
plant A2
  states q0 q1
  alphabet a
  initial q0
  marked q0
  edge q0 a q0 [0.9,1]
  edge q1 a q1
end
`

func TestAnEventThatCannotHappenTakesNothing(t *testing.T) {
	for _, source := range []string{ignoredAndImpossible, onlyTheEmptyString} {
		for _, normal := range []bool{false, true} {
			m := modeltest.Parse(t, source)
			partsAgreeWithGraph(t, t.Fatalf, m, Options{Normal: normal})
			t.Run("as a composition", func(t *testing.T) {
				avoidWholeProducts(t)
				if compositionAgreesWithGraph(t, t.Fatalf, m, Options{Normal: normal}) == nil {
					t.Error("nothing was compared")
				}
			})
		}
	}
}
