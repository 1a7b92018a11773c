package blocking

import (
	"context"
	"slices"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/replay"
	"bfdverify/internal/result/record"
	"bfdverify/model"
)

// The states that the search for a deadlock may have in its first and its last
// round. It has a bound of its own, since the verdict is known without it.
const (
	firstRound = 1 << 6
	lastRound  = 1 << 18
	growth     = 16
)

// Classify tells how R blocks at a witness against nonblocking. For a deadlock it
// also returns a continuation of the witness that ends in one. An error
// is a limit, and comes with [record.Unclassified]. The states are those of the check, [check.Result.States].
//
// It looks at the widest cut in which the witness blocks. Where no continuation
// is marked at all, that is everything of a degree above 0.
func Classify(ctx context.Context, limits budget.Limits, m *model.Model, w *check.Witness, states int) (record.BlockingKind, []int32, error) {
	keeps := widestBlockingCut(w.Left, w.Right)
	if w.Run != nil {
		return classifyOnDiagrams(budget.NewMeter(ctx, limits), modelop.StartingIn(m, w.Run[len(w.String)]), keeps, states)
	}
	reached := replay.Start(m).Step(w.String...)
	if err := reached.Err(); err != nil {
		return record.Unclassified, nil, err
	}
	composed := m.Composed()
	var factors []*automaton.Automaton
	for i, a := range m.Automata {
		if composed || a.Role != model.Plant {
			factors = append(factors, keeps.of(a, reached.Vector(i)))
		}
	}
	if len(factors) < engine.Tuning.ManyAutomata {
		return classifyOnProduct(ctx, limits, factors, lastRound)
	}
	kind, events, _ := classifyOnProduct(ctx, limits, factors, firstRound)
	if kind != record.Unclassified {
		return kind, events, nil
	}
	return classifyOnDiagrams(budget.NewMeter(ctx, limits), modelop.StartingAt(m, reached.Vector), keeps, states)
}

// classifyOnProduct writes out up to about so many states of the product.
func classifyOnProduct(ctx context.Context, limits budget.Limits, factors []*automaton.Automaton, maxStates int) (record.BlockingKind, []int32, error) {
	// A round does not bound the tuples that it starts from, so the meter must.
	if limits.MaxStates == 0 || limits.MaxStates > 2*int64(maxStates) {
		limits.MaxStates = 2 * int64(maxStates)
	}
	account := budget.NewMeter(ctx, limits).Open()
	defer account.Close()
	for states := firstRound; states <= maxStates; states *= growth {
		product, err := compose(&account, factors, states)
		if err != nil {
			return record.Unclassified, nil, err
		}
		whole := product.Depth == automaton.Whole
		stuck := func(q int32) bool { return len(product.From(q)) == 0 && (whole || int(q) < product.Expanded) }
		state, events := nearest(product.Automaton, stuck)
		if state >= 0 {
			return record.Deadlock, events, nil
		}
		if whole {
			return record.Livelock, nil, nil
		}
	}
	return record.Unclassified, nil, nil
}

// widestBlockingCut returns a cut that keeps generated, the degree of a string,
// but not completed, the degree to which it can be continued to a marked one.
func widestBlockingCut(generated, completed fd.Degree) cut {
	if completed.IsZero() {
		return support
	}
	levels := slices.Concat(generated.Cuts(), completed.Cuts())
	slices.SortFunc(levels, func(a, b fd.Cut) int { return a.Level.Compare(b.Level) })
	var lanes []lane // from the one with the highest values down
	for _, c := range levels {
		lanes = append(lanes, lane{c.Level, true})
	}
	for _, c := range slices.Backward(levels) {
		lanes = append(lanes, lane{c.Level, false})
	}
	for _, l := range lanes {
		bound := l.of(completed)
		if l.of(generated).Compare(bound) > 0 {
			return l.above(bound)
		}
	}
	panic("blocking: the witness does not block")
}

// A lane is one end of the cuts at one secondary level.
type lane struct {
	level fd.Value
	upper bool
}

func (l lane) of(d fd.Degree) fd.Value {
	cuts := d.Cuts()
	i, _ := slices.BinarySearchFunc(cuts, l.level, func(c fd.Cut, level fd.Value) int { return c.Level.Compare(level) })
	if l.upper {
		return cuts[i].Hi
	}
	return cuts[i].Lo
}

// above returns the cut of the degrees that exceed a bound in this lane.
func (l lane) above(bound fd.Value) cut {
	known := map[fd.Degree]bool{}
	return func(d fd.Degree) bool {
		kept, ok := known[d]
		if !ok {
			kept = l.of(d).Compare(bound) > 0
			known[d] = kept
		}
		return kept
	}
}
