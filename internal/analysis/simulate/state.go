package simulate

import (
	"maps"
	"slices"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/result/record"
	"bfdverify/model"
)

// This file says where a string has led a model.

// State returns where the automata are, and which values the variables have.
func State(m *model.Model, at model.State) *record.ModelState {
	state, _ := describe(m, at)
	return &state
}

// describe is [State], with the tuples of a model that has guards.
func describe(m *model.Model, at model.State) (state record.ModelState, tuples []model.Tuple) {
	if m.Logic != nil {
		stage, degrees := stageOf(at)
		return describeTuples(m, stage, degrees), stage.Tuples
	}
	for i, a := range m.Automata {
		state.State = append(state.State, vectorOf(a, at.Vector(i)))
	}
	return state, nil
}

// describeTuples gives each state and value the join of the degrees of the tuples that have it.
func describeTuples(m *model.Model, stage record.Stage, degrees []fd.Degree) record.ModelState {
	at := func(place int) (weights []model.Weight) {
		joined := map[int32]fd.Degree{}
		for i := 0; i < len(stage.Tuples) && !stage.Ignores(place); i++ {
			value := stage.Tuples[i][place]
			joined[value] = joined[value].Join(degrees[i])
		}
		for _, value := range slices.Sorted(maps.Keys(joined)) {
			weights = append(weights, model.Weight{State: value, Degree: joined[value]})
		}
		return weights
	}
	state := record.ModelState{Tuples: len(stage.Tuples)}
	for i, a := range m.Automata {
		v := vectorOf(a, at(i))
		v.Trivial = len(a.States) == 1 || v.Order == nil
		state.State = append(state.State, v)
	}
	for i := 0; m.Logic != nil && i < len(m.Logic.Variables); i++ {
		variable := &m.Logic.Variables[i]
		v := newVector(variable.Name, record.Variable, at(len(m.Automata)+i), variable.Type.Word)
		v.Trivial = v.Order == nil
		state.Variables = append(state.Variables, v)
	}
	return state
}

func vectorOf(a *model.Automaton, weights []model.Weight) record.SparseVector {
	return newVector(a.Name, a.Role.String(), weights, func(q int32) string { return a.States[q] })
}

func newVector(name, role string, weights []model.Weight, word func(int32) string) record.SparseVector {
	v := record.SparseVector{Name: name, Role: role, Vector: map[string]fd.Degree{}}
	for _, w := range weights {
		v.Vector[word(w.State)] = w.Degree
		v.Order = append(v.Order, word(w.State))
	}
	return v
}

// stageOf returns the tuples that a model with guards can be in, with their degrees.
func stageOf(at model.State) (record.Stage, []fd.Degree) {
	tuples, degrees, of := at.Reached()
	return record.Stage{Tuples: tuples, Ignores: of.Ignores}, degrees
}

func stageAt(x model.Tuple) record.Stage {
	return record.Stage{Tuples: []model.Tuple{x}, Ignores: func(int) bool { return false }}
}

// Stages returns those of a witness, if it is to be shown by its tuples. One without a run
// was found by flattening, so its tuples are few enough.
func Stages(m *model.Model, w *check.Witness) (stages []record.Stage) {
	switch {
	case followsRun(m, w):
		for _, x := range w.Run {
			stages = append(stages, stageAt(x))
		}
	case m.Logic != nil:
		add := func(at model.State) {
			stage, _ := stageOf(at)
			stages = append(stages, stage)
		}
		at := m.Start()
		add(at)
		for _, event := range w.Events() {
			at = at.Step(event)
			add(at)
		}
	}
	return stages
}
