package wmod

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"bfdverify/internal/format/guards"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
	"bfdverify/internal/logic"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// A guardedEdge is an edge with a block, and its move for each of its events.
type guardedEdge struct {
	block
	automaton int
	moves     []parsed.Move
	action    logic.Action // once it is compiled
}

// A compiler gives a model the variables, guards and actions of its file. After the
// first fault, its methods return values that mean nothing.
type compiler struct {
	*parser
	model *model.Model
	logic *logic.Logic
	fault *text.Error

	variableNamed, automatonNamed map[string]int32
	values                        map[string]bool // of all enumerations
	states                        map[string]bool // of all automata, once needed
	constantValues                map[string]operand
	indices                       map[*string]map[string]int32

	trial  logic.Evaluator // the tuple in which guards are tried
	trials int             // that may still be tried

	inGuard bool
	depth   int // of constants
}

func (p *parser) compile(f *parsed.File) *text.Error {
	c := &compiler{
		parser: p, model: f.Model, logic: &logic.Logic{Overflow: logic.OverflowBlocks},
		variableNamed: map[string]int32{}, automatonNamed: map[string]int32{},
		values: map[string]bool{}, constantValues: map[string]operand{}, indices: map[*string]map[string]int32{},
	}
	c.declareNames()
	for _, v := range c.variables {
		c.logic.Variables = append(c.logic.Variables, c.rangeOf(v))
	}
	c.refuseValueClashes()
	for i := 0; i < len(c.variables) && c.fault == nil; i++ {
		c.predicatesOf(int32(i))
	}
	for i := 0; i < len(c.guarded) && c.fault == nil; i++ {
		c.edge(&c.guarded[i])
	}
	if c.fault == nil {
		c.doubtEdges()
	}
	if c.fault == nil {
		edgesToMoves(f)
		c.splitChoices(f)
		edgesToMoves(f)
	}
	if c.fault != nil {
		return c.fault
	}
	f.Model.ByStates = true
	guards.Attach(f.Model, c.logic)
	return nil
}

// edgesToMoves puts the edges that turned out to need no guard with the file's others.
func edgesToMoves(f *parsed.File) {
	for i, a := range f.Model.Automata {
		for _, e := range a.Edges {
			f.Moves[i] = append(f.Moves[i], parsed.Move{From: e.From, Event: e.Event, To: e.To})
		}
		a.Edges = nil
	}
}

func (c *compiler) fail(at int, format string, args ...any) *logic.Expr {
	if c.fault == nil {
		c.fault = c.Errorf(at, format, args...)
	}
	return logic.Truth(false)
}

func (c *compiler) declareNames() {
	for i, a := range c.automata {
		c.automatonNamed[a.Name] = int32(i)
	}
	for i, v := range c.variables {
		_, twice := c.variableNamed[v.name]
		if twice || c.constants[v.name] != nil {
			c.fail(v.at, "the name %s is declared twice", words.Quote(v.name))
		}
		c.variableNamed[v.name] = int32(i)
	}
	for _, t := range c.constants {
		for i := 0; t.kind == enumerationTerm && i < len(t.operands); i++ {
			c.values[t.operands[i].text] = true
		}
	}
}

// isValue reports whether some enumeration or automaton has a value of that name.
func (c *compiler) isValue(name string) bool {
	if c.states == nil && !c.values[name] {
		c.states = map[string]bool{}
		for _, a := range c.automata {
			for _, state := range a.States {
				c.states[state] = true
			}
		}
	}
	return c.values[name] || c.states[name]
}

func (c *compiler) knownNames() (names []string) {
	names = slices.AppendSeq(names, maps.Keys(c.variableNamed))
	names = slices.AppendSeq(names, maps.Keys(c.automatonNamed))
	names = slices.AppendSeq(names, maps.Keys(c.constants))
	names = slices.AppendSeq(names, maps.Keys(c.values))
	names = slices.AppendSeq(names, maps.Keys(c.states))
	slices.Sort(names)
	return names
}

func (c *compiler) refuseValueClashes() {
	for i, v := range c.logic.Variables {
		for _, name := range v.Type.Names {
			_, isVariable := c.variableNamed[name]
			if isVariable || c.constants[name] != nil {
				c.fail(c.variables[i].at, "%s is a value of %s, and also a variable or a constant: rename one", words.Quote(name), words.Quote(v.Name))
			}
		}
	}
}

// rangeOf returns a variable with its type and range.
func (c *compiler) rangeOf(v variable) logic.Variable {
	built := logic.Variable{Name: v.name, Type: logic.Type{Kind: logic.Integer}}
	t := v.values
	for i := 0; t.kind == nameTerm && c.constants[t.text] != nil && i < logic.MaxDepth; i++ {
		t = c.constants[t.text]
	}
	switch {
	case c.fault != nil:
	case t.is("..", 2):
		built.Min, built.Max = c.bound(t.operands[0]), c.bound(t.operands[1])
	case t.kind == enumerationTerm:
		built.Type = c.enumeration(t)
		built.Max = int32(len(t.operands)) - 1
	default:
		c.fail(v.values.at, "the range of %s is neither low..high nor a set of names", words.Quote(v.name))
	}
	count := int64(built.Max) - int64(built.Min) + 1
	if count < 1 || count > logic.MaxValues {
		c.fail(v.values.at, "the variable %s has %d values, and may have 1 to %d", words.Quote(v.name), max(count, 0), logic.MaxValues)
	}
	return built
}

func (c *compiler) bound(t *term) int32 {
	e := c.number(c.operand(t))
	if e.Op != logic.Constant {
		c.fail(t.at, "the bound of a range must be a constant number")
	}
	return e.Value
}

func (c *compiler) enumeration(t *term) logic.Type {
	const bytesPerValue = 64 // since any number of variables may name one set
	c.fault = cmp.Or(c.fault, c.Reserve(bytesPerValue*int64(len(t.operands))))
	var names []string
	seen := map[string]bool{}
	for _, value := range t.operands {
		if value.kind != nameTerm || seen[value.text] {
			c.fail(value.at, "the values of an enumeration must be names, each once")
		}
		name := strings.Clone(value.text)
		names, seen[name], c.values[name] = append(names, name), true, true
	}
	return logic.Type{Kind: logic.Enumeration, Names: names}
}

// predicatesOf finds the initial, marked and forbidden values of a variable.
func (c *compiler) predicatesOf(index int32) {
	v, built := c.variables[index], &c.logic.Variables[index]
	initial := c.anyOf(index, v.initial)
	values := make([]int32, index+1)
	built.Initial = []int32{}
	for i := int32(0); i < built.Values() && c.fault == nil; i++ {
		values[index] = built.Min + i
		state := logic.Evaluator{Values: values}
		if state.Holds(initial) {
			built.Initial = append(built.Initial, values[index])
		}
		c.fault = c.Step()
	}
	if len(built.Initial) == 0 {
		c.fail(v.initial.at, "no value in the range of %s is initial", words.Quote(v.name))
	}
	if len(built.Initial) == int(built.Values()) {
		built.Initial = nil
	}
	c.fault = cmp.Or(c.fault, c.Reserve(4*int64(cap(built.Initial))))
	if v.accepting != nil {
		c.logic.Marked = append(c.logic.Marked, c.anyOf(index, v.accepting...))
	}
	if v.forbidden != nil {
		c.logic.Forbidden = append(c.logic.Forbidden, c.anyOf(index, v.forbidden...))
	}
}

// anyOf returns the disjunction of predicates that may read one variable alone.
func (c *compiler) anyOf(variable int32, predicates ...*term) *logic.Expr {
	var all []*logic.Expr
	for _, t := range predicates {
		e := c.truth(t)
		logic.Leaves(func(leaf *logic.Expr) {
			if leaf.Op != logic.Constant && (leaf.Op != logic.Now || leaf.Index != variable) {
				c.fail(t.at, "a predicate on the variable %s may read nothing else", words.Quote(c.variables[variable].name))
			}
		}, e)
		all = append(all, e)
	}
	return c.apply(predicates[0].at, logic.Or, all...)
}

func (c *compiler) edge(e *guardedEdge) {
	conditions := c.guardsOf(e.block)
	written := map[int32]bool{}
	for _, t := range e.actions {
		update, exists := c.action(t)
		if written[update.Variable] {
			c.fail(t.at, "the edge assigns the variable %s twice", words.Quote(t.operands[0].text))
		}
		if c.fault != nil {
			return
		}
		written[update.Variable] = true
		e.action.Updates, conditions = append(e.action.Updates, update), append(conditions, exists)
	}
	e.action.Guard = c.keepPrimes(e.block, c.apply(e.at, logic.And, conditions...))
	if len(e.moves) > 1 {
		e.action.Guard = guards.Share("guard", e.action.Guard)
	}
	for _, move := range e.moves {
		guards.AddEdge(c.automata[e.automaton], move, e.action)
	}
}

func (c *compiler) guardsOf(b block) (all []*logic.Expr) {
	if len(b.guards) > 1 {
		c.Assumef(b.at, "the edge has several guards; all are taken to be required")
	}
	c.inGuard = true
	for _, t := range b.guards {
		all = append(all, c.truth(t))
	}
	c.inGuard = false
	return all
}

// keepPrimes frees each variable that the guard primes as it is written, even where
// computing its constants has removed the prime.
func (c *compiler) keepPrimes(b block, guard *logic.Expr) *logic.Expr {
	free := map[int32]bool{}
	for _, v := range (&logic.Action{Guard: guard}).Free() {
		free[v] = true
	}
	all := []*logic.Expr{guard}
	for _, t := range b.guards {
		t.walk(func(t *term) {
			if !t.is("'", 1) || c.fault != nil {
				return
			}
			v := c.variableNamed[t.operands[0].text]
			if !free[v] {
				next := logic.NextOf(v, c.logic.Variables[v].Type)
				all, free[v] = append(all, c.apply(t.at, logic.Equal, next, next)), true
			}
		})
	}
	return c.apply(b.at, logic.And, all...)
}

// action returns an update, and the predicate that its variable can have the value.
func (c *compiler) action(t *term) (update logic.Update, exists *logic.Expr) {
	update.Variable = -1
	if !t.is("=", 2) && !t.is("+=", 2) && !t.is("-=", 2) {
		return update, c.fail(t.at, "an action must be an assignment with =, += or -=")
	}
	target := c.operand(t.operands[0])
	if t.operands[0].kind != nameTerm || target.expr == nil || target.expr.Op != logic.Now {
		return update, c.fail(t.at, "only a variable can be given a value")
	}
	given := c.operand(t.operands[1])
	if t.text != "=" {
		given.expr = c.apply(t.at, operators[t.text[:1]], c.number(target), c.number(given))
	}
	update.Variable = target.expr.Index
	update.Value, exists = c.valueFor(target.expr, given)
	return update, exists
}
