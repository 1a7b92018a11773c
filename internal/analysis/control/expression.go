package control

// This file turns the model's expressions, which may be undefined, into those of a controller,
// which may not: each becomes a value and the condition under which it has that.

import (
	"math"
	"slices"

	"bfdverify/internal/logic"
)

var always = logic.Truth(true)

func is(e *logic.Expr, holds bool) bool { return e.Op == logic.Constant && (e.Value != 0) == holds }

// node applies an operator to operands of the right types, and computes what is constant.
func node(op logic.Op, t logic.Type, operands ...*logic.Expr) *logic.Expr {
	switch {
	case op == logic.And || op == logic.Or:
		return connective(op, operands)
	case op == logic.If && operands[0].Op == logic.Constant:
		return operands[2-operands[0].Value]
	case op == logic.Not && operands[0].Op == logic.Not:
		return operands[0].Operands[0]
	case op >= logic.Equal && op <= logic.GreaterOrEqual && same(operands[0], operands[1]):
		return logic.Truth(op == logic.Equal || op == logic.LessOrEqual || op == logic.GreaterOrEqual)
	}
	first, last := operands[0], operands[len(operands)-1]
	if first.Op == logic.Constant && last.Op == logic.Constant {
		value, defined := logic.Compute(op, first.Value, last.Value)
		if defined {
			return logic.Literal(t, value)
		}
	}
	return &logic.Expr{Op: op, Type: t, Operands: operands}
}

func test(op logic.Op, operands ...*logic.Expr) *logic.Expr {
	return node(op, logic.Type{}, operands...)
}
func and(operands ...*logic.Expr) *logic.Expr { return connective(logic.And, operands) }
func or(operands ...*logic.Expr) *logic.Expr  { return connective(logic.Or, operands) }
func not(e *logic.Expr) *logic.Expr           { return test(logic.Not, e) }

func connective(op logic.Op, operands []*logic.Expr) *logic.Expr {
	decisive := op == logic.Or
	var kept []*logic.Expr
	for _, e := range operands {
		switch {
		case is(e, decisive):
			return e
		case e.Op == op:
			kept = append(kept, e.Operands...)
		case e.Op != logic.Constant:
			kept = append(kept, e)
		}
	}
	switch len(kept) {
	case 0:
		return logic.Truth(!decisive)
	case 1:
		return kept[0]
	}
	return &logic.Expr{Op: op, Operands: kept}
}

// same reports whether two expressions are written alike.
func same(a, b *logic.Expr) bool {
	return a == b || a.Op == b.Op && a.Op != logic.Named && a.Index == b.Index && a.Value == b.Value && slices.EqualFunc(a.Operands, b.Operands, same)
}

// A partial is a value, and where it has it. The value may be computed only there.
type partial struct{ value, defined *logic.Expr }

// holds and fails are as in [logic.Evaluator].
func (p partial) holds() *logic.Expr { return and(p.defined, p.value) }
func (p partial) fails() *logic.Expr { return and(p.defined, not(p.value)) }

// A translator reads expressions in one tuple: that before a step, or that after some move.
type translator struct {
	*builder
	bounder *logic.Bounder
	after   map[int32]*logic.Expr // the places that have changed
	before  *translator           // nil if this is it
	named   map[*logic.Expr]partial
}

func (t *translator) afterMove(changed map[int32]*logic.Expr) *translator {
	return &translator{builder: t.builder, bounder: t.bounder, after: changed, before: t, named: map[*logic.Expr]partial{}}
}

// maxNesting is the depth at which a part gets a name, since compilers limit nesting.
const maxNesting = 16

// translate reads an expression, which may be nil for true.
func (t *translator) translate(e *logic.Expr) partial {
	if e == nil {
		return partial{always, always}
	}
	return t.nested(e, 1)
}

func (t *translator) nested(e *logic.Expr, depth int) partial {
	switch {
	case e.Op < logic.Named:
		return partial{t.leaf(e), always}
	case e.Op == logic.Named:
		return t.definition(e)
	case depth > maxNesting:
		return name("part", t.translate(e))
	}
	parts := make([]partial, len(e.Operands))
	values := make([]*logic.Expr, len(e.Operands))
	for i, operand := range e.Operands {
		parts[i] = t.nested(operand, depth+1)
		values[i] = parts[i].value
	}
	p := partial{node(e.Op, e.Type, values...), always}
	switch e.Op {
	case logic.And, logic.Or:
		p.defined = connectiveDefined(e.Op, parts)
	case logic.If:
		p.defined = and(parts[0].defined, or(not(values[0]), parts[1].defined), or(values[0], parts[2].defined))
	default:
		for _, part := range parts {
			p.defined = and(p.defined, part.defined)
		}
	}
	if e.Op == logic.Mod && (values[1].Op != logic.Constant || values[1].Value < 0) {
		t.Wide = true // C has no remainder of the least number by -1
	}
	if e.Op >= logic.Negate && e.Op <= logic.Mod && !t.bounder.Total(e) {
		t.Wide = true
		if e.Op >= logic.Div {
			p.defined = and(p.defined, test(logic.NotEqual, values[1], logic.Number(0)))
		}
		p.defined = and(p.defined, within(p.value, math.MinInt32, math.MaxInt32))
		return name("part", p) // or each operator above would repeat it twice
	}
	return p
}

// connectiveDefined returns where all operands are defined, up to the first that decides.
func connectiveDefined(op logic.Op, parts []partial) *logic.Expr {
	rest := always
	for i, p := range slices.Backward(parts) {
		decides := p.value
		if op == logic.And {
			decides = not(decides)
		}
		rest = and(p.defined, or(decides, rest))
		if i%maxNesting == maxNesting-1 {
			rest = define("part defined", rest)
		}
	}
	return rest
}

func within(e *logic.Expr, low, high int32) *logic.Expr {
	return and(test(logic.GreaterOrEqual, e, logic.Number(low)), test(logic.LessOrEqual, e, logic.Number(high)))
}

func (t *translator) leaf(e *logic.Expr) *logic.Expr {
	if e.Op == logic.Constant {
		return e
	}
	place := int32(e.Place(len(t.model.Automata)))
	changed := t.after[place]
	switch {
	case e.Op == logic.Next:
		return logic.NextOf(place, e.Type)
	case e.Op == logic.In && changed != nil:
		return logic.Truth(changed.Value == e.Value)
	case e.Op == logic.In:
		return t.isIn(place, e.Value)
	case changed != nil:
		return changed
	}
	return logic.ValueOf(place, e.Type)
}

func (t *translator) definition(e *logic.Expr) partial {
	p, known := t.named[e]
	if known {
		return p
	}
	switch {
	case t.before == nil:
		p = name(e.Name, t.translate(e.Operands[0]))
	case slices.ContainsFunc(t.placesIn(e), func(place int32) bool { return t.after[place] != nil }):
		p = name(e.Name+" after", t.translate(e.Operands[0]))
	default:
		p = t.before.definition(e)
	}
	t.named[e] = p
	return p
}

// name makes definitions of a partial. A controller computes those before it knows whether it
// needs them, so the value becomes 0 where there is none.
func name(name string, p partial) partial {
	t := p.value.Type
	defined := define(name+" defined", p.defined)
	return partial{define(name, node(logic.If, t, defined, p.value, logic.Literal(t, 0))), defined}
}

func define(name string, e *logic.Expr) *logic.Expr {
	if e.Op == logic.Constant {
		return e
	}
	return logic.Define(name, e)
}

// placesIn returns the places that expressions of the model read.
func (b *builder) placesIn(expressions ...*logic.Expr) (places []int32) {
	logic.Leaves(func(leaf *logic.Expr) {
		if leaf.Op != logic.Constant {
			places = append(places, int32(leaf.Place(len(b.model.Automata))))
		}
	}, expressions...)
	return places
}
