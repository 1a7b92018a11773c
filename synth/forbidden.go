package synth

// Let the state x of an automaton A be forbidden above D. A controlled system that generates
// L keeps to that if L(s) ⊓ A(s)[x] ⊑ D for all s, that is if L(s) ⊑ A(s)[x] → D. This is one
// more upper bound on pr(K↑), so it becomes one more requirement: a deterministic monitor of
// A that enters each of its states with that degree.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// avoidingForbidden returns the synthesis whose K has the monitors as factors too.
func (s *synthesis) avoidingForbidden() (*synthesis, error) {
	if !s.model.Forbids() {
		return s, nil
	}
	automata := slices.Clone(s.model.Automata)
	var needless bool
	var err error
	if !automaton.Deterministic(s.packed.Factors()) { // a check may spare a determinisation
		needless, err = s.holds(s.model, model.Safe)
	}
	if err != nil {
		return nil, err
	}
	for i := 0; i < len(s.model.Automata) && !needless; i++ {
		monitors, err := s.monitors(s.model.Automata[i])
		if err != nil {
			return nil, err
		}
		automata = append(automata, modelop.As(model.Requirement, monitors...)...)
	}
	safe := *s
	safe.model = modelop.With(s.model, automata)
	start := safeStart(s.model)
	if start != fd.One() {
		safe.composes = false // the factors of a result would be read under epsilon one
		err = s.capEmptyString(safe.model, start)
	}
	if err != nil {
		return nil, err
	}
	safe.packed, err = automaton.Pack(safe.model, s.meter)
	return &safe, err
}

// safeStart returns the highest degree that the empty string may have. A state is reached
// there only as far as all plants start too. A requirement's initial degree does not count,
// since the result takes its place.
func safeStart(m *model.Model) fd.Degree {
	starting := fd.One()
	for _, a := range modelop.Plants(m) {
		generated, _ := modelop.AtEmpty(a)
		starting = starting.Meet(generated)
	}
	degree := fd.One()
	for _, a := range m.Automata {
		initial := modelop.Initial(a)
		for _, c := range a.Forbidden {
			degree = degree.Meet(starting.Meet(initial[c.State]).Implies(c.Above))
		}
	}
	return degree
}

// capEmptyString lowers the languages of R to a degree, at the empty string too. Epsilon
// one would ignore that, so it is carried into the automata first.
func (s *synthesis) capEmptyString(m *model.Model, degree fd.Degree) (err error) {
	for i := 0; i < len(m.Automata) && m.Epsilon == model.EpsilonOne; i++ {
		m.Automata[i], err = s.markingEmptyString(m.Automata[i])
		if err != nil {
			return err
		}
	}
	m.Epsilon = model.EpsilonComputed
	m.Automata = append(m.Automata, &model.Automaton{
		Name: "start", Role: model.Requirement, States: []string{"any"}, Initial: []model.Weight{{Degree: degree}}, AllMarked: true,
	})
	return nil
}

// monitors returns the monitors of the forbidden states of a, for the nonempty strings.
func (s *synthesis) monitors(a *model.Automaton) (monitors []*model.Automaton, err error) {
	if len(a.Forbidden) == 0 {
		return nil, nil
	}
	p, err := automaton.Pack(modelop.Alone(s.model, a), s.meter)
	if err != nil {
		return nil, err
	}
	if p.Plants[0].Deterministic() { // A(s)[x] is L_A(s), which is above L(s) anyway
		return []*model.Automaton{monitor(a, modelop.Ceilings(a))}, nil
	}
	var done []fd.Degree
	for _, c := range a.Forbidden {
		if slices.Contains(done, c.Above) {
			continue
		}
		done = append(done, c.Above)
		m, err := s.monitorAbove(a, c.Above)
		if err != nil {
			return nil, err
		}
		monitors = append(monitors, m)
	}
	return monitors, nil
}

// monitorAbove returns the monitor of the states that are forbidden above one degree. With
// just those marked, a's marked language is the degree of being in one of them.
func (s *synthesis) monitorAbove(a *model.Automaton, above fd.Degree) (*model.Automaton, error) {
	danger := *a
	danger.AllMarked, danger.Marked = false, nil
	for _, c := range a.Forbidden {
		if c.Above == above {
			danger.Marked = append(danger.Marked, model.Weight{State: c.State, Degree: fd.One()})
		}
	}
	// The monitor reads a degree only through its implication, so the greatest with the same one will do. Of
	// numbers that leaves the ceiling and 1.
	coarse := modelop.Alone(s.model, &danger).MapDegrees(func(d fd.Degree) fd.Degree { return d.Implies(above).Implies(above) })
	grid, d, err := s.determinised(coarse.Automata[0])
	if err != nil {
		return nil, err
	}
	b := automaton.Unpack(grid, automaton.Merge(d))
	ceilings := modelop.Marking(b)
	for q, reached := range ceilings {
		ceilings[q] = reached.Implies(above)
	}
	return monitor(b, ceilings), nil
}

// monitor returns an automaton with the paths of a, whose edges have their targets' ceilings.
func monitor(a *model.Automaton, ceilings []fd.Degree) *model.Automaton {
	b := &model.Automaton{Name: "monitor", States: a.States, Alphabet: a.Alphabet, AllMarked: true}
	for _, w := range modelop.Weights(modelop.Initial(a)) {
		b.Initial = append(b.Initial, model.Weight{State: w.State, Degree: fd.One()})
	}
	for _, e := range a.Edges {
		if !e.Degree.IsZero() && !ceilings[e.To].IsZero() {
			b.Edges = append(b.Edges, model.Edge{From: e.From, Event: e.Event, To: e.To, Degree: ceilings[e.To]})
		}
	}
	return b
}

// verifySafe fails unless the model is safe under the specs of a result.
func (s *synthesis) verifySafe(r *Result) error {
	if !s.model.Forbids() {
		return nil
	}
	return s.verify(modelop.With(s.model, s.model.Automata, modelop.As(model.Requirement, specs(r.Model)...)), model.Safe)
}
