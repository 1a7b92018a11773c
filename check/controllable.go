package check

import (
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/explicit"
	"bfdverify/internal/engine/masks"
	"bfdverify/internal/engine/modular"
	"bfdverify/internal/engine/pairs"
)

// uncontrollableEvents appends the events at which a pair violates controllability.
func uncontrollableEvents(events []int32, m *automaton.Model, c pairs.Cursor) []int32 {
	for event, uc := range m.Uncontrollable {
		if uc == automaton.Zero || !c.Restricts(event) {
			continue
		}
		for lane, rank := range m.Row(uc) {
			plant, spec := c.After(event, lane)
			if min(rank, plant) > spec && c.Ranks(lane).Spec > spec {
				events = append(events, int32(event))
				break
			}
		}
	}
	return events
}

// controllableByCuts asks about each spec on its own: R refuses an event exactly
// when one of them does.
func controllableByCuts(q *query) (engine.Answer, error) {
	m := q.model
	w, err := q.uncontrollableAtEmptyString()
	if err != nil {
		return engine.Answer{}, err
	}
	if w != nil {
		return engine.Refuted(*w), nil
	}
	var questions []modular.Question
	for _, spec := range m.Specs {
		// The vector search takes the test of restricts as its first step.
		if fullMatrices(m) && len(spec.Arcs) >= engine.Tuning.LargeArcs || restricts(m, spec) {
			questions = append(questions, controlOf(m, spec))
		}
	}
	return q.solve(questions)
}

func controlOf(m *automaton.Model, spec *automaton.Automaton) modular.Question {
	return modular.Question{Left: m.Plants, Right: spec, Control: true, Others: m.Specs}
}

// controllableOnMasks leaves a model to the other engines if the cuts of its automata can miss a violation.
func controllableOnMasks(q *query) *masks.Solver {
	w, err := q.uncontrollableAtEmptyString()
	if w != nil || err != nil {
		return nil
	}
	var questions []modular.Question
	for _, spec := range q.model.Specs {
		questions = append(questions, controlOf(q.model, spec))
	}
	return masks.New(q.model, questions, q.meter)
}

func controllableBySymbolic(q *query) (engine.Answer, error) {
	w, err := q.uncontrollableAtStart()
	if err != nil {
		return stoppedBy(err)
	}
	if w != nil {
		return engine.Refuted(*w), nil
	}
	return q.diagrams().Controllable(q.route == byStates, q.goal)
}

func controllableByTuples(q *query) (engine.Answer, error) {
	w, err := q.uncontrollableAtStart()
	if err != nil {
		return stoppedBy(err)
	}
	if w != nil && q.yield == nil {
		return engine.Refuted(*w), nil
	}
	if w != nil {
		if err := q.list(*w); err != nil {
			return engine.Stopped(err), nil
		}
	}
	answer, err := q.onGraph(q.source, (*explicit.Graph).Refused, false)
	if w != nil {
		answer = engine.Refuted(*w)
	}
	return answer, err
}

// fullMatrices reports whether the vector search goes first on a model.
func fullMatrices(m *automaton.Model) bool { return flat(m) && cuts.Full(m.Plants[0], m.Specs[0]) }

// byVectorsAlone reports whether nothing is to go before that search. It is made once for each lane, and shapes
// have so many that the masks are quicker.
func byVectorsAlone(m *automaton.Model) bool {
	return fullMatrices(m) && !(m.Sloped() && masks.Suits(m))
}

// restricts reports whether some state of a spec allows an event to less than
// its uncontrollability. A spec that does not is controllable against any plant.
func restricts(m *automaton.Model, spec *automaton.Automaton) bool {
	for _, event := range spec.Alphabet {
		for lane, uc := range m.Row(m.Uncontrollable[event]) {
			allows := func(a automaton.Arc) bool { return spec.Rank(a.Degree, lane) >= uc }
			for q := int32(0); uc > 0 && int(q) < spec.States(); q++ {
				if !slices.ContainsFunc(spec.On(q, event), allows) {
					return true
				}
			}
		}
	}
	return false
}

// uncontrollableAtEmptyString judges the empty string where epsilon one makes L_R
// higher there than the automata do, so that their cuts would miss a violation.
func (j *job) uncontrollableAtEmptyString() (*engine.Witness, error) {
	if !j.model.EpsilonOne || !slices.ContainsFunc(j.model.Factors(), subnormal) {
		return nil, nil
	}
	for e, event := range j.source.Events {
		if event.Uncontrollable.IsZero() {
			continue
		}
		state := j.startState().Step(int32(e))
		if err := state.Err(); err != nil {
			return nil, err
		}
		after := state.Languages()
		if !event.Uncontrollable.Meet(after.Plant).Leq(after.Spec) {
			return &engine.Witness{String: []int32{}, Event: int32(e), Shortest: true}, nil
		}
	}
	return nil, nil
}

func subnormal(a *automaton.Automaton) bool { return !slices.Contains(a.Initial, automaton.One) }
