package notation

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"strings"

	"bfdverify/internal/logic"
	"bfdverify/internal/support/words"
)

// An operand is an expression as it was read. A name such as red may be a value of several
// enumerations, so its type can wait for the place in which it stands.
type operand struct {
	expr    *logic.Expr // what it means by itself, or nil
	isName  bool
	name    string
	choice  *[3]operand // if both branches of an `if` wait for a type
	at, end int
}

// operand returns an expression that ends at the last token.
func (p *parser) operand(at int, e *logic.Expr) operand {
	return operand{expr: e, at: at, end: p.previous}
}

func (p *parser) lookUp(name token) operand {
	o := p.operand(name.at, cmp.Or(p.named[name.text], p.values[name.text]))
	o.isName, o.name = true, name.text
	return o
}

// waits reports whether an operand is made of enumeration values alone.
func (o operand) waits() bool { return o.expr == nil || o.isName && o.expr.Op == logic.Constant }

// typed returns what an operand means by itself.
func (p *parser) typed(o operand) (*logic.Expr, *Error) {
	switch {
	case o.expr != nil:
		return o.expr, nil
	case o.choice == nil:
		return nil, p.unknown(o)
	}
	t, err := p.commonType(o.choice[1], o.choice[2])
	if err != nil {
		return nil, err
	}
	return p.as(o, t)
}

// commonType returns the type in which two operands are compared.
func (p *parser) commonType(a, b operand) (logic.Type, *Error) {
	_, isValue := p.values[a.name]
	mayBeValue := a.choice != nil || isValue || b.expr != nil && slices.Contains(b.expr.Type.Names, a.name)
	if a.waits() && mayBeValue && b.expr != nil && (a.expr == nil || !b.waits()) {
		a = b
	}
	e, err := p.typed(a)
	if err != nil {
		return logic.Type{}, err
	}
	return e.Type, nil
}

// as returns what an operand means where a type is needed.
func (p *parser) as(o operand, t logic.Type) (*logic.Expr, *Error) {
	if o.choice != nil {
		chosen, err := p.build(logic.If, o.at, []logic.Type{{}, t, t}, o.choice[:])
		return chosen.expr, err
	}
	fits := o.expr != nil && o.expr.Type.Equal(t)
	value := -1
	if o.isName {
		value = slices.Index(t.Names, o.name)
	}
	switch {
	case value >= 0 && fits && !o.waits():
		return nil, errorf(o.at, "%s is a value and also a variable or definition: write `current %[2]s` for that, or `%[2]s of VARIABLE` for the value", words.Quote(o.name), Name(o.name))
	case value >= 0:
		return logic.Literal(t, int32(value)), nil
	case fits:
		return o.expr, nil
	case o.waits() && t.Kind == logic.Enumeration:
		return nil, errorf(o.at, "%s is not %s%s", words.Quote(o.name), describe(t), words.Suggest(o.name, t.Names))
	case o.expr == nil:
		return nil, p.unknown(o)
	}
	return nil, errorf(o.at, "%s is %s, but %s is needed here%s", words.Quote(p.src[o.at:o.end]), describe(o.expr.Type), describe(t), conversion(o.expr.Type, t))
}

// conversion says how to get from one type to another.
func conversion(have, want logic.Type) string {
	switch {
	case want.Kind == logic.Enumeration:
		return ": write one of those"
	case have.Kind == logic.Boolean:
		return ": write `(if ... then 1 else 0)`"
	case want.Kind == logic.Integer:
		return ": named values have no order and no arithmetic, so compare them with = or !="
	case have.Kind == logic.Integer:
		return ": compare it, as in `n > 0`, or write true or false"
	}
	return ": compare it, as in `colour = red`"
}

func describe(t logic.Type) string {
	if t.Kind == logic.Enumeration {
		return "one of " + words.List(t.Names)
	}
	return t.String()
}

// unknown explains a name that has no meaning by itself.
func (p *parser) unknown(o operand) *Error {
	shown := words.Quote(o.name)
	if _, isValue := p.values[o.name]; isValue {
		return errorf(o.at, "nothing here tells which enumeration %s belongs to: compare it with a variable, or write `%s of VARIABLE`", shown, Name(o.name))
	}
	if p.automata[o.name] != nil {
		return errorf(o.at, "%s is an automaton: write `%s is STATE`", shown, Name(o.name))
	}
	if dot := strings.LastIndexByte(o.name, '.'); dot > 0 && p.automata[o.name[:dot]] != nil {
		return errorf(o.at, "unknown name %s: for a state, write `%s is %s`", shown, Name(o.name[:dot]), Name(o.name[dot+1:]))
	}
	advice := ": declare it with `variable` or `define`, or write `AUTOMATON is STATE`"
	if p.inDefinition {
		advice += "; a definition can use only the definitions above it"
	}
	return errorf(o.at, "unknown name %s%s", shown, suggest(o.name, maps.Keys(p.named), advice))
}

// suggest returns the nearest of some names, or else the advice.
func suggest(name string, names iter.Seq[string], advice string) string {
	return cmp.Or(words.Suggest(name, slices.Sorted(names)), advice)
}

// choice returns `if condition then yes else no`.
func (p *parser) choice(at int, condition, yes, no operand) (operand, *Error) {
	o := p.operand(at, nil)
	o.choice = &[3]operand{condition, yes, no}
	if yes.waits() && no.waits() {
		return o, nil
	}
	e, err := p.typed(o)
	return p.operand(at, e), err
}

// apply returns an operator other than `if` on its operands.
func (p *parser) apply(op logic.Op, at int, operands ...operand) (operand, *Error) {
	t := logic.Type{Kind: logic.Integer}
	switch op {
	case logic.Not, logic.And, logic.Or:
		t = logic.Type{}
	case logic.Equal, logic.NotEqual:
		var err *Error
		t, err = p.commonType(operands[0], operands[1])
		if err != nil {
			return operand{}, err
		}
	}
	return p.build(op, at, slices.Repeat([]logic.Type{t}, len(operands)), operands)
}

func (p *parser) build(op logic.Op, at int, types []logic.Type, operands []operand) (operand, *Error) {
	var typed []*logic.Expr
	for i, o := range operands {
		e, err := p.as(o, types[i])
		if err != nil {
			return operand{}, err
		}
		typed = append(typed, e)
	}
	e, err := logic.Apply(op, typed...)
	return p.operand(at, e), placed(at, err)
}
