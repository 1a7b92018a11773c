package control

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"bfdverify/internal/limit/budget"
	"bfdverify/internal/logic"
	"bfdverify/internal/modelop"
	"bfdverify/internal/result/record/controller"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// judge reports whether a factor has a move in a tuple, and whether it has a fault, for any values of its choices.
func judge(c *controller.Controller, f controller.Factor, x model.Tuple, choices, next []int32) (moves, faulty bool) {
	if f.Lookup != nil {
		return c.Successors[f.Lookup.First+int(x[f.Lookup.Place])].Degree != controller.Zero, false
	}
	if len(choices) == 0 {
		v := logic.Evaluator{Values: x, Next: next}
		return slices.ContainsFunc(f.Moves, func(move controller.Move) bool { return v.Holds(move.When) }), slices.ContainsFunc(f.Faults, v.Holds)
	}
	place := choices[0]
	for next[place] = c.Places[place].Min; next[place] <= c.Places[place].Max; next[place]++ {
		m, f := judge(c, f, x, choices[1:], next)
		moves, faulty = moves || m, faulty || f
	}
	return moves, faulty
}

// Package model says by evaluation when a step is undefined, and a controller by expressions. Package symbolic
// holds its diagrams against the same steps. The tuples here need not be reachable.
func TestControllersRefuseTheUndefinedStepsOfThePlainTuples(t *testing.T) {
	type outcome struct{ possible, undefined bool }
	met := map[outcome]int{}
	r := rand.New(rand.NewPCG(1, 0))
	models := modeltest.FaultyModels()
	for seed := range 600 {
		m := models.Example(seed)
		m.Logic.Overflow = logic.OverflowFails
		c, err := OfModel(m, budget.NewMeter(t.Context(), budget.Limits{}))
		if err != nil && strings.Contains(err.Error(), "cannot choose for a requirement") {
			continue
		}
		if err != nil {
			t.Fatal(err)
		}
		tuples, x := m.Tuples(), make(model.Tuple, len(c.Places))
		for range 20 {
			for i, p := range c.Places {
				x[i] = p.Min + r.Int32N(p.Max-p.Min+1)
			}
			v := logic.Evaluator{States: x[:len(m.Automata)], Values: x[len(m.Automata):]}
			if !v.All(m.Logic.Invariants) {
				continue
			}
			for e, event := range c.Events {
				takes := true
				for _, f := range event.Factors {
					moves, faulty := judge(c, f, x, f.Choices, make([]int32, len(x)))
					takes = takes && moves && !faulty
				}
				offer := modelop.OfferAt(m, tuples, x, int32(e))
				want := outcome{!offer.Spec.IsZero(), !offer.Undefined.IsZero()}
				met[want]++
				if takes != (want.possible && !want.undefined) {
					t.Fatalf("in %v the controller takes %s: %t, but it is %+v\n%s", x, event.Name, takes, want, modeltest.Show(m))
				}
			}
		}
	}
	if min(met[outcome{true, true}], met[outcome{true, false}]) < 100 {
		t.Errorf("too few cases: %v", met)
	}
}
