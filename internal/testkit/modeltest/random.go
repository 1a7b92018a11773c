package modeltest

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"

	"bfdverify/fd"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/model"
)

// Models draws small models of every shape: crisp, type-1, interval, general and sloped
// degrees; one automaton a side or several, with local alphabets; specs or
// requirements; deterministic or not; and both epsilon modes.
func Models() *rapid.Generator[*model.Model] {
	return rapid.Custom(func(t *rapid.T) *model.Model {
		g := drawGenerator(t)
		return g.model(1 + g.IntN(4))
	})
}

// SlopedModels draws a plant and a requirement with its edges, to other degrees. The degrees are
// shapes that cross, so that a synthesis lowers strings to implications, and seldom to 0.
func SlopedModels() *rapid.Generator[*model.Model] {
	return rapid.Custom(func(t *rapid.T) *model.Model {
		palette := rapid.SliceOfN(fdtest.Degrees(fdtest.Sloped), 3, 5).Draw(t, "degrees")
		g := generator{rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), append(palette, fd.One(), fd.One())}
		m := g.model(2 + g.IntN(2))
		plant := g.automaton(len(m.Events), 4, g.IntN(3) > 0, false)
		requirement := new(*plant)
		requirement.Role, requirement.AllMarked, requirement.Marked = model.Requirement, true, nil
		requirement.Edges = slices.Clone(plant.Edges)
		for i := range requirement.Edges {
			requirement.Edges[i].Degree = g.degree()
		}
		plant.Name, requirement.Name = "G", "R"
		m.Automata = []*model.Automaton{plant, requirement}
		return m
	})
}

// drawGenerator leaves the shape of the automata to a plain generator: rapid
// favours small choices, which would leave most languages empty.
func drawGenerator(t *rapid.T) generator {
	kind := fdtest.Kind(rapid.IntRange(0, int(fdtest.Sloped)).Draw(t, "kind"))
	palette := rapid.SliceOfN(fdtest.Degrees(kind), 1, 3).Draw(t, "degrees")
	return generator{rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), append(palette, fd.One())}
}

type generator struct {
	*rand.Rand
	palette []fd.Degree
}

func (g generator) degree() fd.Degree { return g.palette[g.IntN(len(g.palette))] }

func (g generator) model(events int) *model.Model {
	m := &model.Model{Epsilon: model.Epsilon(g.IntN(2))}
	for e := range events {
		m.Events = append(m.Events, model.Event{Name: string(rune('a' + e))})
		if g.IntN(3) > 0 {
			m.Events[e].Uncontrollable = g.degree()
		}
	}
	plants, others, role := 1, 1, model.Spec
	if g.IntN(2) == 0 {
		plants, others, role = 1+g.IntN(3), g.IntN(3), model.Spec+model.Role(g.IntN(2))
	}
	deterministic, local := g.IntN(3) == 0, plants+others > 2 || g.IntN(4) == 0
	for i := range plants + others {
		a := g.automaton(len(m.Events), max(2, 6-plants-others), deterministic, local)
		if i >= plants {
			if g.IntN(2) == 0 {
				a = g.weakened(m.Automata[g.IntN(plants)])
			}
			a.Role = role
		}
		a.Name = fmt.Sprint("A", i)
		m.Automata = append(m.Automata, a)
	}
	return m
}

func (g generator) automaton(events, maxStates int, deterministic, local bool) *model.Automaton {
	a := &model.Automaton{AllMarked: g.IntN(3) == 0}
	n := int32(1 + g.IntN(maxStates))
	for e := range int32(events) {
		if !local || g.IntN(3) > 0 {
			a.Alphabet = append(a.Alphabet, e)
		}
	}
	for q := range n {
		a.States = append(a.States, fmt.Sprint("q", q))
		if q == 0 && g.IntN(4) > 0 {
			a.Initial = append(a.Initial, model.Weight{Degree: fd.One()})
		} else if q == 0 || !deterministic && g.IntN(5) == 0 {
			a.Initial = append(a.Initial, model.Weight{State: q, Degree: g.degree()})
		}
		if !a.AllMarked && g.IntN(2) == 0 {
			a.Marked = append(a.Marked, model.Weight{State: q, Degree: g.degree()})
		}
		for _, e := range a.Alphabet {
			fan := []int{0, 1, 1, 1, 2}[g.IntN(5)]
			for _, to := range g.Perm(int(n))[:min(fan, int(n))] {
				if a.Edges = append(a.Edges, model.Edge{From: q, Event: e, To: int32(to), Degree: g.degree()}); deterministic {
					break
				}
			}
		}
	}
	return a
}

// weakened returns a copy of a with a few lower degrees, so that properties
// often hold or fail late.
func (g generator) weakened(a *model.Automaton) *model.Automaton {
	b := *a
	b.Edges = slices.Clone(a.Edges)
	for i, e := range b.Edges {
		switch g.IntN(8) {
		case 0:
			b.Edges[i].Degree = e.Degree.Meet(g.degree())
		case 1:
			b.Edges[i].Degree = fd.Degree{}
		}
	}
	return &b
}

// ModelsOver draws models like [Models], all with the given events.
func ModelsOver(events []model.Event) *rapid.Generator[*model.Model] {
	return rapid.Custom(func(t *rapid.T) *model.Model {
		m := drawGenerator(t).model(len(events))
		m.Events = events
		return m
	})
}
