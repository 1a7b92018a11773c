package control

// A supervisor sees the tuple, but a controller is told only of events. It follows a place if
// that has one initial value, and if each tuple and event leave it one next value. Any other
// place of the plant is an input. Any other of a requirement is a choice that nobody would make.
//
// Two moves count as rivals unless a search shows that they never apply together with different
// effects. So a place may be an input without need, but none is followed wrongly.

import (
	"fmt"
	"slices"

	"bfdverify/internal/engine/initial"
	"bfdverify/internal/logic"
	"bfdverify/internal/modelop"
	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record/controller"
	"bfdverify/model"
)

// findInputs gives each place its initial value, and marks the inputs.
func (b *builder) findInputs(groups []*group) error {
	own := b.ownPlaces(groups)
	open, err := b.start()
	if err != nil {
		return err
	}
	for _, place := range open {
		if own[place] {
			return fmt.Errorf("%s may start in several ways, and a controller cannot choose for a requirement: give it one start, or write the states out with --table", b.describe(place))
		}
		b.Places[place].Input = true
	}
	for _, g := range groups {
		for _, place := range b.undetermined(g) {
			if own[place] {
				return fmt.Errorf("%s may go on in several ways after %s, and a controller cannot choose for a requirement: "+
					"make the guards of those edges exclude each other, or write the states out with --table", b.describe(place), label.InText.Name(b.Events[g.event].Name))
			}
			b.Places[place].Input = true
		}
	}
	return b.meter.Err()
}

func (b *builder) describe(place int32) string {
	return "the " + b.Places[place].Role + " " + label.InText.Name(b.Places[place].Name)
}

// ownPlaces returns those that the caller cannot read from the plant: the requirements, and the
// variables that one of those sets in a step in which no plant is sure to.
func (b *builder) ownPlaces(groups []*group) map[int32]bool {
	own := map[int32]bool{}
	for i, a := range b.model.Automata {
		own[int32(i)] = a.Role != model.Plant
	}
	for _, g := range groups {
		for i, automaton := range g.automata {
			if !own[int32(automaton)] {
				continue
			}
			for _, place := range b.changed(automaton, g.edges[i]) {
				own[place] = own[place] || !b.plantSets(g, place)
			}
		}
	}
	return own
}

// plantSets reports whether some plant of a group writes a place on all its edges.
func (b *builder) plantSets(g *group, place int32) bool {
	leaves := func(e model.GuardedEdge) bool { return !slices.Contains(e.Action.Writes(), place-b.placeOfVariable(0)) }
	for i, automaton := range g.automata {
		if b.model.Automata[automaton].Role == model.Plant && !slices.ContainsFunc(g.edges[i], leaves) {
			return true
		}
	}
	return false
}

// start puts the places in an initial tuple, and returns those that may differ in another.
func (b *builder) start() (open []int32, err error) {
	x, err := initial.Any(b.model, b.meter)
	predicated := b.placesIn(b.model.Logic.Initial...)
	for place := range int32(len(b.Places)) {
		p := &b.Places[place]
		p.Start = p.Min
		if x != nil {
			p.Start = x[place]
		}
		if x == nil || err != nil || !b.declaresOther(place) {
			continue
		}
		other := x
		if b.constrained[place] || slices.Contains(predicated, place) {
			other, err = initial.Any(b.startingElsewhere(place), b.meter)
		}
		if other != nil {
			open = append(open, place)
		}
	}
	return open, err
}

// declaresOther reports whether a place has several initial values, but for the predicates.
func (b *builder) declaresOther(place int32) bool {
	p := &b.Places[place]
	if place < b.placeOfVariable(0) {
		return len(b.model.Automata[place].Initial) > 1
	}
	return len(p.Initial) > 1 || p.Initial == nil && p.Values() > 1
}

// startingElsewhere returns the model without the initial tuples in which a place has its Start.
func (b *builder) startingElsewhere(place int32) *model.Model {
	p := &b.Places[place]
	if place < b.placeOfVariable(0) {
		return modelop.StartingAt(b.model, func(i int) []model.Weight {
			return slices.DeleteFunc(slices.Clone(b.model.Automata[i].Initial), func(w model.Weight) bool { return i == int(place) && w.State == p.Start })
		})
	}
	m := new(*b.model)
	m.Logic = new(*m.Logic)
	m.Logic.Variables = slices.Clone(m.Logic.Variables)
	others := []int32{}
	for offset := range p.Values() {
		_, declared := slices.BinarySearch(p.Initial, p.Min+offset)
		if p.Min+offset != p.Start && (declared || p.Initial == nil) {
			others = append(others, p.Min+offset)
		}
	}
	m.Logic.Variables[place-b.placeOfVariable(0)].Initial = others
	return m
}

// undetermined returns the places, other than known inputs, to which two moves of a group may
// give different values in one tuple. A move with choices is its own rival.
func (b *builder) undetermined(g *group) (places []int32) {
	byState := map[int32][]controller.Move{}
	for i, move := range g.factor.Moves {
		byState[g.from[i]] = append(byState[g.from[i]], move)
		for _, rival := range byState[g.from[i]] {
			for _, u := range slices.Concat(move.Updates, rival.Updates) {
				settled := b.Places[u.Variable].Input || slices.Contains(places, u.Variable)
				if !settled && !b.meter.Interrupted() && b.mayDiffer(move, rival, u.Variable) {
					places = append(places, u.Variable)
				}
			}
		}
	}
	return places
}

func (b *builder) mayDiffer(move, rival controller.Move, place int32) bool {
	one, other := b.withChoicesAt(1), b.withChoicesAt(2)
	differ := test(logic.NotEqual, one(b.valueAfter(move, place)), other(b.valueAfter(rival, place)))
	if is(differ, false) {
		return false
	}
	domain := func(leaf *logic.Expr) (low, high int32) {
		p := &b.Places[int(leaf.Index)%len(b.Places)]
		return p.Min, p.Max
	}
	return logic.MayHold(domain, one(move.When), other(rival.When), differ)
}

func (b *builder) valueAfter(move controller.Move, place int32) *logic.Expr {
	for _, u := range move.Updates {
		if u.Variable == place {
			return u.Value
		}
	}
	return logic.ValueOf(place, b.Places[place].Type)
}

// withChoicesAt returns a function that makes the choices in expressions the n'th copy of the places.
func (b *builder) withChoicesAt(n int32) func(*logic.Expr) *logic.Expr {
	return logic.Substitution(func(leaf *logic.Expr) *logic.Expr {
		if leaf.Op != logic.Next {
			return nil
		}
		return logic.ValueOf(n*int32(len(b.Places))+leaf.Index, leaf.Type)
	})
}
