package modelop_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/modelop"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/modeltest"
)

func TestMain(m *testing.M) { fdtest.Main(m) }

func TestDeterministicAgreesWithThePackedAutomata(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := modeltest.Models().Draw(t, "model")
		for _, a := range m.Automata {
			slices.Reverse(a.Edges)
			packed, err := automaton.New(modelop.Alone(m, a))
			if err != nil || modelop.Deterministic(a) != packed.Plants[0].Deterministic() {
				t.Fatalf("%s: %v\n%s", a.Name, err, modeltest.Show(m))
			}
		}
	})
}
