package modeltest

import (
	"fmt"

	"pgregory.net/rapid"

	"bfdverify/fd"
	"bfdverify/internal/logic"
	"bfdverify/model"
)

// ContestedModels draws small models with guards at the edge of what a supervisor can do. The
// requirements mostly allow what the plants do, so that properties often hold. But they write
// the plants' variables and read their next values; events have several outcomes, some of them
// undefined; predicates divide by zero; and there are several initial tuples, to several degrees.
func ContestedModels() *rapid.Generator[*model.Model] {
	return rapid.Custom(func(t *rapid.T) *model.Model {
		g := logicGenerator{generator: drawGenerator(t)}
		g.m = &model.Model{Epsilon: model.Epsilon(g.IntN(2)), Logic: &logic.Logic{Overflow: logic.Overflow(g.IntN(2))}}
		for e := range 2 + g.IntN(2) {
			g.m.Events = append(g.m.Events, model.Event{Name: string(rune('a' + e))})
			if g.IntN(3) == 0 {
				g.m.Events[e].Uncontrollable = g.degree()
			}
		}
		for i := range 1 + g.IntN(2) {
			v := logic.Variable{Name: fmt.Sprint("v", i), Type: integer, Max: 2, Initial: []int32{g.Int32N(2)}}
			if g.IntN(6) == 0 {
				v.Initial = nil
			}
			g.m.Logic.Variables = append(g.m.Logic.Variables, v)
		}
		plants := 1 + g.IntN(2)
		for i := range plants + g.IntN(3) {
			g.m.Automata = append(g.m.Automata, g.skeleton(i, i < plants))
		}
		for _, a := range g.m.Automata {
			g.addContestedEdges(a)
		}
		g.addContestedPredicates()
		return g.m
	})
}

// FaultyModels draws [ContestedModels] in which a step often has a faulty edge together with a
// reason not to exist: updates that disagree, a next value that they rule out, or an invariant.
func FaultyModels() *rapid.Generator[*model.Model] {
	return rapid.Custom(func(t *rapid.T) *model.Model {
		g := logicGenerator{generator: drawGenerator(t)}
		g.m = ContestedModels().Draw(t, "contested")
		l := g.m.Logic
		l.Variables = append(l.Variables, logic.Variable{Name: "w", Type: integer, Max: 2, Initial: []int32{g.Int32N(3)}})
		for _, a := range g.m.Automata {
			for i := range a.Guarded {
				g.entangle(&a.Guarded[i].Action)
			}
		}
		if g.IntN(2) == 0 {
			l.Invariants = append(l.Invariants, g.condition())
		}
		return g.m
	})
}

// entangle may give an action further updates, and a guard that divides by a next value.
func (g logicGenerator) entangle(action *logic.Action) {
	for variable := range int32(len(g.m.Logic.Variables)) {
		updated := len(action.Updates) > 0 && action.Updates[0].Variable == variable
		if !updated && g.IntN(4) == 0 {
			value := apply(logic.Add, logic.ValueOf(g.someVariable(), integer), logic.Number(g.Int32N(2)))
			action.Updates = append(action.Updates, logic.Update{Variable: variable, Value: value})
		}
	}
	if g.IntN(6) == 0 {
		divisor := apply(logic.Subtract, logic.NextOf(g.someVariable(), integer), logic.Number(g.Int32N(3)))
		action.Guard = apply(logic.Less, apply(logic.Div, logic.Number(2), divisor), logic.Number(2))
	}
}

// ManyStartsModels draws small models with guards that may start with any value of a counter. Steps
// of all degrees lead from value to value, and only 0 is marked, so some starts fare worse than others.
func ManyStartsModels() *rapid.Generator[*model.Model] {
	return rapid.Custom(func(t *rapid.T) *model.Model {
		const values = 4
		g := logicGenerator{generator: drawGenerator(t)}
		is := func(value int32) *logic.Expr {
			return apply(logic.Equal, logic.ValueOf(0, integer), logic.Number(value))
		}
		counter := logic.Variable{Name: "n", Type: integer, Max: values - 1}
		g.m = &model.Model{Epsilon: model.Epsilon(g.IntN(2)), Logic: &logic.Logic{Variables: []logic.Variable{counter}, Marked: []*logic.Expr{is(0)}}}
		g.m.Events = []model.Event{{Name: "a"}, {Name: "b"}, {Name: "u", Uncontrollable: g.degree()}}
		for i := range 1 + g.IntN(2) {
			a := g.skeleton(i, i == 0)
			a.AllMarked, a.Marked = true, nil
			g.m.Automata = append(g.m.Automata, a)
			for q := range int32(len(a.States)) {
				for _, event := range a.Alphabet {
					edge := model.Edge{From: q, Event: event, To: g.Int32N(int32(len(a.States))), Degree: g.mostlyOne(4)}
					if i > 0 && !edge.Degree.IsZero() {
						a.Edges = append(a.Edges, edge)
					}
					for value := int32(1); i == 0 && value < values; value++ {
						edge.Degree = g.degree()
						lower := []logic.Update{{Value: logic.Number(g.Int32N(value + 1))}}
						if g.IntN(3) > 0 && !edge.Degree.IsZero() {
							a.Guarded = append(a.Guarded, model.GuardedEdge{Edge: edge, Action: logic.Action{Guard: is(value), Updates: lower}})
						}
					}
				}
			}
		}
		return g.m
	})
}

// mostlyOne returns 1 but for one time in so many.
func (g logicGenerator) mostlyOne(times int) fd.Degree {
	if g.IntN(times) == 0 {
		return g.degree()
	}
	return fd.One()
}

// skeleton returns an automaton without edges.
func (g logicGenerator) skeleton(i int, plant bool) *model.Automaton {
	a := &model.Automaton{Name: fmt.Sprint("A", i), States: []string{"p", "q"}[:1+g.IntN(2)], AllMarked: g.IntN(2) == 0}
	if !plant {
		a.Role = model.Requirement
	}
	for e := range int32(len(g.m.Events)) {
		if i == 0 || g.IntN(3) > 0 {
			a.Alphabet = append(a.Alphabet, e)
		}
	}
	for q := range int32(len(a.States)) {
		if q == 0 || g.IntN(5) == 0 {
			a.Initial = append(a.Initial, model.Weight{State: q, Degree: g.mostlyOne(6)})
		}
		if !a.AllMarked && g.IntN(3) > 0 {
			a.Marked = append(a.Marked, model.Weight{State: q, Degree: g.mostlyOne(6)})
		}
	}
	return a
}

func (g logicGenerator) addContestedEdges(a *model.Automaton) {
	fans, rarity := []int{0, 1, 1, 2, 2}, 2
	if a.Role != model.Plant {
		fans, rarity = []int{1, 1, 1, 1, 1, 1, 2}, 5
	}
	for q := range int32(len(a.States)) {
		for _, e := range a.Alphabet {
			for range fans[g.IntN(len(fans))] {
				edge := model.GuardedEdge{Edge: model.Edge{From: q, Event: e, To: g.Int32N(int32(len(a.States))), Degree: g.mostlyOne(rarity)}}
				edge.Action = g.contestedAction(rarity)
				if !edge.Degree.IsZero() {
					a.Guarded = append(a.Guarded, edge)
				}
			}
		}
	}
}

func (g logicGenerator) someVariable() int32 { return g.Int32N(int32(len(g.m.Logic.Variables))) }

func (g logicGenerator) contestedAction(rarity int) logic.Action {
	action := logic.Action{Guard: logic.Truth(true)}
	variable := g.someVariable()
	switch g.IntN(3 * rarity) {
	case 0:
		action.Guard = apply(logic.NotEqual, logic.NextOf(variable, integer), logic.Number(g.Int32N(3)))
	case 1:
		action.Guard = g.condition()
	case 2:
		action.Updates = []logic.Update{{Variable: variable, Value: logic.Number(g.Int32N(3))}}
	case 3:
		action.Updates = []logic.Update{{Variable: variable, Value: apply(logic.Add, logic.ValueOf(variable, integer), logic.Number(1))}}
	}
	return action
}

// condition returns a predicate that mostly holds, and may be undefined.
func (g logicGenerator) condition() *logic.Expr {
	value := logic.ValueOf(g.someVariable(), integer)
	switch g.IntN(5) {
	case 0:
		quotient := apply(logic.Div, logic.Number(2), apply(logic.Subtract, value, logic.Number(g.Int32N(3))))
		return apply(logic.Less, quotient, logic.Number(2))
	case 1, 2:
		i := g.IntN(len(g.m.Automata))
		return apply(logic.Or, logic.InState(int32(i), 0), apply(logic.Equal, value, logic.Number(g.Int32N(3))))
	}
	return apply(logic.NotEqual, value, logic.Number(g.Int32N(3)))
}

func (g logicGenerator) addContestedPredicates() {
	l := g.m.Logic
	for _, predicates := range []*[]*logic.Expr{&l.Initial, &l.Marked, &l.Invariants, &l.Invariants} {
		if g.IntN(6) == 0 {
			*predicates = append(*predicates, g.condition())
		}
	}
	if g.IntN(4) == 0 {
		l.Forbidden = append(l.Forbidden, apply(logic.Not, g.condition()))
	}
	a := g.m.Automata[0]
	if len(a.States) > 1 && g.IntN(6) == 0 {
		a.Forbidden = []model.Ceiling{{State: 1, Above: g.degree()}}
	}
}
