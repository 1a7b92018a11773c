package cif

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/format/guards"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/logic"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// onlyState names the state of an automaton that has one, where the file does not.
const onlyState = "always"

// An automaton is one that the file declares, or an instance of a definition.
type automaton struct {
	*declaration // its own, or that of its definition
	scope        *scope
	number       int32
	locations    []*symbol
	alphabet     map[*symbol]bool
}

// in returns the predicate that the automaton is in a location.
func (a *automaton) in(location int32) *logic.Expr {
	if len(a.locations) == 1 {
		return logic.Truth(true)
	}
	return logic.InState(a.number, location)
}

// location returns the position of the automaton's own location of a name.
func (a *automaton) location(name *node) int32 {
	if name.op != opName {
		name.fail("the name of a location is needed here")
	}
	found := a.scope.symbols[name.text]
	if found == nil || found.kind != locationKind {
		var names []string
		for _, l := range a.locations {
			names = append(names, l.name)
		}
		name.fail("the automaton %s has no location %s%s", words.Quote(a.scope.path), words.Quote(name.text), words.Suggest(name.text, names))
	}
	return found.number
}

func (b *builder) event(s *scope, n *node) *symbol {
	e := b.evaluate(s, n).event
	if e == nil {
		n.fail("an event is needed here")
	}
	return e
}

// findAlphabet takes the alphabet that is listed, or else the events on the edges.
func (b *builder) findAlphabet(a *automaton) {
	if a.word == "" {
		a.fail("the automaton %s has no role: write plant, requirement or supervisor before it", words.Quote(a.name))
	}
	a.alphabet = map[*symbol]bool{}
	add := func(events []*node) {
		for _, n := range events {
			e := b.event(a.scope, n)
			if e.of != nil {
				n.refuse("the channel %s", words.Quote(e.path()))
			}
			if e.controllability == "" {
				e.fail("%v is neither controllable nor uncontrollable: write one of those words in place of \"event\"", e)
			}
			e.number, a.alphabet[e] = inAlphabet, true
		}
	}
	if a.body.alphabet != nil {
		add(a.body.alphabet.events)
		return
	}
	for _, l := range a.locations {
		for _, e := range l.body.edges {
			add(e.events)
		}
	}
}

// ownEvents returns the numbers of events that must be in the alphabet.
func (b *builder) ownEvents(a *automaton, names []*node) (events []int32) {
	for _, n := range names {
		e := b.event(a.scope, n)
		if !a.alphabet[e] {
			n.fail("%v is not in the alphabet of %s", e, words.Quote(a.scope.path))
		}
		events = append(events, e.number)
	}
	slices.Sort(events)
	return slices.Compact(events)
}

func roleOf(word string) model.Role {
	if word == "plant" {
		return model.Plant
	}
	return model.Requirement
}

func (b *builder) automaton(a *automaton) *model.Automaton {
	built := &model.Automaton{Name: a.scope.path, Role: roleOf(a.word)}
	for e := range a.alphabet {
		built.Alphabet = append(built.Alphabet, e.number)
	}
	slices.Sort(built.Alphabet)
	for _, l := range a.locations {
		built.States = append(built.States, cmp.Or(strings.Clone(l.name), onlyState))
		b.weigh(a, l, l.body.initial, &built.Initial, &b.logic.Initial)
		b.weigh(a, l, l.body.marked, &built.Marked, &b.logic.Marked)
		for _, e := range l.body.edges {
			b.edge(a, built, l.number, e)
		}
	}
	switch {
	case len(built.Initial) == 0:
		b.warn(a.position, "the automaton %s has no initial location, so the model has no initial state", words.Quote(built.Name))
	case len(built.Marked) == 0:
		b.warn(a.position, "the automaton %s has no marked location, so in CIF the model has no marked state", words.Quote(built.Name))
	}
	switch monitor := a.body.monitor; {
	case monitor == nil:
	case len(monitor.events) == 0:
		b.monitor(a, built, built.Alphabet)
	default:
		b.monitor(a, built, b.ownEvents(a, monitor.events))
	}
	return built
}

// weigh makes a location initial, or marked, where it has predicates and they all hold.
func (b *builder) weigh(a *automaton, l *symbol, predicates []*node, weights *[]model.Weight, conditions *[]*logic.Expr) {
	condition := b.conjunction(a.scope, predicates)
	if len(predicates) == 0 || guards.Is(condition, false) {
		return
	}
	*weights = append(*weights, model.Weight{State: l.number, Degree: fd.One()})
	if !guards.Is(condition, true) {
		require(conditions, b.implies(l.position, a.in(l.number), condition))
	}
}

func (b *builder) edge(a *automaton, built *model.Automaton, from int32, e edge) {
	events := b.ownEvents(a, e.events)
	to := from
	if e.target != nil {
		to = a.location(e.target)
	}
	action := logic.Action{Guard: b.conjunction(a.scope, e.guards)}
	var values assignments
	b.within(reachIf(action.Guard, true), func() { values = b.assignments(a, e.updates) })
	for _, v := range slices.Sorted(maps.Keys(values)) {
		action.Updates = append(action.Updates, logic.Update{Variable: v, Value: values[v]})
	}
	if len(events) > 1 {
		action.Guard = share(a.scope, action.Guard)
		for i, u := range action.Updates {
			action.Updates[i].Value = share(a.scope, u.Value)
		}
	}
	for _, event := range events {
		guards.AddEdge(built, parsed.Move{From: from, Event: event, To: to}, action)
	}
}

// assignments hold the new value of each variable that some update may write.
type assignments map[int32]*logic.Expr

func (b *builder) assignments(a *automaton, updates []update) assignments {
	if len(updates) == 0 {
		return nil
	}
	values := assignments{}
	set := func(at position, variable int32, e *logic.Expr) {
		if values[variable] != nil {
			at.fail("the edge assigns %v twice", b.variables[variable])
		}
		values[variable] = e
	}
	for _, u := range updates {
		if u.conditions == nil {
			b.assign(a, u.target, b.evaluate(a.scope, u.value), set)
		} else {
			b.assignByChoice(a, u, set)
		}
	}
	return values
}

// assignByChoice gives each variable that some branch writes its value in the branch that is taken.
func (b *builder) assignByChoice(a *automaton, u update, set func(position, int32, *logic.Expr)) {
	at := u.conditions[0].position
	condition := func(i int) *logic.Expr {
		if i == len(u.conditions) {
			return b.truth
		}
		return share(a.scope, b.predicate(a.scope, u.conditions[i]))
	}
	conditions, outcomes := branches(b, at, len(u.branches), condition, func(i int) assignments { return b.assignments(a, u.branches[i]) })
	written := assignments{}
	for _, outcome := range outcomes {
		maps.Copy(written, outcome)
	}
	for _, v := range slices.Sorted(maps.Keys(written)) {
		kept := logic.ValueOf(v, b.logic.Variables[v].Type)
		values := make([]*value, len(outcomes))
		for i, outcome := range outcomes {
			values[i] = scalar(cmp.Or(outcome[v], kept))
		}
		set(at, v, b.firstOf(a.scope, at, conditions, values).scalar)
	}
}

// assign gives a value to a variable, or its items to a tuple of variables.
func (b *builder) assign(a *automaton, target *node, v *value, set func(position, int32, *logic.Expr)) {
	if target.op == "(" {
		if v.form != tupleForm || len(v.items) != len(target.operands) {
			target.fail("%d variables need as many values", len(target.operands))
		}
		for i, part := range target.operands {
			b.assign(a, part, v.items[i], set)
		}
		return
	}
	if target.op != opName {
		target.fail("only a variable can be given a value")
	}
	variable := b.resolve(a.scope, target)
	if variable.kind != discreteKind || variable.home != a.scope {
		target.fail("%v cannot be given a value here: an automaton assigns only its own disc variables", variable)
	}
	e, wanted := v.expression(target.position), b.logic.Variables[variable.number].Type
	if !e.Type.Equal(wanted) {
		target.fail("%v is %v, and is given %v", variable, wanted, e.Type)
	}
	set(target.position, variable.number, e)
}

// enabling returns a function that gives the predicate under which some edge, of those
// that an automaton has now, takes an event from a location.
func (b *builder) enabling(a *automaton, built *model.Automaton) func(from, event int32) *logic.Expr {
	conditions := map[parsed.Move][]*logic.Expr{}
	for _, e := range built.Edges {
		conditions[parsed.Move{From: e.From, Event: e.Event}] = []*logic.Expr{b.truth}
	}
	for i := range built.Guarded {
		e := &built.Guarded[i]
		key := parsed.Move{From: e.From, Event: e.Event}
		if e.Action.Guard == nil {
			conditions[key] = []*logic.Expr{b.truth}
			continue
		}
		e.Action.Guard = share(a.scope, e.Action.Guard)
		conditions[key] = append(conditions[key], e.Action.Guard)
	}
	return func(from, event int32) *logic.Expr {
		return b.apply(a.position, logic.Or, conditions[parsed.Move{From: from, Event: event}]...)
	}
}

// monitor lets an automaton stay where it is on the events for which it has no enabled edge.
func (b *builder) monitor(a *automaton, built *model.Automaton, events []int32) {
	enabled := b.enabling(a, built)
	for from := range int32(len(built.States)) {
		for _, event := range events {
			disabled := b.apply(a.position, logic.Not, enabled(from, event))
			guards.AddEdge(built, parsed.Move{From: from, Event: event, To: from}, logic.Action{Guard: disabled})
		}
	}
}
