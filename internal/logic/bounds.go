package logic

import "math"

// A Bounder finds, by interval arithmetic, that expressions have a value in every tuple. It
// may miss that one has, and never claims it wrongly.
type Bounder struct {
	Variables []Variable
	named     map[*Expr]bounds
}

// The bounds of an expression hold all its values. They mean nothing unless it is total.
type bounds struct {
	lo, hi int64
	total  bool
}

// Total reports whether an expression, which may be nil, is certain to have a value.
func (b *Bounder) Total(e *Expr) bool { return e == nil || b.of(e).total }

// InRange reports whether an update is certain to give a value within its variable's range.
func (b *Bounder) InRange(u Update) bool {
	value := b.of(u.Value)
	variable := &b.Variables[u.Variable]
	return value.total && value.lo >= int64(variable.Min) && value.hi <= int64(variable.Max)
}

func (b *Bounder) of(e *Expr) bounds {
	switch e.Op {
	case Constant:
		return bounds{int64(e.Value), int64(e.Value), true}
	case Now, Next:
		return bounds{int64(b.Variables[e.Index].Min), int64(b.Variables[e.Index].Max), true}
	case Named:
		return b.ofNamed(e)
	}
	var room [3]bounds
	operands := room[:0]
	for _, operand := range e.Operands {
		own := b.of(operand)
		if !own.total {
			return bounds{}
		}
		operands = append(operands, own)
	}
	switch {
	case e.Op == If:
		return bounds{min(operands[1].lo, operands[2].lo), max(operands[1].hi, operands[2].hi), true}
	case e.Type.Kind == Boolean:
		return bounds{0, 1, true}
	}
	return arithmeticBounds(e.Op, operands[0], operands[len(operands)-1])
}

func (b *Bounder) ofNamed(e *Expr) bounds {
	known, found := b.named[e]
	if found {
		return known
	}
	if b.named == nil {
		b.named = map[*Expr]bounds{}
	}
	known = b.of(e.Operands[0])
	b.named[e] = known
	return known
}

// arithmeticBounds tries the corners, since each operator but Mod is monotone in either
// operand while the other is fixed and no divisor changes its sign.
func arithmeticBounds(op Op, a, b bounds) bounds {
	if (op == Div || op == Mod) && b.lo <= 0 && b.hi >= 0 {
		return bounds{}
	}
	if op == Mod { // the remainder has the sign of a, and is smaller than the divisor
		most := max(-b.lo, b.hi) - 1
		return bounds{max(min(a.lo, 0), -most), min(max(a.hi, 0), most), true}
	}
	corners := [4]int64{compute(op, a.lo, b.lo), compute(op, a.lo, b.hi), compute(op, a.hi, b.lo), compute(op, a.hi, b.hi)}
	lo := min(corners[0], corners[1], corners[2], corners[3])
	hi := max(corners[0], corners[1], corners[2], corners[3])
	return bounds{lo, hi, lo >= math.MinInt32 && hi <= math.MaxInt32}
}
