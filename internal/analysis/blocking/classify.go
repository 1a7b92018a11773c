package blocking

import (
	"context"
	"math/big"
	"slices"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/replay"
	"bfdverify/internal/result/record"
	"bfdverify/internal/shape"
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
	end, level := outermostExcess(generated.Shape(), completed.Shape())
	bound := completed.Shape().At(end, level)
	known := map[fd.Degree]bool{}
	return func(d fd.Degree) bool {
		kept, ok := known[d]
		if !ok {
			kept = d.Shape().At(end, level).Cmp(bound) > 0
			known[d] = kept
		}
		return kept
	}
}

// outermostExcess returns an end and a level at which a is above b. It lies within the first
// pieces where that is so, going in along the upper ends and then back along the lower ones.
func outermostExcess(a, b shape.Shape) (shape.End, *big.Rat) {
	spans := shape.Excess(a, b)
	bends := shape.Ascending(append(a.Levels(), b.Levels()...))
	upper := slices.IndexFunc(spans, func(s shape.Span) bool { return s.End == shape.Upper })
	span := spans[len(spans)-1]
	if upper >= 0 {
		span = spans[upper]
	}
	for _, bend := range bends {
		inside := span.From.Cmp(bend) < 0 && bend.Cmp(span.To) < 0
		switch {
		case inside && upper >= 0:
			span.To = bend
		case inside:
			span.From = bend
		}
	}
	if a.At(span.End, span.To).Cmp(b.At(span.End, span.To)) > 0 {
		return span.End, span.To
	}
	return span.End, span.Level()
}
