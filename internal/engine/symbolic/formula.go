package symbolic

// This file turns expressions into diagrams. logic.Evaluator is its plain twin, and the
// two share only the arithmetic of logic.Compute.

import (
	"cmp"
	"maps"
	"slices"

	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/logic"
)

// A formula says what an expression is in each tuple. A predicate has holds, and any
// other expression has cases. Those and undefined are disjoint.
type formula struct {
	holds     mdd.Node
	cases     []valueCase // ascending
	undefined mdd.Node
}

// A valueCase is the tuples in which an expression has one value.
type valueCase struct {
	value int32
	when  mdd.Node
}

// formula returns the formula of an expression, and keeps it for the next time.
func (s *space) formula(e *logic.Expr) formula {
	if e == nil {
		return formula{holds: mdd.True}
	}
	f, known := s.formulas[e]
	if !known {
		f = s.translate(e)
		s.Keep(8 * cap(f.cases))
		s.formulas[e] = f
	}
	return f
}

// operand is formula for a part of an expression, which is kept only if it may be shared.
func (s *space) operand(e *logic.Expr) formula {
	if e.Op == logic.Named {
		return s.formula(e)
	}
	return s.translate(e)
}

// all returns the tuples in which all the predicates hold.
func (s *space) all(predicates []*logic.Expr) mdd.Node {
	var sets []mdd.Node
	for _, e := range predicates {
		sets = append(sets, s.formula(e).holds)
	}
	return s.All(s.byDepth(sets))
}

func (s *space) translate(e *logic.Expr) formula {
	s.Spend(4)
	switch e.Op {
	case logic.Constant:
		return s.fromCases(e.Type, []valueCase{{e.Value, mdd.True}}, mdd.False)
	case logic.Now, logic.Next:
		return s.fromCases(e.Type, s.valuesOf(e.Index, e.Op), mdd.False)
	case logic.In:
		return formula{holds: s.Is(mdd.Now(s.variable[e.Index]), e.Value)}
	case logic.Named:
		return s.operand(e.Operands[0])
	case logic.Not:
		f := s.operand(e.Operands[0])
		return formula{holds: s.fails(f), undefined: f.undefined}
	case logic.And, logic.Or:
		return s.connective(e)
	case logic.If:
		return s.ifThenElse(e)
	}
	holds, isLinear := s.linearComparison(e)
	if isLinear {
		return formula{holds: holds}
	}
	return s.arithmetic(e)
}

// fails returns the tuples in which a predicate is defined and false.
func (s *space) fails(f formula) mdd.Node { return s.Not(s.mayHold(f)) }

func (s *space) holds(f formula) mdd.Node { return f.holds }

// mayHold returns the tuples in which a predicate is true or undefined.
func (s *space) mayHold(f formula) mdd.Node { return s.Or(f.holds, f.undefined) }

// levelOf returns the level of a variable's value now or next.
func (s *space) levelOf(variable int32, when logic.Op) mdd.Level {
	v := s.variable[len(s.parts)+int(variable)]
	if when == logic.Next {
		return mdd.Next(v)
	}
	return mdd.Now(v)
}

func (s *space) valuesOf(variable int32, when logic.Op) (cases []valueCase) {
	least, level := s.logic.Variables[variable].Min, s.levelOf(variable, when)
	s.eachValue(variable, when, -unbounded, unbounded, func(value int32) {
		cases = append(cases, valueCase{value, s.Is(level, value-least)})
	})
	return cases
}

func (s *space) fromCases(t logic.Type, cases []valueCase, undefined mdd.Node) formula {
	if t.Kind != logic.Boolean {
		return formula{cases: cases, undefined: undefined}
	}
	f := formula{undefined: undefined}
	for _, c := range cases {
		if c.value != 0 {
			f.holds = c.when
		}
	}
	return f
}

// casesOf returns the cases of any expression, and where it is undefined.
func (s *space) casesOf(f formula, t logic.Type) []valueCase {
	if t.Kind == logic.Boolean {
		return []valueCase{{0, s.fails(f)}, {1, f.holds}}
	}
	return f.cases
}

func (s *space) connective(e *logic.Expr) formula {
	var operands []formula
	var sets []mdd.Node
	total := true
	for _, operand := range e.Operands {
		f := s.operand(operand)
		operands = append(operands, f)
		sets = append(sets, f.holds)
		total = total && f.undefined == mdd.False
	}
	switch {
	case total && e.Op == logic.And:
		return formula{holds: s.All(s.byDepth(sets))}
	case total:
		return formula{holds: s.Any(s.byDepth(sets))}
	}
	// An operand counts only in the tuples that those before it have left open.
	var f formula
	open := mdd.True
	for _, operand := range operands {
		f.undefined = s.Or(f.undefined, s.And(open, operand.undefined))
		if e.Op == logic.And {
			open = s.And(open, operand.holds)
			f.holds = open
		} else {
			f.holds = s.Or(f.holds, s.And(open, operand.holds))
			open = s.And(open, s.fails(operand))
		}
	}
	return f
}

// A tuplesByValue gathers the tuples for each value.
type tuplesByValue map[int32][]mdd.Node

func (t tuplesByValue) add(value int32, when mdd.Node) {
	if when != mdd.False {
		t[value] = append(t[value], when)
	}
}

func (s *space) casesIn(t tuplesByValue) (cases []valueCase) {
	for _, value := range slices.Sorted(maps.Keys(t)) {
		cases = append(cases, valueCase{value, s.Any(t[value])})
	}
	return cases
}

// ifThenElse takes a whole chain of conditions at once, so that no case is restricted twice.
func (s *space) ifThenElse(e *logic.Expr) formula {
	values := tuplesByValue{}
	undefined := mdd.False
	take := func(when mdd.Node, value *logic.Expr) {
		branch := s.operand(value)
		undefined = s.Or(undefined, s.And(when, branch.undefined))
		for _, c := range s.casesOf(branch, value.Type) {
			values.add(c.value, s.And(when, c.when))
		}
	}
	open := mdd.True
	for ; e.Op == logic.If; e = e.Operands[2] {
		condition := s.operand(e.Operands[0])
		undefined = s.Or(undefined, s.And(open, condition.undefined))
		take(s.And(open, condition.holds), e.Operands[1])
		open = s.Minus(open, s.mayHold(condition))
	}
	take(open, e)
	return s.fromCases(e.Type, s.casesIn(values), undefined)
}

// arithmetic translates an operator that needs the values of all its operands.
func (s *space) arithmetic(e *logic.Expr) formula {
	first := s.operand(e.Operands[0])
	second := formula{cases: []valueCase{{0, mdd.True}}}
	if len(e.Operands) > 1 {
		second = s.operand(e.Operands[1])
	}
	t := e.Operands[0].Type
	undefined := []mdd.Node{s.Or(first.undefined, second.undefined)}
	firsts, seconds := s.casesOf(first, t), s.casesOf(second, t)
	if e.Op == logic.Equal || e.Op == logic.NotEqual {
		f := formula{holds: s.equal(firsts, seconds), undefined: undefined[0]}
		if e.Op == logic.NotEqual {
			f.holds = s.fails(f)
		}
		return f
	}
	values := tuplesByValue{}
	for _, a := range firsts {
		s.Spend(len(seconds))
		for _, b := range seconds {
			value, defined := logic.Compute(e.Op, a.value, b.value)
			switch {
			case !defined:
				undefined = appendUnlessEmpty(undefined, s.And(a.when, b.when))
			case value != 0 || e.Type.Kind != logic.Boolean:
				values.add(value, s.And(a.when, b.when))
			}
		}
	}
	return s.fromCases(e.Type, s.casesIn(values), s.Any(undefined))
}

// appendUnlessEmpty keeps a list no longer than the nodes that are charged for it. Of the
// pairs of values of two operands that read one variable, nearly all are empty.
func appendUnlessEmpty(sets []mdd.Node, set mdd.Node) []mdd.Node {
	if set == mdd.False {
		return sets
	}
	return append(sets, set)
}

// equal returns the tuples in which two expressions have one value.
func (s *space) equal(firsts, seconds []valueCase) mdd.Node {
	var sets []mdd.Node
	for _, a := range firsts {
		i, found := slices.BinarySearchFunc(seconds, a.value, func(c valueCase, value int32) int { return cmp.Compare(c.value, value) })
		if found {
			sets = append(sets, s.And(a.when, seconds[i].when))
		}
	}
	return s.Any(sets)
}
