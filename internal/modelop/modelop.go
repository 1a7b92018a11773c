// Package modelop holds the operations from models to models that need no engine,
// so that readers and writers can use them too. Package compose has the others.
// Results may share memory with their operands.
package modelop

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/model"
)

// Factors returns the automata whose composition is R.
func Factors(m *model.Model) []*model.Automaton {
	if m.Composed() {
		return m.Automata
	}
	return slices.DeleteFunc(slices.Clone(m.Automata), isPlant)
}

// Plants returns the automata whose composition is G.
func Plants(m *model.Model) []*model.Automaton {
	return slices.DeleteFunc(slices.Clone(m.Automata), func(a *model.Automaton) bool { return !isPlant(a) })
}

// Sides returns the positions in m of the factors of G and of R, in the order of
// their tensor products: the plants come first.
func Sides(m *model.Model) (plant, spec []int) {
	for i, a := range m.Automata {
		if isPlant(a) {
			plant = append(plant, i)
		} else {
			spec = append(spec, i)
		}
	}
	if m.Composed() {
		spec = slices.Concat(plant, spec)
	}
	return plant, spec
}

func isPlant(a *model.Automaton) bool { return a.Role == model.Plant }

// As returns the automata in another role.
func As(role model.Role, automata ...*model.Automaton) []*model.Automaton {
	out := make([]*model.Automaton, len(automata))
	for i, a := range automata {
		b := *a
		b.Role, out[i] = role, &b
	}
	return out
}

// Generated returns the automata with every state marked.
func Generated(automata ...*model.Automaton) []*model.Automaton {
	out := make([]*model.Automaton, len(automata))
	for i, a := range automata {
		b := *a
		b.AllMarked, b.Marked, out[i] = true, nil, &b
	}
	return out
}

// With returns a model with the events, observation, epsilon mode and degree of nonblocking of m, and
// other automata. It is judged by strings, and has no variables or predicates: flatten a model that has any.
func With(m *model.Model, automata ...[]*model.Automaton) *model.Model {
	return &model.Model{Events: m.Events, Epsilon: m.Epsilon, Observation: m.Observation, NonblockingTo: m.NonblockingTo, Automata: slices.Concat(automata...)}
}

// Alone returns the model over the events of m whose only automaton is a, as a plant.
func Alone(m *model.Model, a *model.Automaton) *model.Model { return With(m, As(model.Plant, a)) }

// Cut returns the crisp model in which a degree is 1 if it is kept, and otherwise
// 0. If keeps compares one end of one level with a threshold, it commutes with meet
// and join, and the languages of the result are the same cut of those of m.
func Cut(m *model.Model, keeps func(fd.Degree) bool) *model.Model {
	return m.MapDegrees(func(d fd.Degree) fd.Degree {
		if keeps(d) {
			return fd.One()
		}
		return fd.Degree{}
	})
}
