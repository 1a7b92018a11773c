package wmod

// Some rules of Supremica's are confirmed by no document and by no saved result. This
// file finds the places where another reading of one could change an answer.

import (
	"math"
	"slices"

	"bfdverify/internal/format/guards"
	"bfdverify/internal/logic"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// bounds returns limits on the values of a number, which may be wider than need be.
func (c *compiler) bounds(e *logic.Expr) (low, high float64) {
	switch e.Op {
	case logic.Constant:
		return float64(e.Value), float64(e.Value)
	case logic.Now, logic.Next:
		v := &c.logic.Variables[e.Index]
		return float64(v.Min), float64(v.Max)
	case logic.If: // a truth value as a number
		return 0, 1
	}
	a, b := c.bounds(e.Operands[0])
	if e.Op == logic.Negate {
		return -b, -a
	}
	x, y := c.bounds(e.Operands[1])
	switch e.Op {
	case logic.Add:
		low, high = a+x, b+y
	case logic.Subtract:
		low, high = a-y, b-x
	case logic.Multiply:
		low, high = min(a*x, a*y, b*x, b*y), max(a*x, a*y, b*x, b*y)
	default: // a quotient or a remainder is no larger than what is divided
		high = max(-a, b)
		if e.Op == logic.Mod && x > 0 {
			high = min(high, y-1)
		}
		if a < 0 || x < 0 {
			low = -high
		}
	}
	return max(low, math.MinInt32), min(high, math.MaxInt32)
}

func (c *compiler) doubtDivision(t *term, dividend, divisor *logic.Expr) {
	if c.fault != nil {
		return
	}
	least, _ := c.bounds(dividend)
	low, high := c.bounds(divisor)
	if least < 0 || low < 0 {
		c.Assumef(t.at, "/ or %% may have a negative operand; the quotient is rounded towards zero")
	}
	if low <= 0 && high >= 0 {
		c.Assumef(t.at, "/ or %% may divide by zero; such a step is taken not to exist")
	}
}

// keeps reports whether an update leaves its variable as it is.
func keeps(u logic.Update) bool { return u.Value.Op == logic.Now && u.Value.Index == u.Variable }

// A use is an event in an automaton.
type use struct {
	automaton int
	event     int32
}

// A write is a variable that some edges of a use give a value.
type write struct {
	use
	variable int32
}

// A survey sums up the edges of the model.
type survey struct {
	edges   map[use]int
	moving  map[use]bool // some edge changes the automaton's state
	writing map[write]int
	// byRequirement holds the variables that a SPEC or a SUPERVISOR changes.
	byRequirement map[int32]bool
	// Keyed by event and variable alone: that some automaton writes it on all its edges,
	// and the first assignment.
	always map[write]bool
	first  map[write]assignment
}

type assignment struct {
	automaton int
	value     *logic.Expr
}

func onEvent(event, variable int32) write { return write{use{event: event}, variable} }

func (c *compiler) survey() *survey {
	s := &survey{map[use]int{}, map[use]bool{}, map[write]int{}, map[int32]bool{}, map[write]bool{}, map[write]assignment{}}
	count := func(u use, from, to int32) {
		s.edges[u]++
		s.moving[u] = s.moving[u] || from != to
	}
	for a, moves := range c.moves {
		for _, m := range moves {
			count(use{a, m.Event}, m.From, m.To)
		}
	}
	c.eachGuardedMove(func(e *guardedEdge, u use, from, to int32) {
		count(u, from, to)
		for _, v := range e.action.Writes() {
			s.writing[write{u, v}]++
		}
		for _, v := range changedBy(e.action) {
			s.byRequirement[v] = s.byRequirement[v] || c.automata[u.automaton].Role != model.Plant
		}
	})
	for w, n := range s.writing {
		key := onEvent(w.event, w.variable)
		s.always[key] = s.always[key] || n == s.edges[w.use]
	}
	return s
}

func (c *compiler) eachGuardedMove(visit func(e *guardedEdge, u use, from, to int32)) {
	for i := range c.guarded {
		e := &c.guarded[i]
		for j := 0; j < len(e.moves) && c.fault == nil && !guards.Is(e.action.Guard, false); j++ {
			c.fault = c.Step()
			visit(e, use{e.automaton, e.moves[j].Event}, e.moves[j].From, e.moves[j].To)
		}
	}
}

func changedBy(a logic.Action) []int32 {
	a.Updates = slices.DeleteFunc(slices.Clone(a.Updates), keeps)
	return a.Writes()
}

func (c *compiler) doubtEdges() {
	s := c.survey()
	c.eachGuardedMove(func(e *guardedEdge, u use, _, _ int32) {
		c.doubtWrites(s, e, u)
		c.doubtReads(s, e, u)
	})
}

func (c *compiler) nameOf(variable int32) string { return words.Quote(c.variables[variable].name) }

func (c *compiler) doubtWrites(s *survey, e *guardedEdge, u use) {
	event, a := c.model.Events[u.event], c.automata[u.automaton]
	changed := changedBy(e.action)
	if len(changed) > 0 && a.Role != model.Plant && !event.Uncontrollable.IsZero() {
		c.fail(e.at, "%s changes the variable %s on the uncontrollable event %s, which Supremica allows only a PLANT to do",
			words.Quote(a.Name), c.nameOf(changed[0]), words.Quote(event.Name))
	}
	for _, v := range e.action.Writes() {
		if !s.always[onEvent(u.event, v)] {
			c.Assumef(e.at, "an edge for the event %s assigns %s, and another edge for that event does not; the other is taken to keep the value, "+
				"though older versions of Supremica may let it take any", words.Quote(event.Name), c.nameOf(v))
		}
	}
	earlier := map[int32]bool{}
	for _, update := range e.action.Updates {
		logic.Leaves(func(leaf *logic.Expr) {
			if leaf.Op == logic.Now && earlier[leaf.Index] {
				c.Assumef(e.at, "an action reads %s after another action of the edge has assigned it; it is taken to read the old value", c.nameOf(leaf.Index))
			}
		}, update.Value)
		earlier[update.Variable] = !keeps(update)

		key := onEvent(u.event, update.Variable)
		first, found := s.first[key]
		switch {
		case !found:
			s.first[key] = assignment{u.automaton, update.Value}
		case first.automaton == u.automaton && !same(first.value, update.Value):
			s.first[key] = assignment{automaton: u.automaton} // it has several values
		case first.automaton != u.automaton && !same(first.value, update.Value):
			c.Assumef(e.at, "two automata assign %s on the event %s; where their values differ, the step is taken not to exist",
				c.nameOf(update.Variable), words.Quote(event.Name))
		}
	}
}

func same(a, b *logic.Expr) bool {
	return a != nil && a.Op == b.Op && a.Index == b.Index && a.Value == b.Value && slices.EqualFunc(a.Operands, b.Operands, same)
}

func (c *compiler) doubtReads(s *survey, e *guardedEdge, u use) {
	event := c.model.Events[u.event]
	uncontrolled := c.automata[u.automaton].Role == model.Plant && !event.Uncontrollable.IsZero()
	logic.Leaves(func(leaf *logic.Expr) {
		switch {
		case leaf.Op == logic.In && s.moving[use{int(leaf.Index), u.event}]:
			c.Assumef(e.at, "a guard tests the state of %s, which the same event %s can change; it is taken to test the old state",
				words.Quote(c.automata[leaf.Index].Name), words.Quote(event.Name))
		case leaf.Op == logic.Now && uncontrolled && s.byRequirement[leaf.Index]:
			c.Assumef(e.at, "a plant's uncontrollable event %s depends on %s, which a specification assigns; "+
				"controllability is judged with the values that the specification gives", words.Quote(event.Name), c.nameOf(leaf.Index))
		}
	}, e.action.Expressions()...)
}
