package cif

import (
	"slices"

	"bfdverify/internal/logic"
	"bfdverify/model"
)

// addVariables gives the model its variables and their initial values.
func (b *builder) addVariables() {
	initial := make([][]*logic.Expr, len(b.variables))
	for i, s := range b.variables {
		initial[i] = b.initialValues(s)
		b.logic.Variables = append(b.logic.Variables, b.variable(s, initial[i]))
	}
	atStart := newEstimator(b.initialRangeOf)
	for i, s := range b.variables {
		if slices.ContainsFunc(initial[i], func(e *logic.Expr) bool { return !atStart.boundsOf(e).within(s.dataType) }) {
			s.assume("an initial value may be outside its variable's range, which ESCET refuses; the model is taken not to start with such a value")
		}
	}
}

func (b *builder) rangeOf(variable int32) (low, high int32) {
	t := b.typeOfVariable(b.variables[variable])
	return t.min, t.max
}

func (b *builder) initialRangeOf(variable int32) (low, high int32) {
	v := b.logic.Variables[variable]
	if v.Initial == nil {
		return v.Min, v.Max
	}
	return slices.Min(v.Initial), slices.Max(v.Initial)
}

func (b *builder) initialValues(s *symbol) (values []*logic.Expr) {
	for _, n := range s.values {
		t, v := *b.typeOfVariable(s), b.evaluate(s.home, n)
		t.finite = v.isConstant() // any other has to fit only at the start
		values = append(values, b.conform(n.position, s.String(), &t, v).scalar)
	}
	return values
}

func (b *builder) variable(s *symbol, initial []*logic.Expr) logic.Variable {
	t := b.typeOfVariable(s)
	v := logic.Variable{Name: s.path(), Type: t.Type, Min: t.min, Max: t.max}
	switch {
	case s.word == "any":
	case initial == nil:
		v.Initial = []int32{min(max(0, t.min), t.max)}
	case slices.ContainsFunc(initial, func(e *logic.Expr) bool { return e.Op != logic.Constant }):
		var options []*logic.Expr
		for _, e := range initial {
			options = append(options, b.apply(s.position, logic.Equal, logic.ValueOf(s.number, t.Type), e))
		}
		require(&b.logic.Initial, b.apply(s.position, logic.Or, options...))
	default:
		for _, e := range initial {
			v.Initial = append(v.Initial, e.Value)
		}
		slices.Sort(v.Initial)
		v.Initial = slices.Compact(v.Initial)
	}
	return v
}

// letChange lets an input variable take any other value, by an event of its own name.
func (b *builder) letChange(input *symbol) {
	t := b.logic.Variables[input.number].Type
	changes := b.apply(input.position, logic.NotEqual, logic.NextOf(input.number, t), logic.ValueOf(input.number, t))
	event := b.addEvent(input.path(), true)
	b.addCondition(input.path()+"_changes", model.Plant, []int32{event}, func(int32) *logic.Expr { return changes })
}
