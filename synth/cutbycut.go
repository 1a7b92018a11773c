package synth

// K↑ without the pair graph. The cuts of K↑ must nest, so they are solved from the one that
// keeps most: each is the crisp supremal sublanguage of the cut of K within the solutions of
// those that keep more. A solution is a supervisor, which says only what is forbidden, and so
// serves the narrower cuts as it is until one of them has more to forbid. Cuts without an
// uncontrollable event, and those in which K allows every string, are not looked at. The result
// has a part for each supervisor (parts.go).

import (
	"errors"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/dfa"
	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// A cutSolver finds the supervisors of a synthesis.
type cutSolver struct {
	*synthesis
	nesting      cuts.Nesting[solution]
	supervisors  *supervisors
	unpackedOnce map[solution]*model.Automaton
	factorGames
	whole   *wholeGames // or nil, while the factors' games have to do
	ceiling *fd.Degree  // of wayout.go, once it has been needed

	looked  memo[subproblem] // at the latest cuts, which may be solved next
	blinded memo[blinding]
}

// wholeGames are about all of K.
type wholeGames struct {
	*flatLanguage
	// finishing is for the cuts that must be nonblocking, and generating for any others.
	finishing, generating *cuts.Supervision
	conflicts             *cuts.Supervision // of the factors, if the supervisors forbid what blocks
	gaps                  cuts.Gaps         // of K, if it need only be controllable
}

func (s *synthesis) cutByCut(reduced *model.Model) (u *union, err error) {
	ofCells, ofK := s.meter.Open(), s.meter.Open()
	defer ofCells.Close()
	defer ofK.Close()
	cells, err := cuts.NewCells(s.packed.Table, &ofCells)
	if err != nil {
		return nil, err
	}
	c := &cutSolver{synthesis: s, supervisors: newSupervisors(s.meter), unpackedOnce: map[solution]*model.Automaton{}, factorGames: s.newFactorGames()}
	defer c.supervisors.account.Close()
	defer c.factorGames.account.Close()
	c.nesting = cuts.Nesting[solution]{Model: s.packed, Meter: s.meter, Cells: cells, Harmless: c.harmless, Solve: c.solve}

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
		u.composition = &composition{clustering: k, proved: map[supervisedTier][]window{}}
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
	last := k.last()
	factors, factored := c.above(last.floor, last.clusters)
	flat, err := c.flatLanguage(factors, factored, c.inTrials(trialArcs), account)
	if err != nil || solved {
		return flat, err
	}
	c.prepareWhole(flat)
	return flat, c.solveAbove(last.floor, packedOf(last.clusters))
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
	clear(c.looked.looks)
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

var crispGrid, _ = fd.NewGrid(fd.One()) // only sloped degrees can be too many
