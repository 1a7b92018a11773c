package synth

// A cut whose game is large is first put to the engines, as a crisp model.

import (
	"errors"
	"slices"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/analysis/decide"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// lookHarderAt returns what one game takes from a cut, however large it is.
func (c *cutSolver) lookHarderAt(cut cuts.Cut, within solution) firstLook {
	look := c.lookAt(cut, within)
	switch {
	case errors.Is(look.err, errManyConflicts):
		look.solution, look.loss, look.err = c.whole.conflicts.Solve(cut, within, c.meter, c.inTrials(trialStates))
	case errors.Is(look.err, cuts.ErrManyNodes):
		look.solution, look.loss, look.err = c.solveLarge(cut, within)
	}
	return look
}

// solveLarge first asks the engines, which may prove without listing the sets of states that
// nothing or all is lost.
func (c *cutSolver) solveLarge(cut cuts.Cut, within solution) (solution, cuts.Loss, error) {
	m, err := c.supervisedCut(cut, within)
	if err != nil {
		return nil, cuts.LosesNothing, err
	}
	whole := m
	if c.normal {
		whole = allForced(m, within)
	}
	w, err := c.askCuts(whole, model.Controllable, model.Nonblocking)
	if w == nil || err != nil {
		return nil, cuts.LosesNothing, err
	}
	if c.normal {
		m.Events = forcingHidden(m)
	}
	w, err = c.askCuts(uncontrollablePart(modelop.With(m, modelop.Generated(m.Automata...))), model.Controllable)
	if w != nil || err != nil { // nothing can keep the plant from a violation
		return nil, cuts.LosesAll, err
	}
	return c.supervision(cut).Solve(cut, within, c.meter, c.inTrials(trialStates))
}

// askCuts is [synthesis.disproof] without diagrams, on which the sets of states of a product have no structure to share.
func (s *synthesis) askCuts(m *model.Model, properties ...model.Property) (*check.Witness, error) {
	return decide.With(engine.ForProof(s.ctx), m, check.Options{Properties: properties, Engine: check.Cuts, Limits: s.limits})
}

// supervisedCut returns the crisp model of a cut. Its spec is K under a supervisor. The plants mark
// all their states, since K has what they mark.
func (c *cutSolver) supervisedCut(cut cuts.Cut, supervisor solution) (*model.Model, error) {
	account := c.meter.Open()
	defer account.Close()
	a, _, err := c.supervised(cut.Of(c.whole.asked), supervisor, &account)
	if err != nil {
		return nil, err
	}
	if !c.relaxed() || !c.mustFinish(cut) { // it is trim, or need not be
		a = a.Generated()
	}
	spec := automaton.Unpack(crispGrid, a)
	m := c.crispCut(cut, modelop.With(c.model, modelop.Generated(modelop.Plants(c.model)...)))
	spec.Name = freeName("K", m.Automata)
	m.Automata = append(m.Automata, modelop.As(model.Spec, spec)...)
	return m, nil
}

// crispCut returns a cut of a model whose degrees are made of the synthesis's.
func (s *synthesis) crispCut(cut cuts.Cut, m *model.Model) *model.Model {
	return modelop.Cut(m, fd.Unpack(s.packed.Grid, cut.Kept(s.packed.Table)).Leq)
}

// allForced returns the model that is controllable if the spec of another has all that its plants
// can do under a supervisor.
func allForced(m *model.Model, supervisor solution) *model.Model {
	forced := modelop.With(m, m.Automata)
	if supervisor != nil {
		a := automaton.Unpack(crispGrid, supervisor)
		a.Name = freeName("supervisor", m.Automata)
		forced.Automata = append(forced.Automata, a)
	}
	forced.Events = slices.Clone(m.Events)
	for e := range forced.Events {
		forced.Events[e].Uncontrollable = fd.One()
	}
	return forced
}

// uncontrollablePart returns a crisp model without its controllable edges.
func uncontrollablePart(m *model.Model) *model.Model {
	part := modelop.With(m)
	for _, a := range m.Automata {
		b := *a
		b.Edges = slices.DeleteFunc(slices.Clone(a.Edges), func(e model.Edge) bool { return m.Events[e.Event].Uncontrollable.IsZero() })
		part.Automata = append(part.Automata, &b)
	}
	return part
}
