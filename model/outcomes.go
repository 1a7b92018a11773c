package model

import (
	"encoding/binary"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/logic"
)

// An Outcome is one thing that the plants can do on an event: a state for each of them, and
// a value for each variable that their edges set. A supervisor enables whole events, so it
// cannot choose among these.
type Outcome struct {
	// To is where the outcome leads if the requirements stay as they are. It is nil for an
	// undefined step that a supervisor must prevent.
	To Tuple
	// Plant is the degree to which the plants can do it.
	Plant fd.Degree
	// Steps are the steps of all automata that it is a part of. There are none if the
	// requirements rule it out.
	Steps []Step
}

// Outcomes lists the outcomes of an event in a tuple of a model that is [Model.Composed].
func (t *Tuples) Outcomes(from Tuple, event int32) (outcomes []Outcome) {
	positions := map[string]int{}
	outcomeOf := func(s *stepper, to Tuple) int {
		key := s.outcomeKey(to)
		i, known := positions[key]
		if !known {
			i = len(outcomes)
			positions[key] = i
			outcomes = append(outcomes, Outcome{To: slices.Clone(to)})
		}
		return i
	}

	plants := &stepper{Tuples: t, from: from, event: event}
	plants.yield = func(s Step) bool {
		if s.To != nil || t.logic.Overflow == logic.OverflowFails {
			i := outcomeOf(plants, s.To)
			outcomes[i].Plant = outcomes[i].Plant.Join(s.Plant)
		}
		return true
	}
	plants.run(PlantSide)
	ofPlantsAlone := len(outcomes)

	all := &stepper{Tuples: t, from: from, event: event}
	all.yield = func(s Step) bool {
		if s.To == nil {
			// The requirements stay behind if the plants can do this alone. If not, G fails with them.
			i, known := positions[all.outcomeKey(all.to)]
			if (!known || i >= ofPlantsAlone) && t.logic.Overflow == logic.OverflowFails {
				i = outcomeOf(all, nil)
				outcomes[i].Plant = outcomes[i].Plant.Join(s.Degree())
			}
			return true
		}
		s.To = slices.Clone(s.To)
		i := outcomeOf(all, s.To)
		outcomes[i].Steps = append(outcomes[i].Steps, s)
		if i >= ofPlantsAlone { // it keeps the invariants only as far as a requirement moves with it
			outcomes[i].Plant = outcomes[i].Plant.Join(s.Degree())
		}
		return true
	}
	all.run(Whole)
	return outcomes
}

// outcomeKey tells apart the outcomes of the steps that are being yielded. A variable that a
// plant sets to the value that it has is not one that the plant leaves alone: only the
// latter is a requirement's to set.
func (s *stepper) outcomeKey(to Tuple) string {
	if to == nil {
		return "undefined"
	}
	var written, numbers []int32
	for i, automaton := range s.automata {
		if s.model.Automata[automaton].Role == Plant {
			numbers = append(numbers, to[automaton])
			written = append(written, s.actions[i].Writes()...)
		}
	}
	slices.Sort(written)
	for _, variable := range slices.Compact(written) {
		numbers = append(numbers, variable, to[len(s.model.Automata)+int(variable)])
	}
	key, _ := binary.Append(nil, binary.LittleEndian, numbers) // integers always encode
	return string(key)
}
