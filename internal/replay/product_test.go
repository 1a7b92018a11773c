package replay_test

import (
	"errors"
	"slices"
	"testing"

	"bfdverify/fd"
	"bfdverify/internal/engine/compose"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/replay"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

func flatten(t *testing.T, m *model.Model) (*model.Automaton, []int32) {
	flat, tuples, err := compose.FlattenWithTuples(m, budget.NewMeter(t.Context(), budget.Limits{}))
	if err != nil {
		t.Fatal(err)
	}
	return modelop.WithEmptyString(flat, m.Epsilon), tuples
}

func TestProductsAreConfirmed(t *testing.T) {
	meter := budget.NewMeter(t.Context(), budget.Limits{})
	for seed := range 300 {
		m := modeltest.Models().Example(seed)
		flat, tuples := flatten(t, m)
		if err := replay.ConfirmProduct(meter, m, flat, tuples); err != nil {
			t.Fatalf("%v\n%s", err, modeltest.Show(m))
		}
	}
}

func TestFalseProductsAreRefused(t *testing.T) {
	m := modeltest.Workload(t, "faulty-4", "1")[0]
	m.Automata[1].Role = model.Requirement
	meter := budget.NewMeter(t.Context(), budget.Limits{})
	flat, tuples := flatten(t, m)
	if err := replay.ConfirmProduct(meter, m, flat, tuples); err != nil || len(flat.Edges) < 20 {
		t.Fatalf("the true product, of %d edges: %v", len(flat.Edges), err)
	}
	odd, _ := fd.Parse("0.123") // in no workload
	states := int32(len(flat.States))
	// Each fault is planted at every edge in turn.
	for name, plant := range map[string]func(a *model.Automaton, tuples []int32, i int){
		"a wrong target": func(a *model.Automaton, _ []int32, i int) { a.Edges[i].To = (a.Edges[i].To + 1) % states },
		"a wrong source": func(a *model.Automaton, _ []int32, i int) { a.Edges[i].From = (a.Edges[i].From + 1) % states },
		"a wrong event":  func(a *model.Automaton, _ []int32, i int) { a.Edges[i].Event = (a.Edges[i].Event + 1) % 3 },
		"a wrong degree": func(a *model.Automaton, _ []int32, i int) { a.Edges[i].Degree = odd },
		"a missing edge": func(a *model.Automaton, _ []int32, i int) { a.Edges = slices.Delete(a.Edges, i, i+1) },
		"an edge to a state without a tuple": func(a *model.Automaton, _ []int32, i int) {
			a.Edges = append(a.Edges, model.Edge{From: a.Edges[i].From, To: modelop.AddState(a, "x"), Degree: odd})
		},
		"an edge from a state without a tuple": func(a *model.Automaton, _ []int32, i int) {
			a.Edges = append(a.Edges, model.Edge{From: modelop.AddState(a, "x"), To: a.Edges[i].To, Degree: odd})
		},
		"a wrong initial degree": func(a *model.Automaton, _ []int32, i int) {
			initial := modelop.Initial(a)
			initial[a.Edges[i].To] = odd
			a.Initial = modelop.Weights(initial)
		},
		"a wrong marking": func(a *model.Automaton, _ []int32, i int) {
			marking := modelop.Marking(a)
			marking[a.Edges[i].To] = odd
			a.AllMarked, a.Marked = false, modelop.Weights(marking)
		},
		"a wrong tuple": func(a *model.Automaton, tuples []int32, i int) { tuples[2*a.Edges[i].To] ^= 1 },
	} {
		for i := range flat.Edges {
			a, claimed := *flat, slices.Clone(tuples)
			a.Edges = slices.Clone(a.Edges)
			plant(&a, claimed, i)
			if replay.ConfirmProduct(meter, m, &a, claimed) == nil {
				t.Fatalf("%s at edge %d was accepted", name, i)
			}
		}
	}
	if err := replay.ConfirmProduct(budget.NewMeter(t.Context(), budget.Limits{MaxStates: 2}), m, flat, tuples); !errors.Is(err, budget.ErrLimit) {
		t.Errorf("with two states allowed: %v", err)
	}
}

func TestProductHasTheEmptyString(t *testing.T) {
	m := modeltest.Parse(t, "bfd 1\nevent a\nplant G\nstates p\ninitial p 0.5\nedge p a p\nend\n")
	meter := budget.NewMeter(t.Context(), budget.Limits{})
	flat, tuples := flatten(t, m)
	if err := replay.ConfirmProduct(meter, m, flat, tuples); err != nil {
		t.Errorf("under epsilon one: %v", err)
	}
	m.Epsilon = model.EpsilonComputed
	if replay.ConfirmProduct(meter, m, flat, tuples) == nil {
		t.Error("1 at the empty string was accepted for 0.5")
	}
}
