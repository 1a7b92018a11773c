package control

// This file says what a choice of edges does to the places, and where a fault of one of them makes
// an undefined step. It follows faults.go of package model.

import (
	"slices"

	"bfdverify/internal/logic"
	"bfdverify/model"
)

// A chosenEdge is the one that an automaton takes in a move.
type chosenEdge struct {
	model.GuardedEdge
	automaton int32
	guard     partial
}

// An effect is what some edges do together.
type effect struct {
	after map[int32]*logic.Expr // the places that they change
	// Where all guards hold, and where all have values.
	holds, defined *logic.Expr
	// Where each update has a value in range, and where all that write one variable agree.
	inRange, agree *logic.Expr
	// fits has, for each variable that is updated, where an update gives it its next value, or none in range.
	fits map[int32]*logic.Expr
}

func (e effect) faulty() *logic.Expr { return not(and(e.defined, e.inRange)) }

// nextFits returns where the updates leave room for the next values of some places.
func (e effect) nextFits(places []int32) *logic.Expr {
	all := always
	for _, place := range places {
		if e.fits[place] != nil {
			all = and(all, e.fits[place])
		}
	}
	return all
}

// freeIn returns the places whose next values the guards of some edges read.
func (b *builder) freeIn(edges []chosenEdge) (places []int32) {
	for _, e := range edges {
		for _, variable := range e.Action.Free() {
			places = append(places, b.placeOfVariable(variable))
		}
	}
	slices.Sort(places)
	return slices.Compact(places)
}

// effectOf returns the effect of some edges, given the places whose next values are chosen.
func (t *translator) effectOf(edges []chosenEdge, free []int32) effect {
	all := effect{after: map[int32]*logic.Expr{}, holds: always, defined: always, inRange: always, agree: always, fits: map[int32]*logic.Expr{}}
	for _, place := range free {
		all.after[place] = logic.NextOf(place, t.Places[place].Type)
	}
	for _, e := range edges {
		all.holds = and(all.holds, e.guard.holds())
		all.defined = and(all.defined, e.guard.defined)
		if e.To != e.From {
			all.after[e.automaton] = logic.Literal(t.Places[e.automaton].Type, e.To)
		}
		for _, u := range e.Action.Updates {
			t.update(&all, u)
		}
	}
	return all
}

// update adds an update to an effect. A value that may be out of range is replaced there by one
// that is not, since an invariant's definitions are computed in any case.
func (t *translator) update(e *effect, u logic.Update) {
	place := t.placeOfVariable(u.Variable)
	p, v := t.translate(u.Value), &t.Places[place]
	if v.Type.Kind == logic.Integer && !t.bounder.InRange(u) {
		p.defined = and(p.defined, within(p.value, v.Min, v.Max))
	}
	e.inRange = and(e.inRange, p.defined)
	if e.after[place] != nil {
		e.agree = and(e.agree, test(logic.Equal, e.after[place], p.value))
	}
	e.after[place] = p.value
	if t.constrained[place] {
		e.after[place] = node(logic.If, v.Type, p.defined, p.value, logic.Literal(v.Type, v.Min))
	}
	fits := or(not(p.defined), test(logic.Equal, logic.NextOf(place, v.Type), p.value))
	if e.fits[place] != nil {
		fits = or(e.fits[place], fits)
	}
	e.fits[place] = fits
}

// faultCounts returns where some edges, with no false guard, have a fault that makes an undefined step.
func (t *translator) faultCounts(g *group, edges []chosenEdge, free []int32, all effect) *logic.Expr {
	var ofPlants, ofRequirements []chosenEdge
	var written []int32
	for _, e := range edges {
		if t.model.Automata[e.automaton].Role != model.Plant {
			ofRequirements = append(ofRequirements, e)
			continue
		}
		ofPlants = append(ofPlants, e)
		for _, variable := range e.Action.Writes() {
			written = append(written, t.placeOfVariable(variable))
		}
	}
	if ofPlants == nil || ofRequirements == nil {
		return and(all.faulty(), all.nextFits(free))
	}
	plants, requirements := t.effectOf(ofPlants, free), t.effectOf(ofRequirements, free)
	open := slices.DeleteFunc(slices.Clone(free), func(place int32) bool { return slices.Contains(written, place) })
	_, unbroken, _ := t.afterMove(plants.after).together(t.beyondMending(g, ofRequirements, written))
	plantsStep := and(plants.holds, plants.inRange, plants.agree, unbroken)
	return or(and(plants.faulty(), plants.nextFits(free)), and(requirements.faulty(), plantsStep, requirements.nextFits(open)))
}

// beyondMending returns the invariants of a group that read no state of a requirement with its
// event, and no variable that the requirements' edges write and the plants' do not.
func (b *builder) beyondMending(g *group, ofRequirements []chosenEdge, written []int32) []*logic.Expr {
	var theirs []int
	for i, a := range b.model.Automata {
		if a.Role != model.Plant && a.Has(g.event) {
			theirs = append(theirs, i)
		}
	}
	for _, e := range ofRequirements {
		for _, variable := range e.Action.Writes() {
			place := b.placeOfVariable(variable)
			if !slices.Contains(written, place) {
				theirs = append(theirs, int(place))
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(g.invariants), func(e *logic.Expr) bool { return e.ReadsAny(len(b.model.Automata), theirs) })
}
