package logic

import "slices"

// Substitution returns a function that replaces each part of an expression by its image, unless
// that is nil. An image must have the part's type. What does not change is shared.
func Substitution(image func(part *Expr) *Expr) func(*Expr) *Expr {
	named := map[*Expr]*Expr{}
	var substitute func(e *Expr) *Expr
	substitute = func(e *Expr) *Expr {
		replaced := image(e)
		switch {
		case replaced != nil:
			return replaced
		case len(e.Operands) == 0:
			return e
		case named[e] != nil:
			return named[e]
		}
		result := &Expr{Op: e.Op, Type: e.Type, Name: e.Name, depth: e.depth}
		for _, operand := range e.Operands {
			replaced = substitute(operand)
			result.Operands = append(result.Operands, replaced)
			result.readsNext = result.readsNext || replaced.readsNext
		}
		if slices.Equal(result.Operands, e.Operands) {
			result = e
		}
		if e.Op == Named {
			named[e] = result
		}
		return result
	}
	return substitute
}
