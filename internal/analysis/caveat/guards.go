package caveat

// The caveats that predicates can cause, and those that differ by states. None of them
// lists the initial tuples, of which there may be far too many.

import (
	"context"

	"bfdverify/internal/analysis/blocking"
	"bfdverify/internal/engine/initial"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// emptyWithin is empty for a model that may have predicates.
func (l *list) emptyWithin(ctx context.Context, limits budget.Limits, m *model.Model) bool {
	empty := l.empty(m)
	if empty || m.Logic == nil {
		return empty
	}
	for _, v := range m.Logic.Variables {
		if v.Initial != nil && len(v.Initial) == 0 {
			l.add(EmptyPlant, "G is empty, since the variable %q has no initial value", v.Name)
			return true
		}
	}
	if len(m.Logic.Initial)+len(m.Logic.Invariants) == 0 {
		return false
	}
	x, err := initial.Any(m, budget.NewMeter(ctx, limits))
	switch {
	case err != nil:
		l.add(EmptyUnknown, "%v; it was not established that the model has an initial state", err)
	case x == nil:
		l.add(EmptyPlant, "G is empty, since no initial state satisfies the initial predicates and the invariants")
	}
	return err == nil && x == nil
}

// marksNothingWithin is marksNothing for the factors of a model that may have guards.
func (l *list) marksNothingWithin(ctx context.Context, limits budget.Limits, m *model.Model, factors []*model.Automaton) {
	before := len(*l)
	l.marksNothing(factors)
	if m.Logic == nil || len(*l) > before || !modelop.Marks(m) {
		return
	}
	reaches, err := blocking.ReachesMark(budget.NewMeter(ctx, limits), m)
	switch {
	case err != nil:
		l.add(EmptyUnknown, "%v; it was not established that the model reaches a marked state", err)
	case !reaches:
		l.add(EmptySpec, "Lm_R is empty, since no reachable state is marked by every automaton and predicate")
	}
}

// emptyRun is emptyString for a model that is nonblocking by states. Every run of one step
// can be completed, so an initial tuple can be as far as it is marked or has a step.
func (l *list) emptyRun(ctx context.Context, limits budget.Limits, m *model.Model) {
	if m.Epsilon != model.EpsilonOne || !modelop.Marks(m) {
		return
	}
	if !m.Composed() {
		m = modelop.With(m, modelop.As(model.Plant, modelop.Factors(m)...))
	}
	start, onward, err := initial.Stuck(m, budget.NewMeter(ctx, limits))
	switch {
	case err != nil:
		l.add(EmptyUnknown, "%v; it was not established that nonblocking holds without `epsilon one`", err)
	case start != onward:
		l.add(EmptyString, "nonblocking holds only because `epsilon one` makes Lm_R(ε) 1: by its marked states, R can finish to degree %s "+
			"from a state where it starts to degree %s, so under `epsilon computed` it fails at ε", onward.Short(), start.Short())
	}
}
