package check

// This file turns the properties that compare languages into inclusions.

import (
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/masks"
	"bfdverify/internal/engine/modular"
)

// An inclusions returns the inclusions of a model that together say that a property holds.
type inclusions func(*automaton.Model) []modular.Question

func (of inclusions) byCuts(q *query) (engine.Answer, error) { return q.solve(of(q.model)) }

func (of inclusions) onMasks(q *query) *masks.Solver { return masks.New(q.model, of(q.model), q.meter) }

func (of inclusions) bySymbolic(q *query) (engine.Answer, error) {
	return q.includedBySymbolic(of(q.model))
}

// within asks whether the composition of left is included in that of rights, which
// is to be included in each of them. The composition lies within each of its factors, so
// there is no question of an automaton that is one of several factors with no degree lowered.
func within(left, rights []*automaton.Automaton) []modular.Question {
	questions := make([]modular.Question, 0, len(rights))
	for _, right := range rights {
		below := func(a *automaton.Automaton) bool { return cuts.Problem{Left: a, Right: right}.ByIdentity() }
		if len(left) == 1 || !slices.ContainsFunc(left, below) {
			questions = append(questions, modular.Question{Left: left, Right: right})
		}
	}
	return questions
}

func containment(m *automaton.Model) []modular.Question {
	return within(automaton.Generated(m.Specs), automaton.Generated(m.Plants))
}

func markedContainment(m *automaton.Model) []modular.Question { return within(m.Specs, m.Plants) }

// closure splits the equation of closed. Lm_R ⊑ L_R always holds, which leaves
// Lm_R ⊑ Lm_G and L_R ⊓ Lm_G ⊑ Lm_R.
func closure(m *automaton.Model) []modular.Question {
	var questions []modular.Question
	if !m.Composed {
		questions = markedContainment(m)
	}
	marking := slices.DeleteFunc(slices.Clone(m.Specs), func(a *automaton.Automaton) bool { return !a.Marks() })
	return append(questions, within(slices.Concat(automaton.Generated(m.Specs), m.Plants), marking)...)
}
