package symbolic

import (
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/explicit"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/logic"
	"bfdverify/model"
)

// A sum of two variables costs a diagram for each pair of their values, though the model may
// reach only a handful. So where a range is wide, a short plain search goes first. If it lists
// every reachable tuple, expressions are translated for the values that it has met, and no
// others. They are then still right in each reachable tuple, and no answer depends on any
// other tuple, except through the predicates that admit a start or the target of a step. The
// variables that those read keep their whole ranges.

// reachedValues returns the ascending values of the wide variables, or nil if it finds none.
func reachedValues(m *model.Model, meter *budget.Meter) map[int32][]int32 {
	values := map[int32][]int32{}
	for i := range m.Logic.Variables {
		if int(m.Logic.Variables[i].Values()) > engine.Tuning.WideRange {
			values[int32(i)] = nil
		}
	}
	logic.Leaves(func(leaf *logic.Expr) {
		if leaf.Op == logic.Now {
			delete(values, leaf.Index)
		}
	}, slices.Concat(m.Logic.Initial, m.Logic.Invariants)...)
	if len(values) == 0 {
		return nil
	}
	const effort = 1 << 13
	g, err := explicit.ExploreWithin(m, meter, effort)
	if err != nil { // the diagrams will meet any limit themselves
		return nil
	}
	defer g.Close()
	for variable, own := range values {
		for x := range int32(g.Len()) {
			own = append(own, g.Tuple(x)[len(m.Automata)+int(variable)])
		}
		values[variable] = union(own, nil)
	}
	return values
}
