package synth

// K↑ without the pair graph. The cuts of K↑ must nest, so they are solved from the one that
// keeps most: each is the crisp supremal sublanguage of the cut of K within the solutions of
// those that keep more. A solution is a supervisor, which says only what is forbidden, and so
// serves the narrower cuts as it is until one of them has more to forbid. Cuts without an
// uncontrollable event, and those in which K allows every string, are not looked at. The result
// has a part for each supervisor (parts.go).

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// trialNodes is how many sets of states a cut may have before the engines are asked whether it
// needs a supervisor at all.
var trialNodes = 1 << 13

// A solution is a supervisor as package cuts has them. A nil one allows everything.
type solution = *automaton.Automaton

// A cutSolver finds the supervisors of a synthesis.
type cutSolver struct {
	*synthesis
	k           *flatLanguage
	supervision *cuts.Supervision

	lock    sync.Mutex // for what follows
	account *budget.Account
	held    int64                    // by the supervisors
	meets   map[string]solution      // by their operands
	looked  map[subproblem]firstLook // at the cuts that may be solved next
}

type subproblem struct {
	cut    cuts.Cut
	within solution
}

// A firstLook is what comes of a cut within trialNodes.
type firstLook struct {
	solution solution
	loss     cuts.Loss
	err      error
}

func (s *synthesis) cutByCut(reduced *model.Model) (*union, error) {
	ofK, ofSupervisors := s.meter.Open(), s.meter.Open()
	defer ofK.Close()
	defer ofSupervisors.Close()
	k, err := s.flatLanguage(reduced, &ofK)
	if err != nil {
		return nil, err
	}
	c := &cutSolver{synthesis: s, k: k, account: &ofSupervisors, meets: map[string]solution{}, looked: map[subproblem]firstLook{}}
	c.supervision = cuts.NewSupervision(s.strict(s.packed), k.trim)
	nesting := cuts.Nesting[solution]{Model: s.packed, Meter: s.meter, Matters: c.supervision.MayLose, Solve: c.solve}
	if !s.normal {
		nesting.Harmless = c.harmless
	}
	err = nesting.Run()
	if err != nil {
		return nil, err
	}
	regions, err := nesting.Regions()
	if err != nil {
		return nil, err
	}
	supervisors := make([]solution, len(regions))
	for i, r := range regions {
		supervisors[i], err = c.meet(r.Within)
		if err != nil {
			return nil, err
		}
	}
	return s.newUnion(k, regions, supervisors)
}

func (c *cutSolver) hold(a solution) error {
	err := c.account.Hold(c.held + a.Size())
	if err == nil {
		c.held += a.Size()
	}
	return err
}

// meet returns the supervisor that forbids what any of some others does.
func (c *cutSolver) meet(all []solution) (solution, error) {
	switch len(all) {
	case 0:
		return nil, nil
	case 1:
		return all[0], nil
	}
	c.lock.Lock()
	defer c.lock.Unlock()
	key := ""
	for _, a := range all {
		key += fmt.Sprintf("%p", a)
	}
	if c.meets[key] != nil {
		return c.meets[key], nil
	}
	account := c.meter.Open()
	defer account.Close()
	product, err := automaton.Composition{Table: automaton.Crisp(), Factors: all, Alphabet: c.packed.AllEvents()}.Build(&account)
	if err != nil {
		return nil, err
	}
	meet := automaton.Merge(product.Automaton)
	err = c.hold(meet)
	if err == nil {
		c.meets[key] = meet
	}
	return meet, err
}

func (c *cutSolver) lookAt(cut cuts.Cut, within solution) (look firstLook) {
	look.solution, look.loss, look.err = c.supervision.Solve(cut, within, c.meter, trialNodes)
	return look
}

// harmless keeps what it finds for solve, but no limit: that may be due to the work beside it.
func (c *cutSolver) harmless(cut cuts.Cut, around []solution) bool {
	within, err := c.meet(around)
	if err != nil {
		return false
	}
	look := c.lookAt(cut, within)
	if look.err == nil && look.loss == cuts.LosesNothing {
		return true
	}
	if !errors.Is(look.err, budget.ErrLimit) {
		c.lock.Lock()
		defer c.lock.Unlock()
		c.looked[subproblem{cut, within}] = look
	}
	return false
}

// solve returns the supervisor of a cut, if it loses some strings.
func (c *cutSolver) solve(cut cuts.Cut, around []solution) (solution, cuts.Loss, error) {
	within, err := c.meet(around)
	if err != nil {
		return nil, cuts.LosesNothing, err
	}
	look, known := c.looked[subproblem{cut, within}]
	clear(c.looked)
	if !known {
		look = c.lookAt(cut, within)
	}
	a, loss, err := look.solution, look.loss, look.err
	if errors.Is(err, cuts.ErrManyNodes) {
		a, loss, err = c.solveLarge(cut, within)
	}
	if err == nil && c.normal && loss != cuts.LosesAll {
		if loss == cuts.LosesNothing {
			a = within
		}
		a, loss, err = c.normalise(cut, a, loss)
	}
	if err == nil && loss == cuts.LosesSome {
		err = c.hold(a)
	}
	return a, loss, err
}

// solveLarge first asks the engines, which may prove without listing the sets of states that
// nothing or all is lost.
func (c *cutSolver) solveLarge(cut cuts.Cut, within solution) (solution, cuts.Loss, error) {
	m, err := c.supervisedCut(cut, within)
	if err != nil {
		return nil, cuts.LosesNothing, err
	}
	for _, event := range c.model.Observation.Unobservable {
		if c.normal {
			m.Events[event].Uncontrollable = fd.One()
		}
	}
	ok, err := c.holds(m, model.Controllable)
	if ok || err != nil {
		return nil, cuts.LosesNothing, err
	}
	ok, err = c.holds(uncontrollablePart(m), model.Controllable)
	if !ok { // nothing can keep the plant from a violation
		return nil, cuts.LosesAll, err
	}
	return c.supervision.Solve(cut, within, c.meter, 0)
}

// normalise forbids in a cut, beyond what a supervisor does at some loss, what a normal language must.
func (c *cutSolver) normalise(cut cuts.Cut, a solution, loss cuts.Loss) (solution, cuts.Loss, error) {
	m, err := c.supervisedCut(cut, a)
	if err != nil {
		return nil, loss, err
	}
	ok, err := c.holds(m, model.Normal)
	if ok || err != nil {
		return a, loss, err
	}
	p, err := automaton.Pack(m, c.meter)
	if err != nil {
		return nil, loss, err
	}
	normal, err := c.overGraph(p, 0)
	if err != nil || len(normal.States) == 0 {
		return nil, cuts.LosesAll, err
	}
	p, err = automaton.Pack(modelop.Alone(m, normal), c.meter)
	if err != nil {
		return nil, loss, err
	}
	return p.Plants[0].Generated(), cuts.LosesSome, nil
}

// supervisedCut returns the crisp model of a cut. Its spec is the trim part of K under a supervisor.
// The plants mark all their states, since K has what they mark.
func (c *cutSolver) supervisedCut(cut cuts.Cut, supervisor solution) (*model.Model, error) {
	account := c.meter.Open()
	defer account.Close()
	a, _, err := supervised(cut.Of(c.k.trim), supervisor, &account)
	if err != nil {
		return nil, err
	}
	crisp, err := fd.NewGrid(fd.One())
	if err != nil {
		return nil, err
	}
	spec := automaton.Unpack(crisp, a)
	least := fd.Unpack(c.packed.Grid, cut.Kept(c.packed.Table))
	m := modelop.Cut(modelop.With(c.model, modelop.Generated(modelop.Plants(c.model)...)), least.Leq)
	spec.Name = freeName("K", m.Automata)
	m.Automata = append(m.Automata, modelop.As(model.Spec, spec)...)
	return m, nil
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
