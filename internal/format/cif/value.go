package cif

import (
	"bfdverify/internal/logic"
	"bfdverify/internal/support/words"
)

// A form is the keyword of a type that is no [logic.Type].
type form string

const (
	scalarForm form = ""
	realForm   form = "real"
	stringForm form = "string"
	listForm   form = "list"
	setForm    form = "set"
	tupleForm  form = "tuple"
	dictForm   form = "dict"
)

func (f form) String() string {
	switch f {
	case realForm:
		return "a real number"
	case dictForm:
		return "a dictionary"
	}
	return "a " + string(f)
}

// A value is what a name or an expression stands for. Either it has a form, or one of the
// first four fields is set. Only scalars reach the model; the rest is worked out here.
type value struct {
	scalar    *logic.Expr
	component *scope
	event     *symbol
	dataType  *dataType

	form form
	text string
	real float64
	// approximate says that ESCET's real may differ in the last digits.
	approximate bool

	// The items of a collection are fixed in number, but may depend on the state.
	items []*value
	// varies says that some item does, and partial that some item may be undefined.
	varies, partial bool
	keys            []*value       // of a dictionary's items; they are constant
	fields          []string       // of a tuple whose type is declared
	index           map[string]int // by [builder.key], for a dictionary or a set of constants
}

func scalar(e *logic.Expr) *value { return &value{scalar: e} }

// String describes data for a message.
func (v *value) String() string {
	if v.scalar != nil {
		return v.scalar.Type.String()
	}
	return v.form.String()
}

func (v *value) isConstant() bool {
	return !v.varies && (v.scalar == nil || v.scalar.Op == logic.Constant)
}

func (v *value) isNumber() bool {
	return v.form == realForm || v.scalar != nil && v.scalar.Type.Kind == logic.Integer
}

// isDictionary is also true of the empty set, since {} stands for both.
func (v *value) isDictionary() bool {
	return v.form == dictForm || v.form == setForm && len(v.items) == 0
}

// shared prepares a value that will stand in several places. Items are prepared already.
func (v *value) shared(s *scope) *value {
	if v.scalar == nil || v.isConstant() {
		return v
	}
	return scalar(share(s, v.scalar))
}

// data returns the value, unless it is a component, an event or a type.
func (v *value) data(at position) *value {
	switch {
	case v.component != nil:
		at.fail("the component %s has no value: name one of its locations or variables", words.Quote(v.component.path))
	case v.event != nil:
		at.fail("%v has no value", v.event)
	case v.dataType != nil:
		at.fail("a type has no value")
	}
	return v
}

// expression returns the value if it is a truth value, an integer or one of an enumeration.
func (v *value) expression(at position) *logic.Expr {
	if v.data(at).scalar == nil {
		at.refuse("this use of %v", v)
	}
	return v.scalar
}

// integer returns the value if it is a constant integer.
func (v *value) integer(at position) int32 {
	if v.data(at).form == realForm {
		at.fail("a real number stands where an integer is needed: use floor, ceil or round")
	}
	if !v.isNumber() || !v.isConstant() {
		at.fail("a constant number is needed here")
	}
	return v.scalar.Value
}
