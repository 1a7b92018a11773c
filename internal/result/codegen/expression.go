package codegen

import (
	"fmt"
	"strconv"
	"strings"

	"bfdverify/internal/logic"
)

// Expr returns an expression.
func (p *program) Expr(e *logic.Expr) string { return p.expression(e, nil) }

// Value returns the value that an update gives.
func (p *program) Value(u logic.Update) string { return p.expression(u.Value, &p.Fields[u.Variable]) }

// Initial returns the value that a field starts with.
func (p *program) Initial(f field) string { return p.constant(logic.Literal(f.Type, f.Start), &f) }

// Always reports whether a condition is the constant true.
func (p *program) Always(e *logic.Expr) bool { return e.Op == logic.Constant && e.Value != 0 }

// expression writes a named value as a constant of the field that it is compared with or given to.
func (p *program) expression(e *logic.Expr, of *field) string {
	switch e.Op {
	case logic.Constant:
		return p.constant(e, of)
	case logic.Named:
		return p.locals[e]
	case logic.Next:
		return p.chosen(&p.Fields[e.Index])
	case logic.Now:
		f := &p.Fields[e.Index]
		if f.Input {
			return fmt.Sprintf(p.language.input, f.ID)
		}
		return fmt.Sprintf(p.language.member, f.ID)
	}
	for _, operand := range e.Operands {
		if operand.Op == logic.Now && operand.Type.Kind == logic.Enumeration {
			of = &p.Fields[operand.Index]
		}
	}
	operands := make([]string, len(e.Operands))
	for i, operand := range e.Operands {
		operands[i] = p.expression(operand, of)
		switch {
		case i == 0 && p.Wide && p.language.widen != "" && e.Op >= logic.Negate && e.Op <= logic.Mod:
			operands[i] = fmt.Sprintf(p.language.widen, operands[i])
		case p.needsBrackets(e, operand):
			operands[i] = "(" + operands[i] + ")"
		}
	}
	return p.apply(e.Op, operands)
}

func (p *program) apply(op logic.Op, operands []string) string {
	format := strings.ReplaceAll(p.language.operators[op], "$", p.Prefix)
	switch {
	case op == logic.And || op == logic.Or:
		return strings.Join(operands, format)
	case len(operands) == 1:
		return fmt.Sprintf(format, operands[0])
	case len(operands) == 2:
		return fmt.Sprintf(format, operands[0], operands[1])
	}
	return fmt.Sprintf(format, operands[0], operands[1], operands[2])
}

// needsBrackets relies only on the precedence that all three languages share, and that no
// compiler warns of.
func (p *program) needsBrackets(e, operand *logic.Expr) bool {
	isCall := func(op logic.Op) bool { return strings.HasSuffix(p.language.operators[op], ")") }
	compares := func(op logic.Op) bool { return op >= logic.Equal && op <= logic.GreaterOrEqual }
	switch {
	case isCall(e.Op) || isCall(operand.Op):
		return false
	case operand.Op <= logic.Named:
		return operand.Op == logic.Constant && operand.Value < 0 && !compares(e.Op)
	case e.Op == logic.And || e.Op == logic.Or:
		return operand.Op != logic.Not && !compares(operand.Op)
	}
	return !compares(e.Op) || operand.Op < logic.Negate || operand.Op == logic.If
}

func (p *program) constant(e *logic.Expr, of *field) string {
	switch {
	case e.Type.Kind == logic.Boolean:
		return p.language.truths[e.Value]
	case of != nil && len(of.Constants) > 0 && of.Type.Equal(e.Type):
		return of.Constants[e.Value].ID
	}
	return strconv.Itoa(int(e.Value))
}

// chosen returns the value of a choice, which a loop counts through as a number.
func (p *program) chosen(f *field) string {
	if f.Boolean {
		return "(" + p.apply(logic.NotEqual, []string{f.Choice, "0"}) + ")"
	}
	return f.Choice
}

// Uses reports whether some event calls a helper, since compilers warn of those that none does.
func (p *program) Uses(helper string) bool {
	if p.calls == nil {
		p.calls = p.findCalls()
	}
	return p.calls[helper]
}

func (p *program) findCalls() map[string]bool {
	calls := map[string]bool{"meet": p.Vectors != nil}
	var visit func(e *logic.Expr)
	visit = func(e *logic.Expr) {
		helper := map[logic.Op]string{logic.Min: "least", logic.Max: "greatest", logic.Div: "div", logic.Mod: "mod"}[e.Op]
		calls[helper] = true
		calls["wide"] = calls["wide"] || p.Wide && e.Op >= logic.Negate && e.Op <= logic.Mod
		for i := 0; e.Op != logic.Named && i < len(e.Operands); i++ {
			visit(e.Operands[i])
		}
	}
	for d := range p.locals {
		visit(d.Operands[0])
	}
	for _, e := range p.Events {
		for _, f := range e.Factors {
			calls["meet"] = true
			for _, used := range f.Expressions() {
				visit(used)
			}
		}
	}
	return calls
}
