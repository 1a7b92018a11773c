package cif

import (
	"slices"

	"bfdverify/internal/logic"
)

// branches evaluates a chain in which the first branch whose condition holds is taken.
// It returns the conditions and the outcomes of the branches that constants do not rule out.
func branches[T *value | assignments](b *builder, at position, count int, condition func(int) *logic.Expr, outcome func(int) T) (conditions []*logic.Expr, outcomes []T) {
	rest := always
	for i := range count {
		holds := logic.Truth(false)
		b.within(rest, func() { holds = condition(i) })
		var result T
		taken := max(rest, reachIf(holds, true))
		b.within(taken, func() { result = outcome(i) })
		if taken != never {
			conditions, outcomes = append(conditions, holds), append(outcomes, result)
		}
		after := max(rest, reachIf(holds, false))
		if rest != never && (taken == never || after == never) {
			b.mayPassOver(at, scalar(holds)) // the chain no longer tests it
		}
		rest = after
	}
	return conditions, outcomes
}

// longestChain is the number of branches after which the rest of a chain gets a name, so
// that a chain of any length stays within [logic.MaxDepth].
const longestChain = 100

// firstOf returns the first value whose condition holds, or else the last one.
func (b *builder) firstOf(s *scope, at position, conditions []*logic.Expr, values []*value) *value {
	if len(values) == 1 {
		return values[0]
	}
	if values[0].form == listForm || values[0].form == tupleForm {
		return b.firstOfEach(s, at, conditions, values)
	}
	last := len(values) - 1
	e := values[last].expression(at)
	for i, v := range slices.Backward(values[:last]) {
		e = b.apply(at, logic.If, conditions[i], v.expression(at), e)
		if i > 0 && i%longestChain == 0 {
			e = share(s, e)
		}
	}
	return scalar(e)
}

// firstOfEach chooses among lists or tuples of one size, item by item.
func (b *builder) firstOfEach(s *scope, at position, conditions []*logic.Expr, values []*value) *value {
	first := values[0]
	if slices.ContainsFunc(values, func(v *value) bool { return v.form != first.form || len(v.items) != len(first.items) }) {
		at.refuse("a choice by the state among values of several sizes")
	}
	for i, condition := range conditions {
		conditions[i] = share(s, condition)
	}
	items := make([]*value, len(first.items))
	for i := range items {
		var column []*value
		for _, v := range values {
			column = append(column, v.items[i])
		}
		b.charge(at, len(column))
		items[i] = b.firstOf(s, at, conditions, column).shared(s)
	}
	chosen := b.collect(at, first.form, items)
	chosen.fields = first.fields
	return chosen
}

// pick evaluates a chain whose nodes are each test and its value, and perhaps a last value.
func (b *builder) pick(s *scope, at position, nodes []*node, test func(*node) *logic.Expr) (conditions []*logic.Expr, values []*value) {
	pairs := slices.Collect(slices.Chunk(nodes, 2))
	condition := func(i int) *logic.Expr {
		if len(pairs[i]) == 1 {
			return b.truth
		}
		return test(pairs[i][0])
	}
	return branches(b, at, len(pairs), condition, func(i int) *value { return b.evaluate(s, pairs[i][len(pairs[i])-1]) })
}

// choice evaluates an if.
func (b *builder) choice(s *scope, n *node) *value {
	conditions, values := b.pick(s, n.position, n.operands, func(test *node) *logic.Expr { return b.predicate(s, test) })
	return b.firstOf(s, n.position, conditions, values)
}

// cases evaluates a switch, over a value or over the locations of an automaton.
func (b *builder) cases(s *scope, n *node) *value {
	subject := b.evaluate(s, n.operands[0])
	covered := map[string]bool{}
	var possible float64 // the number of the subject's values
	var test func(key *node) *logic.Expr
	if subject.component != nil && subject.component.automaton != nil {
		b.needNumbers(n.position)
		a := subject.component.automaton
		possible = float64(len(a.locations))
		test = func(key *node) *logic.Expr {
			location := a.location(key)
			covered[key.text] = true
			return a.in(location)
		}
	} else {
		subject = subject.data(n.position).shared(s)
		possible = b.countValues(n.position, subject)
		test = func(key *node) *logic.Expr {
			v := b.evaluate(s, key)
			equal := b.equal(key.position, subject, v)
			if v.isConstant() && b.mayBe(key.position, subject, v) {
				covered[b.key(key.position, v)] = true
			}
			return equal
		}
	}
	conditions, values := b.pick(s, n.position, n.operands[1:], test)
	hasElse := len(n.operands)%2 == 0
	if !hasElse && (float64(len(covered)) < possible || len(values) == 0) {
		n.fail("the switch needs an else, since its cases may not cover every value")
	}
	if len(values) == 1 {
		b.mayPassOver(n.position, subject)
	}
	return b.firstOf(s, n.position, conditions, values)
}

// countValues returns the number of the constants of which mayBe is true.
func (b *builder) countValues(at position, v *value) float64 {
	b.charge(at, 1)
	if v.isConstant() {
		return 1
	}
	if v.scalar != nil {
		r := b.inAnyState.boundsOf(v.scalar)
		return float64(r.high - r.low + 1)
	}
	count := 1.0
	for _, item := range v.items {
		count *= b.countValues(at, item)
	}
	return count
}

// mayBe reports whether a constant lies within the bounds of a value of its type. For a set
// or a dictionary that depends on the state it is false, so that a switch needs an else.
func (b *builder) mayBe(at position, v, constant *value) bool {
	switch {
	case v.isConstant():
		return b.key(at, v) == b.key(at, constant)
	case v.scalar != nil:
		return b.inAnyState.boundsOf(v.scalar).has(int64(constant.expression(at).Value))
	case v.form == listForm || v.form == tupleForm:
		return slices.EqualFunc(v.items, constant.items, func(v, constant *value) bool { return b.mayBe(at, v, constant) })
	}
	return false
}
