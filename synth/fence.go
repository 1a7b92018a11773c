package synth

import (
	"slices"

	"bfdverify/internal/logic"
)

// unfenced returns a result in a form that is quicker to verify. The fence reads every forbidden
// condition, so each event whose guard ends in it would touch most of the model. It is dropped from
// the guards, and its opposite is forbidden. If that model is safe, the fence holds in every tuple
// that is reached, and the two models take the same steps.
func unfenced(r *Result, fence *logic.Expr) *Result {
	if fence == nil {
		return r
	}
	m := new(*r.Model)
	m.Logic = new(*m.Logic)
	outside, _ := logic.Apply(logic.Not, fence) // a definition of a truth value
	m.Logic.Forbidden = append(slices.Clip(m.Logic.Forbidden), outside)
	without := logic.Substitution(func(e *logic.Expr) *logic.Expr {
		if e == fence {
			return logic.Truth(true)
		}
		return nil
	})
	m.Automata = slices.Clone(m.Automata)
	added := new(*m.Automata[len(m.Automata)-1])
	m.Automata[len(m.Automata)-1] = added
	added.Guarded = slices.Clone(added.Guarded)
	for i := range added.Guarded {
		action := &added.Guarded[i].Action
		if action.Guard != nil {
			action.Guard = without(action.Guard)
		}
	}
	return &Result{Model: m}
}
