package symbolic

// A supervisor's guards are diagrams in the order that solved the model, and may be far larger in
// any other. So that order is tried first on the model under its supervisor. Only the plan is
// passed on: the check still builds every diagram anew, from the expressions.

import "context"

// An advice is the plan that has solved a network of so many parts, in so much work.
type advice struct {
	plan
	parts, work int
}

type adviceKey struct{}

// Advise returns a context under which an engine starts with the plan that found the supervisor,
// if its model has the same places and the supervisor's automata, which come last.
func (s *Supervisor) Advise(ctx context.Context) context.Context {
	return context.WithValue(ctx, adviceKey{}, s.advice)
}

// advised returns the plans that the context advises for a solver, and the work to expect.
func (s *solver) advised() (plans []plan, work int) {
	a, _ := s.meter.Context().Value(adviceKey{}).(advice)
	added := len(s.parts) - a.parts
	if added < 1 || added > 2 || s.places() != len(a.order)+added || a.order == nil {
		return nil, 0
	}
	var order []int
	if added == 2 { // the one that weighs the starts
		order = append(order, a.parts)
	}
	for _, place := range a.order {
		if place >= a.parts {
			place += added
		}
		order = append(order, place)
	}
	order = append(order, len(s.parts)-1)
	if a.backward && !s.forward {
		return []plan{{order, a.method}, {order, method{conditional: true}}}, a.work
	}
	return []plan{{order, method{conditional: true}}, {order, method{}}}, a.work
}
