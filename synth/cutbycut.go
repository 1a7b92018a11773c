package synth

// K↑ without the pair graph. The cuts of K↑ must nest, so they are solved from the one that
// keeps most: each is the crisp supremal sublanguage of the cut of K within the solutions of
// those that keep more. A solution is a supervisor, which says only what is forbidden, and so
// serves the narrower cuts as it is until one of them has more to forbid. Cuts without an
// uncontrollable event, and those in which K allows every string, are not looked at. The result
// has a part for each supervisor (parts.go). Each factor of K is looked at first (factors.go).
//
// A normal result takes a supervisor that sees no unobservable event. Making one so can make the
// cut block, so it is solved again within that, until it loses no more. Where nonblocking is asked
// only to a degree, a cut that does not keep it is solved with all states marked.

import (
	"errors"
	"slices"
	"sync"

	"bfdverify/fd"
	"bfdverify/internal/analysis/blame"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/dfa"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// trialNodes is how many sets of states a cut may have before the engines are asked whether it
// needs a supervisor at all.
var trialNodes = 1 << 13

// A cutSolver finds the supervisors of a synthesis.
type cutSolver struct {
	*synthesis
	k           *flatLanguage
	supervisors *supervisors
	// finishing is for the cuts that must be nonblocking, and generating for any others.
	finishing, generating *cuts.Supervision
	factors               []factorGame
	conflicts             *cuts.Supervision // of the factors, for a normal result
	gaps                  cuts.Gaps         // of K, if it need only be controllable

	lock    sync.Mutex
	looked  map[subproblem]firstLook // at the latest cuts, which may be solved next
	blinded map[solution]solution
}

type subproblem struct {
	cut    cuts.Cut
	within solution
}

// A firstLook is what comes of a cut within trialNodes.
type firstLook struct {
	solution solution
	loss     cuts.Loss
	partial  bool // the cut may have more to lose
	err      error
}

func (s *synthesis) cutByCut(reduced *model.Model) (*union, error) {
	ofCells, ofK := s.meter.Open(), s.meter.Open()
	defer ofCells.Close()
	defer ofK.Close()
	var err error
	s.cells, err = cuts.NewCells(s.packed.Table, &ofCells)
	if err != nil {
		return nil, err
	}
	k, err := s.flatLanguage(reduced, s.factorsOf(reduced), s.mostEdgesOf(reduced), &ofK)
	if errors.Is(err, dfa.ErrCostly) {
		k, err = s.aboveFloor(reduced, &ofK)
	}
	if err != nil {
		return nil, err
	}
	known := newSupervisors(s.meter)
	defer known.account.Close()
	solved, err := s.solveCuts(k, known)
	if err != nil {
		return nil, err
	}
	if s.composes && k.floor.factors == nil && s.hasLargeParts(k, solved) {
		k, err = s.aboveFloor(reduced, &ofK)
	}
	if err != nil {
		return nil, err
	}
	u, err := s.newUnion(k, solved)
	if err != nil {
		return nil, err
	}
	return u, s.buildParts(u)
}

// trialArcs bounds the product of a synthesis that is only tried, to find a blame.
const trialArcs = 1 << 17

// startByCuts returns the degree of K↑ at the empty string, for a trial.
func (s *synthesis) startByCuts() (start fd.Degree, err error) {
	reduced, err := s.reduced()
	if err != nil {
		return start, err
	}
	ofK := s.meter.Open()
	defer ofK.Close()
	k, err := s.flatLanguage(reduced, s.factorsOf(reduced), trialArcs, &ofK)
	if err != nil {
		return start, err
	}
	known := newSupervisors(s.meter)
	defer known.account.Close()
	solved, err := s.solveCuts(k, known)
	if err != nil {
		return start, err
	}
	regions, err := solved.Regions(fd.One(), known.meet)
	for _, r := range regions {
		start = start.Join(r.Degree)
	}
	var initial fd.Degree
	for _, d := range k.asked.Initial {
		initial = initial.Join(fd.Unpack(s.packed.Grid, k.asked.Row(d)))
	}
	return start.Meet(initial), err
}

// solvedCuts has the supervisors of all cuts.
type solvedCuts struct {
	*cuts.Nesting[solution]
	known *supervisors
}

func (s *synthesis) solveCuts(k *flatLanguage, known *supervisors) (*solvedCuts, error) {
	c := &cutSolver{synthesis: s, k: k, supervisors: known, looked: map[subproblem]firstLook{}, blinded: map[solution]solution{}}
	c.finishing = cuts.NewDemandingSupervision(s.strict(s.packed), k.asked, cuts.Demands{Nonblocking: k.relaxed, Complete: s.normal})
	ofFactors := s.meter.Open()
	defer ofFactors.Close()
	var err error
	if k.relaxed {
		c.generating = cuts.NewDemandingSupervision(s.strict(s.packed), k.asked.Generated(), cuts.Demands{Complete: s.normal})
	} else {
		c.factors, err = s.factorGames(k.factors, &ofFactors)
	}
	if s.normal && c.factors != nil {
		c.conflicts = s.conflictGame(c.factors)
	}
	if !k.relaxed && !s.normal {
		c.gaps = cuts.GapsOf(k.asked, s.packed.Uncontrollable, s.packed.Table, s.meter)
	}
	if err != nil {
		return nil, err
	}
	nesting := cuts.Nesting[solution]{Model: s.packed, Meter: s.meter, Cells: s.cells, Harmless: c.harmless, Solve: c.solve}
	nesting.Matters = func(cut cuts.Cut) bool { return !k.floor.keptBy(cut) && c.supervision(cut).Matters(cut) }
	return &solvedCuts{&nesting, known}, nesting.Run()
}

func (c *cutSolver) mustFinish(cut cuts.Cut) bool {
	return !c.k.relaxed || cut.Keeps(c.packed.Table, *c.packed.NonblockingTo)
}

func (c *cutSolver) supervision(cut cuts.Cut) *cuts.Supervision {
	if c.mustFinish(cut) {
		return c.finishing
	}
	return c.generating
}

func (c *cutSolver) lookAt(cut cuts.Cut, within solution) (look firstLook) {
	if within == nil && c.gaps.Complete(cut) {
		return look
	}
	if !c.k.relaxed {
		look, decided := c.lookAtFactors(cut, within)
		if decided {
			return look
		}
	}
	nodes := trialNodes
	if c.supervision(cut).Screens() { // the engines could spare it nothing
		nodes *= factorTrials
	}
	look.solution, look.loss, look.err = c.supervision(cut).Solve(cut, within, c.meter, nodes)
	return look
}

// harmless solves a cut as far as first looks can, and keeps that for solve. So while one worker is at a cut
// that loses something, the others solve the next ones, in case those lie within the same solutions then.
func (c *cutSolver) harmless(cut cuts.Cut, around []solution) bool {
	within, err := c.supervisors.meet(around...)
	return err == nil && c.solveSmall(cut, within) == firstLook{solution: within}
}

// solveSmall remembers no limit, since that may be due to the work beside it.
func (c *cutSolver) solveSmall(cut cuts.Cut, within solution) firstLook {
	const mostLooks = 1 << 10
	c.lock.Lock()
	look, known := c.looked[subproblem{cut, within}]
	c.lock.Unlock()
	if known {
		return look
	}
	look = c.repeat(cut, firstLook{solution: within}, c.lookAt, trialNodes)
	if errors.Is(look.err, budget.ErrLimit) {
		return look
	}
	c.lock.Lock()
	defer c.lock.Unlock()
	if len(c.looked) == mostLooks {
		clear(c.looked)
	}
	c.looked[subproblem{cut, within}] = look
	return look
}

// solve returns the supervisor of a cut, if it loses some strings.
func (c *cutSolver) solve(cut cuts.Cut, around []solution) (solution, cuts.Loss, error) {
	within, err := c.supervisors.meet(around...)
	if err != nil {
		return nil, cuts.LosesNothing, err
	}
	look := c.solveSmall(cut, within)
	if errors.Is(look.err, cuts.ErrManyNodes) && blame.Affords(c.ctx) {
		look = c.repeat(cut, look, c.lookHarderAt, 0)
	}
	return look.solution, look.loss, look.err
}

// repeat plays games in a cut, each within the solution so far, until there is no more to lose. With an error it
// returns the solution that it has come to. A blind supervisor may have maxSets states, unless that is 0.
func (c *cutSolver) repeat(cut cuts.Cut, sofar firstLook, play func(cuts.Cut, solution) firstLook, maxSets int) firstLook {
	for {
		look := play(cut, sofar.solution)
		if look.err != nil || look.loss != cuts.LosesSome {
			return firstLook{solution: sofar.solution, loss: max(sofar.loss, look.loss), err: look.err}
		}
		supervisor, err := c.supervisors.add(look.solution)
		if err == nil && c.normal {
			supervisor, err = c.blind(supervisor, maxSets)
		}
		if err != nil {
			return firstLook{solution: sofar.solution, loss: sofar.loss, err: err}
		}
		sofar = firstLook{solution: supervisor, loss: cuts.LosesSome}
		if !c.normal && !look.partial {
			return sofar
		}
	}
}

// blind remembers its results, since all the cuts along the edge of a loss come to the same.
func (c *cutSolver) blind(seeing solution, maxSets int) (solution, error) {
	c.lock.Lock()
	blind := c.blinded[seeing]
	c.lock.Unlock()
	if blind != nil {
		return blind, nil
	}
	blind, err := cuts.Blind(seeing, c.packed.Hidden, maxSets, c.meter)
	if err == nil {
		blind, err = c.supervisors.add(blind)
	}
	c.lock.Lock()
	defer c.lock.Unlock()
	c.blinded[seeing] = blind
	return blind, err
}

// lookHarderAt returns what one game takes from a cut, however large it is.
func (c *cutSolver) lookHarderAt(cut cuts.Cut, within solution) firstLook {
	look := c.lookAt(cut, within)
	if errors.Is(look.err, errManyConflicts) {
		look.solution, look.loss, look.err = c.conflicts.Solve(cut, within, c.meter, 0)
	} else if errors.Is(look.err, cuts.ErrManyNodes) {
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
	w, err := c.disproof(whole, model.Controllable, model.Nonblocking)
	if w == nil || err != nil {
		return nil, cuts.LosesNothing, err
	}
	if c.normal {
		m.Events = forcingHidden(m)
	}
	w, err = c.disproof(uncontrollablePart(modelop.With(m, modelop.Generated(m.Automata...))), model.Controllable)
	if w != nil || err != nil { // nothing can keep the plant from a violation
		return nil, cuts.LosesAll, err
	}
	return c.supervision(cut).Solve(cut, within, c.meter, 0)
}

// supervisedCut returns the crisp model of a cut. Its spec is K under a supervisor. The plants mark
// all their states, since K has what they mark.
func (c *cutSolver) supervisedCut(cut cuts.Cut, supervisor solution) (*model.Model, error) {
	account := c.meter.Open()
	defer account.Close()
	a, _, err := c.k.supervised(cut.Of(c.k.asked), supervisor, &account)
	if err != nil {
		return nil, err
	}
	if !c.k.relaxed || !c.mustFinish(cut) { // it is trim, or need not be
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

var crispGrid, _ = fd.NewGrid(fd.One()) // only sloped degrees can be too many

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
