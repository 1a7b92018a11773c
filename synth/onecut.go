package synth

import (
	"errors"

	"bfdverify/internal/engine/cuts"
)

// This file finds the supervisor of one cut. Each factor of K is looked at first (factors.go).
//
// A normal result takes a supervisor that sees no unobservable event. Making one so can make the
// cut block, so it is solved again within that, until it loses no more. Where nonblocking is asked
// only to a degree, a cut that does not keep it is solved with all states marked.

// trialNodes is how many sets of states a cut may have before the engines are asked whether it
// needs a supervisor at all.
var trialNodes = 1 << 13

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

func (c *cutSolver) solveSmall(cut cuts.Cut, within solution) firstLook {
	return c.looked.get(subproblem{cut, within}, func() (firstLook, bool) {
		return c.repeat(cut, firstLook{solution: within}, c.lookAt, trialNodes), true
	})
}

// solve returns the supervisor of a cut, if it loses some strings.
func (c *cutSolver) solve(cut cuts.Cut, around []solution) (solution, cuts.Loss, error) {
	within, err := c.supervisors.meet(around...)
	if err != nil {
		return nil, cuts.LosesNothing, err
	}
	look := c.solveSmall(cut, within)
	if errors.Is(look.err, cuts.ErrManyNodes) && c.affordsLargeGame() {
		look = c.repeat(cut, look, c.lookHarderAt, c.inTrials(trialStates))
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

type blinding struct {
	seeing  solution
	maxSets int
}

// blind remembers its results, since all the cuts along the edge of a loss come to the same.
func (c *cutSolver) blind(seeing solution, maxSets int) (solution, error) {
	look := c.blinded.get(blinding{seeing, maxSets}, func() (look firstLook, _ bool) {
		look.solution, look.err = cuts.Blind(seeing, c.packed.Hidden, maxSets, c.meter)
		if look.err == nil {
			look.solution, look.err = c.supervisors.add(look.solution)
		}
		return look, true
	})
	return look.solution, look.err
}
