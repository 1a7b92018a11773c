package lang

// An inclusion of languages is the property marked-contained of a model that has
// the larger side as its plant and the smaller as its spec, so package check decides
// it and confirms the witness. A generated language is the marked one with every
// state marked. The empty string is compared apart, since the two models may differ
// in their epsilon modes.

import (
	"cmp"
	"context"

	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/analysis/decide"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// A Language is one of the two languages of a model.
type Language string

// The languages.
const (
	Generated Language = "generated"
	Marked    Language = "marked"
)

// A Difference is a string, by the names of its events, with its degrees in two
// models.
type Difference struct {
	String      []string
	Left, Right fd.Degree
	// Shortest is true if no shorter string shows the same.
	Shortest bool
}

// Included returns a string whose degree in a is not ⊑ its degree in b, or nil
// if the language of a is a sublanguage of that of b.
func Included(ctx context.Context, limits explore.Limits, l Language, a, b *model.Model) (*Difference, error) {
	ctx, _ = budget.Share(ctx, limits)
	o, err := newOperation(ctx, limits, true, a, b)
	if err != nil {
		return nil, err
	}
	left, right := o.operands[0], o.operands[1]
	if l == Generated {
		left.Automata = modelop.Generated(left.Automata...)
		right.Automata = modelop.Generated(right.Automata...)
	}
	x, y := left.Start().Languages().SpecMarked, right.Start().Languages().SpecMarked
	if !x.Leq(y) {
		return &Difference{[]string{}, x, y, true}, nil
	}
	m := modelop.With(o.frame, right.Automata, modelop.As(model.Spec, left.Automata...))
	m.Epsilon = model.EpsilonOne
	w, err := decide.Witness(ctx, m, limits, model.MarkedContained)
	if w == nil {
		return nil, err
	}
	return &Difference{m.EventNames(w.String), w.Left, w.Right, w.Shortest}, nil
}

// Equal returns a string whose degrees in a and b differ, or nil.
func Equal(ctx context.Context, limits explore.Limits, l Language, a, b *model.Model) (*Difference, error) {
	ctx, _ = budget.Share(ctx, limits)
	more, moreErr := Included(ctx, limits, l, a, b)
	less, lessErr := Included(ctx, limits, l, b, a)
	if more == nil && less == nil {
		return nil, cmp.Or(moreErr, lessErr)
	}
	shortest := moreErr == nil && lessErr == nil && (more == nil || more.Shortest) && (less == nil || less.Shortest)
	if more == nil || less != nil && len(less.String) < len(more.String) {
		more = &Difference{String: less.String, Left: less.Right, Right: less.Left}
	}
	more.Shortest = shortest
	return more, nil
}
