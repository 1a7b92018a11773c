package replay

import (
	"fmt"
	"slices"

	"bfdverify/internal/modelop"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// Fault says what goes wrong with an event that has an undefined step in a tuple.
func Fault(m *model.Model, x model.Tuple, event int32) string {
	v := modelop.EvaluatorAt(m, x)
	v.Next = slices.Clone(v.Values)
	for i := range m.Automata {
		for _, e := range modelop.ExitsAt(m, x, i, event).Open {
			for _, u := range e.Action.Updates {
				variable := &m.Logic.Variables[u.Variable]
				value, defined := v.Value(u.Value)
				if defined && (value < variable.Min || value > variable.Max) {
					return fmt.Sprintf("would set %s to %d, outside its range of %d to %d", words.Quote(variable.Name), value, variable.Min, variable.Max)
				}
			}
		}
	}
	if undefinedByInvariants(m, x, event) {
		return "would lead to a state where an invariant divides by zero, or passes 32 bits"
	}
	return "has a guard or an update that divides by zero, or passes 32 bits"
}

func undefinedByInvariants(m *model.Model, x model.Tuple, event int32) bool {
	without := *m
	without.Logic = new(*m.Logic)
	without.Logic.Invariants = nil
	return len(m.Logic.Invariants) > 0 && modelop.OfferAt(&without, without.Tuples(), x, event).Undefined.IsZero()
}
