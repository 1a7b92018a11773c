package symbolic

// A supervisor's guards are diagrams in the order that solved the model, and may be far larger in
// any other. So that order is tried first on the model under its supervisor. Only the plan is
// passed on: the check still builds every diagram anew, from the expressions.

import (
	"context"
	"slices"
)

// An advice is the plan that has solved a network of so many parts, in so much work.
type advice struct {
	plan
	parts, work int
}

type adviceKey struct{}

// Advise returns a context under which an engine starts with the plan that found the supervisor,
// if its model has the same places and one more automaton, the last.
func (s *Supervisor) Advise(ctx context.Context) context.Context {
	return context.WithValue(ctx, adviceKey{}, s.advice)
}

// advised returns the plans that the context advises for a solver, and the work to expect.
func (s *solver) advised() (plans []plan, work int) {
	a, _ := s.meter.Context().Value(adviceKey{}).(advice)
	if len(s.parts) != a.parts+1 || s.places() != len(a.order)+1 || a.order == nil {
		return nil, 0
	}
	order := slices.Clone(a.order)
	for i, place := range order {
		if place >= a.parts {
			order[i]++
		}
	}
	order = append(order, a.parts)
	if a.backward && !s.forward {
		return []plan{{order, a.method}, {order, method{conditional: true}}}, a.work
	}
	return []plan{{order, method{conditional: true}}, {order, method{}}}, a.work
}
