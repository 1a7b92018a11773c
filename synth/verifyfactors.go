package synth

// This file verifies a composition (floor.go) where that is the trim factors under a supervisor.

import (
	"bfdverify/internal/modelop"
	"bfdverify/internal/replay"
	"bfdverify/model"
)

// checksOfFactors returns the checks that say that the trim factors are within those of a reduced model, and
// are controllable or normal under the floor. The engines have proved them nonblocking there.
func (s *synthesis) checksOfFactors(f floor, reduced *model.Model) (checks []func() error) {
	if !f.degree.IsZero() {
		under := part{Automaton: s.unpacked(nil), window: window{degree: f.degree}}
		checks = append(checks, func() error { return s.verifyControlled(f, under) })
	}
	for i, whole := range modelop.Factors(reduced) {
		checks = append(checks, func() error {
			err := replay.ConfirmWithin(s.meter, f.factors[i], replay.AsGiven(whole))
			return confirmed(err, "a factor of the result is not within the specification")
		})
	}
	return checks
}

// supervisedFactors returns a model that is nonblocking if the trim factors are, under a supervisor and in a window.
// Under the floor every state is marked, and beyond the window none is reached.
func (s *synthesis) supervisedFactors(factors []*model.Automaton, supervisor *model.Automaton, w window) *model.Model {
	m := w.view(modelop.With(s.model, modelop.As(model.Plant, factors...)))
	for i, a := range m.Automata {
		m.Automata[i] = markingAtLeast(a, w.floor)
	}
	m.Automata = append(m.Automata, modelop.StartingAtMost(supervisor, w.degree))
	return m
}

// verifyBare fails unless the trim factors, under a part that is a supervisor, are nonblocking in its
// window, and controllable or normal.
func (s *synthesis) verifyBare(f floor, p part) error {
	if !p.nonblocking {
		err := s.prove(s.supervisedFactors(f.automata(), p.Automaton, p.window), model.Nonblocking)
		if err != nil {
			return err
		}
	}
	return s.verifyControlled(f, p)
}

// verifyControlled is the second half of that.
func (s *synthesis) verifyControlled(f floor, p part) error {
	m := p.view(modelop.With(s.model, modelop.Plants(s.model), modelop.As(model.Spec, f.automata()...)))
	if s.normal {
		return s.verifyHasAll(p, modelop.Plants(m), specs(m)...)
	}
	entered := everything(len(m.Events), p.degree) // so G has no string beyond the window
	masked := modelop.With(m, modelop.Plants(m), modelop.As(model.Plant, entered))
	for _, a := range modelop.As(model.Spec, append(specs(m), p.Automaton)...) {
		masked.Automata = append(masked.Automata, withEveryString(a, p.floor))
	}
	return s.prove(masked, model.Controllable)
}
