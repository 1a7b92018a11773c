package masks

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/modular"
	"bfdverify/internal/engine/observe"
	"bfdverify/internal/limit/budget"
)

// A Solver decides one property of a model, in any of its cuts. It is for one goroutine at a time,
// and must be closed.
type Solver struct {
	model     *automaton.Model
	automata  []*automaton.Automaton // whose arcs steer the splits
	questions []question
	sides     map[side]*matrices
	search    search

	regions []region // that are left to search, or nil at first
	aside   []region
	entered int    // counts them
	fates   []fate // by degree, in the last one

	work                                 budget.Ticker
	matrixBytes, stageBytes, regionBytes int64
	mostNodes                            int
}

type side struct {
	*automaton.Automaton
	reading
}

// Suits reports whether a model is one for this package. A deterministic one has no sets to follow.
func Suits(m *automaton.Model) bool {
	all := slices.Concat(m.Plants, m.Specs)
	unfit := func(a *automaton.Automaton) bool { return a.States() > mostStates }
	return !slices.ContainsFunc(all, unfit) && !automaton.Deterministic(all)
}

// New returns a solver of whether all the questions hold, in a model that suits. As for
// [modular.Solver.Solve], what epsilon one adds to controllability is left to the caller.
func New(m *automaton.Model, questions []modular.Question, meter *budget.Meter) *Solver {
	s := newSolver(m, meter)
	for _, q := range questions {
		if q.Control {
			s.questions = append(s.questions, s.control(q))
		} else {
			s.questions = append(s.questions, s.inclusion(q.Left, 0, q.Right, 0))
		}
	}
	return s
}

// Nonblocking returns a solver of whether R is nonblocking, in a model that suits. It returns nil if the
// product is too large.
func Nonblocking(m *automaton.Model, meter *budget.Meter) *Solver {
	factors := m.Factors()
	if !fitsProduct(factors) {
		return nil
	}
	s := newSolver(m, meter)
	s.automata = factors
	for _, a := range factors {
		s.questions = append(s.questions, s.inclusion(factors, generated, a, prefixClosed))
	}
	if len(factors) == 1 {
		return s
	}
	together := s.blocking(factors)
	if together == nil {
		s.Close()
		return nil
	}
	s.questions = append(s.questions, together)
	return s
}

// Opaque is like [Nonblocking]. Its witnesses are strings, of which the observation exposes a secret.
func Opaque(m *automaton.Model, meter *budget.Meter) *Solver {
	clusters := observe.SecretClusters(m)
	if slices.ContainsFunc(clusters, func(c []*automaton.Automaton) bool { return !fitsProduct(c) }) {
		return nil
	}
	s := newSolver(m, meter)
	for _, cluster := range clusters {
		s.questions = append(s.questions, s.exposure(cluster))
	}
	return s
}

func newSolver(m *automaton.Model, meter *budget.Meter) *Solver {
	const bytesPerNode = 96 // with its link and its place in the antichain
	s := &Solver{model: m, automata: slices.Concat(m.Plants, m.Specs), sides: map[side]*matrices{}}
	s.search.events, s.search.work = int32(m.Events()), &s.work
	s.work = meter.NewTicker(func() (int, int64) {
		return len(s.search.links), s.matrixBytes + s.stageBytes + s.regionBytes + bytesPerNode*int64(cap(s.search.links))
	})
	return s
}

// Close returns the solver's memory, and what it has cost.
func (s *Solver) Close() engine.Cost {
	s.work.Close()
	return engine.Cost{Nodes: s.mostNodes, Work: s.Work()}
}

// Work returns the steps so far.
func (s *Solver) Work() int { return s.work.Spent() }

func (s *Solver) events() int32 { return s.search.events }

func (s *Solver) matrices(a *automaton.Automaton, how reading) *matrices {
	m := s.sides[side{a, how}]
	if m == nil {
		m = newMatrices(a, how, s.model.Events())
		s.sides[side{a, how}] = m
		s.matrixBytes += m.size()
	}
	return m
}

func (s *Solver) each(automata []*automaton.Automaton, how reading) (all []*matrices) {
	for _, a := range automata {
		all = append(all, s.matrices(a, how))
	}
	return all
}

// in puts an automaton in a cut.
func (s *Solver) in(c cut, m *matrices) *matrices {
	_ = s.work.Spend(m.enter(c, s.fates)) // the ticker keeps a limit
	return m
}

// A sweep is one call of [Solver.Search].
type sweep struct {
	*Solver
	turn turn
	end  int // the work after which it stops
}

func (s *Solver) newSweep(goal engine.Goal) sweep {
	w := sweep{Solver: s, turn: turn{bound: math.MaxInt}, end: math.MaxInt}
	if goal.Effort > 0 {
		w.end = s.Work() + goal.Effort
	}
	if goal.Known != nil {
		w.turn.bound, w.turn.shortest = len(goal.Known.String), true
	}
	return w
}

// firstViolation gives the questions turns that grow, until each is proved or one has a witness. It returns
// those that are not proved, and then a witness or a limit. Each turn starts afresh.
func (s *sweep) firstViolation(questions []question) (open []question, _ *engine.Witness, _ error) {
	const growth = 4
	first := growth * engine.Tuning.FirstWork
	for work := first; len(questions) > 0; work *= growth {
		s.turn.bestFirst = work > first && !s.turn.shortest
		if work > first && len(questions) == 1 && len(questions[0]) == 1 { // nothing waits for a turn
			work = s.end
		}
		open = nil
		for i, q := range questions {
			w, err := s.askInTime(q, work)
			switch {
			case errors.Is(err, engine.ErrEffort) && s.Work() < s.end:
				open = append(open, q)
			case w != nil || err != nil:
				return append(open, questions[i:]...), w, err
			}
		}
		questions = open
	}
	return nil, nil, nil
}

// askInTime is [Solver.ask] within the sweep's effort and the limits.
func (s *sweep) askInTime(q question, work int) (*engine.Witness, error) {
	if s.work.Err() != nil || s.Work() >= s.end {
		return nil, cmp.Or[error](s.work.Err(), engine.ErrEffort)
	}
	w, err := s.ask(q, s.turn, min(work, s.end-s.Work()))
	s.mostNodes = max(s.mostNodes, len(s.search.links))
	if w == nil && err == nil { // a short search may have ended before its first charge
		err = s.work.Charge()
	}
	return w, err
}
