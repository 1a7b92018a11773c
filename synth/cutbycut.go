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
	nesting      cuts.Nesting[solution]
	supervisors  *supervisors
	unpackedOnce map[solution]*model.Automaton
	factorGames
	whole   *wholeGames               // or nil, while the factors' games have to do
	ceiling func() (fd.Degree, error) // is asked in place of those

	lock    sync.Mutex
	looked  map[subproblem]firstLook // at the latest cuts, which may be solved next
	blinded map[solution]solution    // by the supervisor that sees every event
}

// wholeGames are about all of K.
type wholeGames struct {
	*flatLanguage
	// finishing is for the cuts that must be nonblocking, and generating for any others.
	finishing, generating *cuts.Supervision
	conflicts             *cuts.Supervision // of the factors, if the supervisors forbid what blocks
	gaps                  cuts.Gaps         // of K, if it need only be controllable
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

// These bound the product of a synthesis that is only tried, to find a blame, and each of its searches.
const trialArcs, trialStates = 1 << 17, 1 << 15

func (s *synthesis) cutByCut(reduced *model.Model) (u *union, err error) {
	ofCells, ofK := s.meter.Open(), s.meter.Open()
	defer ofCells.Close()
	defer ofK.Close()
	cells, err := cuts.NewCells(s.packed.Table, &ofCells)
	if err != nil {
		return nil, err
	}
	c := &cutSolver{synthesis: s, supervisors: newSupervisors(s.meter), factorGames: s.newFactorGames()}
	defer c.supervisors.account.Close()
	defer c.factorGames.account.Close()
	c.nesting = cuts.Nesting[solution]{Model: s.packed, Meter: s.meter, Cells: cells, Harmless: c.harmless, Solve: c.solve}
	c.unpackedOnce, c.blinded = map[solution]*model.Automaton{}, map[solution]solution{}

	u = new(union)
	u.k, err = s.flatLanguage(s.factorsOf(reduced), reduced, s.mostEdgesOf(reduced), &ofK)
	if err == nil {
		c.prepareWhole(u.k)
		err = c.solveAbove(floor{}, s.factorsOf(reduced))
	}
	if errors.Is(err, dfa.ErrCostly) || err == nil && s.composes && c.hasLargeParts(u.k) {
		var k *clustering
		k, err = s.newClustering(reduced)
		if err != nil {
			return nil, err
		}
		defer k.account.Close()
		u.composition = &composition{clustering: k, proved: map[claim][]window{}}
		u.k, err = c.solveComposition(u.composition, &ofK)
	}
	if err != nil {
		return nil, err
	}
	bare, err := c.bareDegree(u)
	if err == nil {
		u.parts, err = c.parts(bare)
	}
	if err != nil {
		return nil, err
	}
	return u, s.buildParts(u)
}

// solveComposition solves the cuts unless they have been. It returns the product of the last tier, if that is needed.
func (c *cutSolver) solveComposition(k *composition, account *budget.Account) (*flatLanguage, error) {
	solved := c.whole != nil
	if !solved {
		done, err := c.solveByClusters(k)
		if done || err != nil {
			return nil, err
		}
	}
	last, maxArcs := k.last(), 0
	if blame.IsTrial(c.ctx) {
		maxArcs = trialArcs
	}
	factors, factored := c.above(last.floor, last.clusters)
	flat, err := c.flatLanguage(factors, factored, maxArcs, account)
	if err != nil || solved {
		return flat, err
	}
	c.prepareWhole(flat)
	return flat, c.solveAbove(last.floor, packedOf(last.clusters))
}

// startByCuts returns the degree of K↑ at the empty string, for a trial.
func (s *synthesis) startByCuts() (start fd.Degree, err error) {
	if s.limits.MaxStates == 0 || s.limits.MaxStates > trialStates {
		s.limits.MaxStates = trialStates
	}
	reduced, err := s.reduced()
	if err != nil {
		return start, err
	}
	u, err := s.cutByCut(reduced)
	if err != nil {
		return start, err
	}
	start, _ = modelop.AtEmpty(u.automaton(len(s.model.Events)))
	if !s.packed.EpsilonOne {
		start = start.Meet(modelop.With(s.model, modelop.As(model.Plant, u.factors()...)).Start().Languages().Plant)
	}
	return start, nil
}

// solveAbove solves the cuts above a floor, within what has been lost so far. K is the composition of some factors there.
func (c *cutSolver) solveAbove(f floor, factors []*automaton.Automaton) error {
	err := c.useFactors(factors)
	if err != nil {
		return err
	}
	if c.whole != nil && c.forbidsBlocking() {
		c.whole.conflicts = c.conflictGame()
	}
	c.looked = map[subproblem]firstLook{}
	c.nesting.Matters = func(cut cuts.Cut) bool { return !f.keptBy(cut) && (c.whole == nil || c.supervision(cut).Matters(cut)) }
	return c.nesting.Run()
}

func (c *cutSolver) prepareWhole(k *flatLanguage) {
	strict := c.strict(c.packed)
	c.whole = &wholeGames{flatLanguage: k, finishing: cuts.NewDemandingSupervision(strict, k.asked, c.demands())}
	if c.relaxed() {
		c.whole.generating = cuts.NewDemandingSupervision(strict, k.asked.Generated(), cuts.Demands{Complete: c.normal})
	}
	if !c.forbidsBlocking() {
		c.whole.gaps = cuts.GapsOf(k.asked, c.packed.Uncontrollable, c.packed.Table, c.meter)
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
		return c.whole.finishing
	}
	return c.whole.generating
}

func (c *cutSolver) lookAt(cut cuts.Cut, within solution) (look firstLook) {
	if within == nil && c.whole != nil && c.whole.gaps.Complete(cut) {
		return look
	}
	look, decided := c.lookAtFactors(cut, within)
	if decided {
		return look
	}
	if c.normal && !startsIn(cut, c.whole.asked) { // the factors may start all the same, and a bare part would then block
		return firstLook{loss: cuts.LosesAll}
	}
	nodes := trialNodes
	if c.supervision(cut).Prunes() { // the engines could spare it nothing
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
	hopeless := blame.IsTrial(c.ctx) && c.factors != nil // the sets of a product are too large for a trial
	if errors.Is(look.err, cuts.ErrManyNodes) && !hopeless && blame.Affords(c.ctx) {
		look = c.repeat(cut, look, c.lookHarderAt, c.mostNodes())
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
