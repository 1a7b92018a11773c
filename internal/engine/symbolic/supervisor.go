package symbolic

// K↑ of a fuzzy model is solved cut by cut, each inside the solutions of the cuts that keep
// more, so that the solutions nest and are the cuts of one language. That language is the
// model's own under one more requirement, of one state. Its loop on an event has, in each
// tuple, the join of the cuts that allow the event there. If the cuts keep different initial
// tuples, it takes a second requirement (starts.go).

import (
	"cmp"
	"math/big"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/logic"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// A Supervisor is what must be added to a model to leave its supremal controllable sublanguage.
type Supervisor struct {
	// Start is the degree to which the controlled system starts at all.
	Start fd.Degree
	// Initial, if not nil, tells the initial tuples that it may start in from the others.
	Initial *logic.Expr
	// Starts is nil if it starts to Start in all of those, as far as the model does. Otherwise
	// it starts in each to the join of the Starts that hold there, and in all to EvenStart.
	Starts    []Start
	EvenStart fd.Degree
	// Alphabet has the events that it ever restricts, and Loops their edges.
	Alphabet []int32
	Loops    []model.GuardedEdge
	// Definitions are the parts that its guards share.
	Definitions []*logic.Expr
	// Fence, if not nil, is one of them that ends some guards, and holds wherever nothing is forbidden.
	Fence *logic.Expr
	// Lowered is nil if the supervisor keeps every run of the model to its degree. Otherwise
	// it is a run with an event that is lowered after it, or with none if its start is.
	Lowered *engine.Witness
	// Controlled is the number of tuples that the controlled system reaches, or nil if
	// that was not asked for and would take a search of its own.
	Controlled *big.Int
}

// A solution is that of one cut.
type solution struct {
	starts bool // the cut has the empty string
	uneven bool // it, or a cut around it, loses an initial tuple that the widest keeps
	// The controlled system starts in the kept ones of the initial tuples.
	initial, kept mdd.Node
	good          mdd.Node
	allowed       []mdd.Node // by event
	degree        fd.Degree  // the join of the cuts that have this solution

	cut      filter        // the first of them
	space    *space        // that has those diagrams
	exported *mdd.Diagrams // for another, if there is one
}

// A synthesis solves cuts in one space.
type synthesis struct {
	*space
	branching  []bool
	solutions  []*solution // the widest cut's first
	widest     *solution
	controlled mdd.Node // in the widest cut
	lowered    *mdd.Path
	loweredAt  int32 // the event that is lowered after that path, or NoEvent

	// These are for one of two; see lanes.go.
	exporter  *mdd.Exporter
	importer  mdd.Importer
	isPartner bool                    // it leaves the search for a loss to the other, which has mostly found one by then
	copies    map[*solution]*solution // of the partner's solutions
}

// Supremal returns the supervisor of a model that is composed, and whose automata are
// deterministic unless it is judged by states. An error may be a limit.
func (e *Engine) Supremal(count bool) (supervisor *Supervisor, err error) {
	solver := e.onWhole()
	if count {
		solver = e.forwardOnWhole()
	}
	// The order is chosen on the fixed point of the widest cut, which the cache then holds.
	s, err := runPortfolio(solver, 0, func(s *space, allowance int) (*synthesis, error) {
		syn := &synthesis{space: s}
		return syn, s.do(allowance, func() {
			widest := cuts.Widest(s.model.Table)
			syn.branching = cutSystem{s, widest}.branching()
			good := syn.inCut(widest, syn.unrestricted()).solve(mdd.True)
			syn.solutions = []*solution{{good: good}}
		})
	})
	if err != nil {
		return nil, err
	}
	if s.model.Sloped() {
		err = s.do(mdd.Unlimited, func() { s.solveRegions(e.meter) })
	} else {
		err = s.solveLanes(e.meter, solver.work)
	}
	if err != nil {
		return nil, err
	}
	err = s.do(mdd.Unlimited, func() {
		supervisor = s.supervisor(e.source)
		s.advise(e.meter.Context(), solver.work)
	})
	return supervisor, err
}

// unrestricted stands for the solution of a cut that is wider than all.
func (s *synthesis) unrestricted() *solution {
	return &solution{starts: true, kept: mdd.True, good: mdd.True, allowed: slices.Repeat([]mdd.Node{mdd.True}, len(s.participants))}
}

func (s *synthesis) inCut(c filter, inside *solution) *cutSynthesis {
	return cutSystem{s.space, c}.newCutSynthesis(inside.allowed, s.branching, func() []mdd.Node {
		needed := append(slices.Clone(inside.allowed), s.controlled, inside.kept)
		for _, known := range s.solutions {
			needed = append(needed, known.sets()...)
		}
		for _, known := range s.copies {
			needed = append(needed, known.sets()...)
		}
		return needed
	})
}

// solveWidest completes the solution of the widest cut, whose good set the portfolio has found.
func (s *synthesis) solveWidest(unrestricted *solution) *solution {
	good := s.solutions[0].good
	s.solutions = nil
	return s.complete(s.inCut(cuts.Widest(s.model.Table), unrestricted), good, unrestricted)
}

// solveRegions is solveLanes for sloped degrees.
func (s *synthesis) solveRegions(meter *budget.Meter) {
	nesting := cuts.Nesting[*solution]{Model: s.model, Meter: meter}
	nesting.Enter = func(sol *solution, degree fd.Degree) { sol.degree = degree }
	nesting.Solve = func(c cuts.Cut, within []*solution) (sol *solution, _ cuts.Loss, _ error) {
		inside := s.unrestricted()
		for _, around := range within {
			inside = s.meet(inside, around)
		}
		if s.widest == nil {
			sol = s.solveWidest(inside)
		} else {
			sol = s.solveInside(c, inside)
		}
		switch {
		case !sol.starts:
			return sol, cuts.LosesAll, nil
		case sol.kept != s.And(sol.initial, inside.kept) || !slices.Equal(sol.allowed, inside.allowed):
			return sol, cuts.LosesSome, nil
		}
		return sol, cuts.LosesNothing, nil
	}
	err := nesting.Run()
	if err != nil {
		s.Fail(err)
	}
}

// solveInside solves a cut within the solution of the wider ones.
func (s *synthesis) solveInside(c cuts.Cut, inside *solution) *solution {
	problem := s.inCut(c, inside)
	good := problem.solve(inside.good)
	return s.complete(problem, good, inside)
}

func (s *synthesis) meet(a, b *solution) *solution {
	both := &solution{starts: true, uneven: a.uneven || b.uneven, kept: s.And(a.kept, b.kept), good: s.And(a.good, b.good), allowed: make([]mdd.Node, len(a.allowed))}
	for event := range both.allowed {
		both.allowed[event] = s.And(a.allowed[event], b.allowed[event])
	}
	return both
}

// complete makes a solution of a cut's good set.
func (s *synthesis) complete(c *cutSynthesis, good mdd.Node, inside *solution) *solution {
	s.Keep(4 * (len(inside.allowed) + s.model.Lanes))
	sol := &solution{initial: c.initial(), good: good, allowed: slices.Clone(inside.allowed), cut: c.cut, space: s.space}
	s.solutions = append(s.solutions, sol)
	s.widest = cmp.Or(s.widest, sol)
	ending := mdd.False
	if s.model.EpsilonOne {
		ending = c.mayEndAtOnce(s.Minus(s.And(sol.initial, inside.kept), good))
	}
	sol.kept = s.Or(s.And(sol.initial, good), ending)
	sol.starts = s.hasEmptyString(c, sol)
	if !sol.starts {
		sol.kept = mdd.False
	}
	sol.uneven = inside.uneven || sol.kept != s.And(sol.initial, s.widest.kept)
	controlled := c.controlledFrom(sol)
	if sol == s.widest {
		s.controlled = s.Or(controlled, sol.kept)
	}
	guards := c.newGuardFinder(controlled, ending)
	for event := 0; sol.kept != mdd.False && event < len(sol.allowed); event++ {
		if !c.uncontrollable(event) {
			sol.allowed[event] = guards.find(event)
			s.collectIfDue(func() []mdd.Node { return append(c.keep(), controlled, ending) })
		}
	}
	if s.lowered == nil && !s.isPartner {
		s.lowered, s.loweredAt = c.firstLoss(sol, s.Or(controlled, sol.kept), guards.cutsShort())
	}
	if s.exporter != nil {
		sol.exported = s.exporter.Export(s.Forest, sol.sets())
	}
	return sol
}

// controlledFrom returns the good tuples that a solution reaches.
func (c *cutSynthesis) controlledFrom(sol *solution) mdd.Node {
	if !c.Meets(sol.kept, sol.good) {
		return mdd.False
	}
	return c.controlled(sol.good)
}

// mayEndAtOnce returns the initial tuples of a set that are not forbidden, and in which no
// uncontrollable event can occur. Epsilon one marks the empty string, so the system may start
// in one and do nothing. Those that are good need no such excuse. No other is entered again,
// so a guard can tell it from the rest.
func (c *cutSynthesis) mayEndAtOnce(starts mdd.Node) mdd.Node {
	for event := 0; event < len(c.participants) && starts != mdd.False; event++ {
		if c.uncontrollable(event) {
			starts = c.Minus(starts, c.Or(c.taken(event), c.refused(event)))
		}
	}
	if starts == mdd.False {
		return starts
	}
	return c.Minus(starts, c.within(starts, forbidden(c.cutSystem)))
}

// hasEmptyString reports whether a cut of K↑ is not empty. Under epsilon one that takes no
// initial tuple. But R is then 1 at the empty string, so it must take each uncontrollable
// event that G can start with, however low the requirements' initial degrees are.
func (s *synthesis) hasEmptyString(c *cutSynthesis, sol *solution) bool {
	if !s.model.EpsilonOne {
		return sol.kept != mdd.False
	}
	left := mdd.True // by the widest cut, whose choice of initial tuples holds for all
	if s.widest.initial != mdd.False {
		left = s.widest.kept
	}
	if left == mdd.False || sol.kept == mdd.False && s.Meets(sol.initial, left) {
		return false
	}
	unkept := s.Minus(s.And(c.initialOfPlant(), left), sol.kept)
	for event := 0; event < len(s.participants) && unkept != mdd.False; event++ {
		if c.uncontrollable(event) && s.Meets(unkept, c.offered(event)) && !s.Meets(sol.kept, c.taken(event)) {
			return false
		}
	}
	return true
}

// initialOfPlant returns the initial tuples of G, whose requirements lower no degree. One
// without an initial state starts in its first.
func (sys cutSystem) initialOfPlant() mdd.Node {
	widest := cutSystem{sys.space, cuts.Widest(sys.model.Table)}
	requirements := sys.box(func(place int) bool { return !sys.plants(place) }, func(_ int, p *part) []int32 {
		states := widest.states(p, p.Initial)
		if states == nil {
			return []int32{0}
		}
		return states
	})
	return sys.admitted(sys.And(sys.declaredInitial(sys.plants), requirements))
}

// firstLoss returns an initial tuple that a solution leaves out, or a path within the
// controlled tuples and an event of R that it disables there. The path is nil if it keeps all.
func (c *cutSynthesis) firstLoss(sol *solution, controlled mdd.Node, largeGuards bool) (*mdd.Path, int32) {
	dropped := c.Minus(sol.initial, sol.kept)
	if dropped != mdd.False {
		return &mdd.Path{Tuples: [][]int32{c.pick(dropped)}}, engine.NoEvent
	}
	if largeGuards {
		near, event := c.nearLoss(sol)
		if near != nil {
			return near, event
		}
	}
	b := badStates{cutSystem: c.cutSystem, system: c.forward, start: sol.kept}
	for event, allowed := range sol.allowed {
		disabled := mdd.False
		if allowed != mdd.True {
			disabled = c.Minus(c.Domain(c.forward.Events[event]), allowed)
		}
		b.tests = append(b.tests, disabled)
	}
	// A path stays within the controlled tuples until it first meets a disabled event.
	b.bad = c.within(controlled, b.tests)
	if b.bad != mdd.False && c.backward {
		b.dropUnreached()
	}
	if b.bad == mdd.False {
		return nil, engine.NoEvent
	}
	path, _ := b.path()
	return path, b.event(&question{byEvent: true}, path.End())
}

// supervisor writes the solutions down.
func (s *synthesis) supervisor(source *model.Model) *Supervisor {
	sup := new(Supervisor)
	words := newWriter(s.space, source)
	if !s.backward {
		sup.Controlled = s.countWithout(s.controlled, modelop.WeighingStarts(source))
	}
	if s.lowered != nil {
		sup.Lowered = &engine.Witness{String: s.lowered.Events, Event: s.loweredAt, Run: s.run(source, *s.lowered)}
	}
	started := slices.DeleteFunc(slices.Clone(s.solutions), func(sol *solution) bool { return !sol.starts })
	if len(started) == 0 {
		return sup
	}
	for _, sol := range started {
		sup.Start = sup.Start.Join(sol.degree)
	}
	sup.EvenStart = evenStart(started)
	initial := s.separate(started[0].kept, s.Minus(started[0].initial, started[0].kept))
	words.count(initial)
	starts := s.startSets(started)
	for _, set := range starts {
		words.count(set.tuples)
	}
	var loops []loop
	for event := range s.participants {
		loops = append(loops, s.loops(int32(event), started, sup)...)
	}
	for _, l := range loops {
		words.count(l.guard)
	}
	sup.Initial = words.guard(initial)
	for _, set := range starts {
		sup.Starts = append(sup.Starts, Start{set.degree, words.guard(set.tuples)})
	}
	fence := words.newFence()
	for _, l := range loops {
		edge := model.Edge{Event: l.event, Degree: l.degree}
		action := logic.Action{Guard: fence.guard(l.guard)}
		sup.Loops = append(sup.Loops, model.GuardedEdge{Edge: edge, Action: action})
	}
	sup.Definitions, sup.Fence = words.definitions, fence.shared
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
	positions := map[mdd.Node]int{}
	for _, sol := range started {
		guard := sol.allowed[event]
		if guard == mdd.False {
			continue
		}
		i, known := positions[guard]
		if !known {
			s.Keep(4 * s.model.Lanes)
			i = len(loops)
			positions[guard] = i
			loops = append(loops, loop{event: event, guard: guard})
		}
		loops[i].degree = loops[i].degree.Join(sol.degree)
	}
	return loops
}
