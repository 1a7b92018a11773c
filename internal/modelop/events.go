package modelop

import (
	"slices"

	"bfdverify/model"
)

// Renumbered returns a copy of a in which each event e has become numbers[e].
func Renumbered(a *model.Automaton, numbers []int32) *model.Automaton {
	b := *a
	b.Alphabet = slices.Clone(a.Alphabet)
	b.Edges = slices.Clone(a.Edges)
	for i, e := range a.Alphabet {
		b.Alphabet[i] = numbers[e]
	}
	for i, e := range a.Edges {
		b.Edges[i].Event = numbers[e.Event]
	}
	slices.Sort(b.Alphabet)
	return &b
}

// OverOwnEvents is like [Alone], but leaves out the events that a ignores.
func OverOwnEvents(m *model.Model, a *model.Automaton) *model.Model {
	own := &model.Model{Epsilon: m.Epsilon, NonblockingTo: m.NonblockingTo}
	numbers := slices.Repeat([]int32{-1}, len(m.Events))
	for i, e := range a.Alphabet {
		numbers[e] = int32(i)
		own.Events = append(own.Events, m.Events[e])
	}
	own.Observation = Observing(own.Observation, m.Observation, numbers)
	return Alone(own, Renumbered(a, numbers))
}
