package symbolic

// K↑ of a fuzzy model is solved cut by cut, each inside the solutions of the cuts that keep
// more, so that the solutions nest and are the cuts of one language. That language is the
// model's own under one more requirement, of one state. Its loop on an event has, in each
// tuple, the join of the cuts that allow the event there.

import (
	"errors"
	"math/big"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/logic"
	"bfdverify/model"
)

// A Supervisor is what must be added to a model to leave its supremal controllable sublanguage.
type Supervisor struct {
	// Start is the degree to which the controlled system starts at all.
	Start fd.Degree
	// Initial, if not nil, tells the initial tuples that it may start in from the others.
	Initial *logic.Expr
	// Alphabet has the events that it ever restricts, and Loops their edges.
	Alphabet []int32
	Loops    []model.GuardedEdge
	// Definitions are the parts that its guards share.
	Definitions []*logic.Expr
	// Lowered, if not nil, is a run of the model whose last step the supervisor lowers.
	Lowered *engine.Witness
	// Controlled is the number of tuples that the controlled system reaches, or nil if
	// that was not asked for and would take a search of its own.
	Controlled *big.Int
}

// A solution is that of one cut.
type solution struct {
	starts        bool
	initial, good mdd.Node
	allowed       []mdd.Node // by event
	degree        []uint32   // the join of the cuts that have this solution
}

// A synthesis solves all cuts in one space.
type synthesis struct {
	*space
	branching  []bool
	solutions  []*solution // the widest cut's first
	controlled mdd.Node    // in the widest cut
	lowered    *mdd.Path
}

// Supremal returns the supervisor of a model that is composed, and whose automata are
// deterministic unless it is judged by states. An error may be a limit.
func (e *Engine) Supremal(count bool) (supervisor *Supervisor, err error) {
	solver := e.onWhole()
	if count {
		solver = e.forwardOnWhole()
	}
	// The order is chosen on the fixed point of the widest cut, which the cache then holds.
	s, err := first(solver, 0, func(s *space, allowance int) (*synthesis, error) {
		syn := &synthesis{space: s}
		return syn, s.do(allowance, func() {
			syn.branching = view{s, cuts.Widest(s.model.Table)}.branching()
			syn.solutions = []*solution{{good: syn.plantCut(cuts.Widest(s.model.Table), syn.unrestricted()).solve(mdd.True)}}
		})
	})
	if err != nil {
		return nil, err
	}
	err = s.do(mdd.Unlimited, func() {
		s.solveAll()
		supervisor = s.supervisor(e.source)
	})
	return supervisor, err
}

// unrestricted stands for the solution of a cut that is wider than all.
func (s *synthesis) unrestricted() *solution {
	return &solution{starts: true, good: mdd.True, allowed: slices.Repeat([]mdd.Node{mdd.True}, len(s.participants))}
}

func (s *synthesis) plantCut(c cuts.Cut, inside *solution) *plantCut {
	return view{s.space, c}.newPlantCut(inside.allowed, s.branching, func() []mdd.Node {
		needed := append(slices.Clone(inside.allowed), s.controlled)
		for _, known := range s.solutions {
			needed = append(append(needed, known.initial, known.good), known.allowed...)
		}
		return needed
	})
}

// solveAll goes through the ranks of each lane, from the widest cut on. A cut has a known
// solution if it equals a neighbour, and the wider cuts around it have the neighbour's.
func (s *synthesis) solveAll() {
	table, unrestricted := s.model.Table, s.unrestricted()
	widest := s.solutions[0].good
	above := slices.Repeat([]*solution{unrestricted}, int(table.Top())+1)
	for lane := table.Lanes - 1; lane >= 0; lane-- {
		row, thresholds := []*solution{unrestricted}, table.Thresholds(lane)
		for rank := uint32(1); rank <= table.Top(); rank++ {
			c, before := cuts.Cut{Lane: lane, Min: rank}, row[rank-1]
			_, changes := slices.BinarySearch(thresholds, rank-1)
			s.Spend(1)
			switch {
			case c == cuts.Widest(s.model.Table):
				s.solutions = nil
				row = append(row, s.complete(s.plantCut(c, unrestricted), widest, unrestricted))
			case !before.starts || rank > 1 && !changes && above[rank] == above[rank-1]:
				row = append(row, before)
			case !above[rank].starts || before == above[rank-1] && s.keepsAsNextLane(c):
				row = append(row, above[rank])
			default:
				inside := s.meet(before, above[rank])
				p := s.plantCut(c, inside)
				row = append(row, s.complete(p, p.solve(inside.good), inside))
			}
			for l := lane; l < table.Lanes; l++ {
				row[rank].degree[l] = max(row[rank].degree[l], rank)
			}
		}
		above = row
	}
}

// keepsAsNextLane reports whether a cut keeps all that the same rank of the next lane does.
func (s *synthesis) keepsAsNextLane(c cuts.Cut) bool {
	table := s.model.Table
	s.Spend(table.Len() / 8)
	for i := c.Lane; i < len(table.Ranks); i += table.Lanes {
		if c.Lane+1 == table.Lanes || table.Ranks[i] < c.Min && table.Ranks[i+1] >= c.Min {
			return false
		}
	}
	return true
}

func (s *synthesis) meet(a, b *solution) *solution {
	both := &solution{starts: true, good: s.And(a.good, b.good), allowed: make([]mdd.Node, len(a.allowed))}
	for event := range both.allowed {
		both.allowed[event] = s.And(a.allowed[event], b.allowed[event])
	}
	return both
}

// complete makes a solution of a cut's good set.
func (s *synthesis) complete(p *plantCut, good mdd.Node, inside *solution) *solution {
	s.Keep(4 * (len(inside.allowed) + s.model.Lanes))
	sol := &solution{initial: p.initial(), good: good, allowed: slices.Clone(inside.allowed), degree: make([]uint32, s.model.Lanes)}
	s.solutions = append(s.solutions, sol)
	controlled := mdd.False
	if s.Meets(sol.initial, good) {
		controlled = p.controlled(good)
	}
	// Epsilon one marks the empty string, so the system may start and at once end.
	ending := controlled == mdd.False && s.model.EpsilonOne && p.mayEndAtOnce()
	if ending {
		controlled = sol.initial
	}
	sol.starts = ending || controlled != mdd.False
	if len(s.solutions) == 1 {
		s.controlled = controlled
	}
	if s.lowered == nil && controlled != mdd.False {
		s.lowered = p.pathOut(s.And(sol.initial, controlled), good, ending)
	}
	suffixes := s.Suffixes(controlled)
	for event := 0; controlled != mdd.False && event < len(sol.allowed); event++ {
		if !p.uncontrollable(event) {
			sol.allowed[event] = p.guard(event, suffixes, ending)
			s.collectIfDue(func() []mdd.Node { return append(p.keep(), controlled) })
		}
	}
	return sol
}

// pathOut returns a path from the start whose last step is the first to leave the good
// set, or nil if there is none. If the system must end at once, every step does.
func (p *plantCut) pathOut(start, good mdd.Node, ending bool) *mdd.Path {
	d := verdict{view: p.view, system: p.forward, start: start, bad: p.Minus(p.reachable(p.forward), good), stepFirst: ending}
	if d.bad != mdd.False {
		d.dropUnreached()
	}
	if d.bad == mdd.False {
		return nil
	}
	path, _ := d.path()
	return path
}

// mayEndAtOnce reports whether no initial tuple is forbidden, and the plants can start
// with no uncontrollable event.
func (p *plantCut) mayEndAtOnce() bool {
	start := p.initialOf(p.plants)
	for event := range p.participants {
		if p.uncontrollable(event) && p.Meets(start, p.offered(event)) {
			return false
		}
	}
	return p.within(p.initial(), forbidden(p.view)) == mdd.False
}

var errInitialDegrees = errors.New("the supremal language starts in different initial tuples to different degrees, " +
	"which one requirement of guards cannot say; give the model one initial tuple")

// supervisor writes the solutions down.
func (s *synthesis) supervisor(source *model.Model) *Supervisor {
	sup, words := new(Supervisor), newWriter(s.space, source)
	if !s.backward {
		sup.Controlled = s.Count(s.controlled)
	}
	started := slices.DeleteFunc(slices.Clone(s.solutions), func(sol *solution) bool { return !sol.starts })
	if len(started) == 0 {
		return sup
	}
	for _, sol := range started {
		sup.Start = sup.Start.Join(fd.Unpack(s.model.Grid, sol.degree))
		if s.And(sol.initial, sol.good) != s.And(sol.initial, s.controlled) && s.Meets(sol.initial, sol.good) {
			s.Fail(errInitialDegrees)
		}
	}
	initial := s.separate(s.And(started[0].initial, s.controlled), s.Minus(started[0].initial, s.controlled))
	words.count(initial)
	var loops []loop
	for event := range s.participants {
		loops = append(loops, s.loops(int32(event), started, sup)...)
	}
	for _, l := range loops {
		words.count(l.guard)
	}
	sup.Initial = words.guard(initial)
	for _, l := range loops {
		sup.Loops = append(sup.Loops, model.GuardedEdge{Edge: model.Edge{Event: l.event, Degree: l.degree}, Action: logic.Action{Guard: words.guard(l.guard)}})
	}
	sup.Definitions = words.definitions
	if s.lowered != nil {
		sup.Lowered = &engine.Witness{String: s.lowered.Events, Run: s.run(source, *s.lowered)}
	}
	return sup
}

type loop struct {
	event  int32
	guard  mdd.Node
	degree fd.Degree
}

// loops returns one loop for each guard of an event, and adds the event to the
// supervisor's alphabet unless it is always allowed.
func (s *synthesis) loops(event int32, started []*solution, sup *Supervisor) (loops []loop) {
	if !slices.ContainsFunc(started, func(sol *solution) bool { return sol.allowed[event] != mdd.True }) {
		return nil
	}
	sup.Alphabet = append(sup.Alphabet, event)
	degrees := map[mdd.Node][]uint32{mdd.False: make([]uint32, s.model.Lanes)}
	for _, sol := range started {
		guard := sol.allowed[event]
		if degrees[guard] == nil {
			s.Keep(4 * s.model.Lanes)
			degrees[guard], loops = make([]uint32, s.model.Lanes), append(loops, loop{event: event, guard: guard})
		}
		fd.Join(degrees[guard], degrees[guard], sol.degree)
	}
	for i := range loops {
		loops[i].degree = fd.Unpack(s.model.Grid, degrees[loops[i].guard])
	}
	return loops
}
