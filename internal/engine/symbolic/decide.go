package symbolic

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// A cutSearch puts a question to each cut of a network.
type cutSearch struct {
	*solver
	*question
	source *model.Model
	cuts   []cuts.Cut
}

func (s *solver) answer(source *model.Model, q *question, goal engine.Goal) (engine.Answer, error) {
	account := s.meter.Open()
	defer account.Close()
	all, err := s.distinctCuts(&account, q.degrees)
	if err != nil {
		return engine.Stopped(err), nil
	}
	cs := cutSearch{s, q, source, all}
	var answer engine.Answer
	if goal.Known == nil {
		answer, err = cs.decide(goal)
	} else {
		answer, err = cs.shorten(goal)
	}
	if errors.Is(err, budget.ErrLimit) {
		return engine.Stopped(err), nil
	}
	return answer, err
}

// decide proves the property only if every cut has been judged and has no bad tuple. The
// widest cut goes first, and the witness is that of the first cut to have one.
func (cs cutSearch) decide(goal engine.Goal) (engine.Answer, error) {
	witnesses := make([]*engine.Witness, len(cs.cuts))
	errs := make([]error, len(cs.cuts))
	witnesses[0], errs[0] = runPortfolio(cs.solver, goal.Effort, func(s *space, allowance int) (*engine.Witness, error) {
		return cs.examine(s, cs.cuts[0], allowance, cs.anyWitness)
	})
	if witnesses[0] == nil && errs[0] == nil {
		if goal.EveryCutCounts && goal.Effort > 0 && len(cs.cuts)-1 > goal.Effort/(1+cs.work) {
			return engine.Answer{}, engine.ErrEffort
		}
		err := cs.withHelpers(len(cs.cuts)-1, func(s *space, i int) bool {
			witnesses[i+1], errs[i+1] = cs.examine(s, cs.cuts[i+1], mdd.Unlimited, cs.anyWitness)
			return witnesses[i+1] == nil && errs[i+1] == nil
		})
		if err != nil {
			return engine.Answer{}, err
		}
	}
	for i, w := range witnesses {
		if errs[i] != nil {
			return engine.Answer{}, errs[i]
		}
		if w != nil {
			w.Shortest = len(w.String) == 0 || w.Shortest && i == len(cs.cuts)-1
			return engine.Refuted(*w), nil
		}
	}
	return engine.Proved(), nil
}

// examine judges one cut. If it has a bad tuple, it returns what find makes of that.
func (cs cutSearch) examine(s *space, c cuts.Cut, allowance int, find func(*badStates) *engine.Witness) (w *engine.Witness, err error) {
	bad := false
	judge := func(sys cutSystem, conclusive bool) error {
		return sys.do(allowance, func() {
			sys.collect()
			d := sys.judge(cs.question)
			bad = d.bad != mdd.False
			if bad && conclusive {
				w = find(d)
			}
		})
	}
	needsSubsets := func(p *part) bool { return cs.determinise(p) && !p.Deterministic() }
	asItIs := cs.determinise == nil || !slices.ContainsFunc(cs.parts, needsSubsets)
	if asItIs || cs.statesSuffice {
		err = judge(cutSystem{s, c}, asItIs)
		if asItIs || !bad || err != nil {
			return w, err
		}
	}
	n, err := cs.determinised(c, cs.determinise, cs.meter, allowance)
	if err != nil {
		return nil, err
	}
	own := newSpace(n, s.plan, cs.meter)
	defer own.close()
	err = judge(cutSystem{own, crispCut}, true)
	return w, err
}

func (cs cutSearch) witness(b *badStates, p *mdd.Path, shortest bool) *engine.Witness {
	w := &engine.Witness{String: append([]int32{}, p.Events...), Event: b.event(cs.question, p.End()), Shortest: shortest}
	if cs.byStates {
		w.Run = b.run(cs.source, *p)
	}
	return w
}

// anyWitness returns a witness, which is a shortest one of its cut if a glance finds that.
func (cs cutSearch) anyWitness(b *badStates) *engine.Witness {
	p, shortest := b.path()
	return cs.witness(b, p, shortest)
}

// shorten looks through the cuts for a shorter witness than the known one. Each may take as
// much work for its layers as the verdict took, and at least minShortening.
func (cs cutSearch) shorten(goal engine.Goal) (engine.Answer, error) {
	const minShortening = 1 << 17
	best, layerWork := *goal.Known, max(minShortening, cs.work)
	for i, c := range cs.cuts {
		found, err := runPortfolio(cs.solver, goal.ShorteningBudget, func(s *space, allowance int) (found shorter, err error) {
			found.whole = true
			_, err = cs.examine(s, c, allowance+layerWork, func(b *badStates) *engine.Witness {
				found = cs.searchLayers(b, len(best.String), layerWork)
				return nil
			})
			return found, err
		})
		if err != nil {
			return engine.Answer{}, err
		}
		best = *cmp.Or(found.witness, &best)
		best.Shortest = len(best.String) == 0 || found.whole && i == len(cs.cuts)-1
		if best.Shortest || !found.whole || i*cs.work > goal.ShorteningBudget {
			break
		}
	}
	return engine.Refuted(best), nil
}

// shorter is the result of a search for a shorter witness in one cut.
type shorter struct {
	witness *engine.Witness
	whole   bool // the cut has no shorter one than that, or than the bound
}

func (cs cutSearch) searchLayers(b *badStates, bound, work int) (found shorter) {
	found.whole = b.attempt(work, func() {
		p := b.shortestPath(bound, math.MaxInt)
		if p != nil {
			found.witness = cs.witness(b, p, false)
		}
	})
	return found
}
