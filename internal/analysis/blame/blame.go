// Package blame finds why the supremal controllable sublanguage K↑ is below 1 at
// the empty string.
package blame

import (
	"context"
	"slices"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/analysis/decide"
	"bfdverify/model"
)

// Uncontrollable returns a string by which the plant leaves L_R although no
// supervisor can stop any of its events, or nil if there is none. The witness's left
// side is the degree to which that happens, and its right side is what R allows.
//
// One more plant, with a loop of degree uc(σ) for each σ, lowers every string of G to
// the meet of its events' uncontrollability. A violation of controllability in that
// model is, in some cut, a way out of R from ε on uncontrollable events alone. So that
// cut of K↑ is empty.
func Uncontrollable(ctx context.Context, m *model.Model, limits explore.Limits) (*check.Witness, error) {
	forced := &model.Automaton{Name: "uncontrollable events", Role: model.Plant, States: []string{"q"}, AllMarked: true}
	forced.Initial = []model.Weight{{Degree: fd.One()}}
	for i, e := range m.Events {
		forced.Alphabet = append(forced.Alphabet, int32(i))
		if !e.Uncontrollable.IsZero() {
			forced.Edges = append(forced.Edges, model.Edge{Event: int32(i), Degree: e.Uncontrollable})
		}
	}
	restricted := new(*m)
	restricted.Automata = append(slices.Clip(m.Automata), forced)
	if len(m.Automata) == 2 && m.Logic == nil && m.Automata[0].Role == model.Plant && len(m.Automata[0].Alphabet) == len(m.Events) {
		restricted.Automata = []*model.Automaton{lowered(m.Automata[0], m.Events), m.Automata[1]}
	}
	return decide.Witness(ctx, restricted, limits, model.Controllable)
}

// lowered returns the product of a plant that has all events with that further plant. It
// keeps a flat model flat, which spares the engines a product.
func lowered(plant *model.Automaton, events []model.Event) *model.Automaton {
	a := new(*plant)
	a.Edges = slices.Clone(plant.Edges)
	for i := range a.Edges {
		e := &a.Edges[i]
		e.Degree = e.Degree.Meet(events[e.Event].Uncontrollable)
	}
	return a
}
