package check

// A model is nonblocking exactly when each of its cuts is. A cut of deterministic
// factors has only as many pairs as its product has states, and a packed tuple
// for each costs far less than the product's transitions would. So the pairs
// engine searches those cuts, one at a time. The small ones go first, since one
// of them may block where a large one is out of reach.

import (
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/explicit"
	"bfdverify/internal/engine/masks"
	"bfdverify/internal/engine/pairs"
)

func nonblockingByCuts(q *query) (engine.Answer, error) {
	factors := q.model.Factors()
	if (len(factors) > 1 || q.model.Crisp()) && automaton.Deterministic(factors) {
		return newBlockingSearch(q).run()
	}
	solver := q.solver()
	answer, err := solver.Nonblocking(factors)
	q.cost.Add(solver.Cost)
	return answer, err
}

func nonblockingOnMasks(q *query) *masks.Solver { return masks.Nonblocking(q.model, q.meter) }

func nonblockingBySymbolic(q *query) (engine.Answer, error) {
	return q.diagrams().Nonblocking(q.route == byStates, q.goal)
}

func nonblockingByTuples(q *query) (engine.Answer, error) {
	return q.onGraph(specSide(q.source), (*explicit.Graph).Blocked, q.model.EpsilonOne)
}

// The pairs that a cut may have in the first look at it, and in the search for a
// shorter witness than one that is known.
const (
	firstLook  = 1 << 12
	secondLook = 1 << 17
)

// A blockingSearch looks for a blocking string in the cuts of R.
type blockingSearch struct {
	*query
	r     automaton.Model // with the factors of R as its plants
	best  *engine.Witness
	limit error // what kept some cut open
}

func newBlockingSearch(q *query) *blockingSearch {
	s := &blockingSearch{query: q, r: *q.model, best: q.goal.Known}
	s.r.Plants = q.model.Factors()
	s.r.Specs = nil
	s.r.Composed = true
	return s
}

func (s *blockingSearch) run() (engine.Answer, error) {
	account := s.meter.Open()
	defer account.Close()
	open, err := cuts.List(&account, s.r.Plants...)
	if err != nil {
		return stoppedBy(err)
	}
	switch {
	case s.goal.Effort > 0:
		open, err = s.lookWithin(open, s.goal.Effort)
	case len(open) > 1:
		open, err = s.lookAt(open, firstLook)
	}
	for len(open) > 0 && err == nil && s.worthMore() {
		var unfinished []cuts.Cut
		unfinished, err = s.lookAt(open[:1], s.maxPairs())
		if len(unfinished) > 0 {
			break
		}
		open = open[1:]
	}
	switch {
	case err != nil:
		return engine.Answer{}, err
	case s.best != nil:
		w := *s.best
		w.Shortest = len(open) == 0 || len(w.String) == 0
		return engine.Refuted(w), nil
	case len(open) > 0:
		return engine.Stopped(s.limit), nil
	}
	return engine.Proved(), nil
}

// lookWithin shares an effort among the cuts.
func (s *blockingSearch) lookWithin(all []cuts.Cut, effort int) (open []cuts.Cut, err error) {
	const leastWorthALook, stepsPerArc = 32, 16
	stepsPerPair := 16 + 8*len(s.r.Plants) + s.r.Events()/4
	for _, a := range s.r.Plants { // each cut is written out first
		effort -= stepsPerArc * len(all) * len(a.Arcs)
	}
	maxPairs := effort / stepsPerPair / max(len(all), 1)
	open = all
	if maxPairs >= leastWorthALook {
		open, err = s.lookAt(all, maxPairs)
	}
	if s.limit == nil || s.limit == pairs.ErrEnough {
		s.limit = engine.ErrEffort
	}
	return open, err
}

// worthMore reports whether to go on to a large cut. A new witness goes back to
// be confirmed first.
func (s *blockingSearch) worthMore() bool {
	return s.best == nil && s.goal.Effort == 0 || s.goal.Known != nil && len(s.best.String) > 0
}

func (s *blockingSearch) maxPairs() int {
	if s.best != nil {
		return secondLook
	}
	return 0
}

// lookAt searches each cut for up to maxPairs pairs, or to its end if that is 0.
// It returns the cuts that may still have a shorter witness than the best.
func (s *blockingSearch) lookAt(all []cuts.Cut, maxPairs int) (open []cuts.Cut, err error) {
	for _, cut := range all {
		if s.best != nil && len(s.best.String) == 0 {
			return nil, nil
		}
		run := &pairsRun{model: cut.Model(&s.r), meter: s.meter, maxPairs: maxPairs}
		answers, err := run.decide([]*rule{s.rule})
		if err != nil {
			return nil, err
		}
		s.cost.Add(run.cost)
		w := answers[0].Witness()
		if w != nil && (s.best == nil || len(w.String) < len(s.best.String)) {
			s.best = w
		}
		if !answers[0].IsProof() && (w == nil || !w.Shortest) {
			open = append(open, cut)
			s.limit = answers[0].Limit()
		}
	}
	return open, nil
}
