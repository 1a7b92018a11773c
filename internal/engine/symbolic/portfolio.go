package symbolic

// No rule tells the best plan, and a poor one can cost thousands of times more. So a job is
// given to a portfolio of plans, each for an allowance of work that grows from round to
// round. The first member to finish within a round is kept as the best. It starts the next
// job alone, and others join only if that takes it far longer.
//
// Work is counted in steps, and a member does nothing else. So the best plan, and with it
// each witness, depends neither on the clock nor on the workers.

import (
	"errors"
	"runtime"
	"slices"
	"sync/atomic"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/limit/budget"
)

// A solver runs jobs on one network.
type solver struct {
	*network
	meter   *budget.Meter
	cost    *engine.Cost
	forward bool // its jobs need the reachable tuples

	orders    *orders
	portfolio *portfolio // the one under way, or nil
	best      *space
	work      int      // the most that the best has needed for a job
	helpers   []*space // of the best plan, one for each worker
}

// A portfolio is the plans that take turns at one job. It can be resumed.
type portfolio struct {
	*planner
	members   []*space // nil for one that has met a limit
	before    int      // the work of the first member at the start
	allowance int      // of the next round
	spent     int
	nextJoin  int   // what will have been spent when more members join
	limit     error // that a member has met
}

// A job works in a space for up to about so many steps. After mdd.ErrAllowance it may be
// run again.
type job[T any] func(s *space, allowance int) (T, error)

const (
	// A portfolio starts with one pair of plans. Another joins when it has cost joinAt times
	// the first allowance, and again each time that this has doubled.
	joinAt = 32
	// The first backward pair joins so many times sooner: another order seldom gains as much as
	// the other direction can.
	turnSooner = 4
	// The best plan has headStart times the work that it has needed before.
	headStart = 4
)

func newSolver(n *network, meter *budget.Meter, cost *engine.Cost) *solver {
	return &solver{network: n, meter: meter, cost: cost}
}

func (s *solver) close() {
	spaces := append(s.helpers, s.best)
	if s.portfolio != nil {
		spaces = append(spaces, s.portfolio.members...)
	}
	s.closeAllBut(nil, spaces)
	s.portfolio, s.best, s.helpers = nil, nil, nil
}

func (s *solver) closeAllBut(kept *space, spaces []*space) {
	for _, space := range spaces {
		if space != nil && space != kept {
			space.close()
		}
	}
}

// runPortfolio runs a job on the first plan to finish it. With an effort that is not 0, it stops
// at [engine.ErrEffort] after about so many steps, and goes on when it is called again.
func runPortfolio[T any](s *solver, effort int, work job[T]) (result T, err error) {
	if s.portfolio == nil {
		s.startPortfolio()
	}
	for p := s.portfolio; effort == 0 || p.spent < effort; p.allowance += p.allowance / 2 {
		if err := s.admitMembers(); err != nil {
			return result, err
		}
		results := make([]T, len(p.members))
		winner, err := s.round(func(i int) (err error) {
			results[i], err = work(p.members[i], p.share(i))
			return err
		})
		if err != nil {
			return result, err
		}
		if winner >= 0 {
			s.keepBest(winner)
			return results[winner], nil
		}
	}
	return result, engine.ErrEffort
}

// share returns a member's allowance in this round. Later pairs are less likely to win.
func (p *portfolio) share(member int) int { return 1 + p.allowance/(1+member/2) }

// turnsRound reports whether the plans to join next go backward, after a first pair that does not.
func (p *portfolio) turnsRound() bool {
	return len(p.given) == 2 && p.solver.best == nil && len(p.heuristics) > 0 && p.heuristics[0].backward
}

// startPortfolio opens the portfolio of a job. Its only member is the best space so far, if any.
func (s *solver) startPortfolio() {
	allowance := s.firstAllowance()
	s.portfolio = &portfolio{planner: &planner{solver: s}, allowance: allowance, nextJoin: joinAt * allowance}
	if s.best != nil {
		s.portfolio.startWith(s.best, s.work)
		return
	}
	plans, work := s.advised()
	for _, advised := range plans {
		s.portfolio.members = append(s.portfolio.members, s.newSpace(advised))
	}
	s.portfolio.given = plans
	s.portfolio.allowance = max(allowance, work/2)
	s.portfolio.nextJoin = max(s.portfolio.nextJoin, headStart*work)
}

// startWith gives a head start to a space that has done earlier jobs in at most so much work.
func (p *portfolio) startWith(best *space, work int) {
	p.members = []*space{best}
	p.given = []plan{best.plan}
	p.before = best.Work()
	p.allowance = max(p.allowance, work)
	p.nextJoin = max(p.nextJoin/4, headStart*work)
}

// firstAllowance returns the work of a glance at the network.
func (n *network) firstAllowance() int {
	return engine.Tuning.FirstSteps + engine.Tuning.FirstStepsPerArc*n.arcs()
}

func (n *network) arcs() (arcs int) {
	for _, p := range n.parts {
		arcs += len(p.Arcs) + 16*len(p.guarded) + len(p.Alphabet)
	}
	for _, v := range n.logic.Variables { // an update has a move for each value
		arcs += 8 * int(v.Values())
	}
	return arcs
}

// admitMembers adds the next plans, if that is due. It fails if no member is left.
func (s *solver) admitMembers() error {
	p := s.portfolio
	running := slices.ContainsFunc(p.members, func(member *space) bool { return member != nil })
	due := p.nextJoin
	if p.turnsRound() {
		due /= turnSooner
	}
	if running && p.spent < due {
		return nil
	}
	if running {
		p.nextJoin *= 2
	}
	p.nextJoin = max(p.nextJoin, 2*p.spent)
	plans, err := p.next(s.meter)
	for _, next := range plans {
		p.members = append(p.members, s.newSpace(next))
	}
	if err == nil && plans == nil && !running {
		limit := p.limit
		s.close()
		return limit
	}
	return err
}

// round gives each member a turn, and returns the first that finished, or -1.
func (s *solver) round(turn func(member int) error) (winner int, err error) {
	p := s.portfolio
	errs := make([]error, len(p.members))
	before := make([]int, len(p.members))
	for i, member := range p.members {
		if member != nil {
			member.cancelled.Store(false)
			before[i] = member.Work()
		}
	}
	err = s.each(len(p.members), len(p.members), func(_, i int) bool {
		errs[i] = errCancelled
		if p.members[i] != nil {
			errs[i] = turn(i)
		}
		for _, later := range p.members[i+1:] {
			if errs[i] == nil && later != nil {
				later.cancelled.Store(true)
			}
		}
		return errs[i] != nil
	})
	if err != nil {
		return -1, err
	}
	for i, err := range errs {
		switch {
		case err == nil:
			return i, nil
		case err == mdd.ErrAllowance:
			p.spent += max(p.share(i), p.members[i].Work()-before[i]) // a job may add to its allowance
		case budget.OutOfRoom(err) && !errors.Is(err, budget.ErrFull):
			p.members[i].close() // another plan may fit
			p.members[i] = nil
			p.limit = err
		case err != errCancelled:
			return -1, err
		}
	}
	return -1, nil
}

// keepBest ends the portfolio, and keeps only the member that has finished the job.
func (s *solver) keepBest(winner int) {
	best := s.portfolio.members[winner]
	s.closeAllBut(best, s.portfolio.members)
	work := best.Work()
	if best == s.best {
		work -= s.portfolio.before
	} else {
		s.closeAllBut(nil, s.helpers)
		s.helpers = nil
	}
	s.portfolio = nil
	s.best = best
	s.work = max(s.work, work)
	s.cost.Add(engine.Cost{Nodes: best.Nodes(), Work: work})
}

// each starts the tasks below n in order, on up to so many workers, until one returns
// false. All tasks before that one run to their end.
func (s *solver) each(n, workers int, task func(worker, i int) bool) error {
	var started atomic.Int64
	team := s.meter.NewTeam()
	defer team.Close()
	return team.Each(min(n, workers, runtime.GOMAXPROCS(0)), func(worker int) error {
		for i := int(started.Add(1)) - 1; i < n; i = int(started.Add(1)) - 1 {
			if !task(worker, i) {
				started.Store(int64(n))
			}
		}
		return nil
	})
}

// withHelpers is each with a space of the best plan for each worker.
func (s *solver) withHelpers(n int, task func(s *space, i int) bool) error {
	workers := runtime.GOMAXPROCS(0)
	// What a space holds depends on the tasks that it happened to get, and no verdict may.
	if s.meter.BoundsStates() || s.work*n < engine.Tuning.FirstSteps {
		workers = 1
	}
	s.helpers = append(s.helpers, make([]*space, max(0, workers-len(s.helpers)))...)
	return s.each(n, workers, func(worker, i int) bool {
		if s.helpers[worker] == nil {
			s.helpers[worker] = s.newSpace(s.best.plan)
		}
		return task(s.helpers[worker], i)
	})
}
