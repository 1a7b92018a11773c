package control

// This file writes the steps of [model.Tuples] as moves. Most automata take their edges
// independently, and are each a factor of the event. Those that write one variable, or change
// what one invariant reads, are one factor, with a move for each choice of their edges.
//
// Under overflow fails, an event is disabled if any step on it is undefined. It is enough that one
// factor has an undefined move: either the others all have a move to go with it, or the event has
// degree 0 anyway.

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/logic"
	"bfdverify/internal/modelop"
	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record/controller"
	"bfdverify/internal/support/array"
	"bfdverify/model"
)

// These bound the source of one factor, and the tests that it makes in a step.
const (
	maxJointMoves = 1 << 12
	maxTests      = 1 << 20
)

// A group is the automata of one factor, and the invariants that their step may break.
type group struct {
	event      int32
	automata   []int
	edges      [][]model.GuardedEdge // of each
	invariants []*logic.Expr

	factor controller.Factor
	from   []int32 // by move: the state of the first automaton
}

func (b *builder) addGuarded() error {
	for _, a := range b.model.Automata {
		b.Places = append(b.Places, placeOf(a))
	}
	for _, v := range b.model.Logic.Variables {
		b.Places = append(b.Places, controller.Place{Variable: v, Role: "variable"})
		b.Wide = b.Wide || v.Max == math.MaxInt32 || v.Min == math.MinInt32 // a loop counts past the end
	}
	b.constrained = array.Flags(len(b.Places), b.placesIn(b.model.Logic.Invariants...))
	t := &translator{builder: b, bounder: &logic.Bounder{Variables: b.model.Logic.Variables}, named: map[*logic.Expr]partial{}}
	groups := b.groups()
	for _, g := range groups {
		err := t.addMoves(g)
		if err != nil {
			return err
		}
	}
	err := b.findInputs(groups)
	if err != nil {
		return err
	}
	for _, g := range groups {
		b.addFactor(g.event, b.factorOf(g))
	}
	for i := range b.Events {
		listDefinitions(&b.Events[i])
	}
	return nil
}

// groups returns those of all events.
func (b *builder) groups() (all []*group) {
	invariants := b.model.Logic.Invariants
	readers := map[int32][]int{} // by place: the invariants that read it
	for i, e := range invariants {
		for _, place := range b.placesIn(e) {
			readers[place] = append(readers[place], i)
		}
	}
	for event := range int32(len(b.Events)) {
		var groups []*group
		ties := map[*group]map[int]bool{} // the places that it changes, and as ^i the invariants that read them
		for i, a := range b.model.Automata {
			if !a.Has(event) {
				continue
			}
			g := &group{event: event, automata: []int{i}, edges: [][]model.GuardedEdge{modelop.EdgesOn(a, event)}}
			ties[g] = map[int]bool{}
			for _, place := range b.changed(i, g.edges[0]) {
				ties[g][int(place)] = true
				for _, invariant := range readers[place] {
					ties[g][^invariant] = true
				}
			}
			groups = merge(groups, g, ties)
		}
		for _, g := range groups {
			for i, e := range invariants {
				if ties[g][^i] {
					g.invariants = append(g.invariants, e)
				}
			}
		}
		all = append(all, groups...)
	}
	return all
}

// merge adds a group, which takes in those that share a tie with it.
func merge(groups []*group, g *group, ties map[*group]map[int]bool) (merged []*group) {
	own := slices.Collect(maps.Keys(ties[g]))
	for _, other := range groups {
		if !slices.ContainsFunc(own, func(tie int) bool { return ties[other][tie] }) {
			merged = append(merged, other)
			continue
		}
		g.automata = slices.Concat(other.automata, g.automata)
		g.edges = slices.Concat(other.edges, g.edges)
		maps.Copy(ties[g], ties[other])
	}
	return append(merged, g)
}

// changed returns the places that some edges of an automaton may change.
func (b *builder) changed(automaton int, edges []model.GuardedEdge) (places []int32) {
	for _, e := range edges {
		if e.To != e.From {
			places = append(places, int32(automaton))
		}
		for _, variable := range e.Action.Writes() {
			places = append(places, b.placeOfVariable(variable))
		}
	}
	return places
}

func (b *builder) placeOfVariable(variable int32) int32 {
	return int32(len(b.model.Automata)) + variable
}

// addMoves gives a group a move for each choice of its edges.
func (t *translator) addMoves(g *group) error {
	moves := 1.0
	for i, edges := range g.edges {
		a := t.model.Automata[g.automata[i]]
		g.factor.Of = append(g.factor.Of, controller.Member{Role: a.Role.String(), Name: a.Name})
		moves *= float64(len(edges))
		for _, e := range edges {
			for _, variable := range e.Action.Free() {
				g.factor.Choices = append(g.factor.Choices, t.placeOfVariable(variable))
			}
		}
	}
	slices.Sort(g.factor.Choices)
	g.factor.Choices = slices.Compact(g.factor.Choices)
	tests := moves
	for _, place := range g.factor.Choices {
		tests *= float64(t.Places[place].Values())
	}
	if len(g.automata) > 1 && moves > maxJointMoves || tests > max(moves, maxTests) {
		return fmt.Errorf("a controller would have to try %.3g choices of edges and next values for the event %s: split the event, or write the states out with --table",
			tests, label.InText.Name(t.Events[g.event].Name))
	}
	var choose func(chosen []model.GuardedEdge)
	choose = func(chosen []model.GuardedEdge) {
		if len(chosen) == len(g.edges) {
			t.addMove(g, chosen)
			return
		}
		for _, e := range g.edges[len(chosen)] {
			choose(append(chosen, e))
		}
	}
	if moves > 0 {
		choose(nil)
	}
	if tests == 1 { // the one move does not apply where it is undefined
		g.factor.Faults = nil
	}
	return t.meter.Err()
}

// addMove follows the order in which [model.Tuples.Steps] judges a choice of edges: their guards,
// the ranges of their updates, whether those agree, and the invariants.
func (t *translator) addMove(g *group, edges []model.GuardedEdge) {
	degree := fd.One()
	at, open := always, always
	var chosen []chosenEdge
	for i, e := range edges {
		automaton := int32(g.automata[i])
		guard := t.translate(e.Action.Guard)
		degree = degree.Meet(e.Degree)
		at = and(at, t.isIn(automaton, e.From))
		open = and(open, not(guard.fails()))
		chosen = append(chosen, chosenEdge{e, automaton, guard})
	}
	if degree.IsZero() {
		return
	}
	free := t.freeIn(chosen)
	all := t.effectOf(chosen, free)
	after := all.after
	valid := and(at, all.holds, all.inRange, all.agree)
	kept, unbroken, known := t.afterMove(after).together(g.invariants)
	fault := or(and(at, open, t.faultCounts(g, chosen, free, all)), and(valid, unbroken, not(known)))
	if t.model.Logic.Overflow == logic.OverflowFails && !is(fault, false) {
		g.factor.Faults = append(g.factor.Faults, fault)
	}
	move := controller.Move{When: and(valid, kept), Degree: t.degree(degree)}
	if is(move.When, false) {
		return
	}
	for _, place := range slices.Sorted(maps.Keys(after)) {
		move.Updates = append(move.Updates, logic.Update{Variable: place, Value: after[place]})
	}
	g.factor.Moves = append(g.factor.Moves, move)
	g.from = append(g.from, edges[0].From)
}

// together returns where all the invariants hold, where none fails, and where all are defined.
func (t *translator) together(invariants []*logic.Expr) (hold, unbroken, defined *logic.Expr) {
	hold, unbroken, defined = always, always, always
	for _, e := range invariants {
		p := t.translate(e)
		hold = and(hold, p.holds())
		unbroken = and(unbroken, not(p.fails()))
		defined = and(defined, p.defined)
	}
	return hold, unbroken, defined
}

// factorOf returns the factor of a group, once the inputs are known. Those it leaves alone.
func (b *builder) factorOf(g *group) controller.Factor {
	var plain []model.Edge
	for _, e := range g.edges[0] {
		if len(e.Action.Expressions()) == 0 {
			plain = append(plain, e.Edge)
		}
	}
	alone := len(g.automata) == 1 && len(g.invariants) == 0 && !b.Places[g.automata[0]].Input
	if alone && len(plain) == len(g.edges[0]) && !branches(plain) {
		return b.deterministic(g.automata[0], plain)
	}
	for i := range g.factor.Moves {
		move := &g.factor.Moves[i]
		move.Updates = slices.DeleteFunc(move.Updates, func(u logic.Update) bool { return b.Places[u.Variable].Input })
	}
	if len(g.factor.Expressions()) == 0 { // nothing is left to try the choices on
		g.factor.Choices = nil
	}
	return g.factor
}

// listDefinitions gives an event and its factors those that they read.
func listDefinitions(e *controller.Event) {
	listed := map[*logic.Expr]bool{}
	for i := range e.Factors {
		f := &e.Factors[i]
		for _, d := range logic.DefinitionsIn(f.Expressions()) {
			switch {
			case len(f.Choices) > 0 && readsChoice(d):
				f.Definitions = append(f.Definitions, d)
			case !listed[d]:
				listed[d] = true
				e.Definitions = append(e.Definitions, d)
			}
		}
	}
}

func readsChoice(e *logic.Expr) (reads bool) {
	logic.Leaves(func(leaf *logic.Expr) { reads = reads || leaf.Op == logic.Next }, e)
	return reads
}
