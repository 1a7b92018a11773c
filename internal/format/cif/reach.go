package cif

import (
	"fmt"

	"bfdverify/internal/format/guards"
	"bfdverify/internal/logic"
)

// A reach says when a part of an expression is evaluated. That decides what it means if
// the part is constant and has no value, as 6 div n has none in an instance with n = 0.
type reach uint8

// The reach of a part behind several conditions is the greatest of theirs.
const (
	always reach = iota
	sometimes
	never
)

// reachIf returns the reach of what is evaluated only if a predicate has a value.
func reachIf(e *logic.Expr, holds bool) reach {
	if e.Op == logic.Named {
		return reachIf(e.Operands[0], holds)
	}
	switch {
	case guards.Is(e, holds):
		return always
	case guards.Is(e, !holds):
		return never
	case e.Op == logic.And && holds || e.Op == logic.Or && !holds:
		// A constant that decides a connective is its last operand.
		return max(sometimes, reachIf(e.Operands[len(e.Operands)-1], holds))
	}
	return sometimes
}

// A noValue is the panic of a constant expression that is undefined.
type noValue struct {
	position
	reason string
}

func (p position) undefined(format string, args ...any) {
	panic(noValue{p, fmt.Sprintf(format, args...)})
}

// within evaluates a part that has a reach. One that is never reached is still checked
// for faults such as unknown names, but may be undefined, which cuts evaluate short.
func (b *builder) within(r reach, evaluate func()) {
	outer := b.conditional
	defer func() { b.conditional = outer }()
	b.conditional = r == sometimes || r == always && outer
	if r == never {
		defer func() {
			cause := recover()
			_, undefined := cause.(noValue)
			if cause != nil && !undefined {
				panic(cause)
			}
		}()
	}
	evaluate()
}

// undefinedOperation deals with an operator on integer constants that has no value. Behind
// a condition on the state, it stays in the model as a step that is undefined.
func (b *builder) undefinedOperation(at position, e *logic.Expr) {
	reason := "passes 32 bits"
	if e.Operands[len(e.Operands)-1].Value == 0 {
		reason = "divides by zero"
	}
	if !b.conditional {
		at.undefined("it %s", reason)
	}
	at.assume("a constant expression %s; it is taken to be undefined in the states that need its value", reason)
}
