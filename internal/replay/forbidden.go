package replay

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// reached returns the degree to which a claim reaches its tuple, and the tuple's ceiling.
func (w *Walker) reached(meter *budget.Meter, c Claim) (degree, ceiling fd.Degree, err error) {
	if len(c.State) < len(w.model.Automata) {
		return degree, ceiling, errOutOfScope
	}
	if w.model.Logic == nil {
		return degreeIn(w.After(c.String), c.State), modelop.CeilingAt(w.model, nil, c.State), nil
	}
	along, err := w.Along(meter, model.Whole, c.String, c.Run)
	if err != nil {
		return degree, ceiling, err
	}
	if !slices.Equal(c.Run[len(c.Run)-1], c.State) {
		return degree, ceiling, errOutOfScope
	}
	tuples := w.tuplesUnder(meter)
	ceiling = modelop.CeilingAt(w.model, tuples, c.State)
	// Epsilon one raises the languages at the empty string, and not the initial vector.
	return along[len(along)-1].Spec.Meet(tuples.Initial(c.Run[0], model.Whole)), ceiling, nil
}

func degreeIn(state model.State, x model.Tuple) fd.Degree {
	degree := fd.One()
	for i, q := range x {
		degree = degree.Meet(weightAt(state.Vector(i), q))
	}
	return degree
}

func weightAt(vector []model.Weight, q int32) fd.Degree {
	i, found := slices.BinarySearchFunc(vector, q, func(w model.Weight, q int32) int { return int(w.State - q) })
	if !found {
		return fd.Degree{}
	}
	return vector[i].Degree
}

// Overreached returns a tuple that a string reaches to more than its ceiling, or nil.
func (w *Walker) Overreached(s []int32) model.Tuple {
	state := w.After(s)
	n := len(w.model.Automata)
	// rest[i] is the greatest degree of the automata from the i'th on.
	rest := slices.Repeat([]fd.Degree{fd.One()}, n+1)
	for i := n - 1; i >= 0; i-- {
		generated, _ := state.Degrees(i)
		rest[i] = rest[i+1].Meet(generated)
	}
	for i, a := range w.model.Automata {
		for _, c := range a.Forbidden {
			degree := weightAt(state.Vector(i), c.State)
			if !degree.Meet(rest[0]).Leq(c.Above) {
				return complete(state, rest, i, c, degree)
			}
		}
	}
	return nil
}

// complete chooses a state of each automaton beside a forbidden one. Meet distributes over
// join, so while the best that the rest can do passes the ceiling, some choice still does.
func complete(state model.State, rest []fd.Degree, owner int, c model.Ceiling, degree fd.Degree) model.Tuple {
	x := make(model.Tuple, len(rest)-1)
	for i := range x {
		var best model.Weight
		for _, w := range state.Vector(i) {
			fits := (i != owner || w.State == c.State) && !degree.Meet(w.Degree).Meet(rest[i+1]).Leq(c.Above)
			if fits && best.Degree.Leq(w.Degree) && best.Degree != w.Degree {
				best = w
			}
		}
		x[i] = best.State
		degree = degree.Meet(best.Degree)
	}
	return x
}
