package replay

// Give each state of an automaton a degree that is at least its marking, and at least the meet of
// each of its edges with the degree of that edge's target. No completion from the state is then
// higher. So capping every way into a state at that degree loses no prefix of a marked string,
// and adds no string. The degrees are given, so nothing is searched.

import (
	"errors"
	"fmt"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// ConfirmPrefixClosure returns an error unless closure marks what it generates, and that lies
// between pr(Lm) and L of a. Its labels are the states of a that its own stand for, and caps has a
// degree for each state of a. Both automata must be valid, with their edges in order.
func ConfirmPrefixClosure(meter *budget.Meter, a *model.Automaton, caps []fd.Degree, closure Labelled) error {
	if !closure.AllMarked || !slices.Equal(a.Alphabet, closure.Alphabet) || len(caps) != len(a.States) || len(closure.Labels) != len(closure.States) {
		return errors.New("its marking, alphabet or states do not fit")
	}
	account := meter.Open()
	defer account.Close()
	meets := meetTable{}
	capped := func(edges []model.Edge) (kept []model.Edge) {
		for _, e := range edges {
			kept = append(kept, model.Edge{Event: e.Event, To: e.To, Degree: meets.meet(e.Degree, caps[e.To])})
		}
		return entries(kept)
	}
	labelled := func(edges []model.Edge) (renamed []model.Edge) {
		for _, e := range edges {
			renamed = append(renamed, model.Edge{Event: e.Event, To: closure.Labels[e.To], Degree: e.Degree})
		}
		return entries(renamed)
	}
	if !slices.Equal(capped(entering(a)), labelled(entering(closure.Automaton))) {
		return errors.New("the initial degrees differ")
	}
	copies := make([][]int, len(a.States))
	for q, label := range closure.Labels {
		copies[label] = append(copies[label], q)
	}
	marked, closureEdges := modelop.Marking(a), edgesByState(closure.Automaton)
	for q, edges := range edgesByState(a) {
		want := capped(edges)
		exceeds := func(e model.Edge) bool { return meets.meet(e.Degree, caps[q]) != e.Degree }
		if !marked[q].Leq(caps[q]) || slices.ContainsFunc(want, exceeds) {
			return fmt.Errorf("the state %s has a completion above its cap", a.States[q])
		}
		differs := func(copy int) bool { return !slices.Equal(want, labelled(closureEdges[copy])) }
		if slices.ContainsFunc(copies[q], differs) {
			return fmt.Errorf("the edges from the state %s differ", a.States[q])
		}
		err := account.Use(0, 64*int64(len(a.States))+meets.size())
		if err != nil {
			return err
		}
	}
	return nil
}

// entering returns the initial degrees of an automaton as edges from nowhere.
func entering(a *model.Automaton) (edges []model.Edge) {
	for _, w := range a.Initial {
		edges = append(edges, model.Edge{To: w.State, Degree: w.Degree})
	}
	return edges
}

// ConfirmTrim is [ConfirmPrefixClosure] for an automaton that has kept the markings of a, and so marks what a does.
func ConfirmTrim(meter *budget.Meter, a *model.Automaton, caps []fd.Degree, trim Labelled) error {
	err := ConfirmPrefixClosure(meter, a, caps, Labelled{modelop.Generated(trim.Automaton)[0], trim.Labels})
	if err != nil {
		return err
	}
	marked := modelop.Marking(a)
	for q, d := range modelop.Marking(trim.Automaton) {
		if d != marked[trim.Labels[q]] {
			return fmt.Errorf("the marking of the state %s differs", a.States[trim.Labels[q]])
		}
	}
	return nil
}
