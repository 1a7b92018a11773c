package cif

import (
	"math"
	"slices"

	"bfdverify/internal/logic"
)

// Bounds hold every value that an expression may have. They are at least as tight as the
// range that CIF's type rules give it.
type bounds struct {
	low, high int64
	// partial says that the expression may be undefined.
	partial bool
}

func (r bounds) has(n int64) bool { return r.low <= n && n <= r.high }

func (r bounds) within(t *dataType) bool { return r.low >= int64(t.min) && r.high <= int64(t.max) }

// An estimator finds bounds by interval arithmetic, from those of the variables.
type estimator struct {
	variable    func(index int32) (low, high int32)
	definitions map[*logic.Expr]bounds
}

func newEstimator(variable func(index int32) (low, high int32)) *estimator {
	return &estimator{variable, map[*logic.Expr]bounds{}}
}

func (t *estimator) boundsOf(e *logic.Expr) bounds {
	switch e.Op {
	case logic.Constant:
		return bounds{low: int64(e.Value), high: int64(e.Value)}
	case logic.Now:
		low, high := t.variable(e.Index)
		return spanning(int64(low), int64(high))
	case logic.Named:
		r, known := t.definitions[e]
		if !known {
			r = t.boundsOf(e.Operands[0])
			t.definitions[e] = r
		}
		return r
	}
	operands := make([]bounds, len(e.Operands))
	for i, operand := range e.Operands {
		operands[i] = t.boundsOf(operand)
	}
	r := boundsOfOperator(e, operands)
	overflows := r.low < math.MinInt32 || r.high > math.MaxInt32
	r.partial = r.partial || overflows || slices.ContainsFunc(operands, func(r bounds) bool { return r.partial })
	r.low, r.high = min(max(r.low, math.MinInt32), math.MaxInt32), max(min(r.high, math.MaxInt32), math.MinInt32)
	return r
}

func boundsOfOperator(e *logic.Expr, operands []bounds) bounds {
	if e.Op == logic.If {
		return spanning(operands[1].low, operands[1].high, operands[2].low, operands[2].high)
	}
	if e.Type.Kind == logic.Boolean {
		return spanning(0, 1)
	}
	x, y := operands[0], operands[len(operands)-1]
	switch e.Op {
	case logic.Negate:
		return spanning(-x.high, -x.low)
	case logic.Add:
		return spanning(x.low+y.low, x.high+y.high)
	case logic.Subtract:
		return spanning(x.low-y.high, x.high-y.low)
	case logic.Multiply:
		return spanning(x.low*y.low, x.low*y.high, x.high*y.low, x.high*y.high)
	case logic.Div:
		return boundsOfQuotient(x, y)
	case logic.Mod:
		// A remainder has the sign of x, and is nearer to 0 than y, and no further than x.
		most := max(-y.low, y.high, 1) - 1
		return bounds{min(0, max(x.low, -most)), max(0, min(x.high, most)), y.has(0)}
	case logic.Min:
		return spanning(min(x.low, y.low), min(x.high, y.high))
	}
	r := spanning(max(x.low, y.low), max(x.high, y.high))
	if isAbs(e) {
		r.low = max(r.low, 0)
	}
	return r
}

// boundsOfQuotient tries the ends of the negative divisors and of the positive ones.
// Within each, the quotient is monotone in both operands.
func boundsOfQuotient(x, y bounds) bounds {
	var quotients []int64
	for _, divisor := range []int64{y.low, -1, 1, y.high} {
		if divisor != 0 && y.has(divisor) {
			quotients = append(quotients, x.low/divisor, x.high/divisor)
		}
	}
	if quotients == nil {
		return bounds{partial: true}
	}
	return bounds{slices.Min(quotients), slices.Max(quotients), y.has(0)}
}

// isAbs recognises the maximum of a number and its negation.
func isAbs(e *logic.Expr) bool {
	return e.Operands[1].Op == logic.Negate && e.Operands[1].Operands[0] == e.Operands[0]
}

func spanning(values ...int64) bounds {
	return bounds{low: slices.Min(values), high: slices.Max(values)}
}
