package blocking

import (
	"slices"

	"bfdverify/check"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/replay"
	"bfdverify/model"
)

// Conflicting takes a witness against nonblocking, in a model of plants without guards. It returns the positions
// of some that cannot finish it together, whatever the others do. None of them can be left out, and the largest
// have been tried first. An error is a limit.
func Conflicting(meter *budget.Meter, m *model.Model, w *check.Witness) ([]int, error) {
	var blocked *model.Model
	if w.Run != nil {
		blocked = modelop.StartingIn(m, w.Run[len(w.String)])
	} else {
		blocked = modelop.StartingAt(m, replay.Start(m).Step(w.String...).Vector)
	}
	blocked = modelop.Cut(blocked, widestBlockingCut(w.Left, w.Right))
	suspects := make([]int, len(m.Automata))
	for i := range suspects {
		suspects[i] = i
	}
	largestFirst := func(i, j int) int { return len(m.Automata[j].States) - len(m.Automata[i].States) }
	for _, tried := range slices.SortedStableFunc(slices.Values(suspects), largestFirst) {
		rest := slices.DeleteFunc(slices.Clone(suspects), func(i int) bool { return i == tried })
		finishes, err := finish(meter, blocked, rest)
		if err != nil {
			return nil, err
		}
		if !finishes {
			suspects = rest
		}
	}
	return suspects, nil
}

// finish reports whether some automata of a crisp model reach a marked tuple by themselves.
func finish(meter *budget.Meter, m *model.Model, automata []int) (bool, error) {
	some := &model.Model{Events: m.Events, ByStates: true}
	for _, i := range automata {
		some.Automata = append(some.Automata, m.Automata[i])
	}
	if some.Automata == nil {
		return true, nil
	}
	return ReachesMark(meter, some)
}
