package logic

// An Evaluator computes expressions in one tuple. It remembers the values of
// definitions, so another tuple takes another Evaluator. Only Next may change.
type Evaluator struct {
	States []int32 // by automaton
	Values []int32 // by variable
	Next   []int32 // by variable

	known map[*Expr]result
}

type result struct {
	value   int32
	defined bool
}

// Holds reports whether a predicate is defined and true.
func (v *Evaluator) Holds(e *Expr) bool {
	value, defined := v.Value(e)
	return defined && value != 0
}

// Fails reports whether a predicate is defined and false.
func (v *Evaluator) Fails(e *Expr) bool {
	value, defined := v.Value(e)
	return defined && value == 0
}

// All reports whether all the predicates hold.
func (v *Evaluator) All(predicates []*Expr) bool {
	for _, e := range predicates {
		if !v.Holds(e) {
			return false
		}
	}
	return true
}

// Together returns the conjunction of predicates that stand in no order: it is false if any
// is false, and otherwise undefined if any is undefined.
func (v *Evaluator) Together(predicates []*Expr) (holds, defined bool) {
	defined = true
	for _, e := range predicates {
		value, hasValue := v.Value(e)
		if hasValue && value == 0 {
			return false, true
		}
		defined = defined && hasValue
	}
	return defined, defined
}

// Value returns the value of an expression, if it has one. Truth values are 0 and 1.
func (v *Evaluator) Value(e *Expr) (value int32, defined bool) {
	switch e.Op {
	case Constant:
		return e.Value, true
	case Now:
		return v.Values[e.Index], true
	case Next:
		return v.Next[e.Index], true
	case In:
		return int32(truth(v.States[e.Index] == e.Value)), true
	case Named:
		return v.named(e)
	case And, Or:
		return v.connective(e)
	}
	first, defined := v.Value(e.Operands[0])
	switch {
	case !defined:
		return 0, false
	case e.Op == If:
		return v.Value(e.Operands[2-first])
	case len(e.Operands) == 1:
		return Compute(e.Op, first, 0)
	}
	second, defined := v.Value(e.Operands[1])
	if !defined {
		return 0, false
	}
	return Compute(e.Op, first, second)
}

func (v *Evaluator) named(e *Expr) (int32, bool) {
	r, done := v.known[e]
	if !done {
		r.value, r.defined = v.Value(e.Operands[0])
		if v.known == nil {
			v.known = map[*Expr]result{}
		}
		v.known[e] = r
	}
	return r.value, r.defined
}

func (v *Evaluator) connective(e *Expr) (int32, bool) {
	decisive := int32(truth(e.Op == Or))
	for _, operand := range e.Operands {
		value, defined := v.Value(operand)
		if !defined || value == decisive {
			return value, defined
		}
	}
	return 1 - decisive, true
}

// Compute applies an operator that needs all its operands. One with a single operand
// ignores the second. The result is undefined for a division by zero, and past 32 bits.
func Compute(op Op, first, second int32) (value int32, defined bool) {
	if second == 0 && (op == Div || op == Mod) {
		return 0, false
	}
	wide := compute(op, int64(first), int64(second))
	return int32(wide), int64(int32(wide)) == wide
}

func compute(op Op, a, b int64) int64 {
	switch op {
	case Not:
		return 1 - a
	case Equal:
		return truth(a == b)
	case NotEqual:
		return truth(a != b)
	case Less:
		return truth(a < b)
	case LessOrEqual:
		return truth(a <= b)
	case Greater:
		return truth(a > b)
	case GreaterOrEqual:
		return truth(a >= b)
	case Negate:
		return -a
	case Add:
		return a + b
	case Subtract:
		return a - b
	case Multiply:
		return a * b
	case Div:
		return a / b
	case Mod:
		return a % b
	case Min:
		return min(a, b)
	case Max:
		return max(a, b)
	}
	panic("logic: the operator does not compute on values")
}

func truth(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}
