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
	"sync"

	"bfdverify/fd"
	"bfdverify/internal/analysis/blame"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/dfa"
	"bfdverify/internal/limit/budget"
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
	factors               factorGames
	conflicts             *cuts.Supervision // of the factors, if the supervisors forbid what blocks
	gaps                  cuts.Gaps         // of K, if it need only be controllable

	lock    sync.Mutex
	looked  map[subproblem]firstLook // at the latest cuts, which may be solved next
	blinded map[solution]solution    // by the supervisor that sees every event
}

type subproblem struct {
	cut    cuts.Cut
	within solution
}

// A firstLook is what comes of a game or a cut, mostly within a bound on the nodes.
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
		var u *union
		u, err = s.byFactors(reduced)
		if !errors.Is(err, errNeedsProduct) {
			return u, err
		}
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

// solveCuts keeps the supervisors among those that are known.
func (s *synthesis) solveCuts(k *flatLanguage, known *supervisors) (_ *solvedCuts, err error) {
	c := &cutSolver{synthesis: s, k: k, supervisors: known, looked: map[subproblem]firstLook{}, blinded: map[solution]solution{}}
	ofFactors := s.meter.Open()
	defer ofFactors.Close()
	c.factors, err = s.newFactorGames(k.factors, &ofFactors)
	if err != nil {
		return nil, err
	}
	nesting := cuts.Nesting[solution]{Model: s.packed, Meter: s.meter, Cells: s.cells, Harmless: c.harmless, Solve: c.solve}
	if k.product != nil {
		c.prepareWhole()
		nesting.Matters = func(cut cuts.Cut) bool { return !k.floor.keptBy(cut) && c.supervision(cut).Matters(cut) }
	}
	return &solvedCuts{&nesting, known}, nesting.Run()
}

// prepareWhole makes the games that are about all of K.
func (c *cutSolver) prepareWhole() {
	strict := c.strict(c.packed)
	c.finishing = cuts.NewDemandingSupervision(strict, c.k.asked, c.demands())
	if c.relaxed() {
		c.generating = cuts.NewDemandingSupervision(strict, c.k.asked.Generated(), cuts.Demands{Complete: c.normal})
	}
	if c.forbidsBlocking() {
		c.conflicts = c.conflictGame(c.factors)
	} else {
		c.gaps = cuts.GapsOf(c.k.asked, c.packed.Uncontrollable, c.packed.Table, c.meter)
	}
}

// relaxed reports whether nonblocking is asked only to a degree.
func (s *synthesis) relaxed() bool { return s.packed.NonblockingTo != nil }

func (s *synthesis) mustFinish(cut cuts.Cut) bool {
	return !s.relaxed() || cut.Keeps(s.packed.Table, *s.packed.NonblockingTo)
}

// demands returns those of a cut that must be nonblocking.
func (s *synthesis) demands() cuts.Demands {
	return cuts.Demands{Nonblocking: s.relaxed(), Complete: s.normal}
}

// forbidsBlocking reports whether the supervisors leave no string to be trimmed.
func (s *synthesis) forbidsBlocking() bool { return s.demands() != cuts.Demands{} }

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
	look, decided := c.lookAtFactors(cut, within)
	if decided {
		return look
	}
	if c.k.product == nil {
		return firstLook{err: errNeedsProduct}
	}
	if c.normal && !startsIn(cut, c.k.asked) { // the factors may start all the same, and a bare part would then block
		return firstLook{loss: cuts.LosesAll}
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

var crispGrid, _ = fd.NewGrid(fd.One()) // only sloped degrees can be too many
