package check

import (
	"context"
	"fmt"
	"math"
	"slices"

	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/property"
	"bfdverify/model"
)

// A FailingCut is a range of crisp models in which a property fails. Each keeps
// the entries whose cut at Level has its lower or upper end at v or higher, for
// one v with Above < v ≤ UpTo.
type FailingCut struct {
	Level        fd.Value
	Lower, Upper bool // both, if the two ends are equal in every degree
	Above, UpTo  fd.Value
	// Witness violates the property throughout the range.
	Witness Witness
}

// decide returns the witness against one property, or nil if it holds.
func decide(ctx context.Context, m *model.Model, p model.Property, limits explore.Limits) (*Witness, error) {
	// An easy check ends before it looks at the clock, and any number of them may follow.
	if err := budget.RunOf(ctx).Err(ctx); err != nil {
		return nil, err
	}
	result, err := Run(ctx, m, Options{Properties: []model.Property{p}, Limits: limits})
	if err != nil {
		return nil, err
	}
	return result.Outcomes[0].Witness, result.Outcomes[0].Reason
}

// FailingCuts lists all cuts in which a property fails, from the lowest lower
// end to the highest upper end. With an error, it returns those found so far.
func FailingCuts(ctx context.Context, m *model.Model, p model.Property, limits explore.Limits) ([]FailingCut, error) {
	return failingCuts(ctx, m, p, limits, math.MaxInt)
}

// failingCuts is [FailingCuts] with at most so many cuts in one check.
func failingCuts(ctx context.Context, m *model.Model, p model.Property, limits explore.Limits, widest int) ([]FailingCut, error) {
	definition, err := property.Lookup(p)
	if err != nil {
		return nil, err
	}
	if !definition.SplitsByCuts {
		return nil, fmt.Errorf("the property %s does not split by cuts", p)
	}
	ctx, meter := budget.Share(ctx, limits)
	if err := meter.Err(); err != nil {
		return nil, err
	}
	m, err = judged(m, p, meter)
	if err != nil {
		return nil, err
	}
	var j job
	if err := j.init(ctx, m, Options{Properties: []model.Property{p}, Limits: limits}, nil); err != nil {
		return nil, err
	}
	if j.noRoom != nil {
		return nil, j.noRoom
	}
	defer j.close()
	j.modular = len(m.Automata) >= engine.Tuning.ManyAutomata
	var failing []FailingCut
	for lane := 0; lane < j.model.Lanes && err == nil; lane++ {
		failing, err = j.queries[0].appendFailingCuts(ctx, failing, lane, limits, widest)
	}
	return failing, err
}

// appendFailingCuts goes up through the cuts of a lane. A band of cuts holds exactly
// when each of them does, so one check can pass over many: the band doubles while it
// holds, and is halved while it fails, down to the one cut that gives the witness.
func (q *query) appendFailingCuts(ctx context.Context, failing []FailingCut, lane int, limits explore.Limits, widest int) ([]FailingCut, error) {
	grid := q.model.Grid
	rest := q.model.Thresholds(lane)
	done, width := uint32(0), 1
	for len(rest) > 0 {
		width = min(width, widest, len(rest))
		w, err := decide(ctx, q.bandOf(lane, rest[0], rest[width-1]), q.outcome.Property, limits)
		switch {
		case err != nil:
			return failing, err
		case w == nil:
			done, rest = rest[width-1], rest[width:]
			width *= 2
		case width > 1:
			width /= 2
		default:
			witness, err := q.confirm(w.claimed())
			if err != nil {
				return failing, err
			}
			witness.Shortest = false
			upTo := max(q.rank(witness.Left, lane), q.rank(witness.Right, lane), rest[0])
			cut := FailingCut{Above: grid.Value(int(done)), UpTo: grid.Value(int(upTo)), Witness: witness}
			cut.Level, cut.Lower, cut.Upper = grid.Lane(lane)
			failing = append(failing, cut)
			covered, _ := slices.BinarySearch(rest, upTo+1)
			done, rest = upTo, rest[covered:]
		}
	}
	return failing, nil
}

// Tolerances returns, for each event, the greatest degree of uncontrollability
// that it could have for the specification to be controllable. The events are
// independent: a model is controllable exactly when each event's degree is ⊑
// its tolerance. There are none if no degrees will do, because the specification
// takes only some outcomes of an event.
func Tolerances(ctx context.Context, m *model.Model, limits explore.Limits) ([]fd.Degree, error) {
	ctx, _ = budget.Share(ctx, limits)
	tolerances := make([]fd.Degree, len(m.Events))
	trial := *m
	trial.Events = make([]model.Event, len(m.Events))
	if m.Logic != nil {
		w, err := decide(ctx, &trial, model.Controllable, limits)
		if w != nil || err != nil {
			return nil, err
		}
	}
	for e := range m.Events {
		clear(trial.Events)
		// Each violation lowers the degree as far as that one demands, and no further.
		for uc := fd.One(); ; {
			trial.Events[e].Uncontrollable, tolerances[e] = uc, uc
			w, err := decide(ctx, &trial, model.Controllable, limits)
			if err != nil {
				return nil, err
			}
			if w == nil {
				break
			}
			uc = uc.Meet(w.Left.Implies(w.Right))
		}
	}
	return tolerances, nil
}
