package wmod

import (
	"slices"

	"bfdverify/internal/format/guards"
	"bfdverify/internal/logic"
	"bfdverify/internal/support/words"
)

// Supremica's expressions have no types: truth values are 0 and 1, and a name such as
// "idle" is a value that any enumeration or automaton may have.

// An operand is the meaning of a term.
type operand struct {
	at int
	// expr is a truth value, a number, or a variable of an enumeration. If it is nil,
	// the operand is the name, which is a value or an automaton.
	expr *logic.Expr
	name string
}

// operators are those that Supremica and package logic have in common, on numbers.
var operators = map[string]logic.Op{
	"<": logic.Less, "<=": logic.LessOrEqual, ">": logic.Greater, ">=": logic.GreaterOrEqual,
	"+": logic.Add, "-": logic.Subtract, "*": logic.Multiply, "/": logic.Div, "%": logic.Mod,
}

func (c *compiler) apply(at int, op logic.Op, operands ...*logic.Expr) *logic.Expr {
	if c.fault == nil {
		c.fault = c.Step()
	}
	if c.fault != nil {
		return logic.Truth(false)
	}
	e, err := guards.Apply(op, operands...)
	if err != nil {
		return c.fail(at, "%v", err)
	}
	return e
}

func (c *compiler) operand(t *term) operand {
	o := operand{at: t.at}
	switch {
	case c.fault != nil:
		o.expr = logic.Truth(false)
	case t.kind == refusedTerm:
		c.fault, o.expr = t.refusal(), logic.Truth(false)
	case t.kind == numberTerm:
		o.expr = logic.Number(t.number)
	case t.kind == nameTerm:
		return c.lookUp(t)
	case t.kind == enumerationTerm:
		o.expr = c.fail(t.at, "a set of values stands where one value belongs")
	default:
		o.expr = c.operation(t)
	}
	return o
}

func (c *compiler) lookUp(t *term) operand {
	o := operand{at: t.at}
	index, isVariable := c.variableNamed[t.text]
	_, isAutomaton := c.automatonNamed[t.text]
	switch {
	case isVariable && int(index) >= len(c.logic.Variables):
		o.expr = c.fail(t.at, "the variable %s stands where a constant belongs", words.Quote(t.text))
	case isVariable:
		o.expr = logic.ValueOf(index, c.logic.Variables[index].Type)
	case c.constants[t.text] != nil:
		o = c.constant(t)
	case isAutomaton || c.isValue(t.text):
		o.name = t.text
	case t.text == "true" || t.text == "false":
		o.expr = logic.Truth(t.text == "true")
	default:
		o.expr = c.fail(t.at, "unknown name %s%s", words.Quote(t.text), words.Suggest(t.text, c.knownNames()))
	}
	return o
}

func (c *compiler) constant(name *term) operand {
	o, known := c.constantValues[name.text]
	if !known {
		c.depth++
		if c.depth > logic.MaxDepth {
			c.fail(name.at, "the constant %s is defined in terms of itself, or of more than %d others", words.Quote(name.text), logic.MaxDepth)
		}
		o = c.operand(c.constants[name.text])
		c.depth--
		if o.expr != nil && o.expr.Op != logic.Constant {
			o.expr = c.fail(o.at, "the value of %s is not constant", words.Quote(name.text))
		}
		c.constantValues[name.text] = o
	}
	o.at = name.at
	return o
}

func (c *compiler) operation(t *term) *logic.Expr {
	first := t.operands[0]
	op, onNumbers := operators[t.text]
	switch {
	case t.is("'", 1):
		return c.next(first)
	case t.is("!", 1):
		return c.apply(t.at, logic.Not, c.truth(first))
	case t.is("-", 1):
		return c.apply(t.at, logic.Negate, c.number(c.operand(first)))
	case t.is("&", 2):
		return c.apply(t.at, logic.And, c.chain(t, t.text, nil)...)
	case t.is("|", 2):
		return c.apply(t.at, logic.Or, c.chain(t, t.text, nil)...)
	case t.is("==", 2):
		return c.equal(t)
	case t.is("!=", 2):
		return c.negate(t.at, c.equal(t))
	case onNumbers && len(t.operands) == 2:
		a, b := c.number(c.operand(first)), c.number(c.operand(t.operands[1]))
		if op == logic.Div || op == logic.Mod {
			c.doubtDivision(t, a, b)
		}
		return c.apply(t.at, op, a, b)
	}
	return c.fail(t.at, "the operator %s is not supported here", words.Quote(t.text))
}

func (c *compiler) negate(at int, e *logic.Expr) *logic.Expr {
	if e.Op == logic.Equal {
		return c.apply(at, logic.NotEqual, e.Operands...)
	}
	return c.apply(at, logic.Not, e)
}

// chain appends the operands of a run of & or of |.
func (c *compiler) chain(t *term, operator string, all []*logic.Expr) []*logic.Expr {
	if !t.is(operator, 2) {
		return append(all, c.truth(t))
	}
	return c.chain(t.operands[1], operator, c.chain(t.operands[0], operator, all))
}

func (c *compiler) next(t *term) *logic.Expr {
	index, isVariable := c.variableNamed[t.text]
	if t.kind != nameTerm || !isVariable || !c.inGuard {
		return c.fail(t.at, "a prime is supported only on a variable, in a guard")
	}
	return logic.NextOf(index, c.logic.Variables[index].Type)
}

func (o operand) isName() bool { return o.expr == nil || o.expr.Type.Kind == logic.Enumeration }

func (c *compiler) truth(t *term) *logic.Expr {
	o := c.operand(t)
	if !o.isName() && o.expr.Type.Kind == logic.Boolean {
		return o.expr
	}
	n := c.number(o)
	low, high := c.bounds(n)
	if low < 0 || high > 1 {
		c.Assumef(t.at, "a number that may be neither 0 nor 1 stands for a truth value; it is taken as true unless it is 0")
	}
	return c.apply(t.at, logic.NotEqual, n, logic.Number(0))
}

func (c *compiler) number(o operand) *logic.Expr {
	switch {
	case o.isName():
		return c.fail(o.at, "a state or a value of an enumeration stands where a number or a truth value belongs")
	case o.expr.Type.Kind == logic.Boolean:
		return c.apply(o.at, logic.If, o.expr, logic.Number(1), logic.Number(0))
	}
	return o.expr
}

func (c *compiler) equal(t *term) *logic.Expr {
	a, b := c.operand(t.operands[0]), c.operand(t.operands[1])
	c.refuseClash(a, t.operands[1])
	c.refuseClash(b, t.operands[0])
	switch {
	case a.expr != nil && b.expr != nil && a.expr.Type.Equal(b.expr.Type):
		return c.apply(t.at, logic.Equal, a.expr, b.expr)
	case !a.isName() || !b.isName():
		return c.apply(t.at, logic.Equal, c.number(a), c.number(b))
	}
	left, right := c.choiceOf(a, b), c.choiceOf(b, a)
	var cases []*logic.Expr
	for _, name := range commonValues(left, right) {
		cases = append(cases, c.apply(t.at, logic.And, left.is(name), right.is(name)))
	}
	if len(cases) == 0 && c.fault == nil {
		c.Warnf(t.at, "the two sides of the comparison have no value in common, so they are never equal")
	}
	return c.apply(t.at, logic.Or, cases...)
}

// refuseClash refuses the test of an automaton against a name that is one of its states
// and something else too.
func (c *compiler) refuseClash(tested operand, other *term) {
	a, isAutomaton := c.automatonNamed[tested.name]
	if tested.expr != nil || !isAutomaton || other.kind != nameTerm {
		return
	}
	_, isVariable := c.variableNamed[other.text]
	_, isOtherAutomaton := c.automatonNamed[other.text]
	if (isVariable || isOtherAutomaton || c.constants[other.text] != nil) && slices.Contains(c.automata[a].States, other.text) {
		c.fail(other.at, "%s is a state of %s, and also a variable, a constant or an automaton: rename one", words.Quote(other.text), words.Quote(tested.name))
	}
}

// A choice is something whose value is one of a list of names.
type choice struct {
	names []string
	index map[string]int32
	test  func(position int32) *logic.Expr
}

func (v choice) is(name string) *logic.Expr { return v.test(v.index[name]) }

func commonValues(a, b choice) (names []string) {
	if len(b.names) < len(a.names) {
		a, b = b, a
	}
	for _, name := range a.names {
		if _, shared := b.index[name]; shared {
			names = append(names, name)
		}
	}
	return names
}

// choiceOf returns the values that an operand may have. An automaton's name stands for
// its state, unless it is also a value of an enumeration that it is held against.
func (c *compiler) choiceOf(o, against operand) choice {
	if o.expr != nil {
		t := o.expr.Type
		test := func(i int32) *logic.Expr { return c.apply(o.at, logic.Equal, o.expr, logic.Literal(t, i)) }
		return choice{t.Names, c.indexOf(t.Names), test}
	}
	a, isAutomaton := c.automatonNamed[o.name]
	if isAutomaton && against.expr != nil {
		_, isValue := c.indexOf(against.expr.Type.Names)[o.name]
		isAutomaton = !isValue
	}
	if !isAutomaton {
		return choice{[]string{o.name}, map[string]int32{o.name: 0}, func(int32) *logic.Expr { return logic.Truth(true) }}
	}
	if slices.Contains(c.repeated, o.name) {
		c.fail(o.at, "several automata are named %s", words.Quote(o.name))
	}
	states := c.automata[a].States
	return choice{states, c.indexOf(states), func(i int32) *logic.Expr { return logic.InState(a, i) }}
}

// indexOf returns the positions of the names in a list that lasts, and does not change.
func (c *compiler) indexOf(names []string) map[string]int32 {
	if len(names) == 0 {
		return nil
	}
	index := c.indices[&names[0]]
	if index == nil {
		index = make(map[string]int32, len(names))
		for i, name := range names {
			index[name] = int32(i)
		}
		c.indices[&names[0]] = index
	}
	return index
}

// valueFor returns an operand as a value of a variable, and the predicate that the
// variable has that value at all.
func (c *compiler) valueFor(target *logic.Expr, o operand) (value, exists *logic.Expr) {
	t := target.Type
	switch {
	case t.Kind == logic.Integer:
		return c.number(o), logic.Truth(true)
	case !o.isName():
		return c.fail(o.at, "a number stands where %v belongs", t), logic.Truth(true)
	case o.expr != nil && o.expr.Type.Equal(t):
		return o.expr, logic.Truth(true)
	}
	variable := operand{expr: target}
	given, own := c.choiceOf(o, variable), c.choiceOf(variable, o)
	var cases []*logic.Expr
	value = logic.Literal(t, 0)
	for i, name := range commonValues(given, own) {
		literal := logic.Literal(t, own.index[name])
		if i > 0 {
			literal = c.apply(o.at, logic.If, given.is(name), literal, value)
		}
		value, cases = literal, append(cases, given.is(name))
	}
	if len(cases) == 0 && c.fault == nil {
		c.Warnf(o.at, "the variable cannot have this value, so the edge is never taken")
	}
	return value, c.apply(o.at, logic.Or, cases...)
}
