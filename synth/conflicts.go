package synth

import (
	"errors"
	"fmt"

	"bfdverify/internal/analysis/blame"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// Where the supervisors forbid what blocks, a cut in which no factor loses its game can still lose to their conflicts.
// That game is played on a set of each factor, and not on the sets of their product.

func (c *cutSolver) conflictGame() *cuts.Supervision {
	var factors []*automaton.Automaton
	for _, g := range c.factors {
		whole := g.whole
		if c.packed.EpsilonOne {
			whole = whole.MarkingEmptyString()
		}
		factors = append(factors, whole)
	}
	return cuts.NewConflictSupervision(c.strict(c.packed), factors, c.demands())
}

// errManyConflicts is that of a cut whose factors do conflict, in a large game.
var errManyConflicts = fmt.Errorf("the factors conflict: %w", cuts.ErrManyNodes)

// mostWalkedArcs bounds the arcs, times the states of the supervisor, of a walk that diagrams could replace.
const mostWalkedArcs = 1 << 24

// lookAtConflicts is for a cut whose supervisor forbids what blocks, and in which no factor has lost anything.
// Only their conflicts are left.
func (c *cutSolver) lookAtConflicts(cut cuts.Cut, within solution) (look firstLook) {
	affordable := within == nil || within.States()*len(c.whole.product.Arcs) <= mostWalkedArcs
	if affordable && c.whole.walker.Shows(cuts.Nonblocking, cut, within, c.meter) {
		return look
	}
	look.solution, look.loss, look.err = c.whole.conflicts.Solve(cut, within, c.meter, trialNodes)
	if !errors.Is(look.err, cuts.ErrManyNodes) || blame.IsTrial(c.ctx) {
		return look
	}
	m := c.crispCut(cut, modelop.With(c.model, modelop.As(model.Plant, modelop.Factors(c.whole.factored)...)))
	m.Automata = append(m.Automata, c.unpacked(within))
	w, err := c.disproof(m, model.Nonblocking)
	if w != nil {
		err = errManyConflicts
	}
	return firstLook{err: err}
}
