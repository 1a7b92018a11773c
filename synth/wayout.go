package synth

// A cut loses all if uncontrollable events alone lead G out of K. The engines find that on the factors, in all
// cuts at once, where a game would need their product.

import (
	"errors"

	"bfdverify/fd"
	"bfdverify/internal/analysis/blame"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// ceilingOf returns a degree such that a cut which drops it has such a way out of the composition of some factors, or
// lies inside one that has.
func (s *synthesis) ceilingOf(factors []*model.Automaton) (fd.Degree, error) {
	m := modelop.With(s.model, modelop.Generated(modelop.Plants(s.model)...), modelop.As(model.Spec, factors...))
	if s.normal {
		m.Events = forcingHidden(m)
	}
	ceiling := fd.One()
	for {
		w, err := blame.Uncontrollable(engine.ForVerdict(s.ctx), startingAtMost(m, ceiling), s.limits)
		if w == nil {
			return ceiling, err
		}
		ceiling = ceiling.Meet(w.Left.Implies(w.Right))
	}
}

var errNeedsCeiling = errors.New("a factor has a loss that may not bind")

// lookAtCeiling is for a cut in which a factor has a loss that may not bind. Unless no point of it is under the ceiling,
// it is taken to lose nothing, until the engines say otherwise.
func (c *cutSolver) lookAtCeiling(cut cuts.Cut) (look firstLook) {
	if c.ceiling == nil {
		return firstLook{err: errNeedsCeiling}
	}
	kept, dropped := fd.Unpack(c.packed.Grid, cut.Kept(c.packed.Table)), fd.Unpack(c.packed.Grid, cut.Dropped(c.packed.Table))
	if kept.Meet(*c.ceiling).Leq(dropped) {
		look.loss = cuts.LosesAll
	}
	return look
}
