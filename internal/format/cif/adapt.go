package cif

// CIF says less than a model can. A variable belongs to the one automaton that may set it, a guard
// reads no next value, an undefined step is always a fault, and an event that no plant has never
// happens. This file makes a model of that form with the same steps, or says why it cannot.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/format/guards"
	"bfdverify/internal/logic"
	"bfdverify/internal/modelop"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// An adapted model has all its edges in Guarded.
type adapted struct {
	*model.Model
	// owners has the automaton of each variable, or -1 for an input.
	owners []int
	// An input changes by an event of its own, in an automaton that is omitted.
	inputs      map[int32]int32 // the event, by variable
	inputEvents map[int32]bool
	omitted     []bool // by automaton
	err         error
}

func adapt(source *model.Model) (*adapted, error) {
	m := &adapted{Model: new(*source), inputs: map[int32]int32{}, inputEvents: map[int32]bool{}}
	m.Logic = new(*cmp.Or(source.Logic, new(logic.Logic)))
	m.Logic.Forbidden = slices.Clip(m.Logic.Forbidden)
	m.Automata = nil
	for _, a := range source.Automata {
		m.add(a)
	}
	m.findInputs()
	for i, a := range m.Automata {
		if !m.omitted[i] {
			m.spellOut(a)
		}
	}
	m.findOwners()
	m.checkInvariants()
	m.offerFreeEvents()
	for _, v := range m.Logic.Variables {
		if v.Initial != nil && len(v.Initial) == 0 {
			m.Logic.Initial = []*logic.Expr{logic.Truth(false)}
		}
	}
	return m, m.err
}

// refuse keeps the first reason why the model cannot be written.
func (m *adapted) refuse(format string, args ...any) {
	m.err = cmp.Or(m.err, errors.New(fmt.Sprintf(format, args...)+"; convert --flatten writes the states out"))
}

func (m *adapted) apply(op logic.Op, operands ...*logic.Expr) *logic.Expr {
	e, err := guards.Apply(op, operands...)
	if err != nil {
		m.refuse("%v", err)
		return operands[len(operands)-1]
	}
	return e
}

func guardOf(e model.GuardedEdge) *logic.Expr { return cmp.Or(e.Action.Guard, logic.Truth(true)) }

// add takes in a copy of an automaton.
func (m *adapted) add(source *model.Automaton) {
	a := new(*source)
	a.Edges, a.Guarded = nil, slices.Clone(source.Guarded)
	for _, e := range source.Edges {
		a.Guarded = append(a.Guarded, model.GuardedEdge{Edge: e})
	}
	a.Guarded = slices.DeleteFunc(a.Guarded, func(e model.GuardedEdge) bool { return e.Degree.IsZero() })
	slices.SortStableFunc(a.Guarded, func(e, f model.GuardedEdge) int { return model.CompareEdges(e.Edge, f.Edge) })
	if len(a.States) == 0 {
		a.States = []string{"never"}
	}
	for _, c := range a.Forbidden {
		if c.Above.IsZero() {
			m.Logic.Forbidden = append(m.Logic.Forbidden, logic.InState(int32(len(m.Automata)), c.State))
		}
	}
	m.Automata, m.omitted = append(m.Automata, a), append(m.omitted, false)
}

// addLoops adds an automaton of one state, and returns its position.
func (m *adapted) addLoops(name string, role model.Role, loops []model.GuardedEdge) int {
	a := &model.Automaton{Name: name, Role: role, States: []string{"always"}, Initial: []model.Weight{{Degree: fd.One()}}, AllMarked: true}
	for _, e := range loops {
		e.Degree = fd.One()
		a.Alphabet, a.Guarded = append(a.Alphabet, e.Event), append(a.Guarded, e)
	}
	m.add(a)
	return len(m.Automata) - 1
}

// writers returns the automata that may change a variable.
func (m *adapted) writers(variable int32) (found []int) {
	for i, a := range m.Automata {
		if slices.ContainsFunc(a.Guarded, func(e model.GuardedEdge) bool { return slices.Contains(e.Action.Writes(), variable) }) {
			found = append(found, i)
		}
	}
	return found
}

// findInputs recognises what [builder.letChange] makes of an input variable.
func (m *adapted) findInputs() {
	for i, a := range m.Automata {
		if a.Role != model.Plant || len(a.States) != 1 || len(a.Alphabet) != 1 || len(a.Guarded) != 1 || !modelop.MarksEmptyString(a) {
			continue
		}
		e, guard := a.Guarded[0], guardOf(a.Guarded[0])
		if guard.Op != logic.NotEqual || len(e.Action.Updates) > 0 || m.Events[e.Event].Uncontrollable.IsZero() {
			continue
		}
		next, now := guard.Operands[0], guard.Operands[1]
		changes := next.Op == logic.Next && now.Op == logic.Now && next.Index == now.Index
		shared := slices.ContainsFunc(m.Automata, func(other *model.Automaton) bool { return other != a && other.Has(e.Event) })
		if changes && !shared && m.Logic.Variables[now.Index].Initial == nil && len(m.writers(now.Index)) == 1 {
			m.inputs[now.Index], m.inputEvents[e.Event], m.omitted[i] = e.Event, true, true
		}
	}
}

// maxSpelledOut bounds the edges that one with next values becomes.
const maxSpelledOut = 1 << 12

// spellOut gives an automaton an edge for each choice of next values, and under overflow blocks
// the guards that keep its updates in range.
func (m *adapted) spellOut(a *model.Automaton) {
	var edges []model.GuardedEdge
	for _, e := range a.Guarded {
		choices := []model.GuardedEdge{e}
		for _, variable := range e.Action.Free() {
			v := &m.Logic.Variables[variable]
			if updateOf(e, variable) != nil || len(choices)*int(v.Values()) > maxSpelledOut {
				m.refuse("CIF has no next values, and that of %s in %v %s has too many choices, or an update too", words.Quote(v.Name), a.Role, words.Quote(a.Name))
				return
			}
			choices = m.choosing(choices, variable)
		}
		for _, choice := range choices {
			if m.Logic.Overflow == logic.OverflowBlocks {
				choice.Action.Guard = m.blocking(a, choice)
			}
			switch {
			case guards.Is(guardOf(choice), false):
				continue
			case guards.Is(guardOf(choice), true):
				choice.Action.Guard = nil
			}
			edges = append(edges, choice)
		}
	}
	a.Guarded = edges
}

func updateOf(e model.GuardedEdge, variable int32) *logic.Expr {
	for _, u := range e.Action.Updates {
		if u.Variable == variable {
			return u.Value
		}
	}
	return nil
}

// choosing returns a copy of some edges for each next value of a variable.
func (m *adapted) choosing(edges []model.GuardedEdge, variable int32) (chosen []model.GuardedEdge) {
	v := &m.Logic.Variables[variable]
	for offset := range v.Values() {
		value := logic.Literal(v.Type, v.Min+offset)
		fix := logic.Substitution(func(e *logic.Expr) *logic.Expr {
			if e.Op == logic.Next && e.Index == variable {
				return value
			}
			return nil
		})
		for _, e := range edges {
			e.Action.Guard = fix(e.Action.Guard)
			e.Action.Updates = append(slices.Clip(e.Action.Updates), logic.Update{Variable: variable, Value: value})
			chosen = append(chosen, e)
		}
	}
	return chosen
}

// blocking returns the guard of an edge, and that its updates stay in range.
func (m *adapted) blocking(a *model.Automaton, e model.GuardedEdge) *logic.Expr {
	bounder := logic.Bounder{Variables: m.Logic.Variables}
	if slices.ContainsFunc(e.Action.Expressions(), func(x *logic.Expr) bool { return !bounder.Total(x) }) {
		m.refuse("an edge of %v %s on %s may divide by zero or pass 32 bits, which blocks it here but is a fault in CIF", a.Role, words.Quote(a.Name), words.Quote(m.Events[e.Event].Name))
	}
	conditions := []*logic.Expr{guardOf(e)}
	for _, u := range e.Action.Updates {
		if !bounder.InRange(u) {
			conditions = append(conditions, m.inRange(u))
		}
	}
	return m.apply(logic.And, conditions...)
}

// inRange returns the test that an update stays in range. For a variable that counts down it
// has no subtraction, which ESCET's synthesis does not take in a guard.
func (m *adapted) inRange(u logic.Update) *logic.Expr {
	v := &m.Logic.Variables[u.Variable]
	if u.Value.Op == logic.Subtract {
		from, by := u.Value.Operands[0], u.Value.Operands[1]
		least, defined := logic.Compute(logic.Add, v.Min, by.Value)
		if from.Op == logic.Now && from.Index == u.Variable && by.Op == logic.Constant && by.Value > 0 && defined {
			return m.apply(logic.GreaterOrEqual, from, logic.Number(least))
		}
	}
	return m.apply(logic.And, m.apply(logic.GreaterOrEqual, u.Value, logic.Number(v.Min)), m.apply(logic.LessOrEqual, u.Value, logic.Number(v.Max)))
}

func (m *adapted) findOwners() {
	for i, v := range m.Logic.Variables {
		_, isInput := m.inputs[int32(i)]
		writers := m.writers(int32(i))
		switch {
		case isInput:
			m.owners = append(m.owners, -1)
		case len(writers) == 0:
			m.owners = append(m.owners, m.addLoops(v.Name+" keeper", model.Plant, nil))
		case len(writers) == 1:
			m.owners = append(m.owners, writers[0])
		default:
			m.owners = append(m.owners, m.addKeeper(int32(i), writers))
		}
	}
}

// addKeeper moves the updates of a variable that several automata set into a new one. That must
// be able to tell from the tuple which edge is taken, and refuses nothing.
func (m *adapted) addKeeper(variable int32, writers []int) int {
	v := &m.Logic.Variables[variable]
	role := m.Automata[writers[0]].Role
	var loops []model.GuardedEdge
	for _, i := range writers {
		a := m.Automata[i]
		if a.Role != role {
			m.refuse("in CIF one automaton sets a variable, and both a plant and a requirement set %s", words.Quote(v.Name))
		}
		for _, event := range a.Alphabet {
			value := m.valueAfter(i, event, variable)
			if value == nil {
				continue
			}
			if slices.ContainsFunc(loops, func(e model.GuardedEdge) bool { return e.Event == event }) {
				m.refuse("in CIF one automaton sets a variable, and several set %s on %s", words.Quote(v.Name), words.Quote(m.Events[event].Name))
			}
			loops = append(loops, model.GuardedEdge{Edge: model.Edge{Event: event}, Action: logic.Action{Updates: []logic.Update{{Variable: variable, Value: value}}}})
		}
		for j := range a.Guarded {
			action := &a.Guarded[j].Action
			action.Updates = slices.DeleteFunc(slices.Clone(action.Updates), func(u logic.Update) bool { return u.Variable == variable })
		}
	}
	slices.SortFunc(loops, func(e, f model.GuardedEdge) int { return cmp.Compare(e.Event, f.Event) })
	return m.addLoops(v.Name+" keeper", role, loops)
}

// valueAfter returns what an automaton makes of a variable on an event, or nil if it leaves it alone.
func (m *adapted) valueAfter(automaton int, event, variable int32) *logic.Expr {
	a, v := m.Automata[automaton], &m.Logic.Variables[variable]
	edges := modelop.EdgesOn(a, event)
	var value *logic.Expr
	for i, e := range edges {
		update := updateOf(e, variable)
		if update == nil {
			continue
		}
		if len(edges) == 1 {
			return update
		}
		for j, rival := range edges {
			if j != i && rival.From == e.From && logic.MayHold(m.domain, guardOf(e), guardOf(rival)) {
				m.refuse("in CIF one automaton sets a variable, but several set %s, and %v %s has a choice of edges on %s",
					words.Quote(v.Name), a.Role, words.Quote(a.Name), words.Quote(m.Events[event].Name))
			}
		}
		taken := m.apply(logic.And, logic.InState(int32(automaton), e.From), guardOf(e))
		value = m.apply(logic.If, taken, update, cmp.Or(value, logic.ValueOf(variable, v.Type)))
	}
	return value
}

func (m *adapted) domain(leaf *logic.Expr) (low, high int32) {
	if leaf.Op == logic.In {
		return 0, int32(len(m.Automata[leaf.Index].States) - 1)
	}
	return m.Logic.Variables[leaf.Index].Min, m.Logic.Variables[leaf.Index].Max
}

// checkInvariants refuses those that CIF would read otherwise.
func (m *adapted) checkInvariants() {
	bounder := logic.Bounder{Variables: m.Logic.Variables}
	for _, e := range m.Logic.Invariants {
		if m.Logic.Overflow == logic.OverflowBlocks && !bounder.Total(e) {
			m.refuse("an invariant may divide by zero or pass 32 bits, which blocks a step here but is a fault in CIF")
		}
	}
	logic.Leaves(func(leaf *logic.Expr) {
		read := -1
		switch leaf.Op {
		case logic.In:
			read = int(leaf.Index)
		case logic.Now:
			read = m.owners[leaf.Index]
		}
		if read >= 0 && m.Automata[read].Role != model.Plant {
			m.refuse("an invariant reads the requirement %s, which in CIF would make that a part of the plant", words.Quote(m.Automata[read].Name))
		}
	}, m.Logic.Invariants...)
}

// offerFreeEvents adds a plant that allows the events which no plant has.
func (m *adapted) offerFreeEvents() {
	var loops []model.GuardedEdge
	for event := range int32(len(m.Events)) {
		if !slices.ContainsFunc(m.Automata, func(a *model.Automaton) bool { return a.Role == model.Plant && a.Has(event) }) {
			loops = append(loops, model.GuardedEdge{Edge: model.Edge{Event: event}})
		}
	}
	if loops != nil {
		m.addLoops("free events", model.Plant, loops)
	}
}
