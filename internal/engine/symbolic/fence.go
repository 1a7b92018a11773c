package symbolic

// A guard is simplified against the tuples that are reached, and no forbidden one is. But a real
// plant may get to one all the same, and must not be told to go on. So a guard that could hold in
// a forbidden tuple gets one more condition, which is true wherever the guard counts in the model.

import (
	"slices"

	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/logic"
)

// A fence keeps guards out of the tuples that are forbidden to every degree.
type fence struct {
	*writer
	forbidden []mdd.Node
	shared    *logic.Expr // nil until a guard needs it
}

func (w *writer) newFence() *fence {
	sets := forbidden(cutSystem{w.space, cuts.Widest(w.model.Table)})
	return &fence{writer: w, forbidden: slices.DeleteFunc(sets, func(set mdd.Node) bool { return set == mdd.False })}
}

// guard is [writer.guard], but false in every forbidden tuple.
func (f *fence) guard(n mdd.Node) *logic.Expr {
	met := slices.DeleteFunc(slices.Clone(f.forbidden), func(set mdd.Node) bool { return !f.Meets(n, set) })
	if len(met) == 0 {
		return f.writer.guard(n)
	}
	condition := f.outside(met)
	if condition.leaves > 2 {
		condition = f.permitted()
	}
	if n == mdd.True {
		return condition.Expr
	}
	return f.join(logic.And, f.phrase(n), condition).Expr
}

// outside returns the test that a tuple is in none of some sets.
func (f *fence) outside(sets []mdd.Node) phrase {
	var terms []phrase
	for _, set := range sets {
		rest := f.Minus(mdd.True, set)
		f.count(rest)
		terms = append(terms, f.phrase(rest))
	}
	return f.join(logic.And, terms...)
}

// permitted returns a name for the test that a tuple is not forbidden, which the guards share.
func (f *fence) permitted() phrase {
	if f.shared == nil {
		name := "permitted"
		for f.names[name] {
			name += "_"
		}
		f.names[name] = true
		f.shared = logic.Define(name, f.outside(f.forbidden).Expr)
		f.definitions = append(f.definitions, f.shared)
	}
	return phrase{f.shared, 1, 0}
}

// isInteger reports whether a variable of the diagrams is one of the model's numbers.
func (s *space) isInteger(variable int) bool {
	index := s.order[variable] - len(s.parts)
	return index >= 0 && s.logic.Variables[index].Type.Kind == logic.Integer
}
