package symbolic

import (
	"errors"
	"runtime"
	"slices"
	"sync/atomic"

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
	all, err := s.cutsFor(&account, q, goal)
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

// cutsFor returns the cuts that a question is about, the widest first.
func (s *solver) cutsFor(account *budget.Account, q *question, goal engine.Goal) (list []cuts.Cut, err error) {
	if goal.Ranks == nil {
		return s.distinctCuts(account, q.degrees)
	}
	for _, rank := range goal.Ranks {
		list = append(list, cuts.Cut{Lane: goal.Lane, Min: rank})
	}
	return list, nil
}

// decide proves the property only if every cut has been judged, alone or in a band, and has
// no bad tuple. The widest cut goes first, and then the others from the narrowest on. The
// witness is that of the first cut to have one.
func (cs cutSearch) decide(goal engine.Goal) (engine.Answer, error) {
	w, err := cs.witnessIn(cs.cuts[0], goal.Effort)
	if w == nil && err == nil {
		w, err = cs.witnessInOthers(goal)
	}
	switch {
	case err != nil:
		return engine.Answer{}, err
	case w == nil:
		return engine.Proved(), nil
	}
	w.Shortest = len(w.String) == 0 || w.Shortest && len(cs.cuts) == 1
	return engine.Refuted(*w), nil
}

func (cs cutSearch) witnessIn(c cuts.Cut, effort int) (*engine.Witness, error) {
	return runPortfolio(cs.solver, effort, func(s *space, allowance int) (*engine.Witness, error) {
		w := cs.doomedWitness(cutSystem{s, c}, allowance)
		if w != nil {
			return w, nil
		}
		return cs.examine(s, c, allowance, cs.anyWitness)
	})
}

// witnessInOthers sweeps the cuts after the widest. It starts on the portfolio, which may
// still change the plan, and shares out what is left after a few times the work of a cut.
// An advised order has solved every cut already, so it needs no such probation.
func (cs cutSearch) witnessInOthers(goal engine.Goal) (*engine.Witness, error) {
	const leastAlone = 64
	cutsAlone := 8
	advised, _ := cs.advised()
	if slices.ContainsFunc(advised, cs.best.plan.equal) {
		cutsAlone = 0
	}
	effort := 0
	if goal.EveryCutCounts {
		effort = goal.Effort
	}
	rest := newSweep(cs.model.Table, slices.Clone(cs.cuts[1:]))
	before := cs.cost.Work
	for {
		c, found := rest.next(func(b band) bool { return cs.onBest(b, cs.clears) })
		if !found {
			return nil, nil
		}
		w, err := cs.witnessIn(c, effort)
		if w != nil || err != nil {
			return w, err
		}
		spent := cs.cost.Work - before
		if spent < cutsAlone*cs.work+leastAlone*engine.Tuning.FirstSteps {
			continue
		}
		if effort > 0 && spent+rest.left()*(spent/(len(cs.cuts)-rest.left())) > effort {
			return nil, engine.ErrEffort
		}
		return cs.witnessOnHelpers(rest)
	}
}

// witnessOnHelpers ends a sweep on all workers.
func (cs cutSearch) witnessOnHelpers(rest *sweep) (*engine.Witness, error) {
	const sharesPerWorker = 8
	shares := rest.shares(sharesPerWorker * runtime.GOMAXPROCS(0))
	witnesses := make([]*engine.Witness, len(shares))
	errs := make([]error, len(shares))
	needless := make([]atomic.Bool, len(shares)) // an earlier share has the answer
	err := cs.withHelpers(len(shares), func(s *space, i int) bool {
		for witnesses[i] == nil && errs[i] == nil {
			c, found := shares[i].next(func(b band) bool { return cs.clears(s, b) })
			if !found || needless[i].Load() {
				return true
			}
			witnesses[i], errs[i] = cs.examine(s, c, mdd.Unlimited, cs.anyWitness)
		}
		for later := i + 1; later < len(shares); later++ {
			needless[later].Store(true)
		}
		return false
	})
	for i := 0; i < len(shares) && err == nil; i++ {
		if witnesses[i] != nil || errs[i] != nil {
			return witnesses[i], errs[i]
		}
	}
	return nil, err
}

// onBest tests a band in the best space, and counts the work.
func (cs cutSearch) onBest(b band, test func(*space, band) bool) bool {
	before := cs.best.Work()
	passes := test(cs.best, b)
	cs.cost.Add(engine.Cost{Nodes: cs.best.Nodes(), Work: cs.best.Work() - before})
	return passes
}

// clears reports whether a band is found to have no bad tuple.
func (cs cutSearch) clears(s *space, b band) bool {
	return cs.shows(s, func() bool {
		// Where a supervisor keeps to less in the narrowest cut, that cannot finish from all that the widest reaches.
		hopeless := cs.tests == nil && s.hinted(b.wide) != s.hinted(b.narrow)
		return !hopeless && s.judgeBand(cs.question, b).bad == mdd.False
	})
}

// shows runs the test of a band, for a few times the work of a cut. A limit only fails the
// test, and is left for the cuts themselves to meet.
func (cs cutSearch) shows(s *space, test func() bool) (passes bool) {
	const cutsPerBand = 4
	if cs.tests != nil && cs.overBand == nil || !cs.asItIs() && !cs.statesSuffice {
		return false
	}
	err := s.do(cutsPerBand*(cs.work+s.firstAllowance()), func() {
		s.collect()
		passes = test()
	})
	return passes && err == nil
}

// asItIs reports whether a bad tuple of the parts as they are means a bad string.
func (cs cutSearch) asItIs() bool {
	needsSubsets := func(p *part) bool { return cs.determinise(p) && !p.Deterministic() }
	return cs.determinise == nil || !slices.ContainsFunc(cs.parts, needsSubsets)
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
	asItIs := cs.asItIs()
	if asItIs || cs.statesSuffice {
		err = judge(cutSystem{s, c}, asItIs)
		if asItIs || !bad || err != nil {
			return w, err
		}
	}
	n, work, err := cs.determinised(c, cs.determinise, cs.meter, allowance)
	if err != nil {
		return nil, err
	}
	own := newSpace(n, s.plan, cs.meter)
	defer own.close()
	err = judge(cutSystem{own, crispCut}, true)
	s.Tally(work + own.Work())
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
