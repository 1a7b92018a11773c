package cif

import (
	"math"
	"slices"

	"bfdverify/internal/logic"
	"bfdverify/internal/support/words"
)

// arity returns the number of arguments of a standard function, or 0 for any other name.
// The distributions are left out, and fmt takes more than its pattern.
func arity(name string) int {
	switch {
	case realFunctions[name] != nil || roundings[name] != nil:
		return 1
	case name == "abs" || name == "size" || name == "empty" || name == "pop" || name == "fmt":
		return 1
	case name == "min" || name == "max" || name == "pow" || name == "del":
		return 2
	case name == "scale":
		return 5
	}
	return 0
}

// call evaluates a function of CIF's standard library.
func (b *builder) call(s *scope, n *node) *value {
	name, wanted := n.text, arity(n.text)
	if wanted == 0 || slices.Contains(b.functions, name) {
		n.refuse("the function %s", words.Quote(name))
	}
	if len(n.operands) < wanted || len(n.operands) > wanted && name != "fmt" {
		n.fail("%s has %d parameters, and is given %d arguments", name, wanted, len(n.operands))
	}
	var arguments []*value
	for _, operand := range n.operands {
		arguments = append(arguments, b.evaluate(s, operand).data(operand.position))
	}
	first, last := arguments[0], arguments[len(arguments)-1]
	switch name {
	case "size", "empty", "pop", "del":
		return b.collectionFunction(n.position, name, first, last)
	case "fmt":
		return b.format(n.position, first, arguments[1:])
	case "pow":
		return power(n.position, first, last)
	case "scale":
		return scale(n.position, arguments)
	case "min", "max", "abs", "sign":
		if first.scalar != nil && last.scalar != nil {
			return scalar(b.integerFunction(s, n.position, name, first.scalar, last.scalar))
		}
	}
	x, y := first.asReal(n.position).real, last.asReal(n.position).real
	switch {
	case name == "min":
		return realFrom(n.position, min(x, y), first, last)
	case name == "max":
		return realFrom(n.position, max(x, y), first, last)
	case name == "abs":
		return realFrom(n.position, math.Abs(x), first)
	case roundings[name] != nil:
		return round(n.position, roundings[name], first)
	}
	return realFunction(n.position, name, first)
}

// integerFunction evaluates the functions whose arguments may depend on the state.
func (b *builder) integerFunction(s *scope, at position, name string, x, y *logic.Expr) *logic.Expr {
	switch name {
	case "min":
		return b.apply(at, logic.Min, x, y)
	case "max":
		return b.apply(at, logic.Max, x, y)
	case "abs":
		x = share(s, x)
		return b.apply(at, logic.Max, x, b.apply(at, logic.Negate, x))
	}
	return b.apply(at, logic.Max, logic.Number(-1), b.apply(at, logic.Min, logic.Number(1), x))
}

func (b *builder) collectionFunction(at position, name string, v, index *value) *value {
	b.mayPassOver(at, v)
	switch {
	case name == "size" && v.form == stringForm:
		return integerFrom(at, float64(len(v.text)))
	case name == "size" && v.form == setForm && v.varies:
		at.refuse("the size of a set that depends on the state")
	case name == "size":
		return integerFrom(at, float64(len(v.members(at))))
	case name == "empty":
		return scalar(logic.Truth(len(v.members(at)) == 0))
	case v.form != listForm:
		at.fail("%v stands where a list is needed", v)
	case name == "del":
		i := ordinalOf(at, index, len(v.items))
		return b.collect(at, listForm, slices.Concat(v.items[:i], v.items[i+1:]))
	case len(v.items) == 0:
		at.undefined("the list is empty")
	}
	return b.collect(at, tupleForm, []*value{v.items[0], b.collect(at, listForm, v.items[1:])})
}
