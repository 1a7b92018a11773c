package cif

import (
	"math"
	"strings"

	"bfdverify/internal/logic"
)

// A dataType is a type of CIF. Only a scalar one is a [logic.Type], and only a finite one has a range.
type dataType struct {
	form form
	logic.Type
	finite   bool
	min, max int32
	// parts are the types of the items, of the keys and the values, or of the fields.
	parts  []*dataType
	fields []string
}

// String describes a value of the type, for messages.
func (t *dataType) String() string {
	if t.form == scalarForm {
		return t.Type.String()
	}
	return t.form.String()
}

func enumeration(d *declaration) *dataType {
	t := &dataType{Type: logic.Type{Kind: logic.Enumeration}, finite: true, max: int32(len(d.members) - 1)}
	for _, literal := range d.members {
		t.Names = append(t.Names, strings.Clone(literal.name))
	}
	return t
}

func (b *builder) dataType(s *scope, n *node) *dataType {
	b.descend(n.position)
	defer b.ascend()
	switch n.op {
	case opName:
		found := b.resolve(s, n)
		if found.kind != typeKind && found.kind != enumKind {
			n.fail("%v stands where a type belongs", found)
		}
		return b.valueOf(found, n.position).dataType
	case "bool":
		return &dataType{finite: true, max: 1}
	case "int":
		t := &dataType{Type: logic.Type{Kind: logic.Integer}, min: math.MinInt32, max: math.MaxInt32}
		if n.operands != nil {
			t.finite, t.min, t.max = true, b.constant(s, n.operands[0]), b.constant(s, n.operands[1])
		}
		if t.min > t.max {
			n.fail("the range %d..%d is empty", t.min, t.max)
		}
		return t
	}
	t := &dataType{form: form(n.op)}
	for _, part := range n.operands {
		if part.op == opField {
			t.fields = append(t.fields, part.text)
			part = part.operands[0]
		}
		t.parts = append(t.parts, b.dataType(s, part))
	}
	return t
}

func (b *builder) typeOfVariable(s *symbol) *dataType {
	if s.dataType != nil {
		return s.dataType
	}
	t := b.dataType(s.home, s.of)
	switch {
	case t.form != scalarForm:
		s.refuse("%v, of type %s,", s, string(t.form))
	case !t.finite:
		s.fail("%v has no range: give it one, such as int[0..9]", s)
	case int64(t.max)-int64(t.min) >= logic.MaxValues:
		s.fail("%v has too many values: the limit is %d", s, logic.MaxValues)
	}
	s.dataType = t
	return t
}

// conform returns a value as one of a type, which names the fields of its tuples and makes
// reals of its integers. The subject is what has that type, for messages.
func (b *builder) conform(at position, subject string, t *dataType, v *value) *value {
	b.descend(at)
	defer b.ascend()
	v = v.data(at)
	switch {
	case t.form == realForm && v.isNumber():
		return v.asReal(at)
	case t.form == dictForm && v.isDictionary():
		return b.dictionary(at, b.conformAll(at, subject, t.parts[0], v.keys), b.conformAll(at, subject, t.parts[1], v.items))
	case t.form != v.form || v.scalar != nil && !v.scalar.Type.Equal(t.Type):
		at.fail("%s is %v, and is given %v", subject, t, v)
	case t.form == scalarForm:
		b.checkRange(at, subject, t, v.scalar)
	case t.form == listForm || t.form == setForm:
		return b.collect(at, t.form, b.conformAll(at, subject, t.parts[0], v.items))
	case t.form == tupleForm:
		return b.conformTuple(at, subject, t, v)
	}
	return v
}

func (b *builder) conformAll(at position, subject string, t *dataType, items []*value) (all []*value) {
	for _, item := range items {
		all = append(all, b.conform(at, partOf(subject), t, item))
	}
	return all
}

func (b *builder) conformTuple(at position, subject string, t *dataType, v *value) *value {
	if len(v.items) != len(t.parts) {
		at.fail("%s has %d fields, and is given %d values", subject, len(t.parts), len(v.items))
	}
	items := make([]*value, len(v.items))
	for i, item := range v.items {
		items[i] = b.conform(at, partOf(subject), t.parts[i], item)
	}
	tuple := b.collect(at, tupleForm, items)
	tuple.fields = t.fields
	return tuple
}

func partOf(subject string) string { return "a part of " + strings.TrimPrefix(subject, "a part of ") }

// checkRange refuses a constant outside a range. ESCET refuses any value that may be
// outside, but bounds can be too wide, so that gets only a caveat.
func (b *builder) checkRange(at position, subject string, t *dataType, e *logic.Expr) {
	switch {
	case !t.finite || b.inAnyState.boundsOf(e).within(t):
	case e.Op == logic.Constant:
		at.fail("%s has the range %d..%d, and is given %d", subject, t.min, t.max, e.Value)
	default:
		at.assume("a value may be outside the range of its type, which ESCET refuses; the range is taken not to bind it")
	}
}
