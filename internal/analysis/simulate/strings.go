package simulate

import (
	"iter"

	"bfdverify/internal/engine/flatten/fit"
	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// Start returns the state at the empty string. It fails at once if the initial tuples are certain
// to be too many.
func Start(m *model.Model, meter *budget.Meter) (model.State, error) {
	err := fit.Initial(m, meter)
	if err != nil {
		return model.State{}, err
	}
	return fit.State(m, meter), nil
}

// Successors returns the languages after each event.
func Successors(m *model.Model, at model.State) []model.Languages {
	successors := make([]model.Languages, len(m.Events))
	for e := range successors {
		successors[e] = at.Step(int32(e)).Languages()
	}
	return successors
}

// Continuations yields every string of at most so many events with the state
// that it leads to from start, by length and then by the order of the events.
// It holds one string at a time, and reuses the slice.
func Continuations(start model.State, events int, most int64) iter.Seq2[[]int32, model.State] {
	return func(yield func([]int32, model.State) bool) {
		var extend func(prefix []int32, state model.State) bool
		extend = func(prefix []int32, state model.State) bool {
			if len(prefix) == cap(prefix) {
				return yield(prefix, state)
			}
			for e := range int32(events) {
				if !extend(append(prefix, e), state.Step(e)) {
					return false
				}
			}
			return true
		}
		for length := int64(0); length <= most; length++ {
			if !extend(make([]int32, 0, length), start) || events == 0 {
				return
			}
		}
	}
}
