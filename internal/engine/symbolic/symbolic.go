package symbolic

import (
	"math/big"
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// An Engine answers questions about one model, one at a time, and reuses its diagrams
// from each to the next. It must be closed. An error from a method that returns an
// [engine.Answer] is no limit, but a fault.
type Engine struct {
	source *model.Model
	model  *automaton.Model
	meter  *budget.Meter
	cost   engine.Cost

	whole, specSide *solver // on all automata, and on the factors of R
}

// New returns an engine for a model and its packed form.
func New(source *model.Model, packed *automaton.Model, meter *budget.Meter) *Engine {
	return &Engine{source: source, model: packed, meter: meter}
}

// Close frees the diagrams, and returns what they have cost.
func (e *Engine) Close() engine.Cost {
	for _, s := range []*solver{e.whole, e.specSide} {
		if s != nil {
			s.close()
		}
	}
	e.whole, e.specSide = nil, nil
	return e.cost
}

// parts returns all automata, in the model's order.
func (e *Engine) parts() []*part {
	plants, specs := e.model.Plants, e.model.Specs
	parts := make([]*part, len(e.source.Automata))
	for i, a := range e.source.Automata {
		p := &part{source: i, name: a.Name, plant: a.Role == model.Plant}
		if p.plant {
			p.Automaton, plants = plants[0], plants[1:]
		} else {
			p.Automaton, specs = specs[0], specs[1:]
		}
		for j := range a.Guarded {
			g := &a.Guarded[j]
			p.guarded = append(p.guarded, guardedArc{arc{g.From, g.To, e.model.Guarded[i][j]}, g.Event, &g.Action})
		}
		parts[i] = p
	}
	return parts
}

func (e *Engine) onWhole() *solver {
	if e.whole == nil {
		n := newNetwork(e.model, e.parts(), e.source.Logic)
		if e.source.Logic != nil {
			n.entangled = modelop.Entangled(e.source)
			n.reachedValues = reachedValues(e.source, e.meter)
		}
		e.whole = newSolver(n, e.meter, &e.cost)
	}
	return e.whole
}

// forwardOnWhole returns the solver on all automata, from now on without backward plans.
func (e *Engine) forwardOnWhole() *solver {
	s := e.onWhole()
	if !s.forward && (s.portfolio != nil || s.best != nil && s.best.backward) {
		s.close()
	}
	s.forward = true
	return s
}

func (e *Engine) onSpecSide() *solver {
	if e.model.Composed {
		return e.onWhole()
	}
	if e.specSide == nil {
		specs := slices.DeleteFunc(e.parts(), func(p *part) bool { return p.plant })
		e.specSide = newSolver(newNetwork(e.model, specs, nil), e.meter, &e.cost)
	}
	return e.specSide
}

// Nonblocking answers whether R can complete each string, or each run, to a marked one.
// If each run can be completed, so can each string.
func (e *Engine) Nonblocking(byStates bool, goal engine.Goal) (engine.Answer, error) {
	q := &question{skipEmpty: e.model.EpsilonOne, byStates: byStates}
	if !byStates {
		q.determinise, q.statesSuffice = func(*part) bool { return true }, true
	}
	return e.onSpecSide().answer(e.source, q, goal)
}

// Controllable answers whether R has each step of G that a supervisor cannot prevent, after
// each string or each run. What epsilon one adds at the empty string is left to the caller.
func (e *Engine) Controllable(byStates bool, goal engine.Goal) (engine.Answer, error) {
	q := &question{degrees: e.model.Uncontrollable, tests: refusals, overBand: refusalsOverBand, byEvent: true, byStates: byStates}
	if !byStates {
		q.determinise, q.statesSuffice = func(p *part) bool { return !p.plant }, true
	}
	return e.onWhole().answer(e.source, q, goal)
}

// Defined answers whether no reachable tuple has an undefined step.
func (e *Engine) Defined(goal engine.Goal) (engine.Answer, error) {
	return e.onWhole().answer(e.source, &question{tests: overflows, overBand: inWidest(overflows), byEvent: true, byStates: true}, goal)
}

// PredicatesDefined answers whether the predicates say of each reachable tuple whether it is
// marked, and whether it is forbidden.
func (e *Engine) PredicatesDefined(goal engine.Goal) (engine.Answer, error) {
	return e.onWhole().answer(e.source, &question{tests: undefinedPredicates, overBand: inWidest(undefinedPredicates), byStates: true}, goal)
}

// Safe answers whether no run reaches a tuple to more than its ceiling.
func (e *Engine) Safe(goal engine.Goal) (engine.Answer, error) {
	solver := e.onWhole()
	q := &question{tests: forbidden, overBand: inNarrowest(forbidden), byStates: true}
	for _, p := range solver.parts {
		q.degrees = append(q.degrees, p.Ceiling...)
	}
	return solver.answer(e.source, q, goal)
}

// DeadlockFree answers whether R has a step from each tuple that it reaches.
func (e *Engine) DeadlockFree(goal engine.Goal) (engine.Answer, error) {
	return e.onSpecSide().answer(e.source, &question{tests: enablings, overBand: inNarrowest(enablings), inNone: true}, goal)
}

// Included answers whether the marked language of the composition of left is included in
// that of right. Under epsilon one the empty string violates no inclusion.
func (e *Engine) Included(left []*automaton.Automaton, right *automaton.Automaton, goal engine.Goal) (engine.Answer, error) {
	var parts []*part
	for _, a := range left {
		parts = append(parts, &part{Automaton: a, plant: true})
	}
	s := newSolver(newNetwork(e.model, append(parts, &part{Automaton: right, completed: true}), nil), e.meter, &e.cost)
	defer s.close()
	q := &question{tests: excess, overBand: excessOverBand, skipEmpty: e.model.EpsilonOne, determinise: func(p *part) bool { return p.completed }}
	return s.answer(e.source, q, goal)
}

// Count returns the number of tuples that the composition of all automata reaches to a
// degree above 0. An error may be a limit.
func (e *Engine) Count() (*big.Int, error) { return e.CountWithout() }

// CountWithout is Count for tuples without the states of some automata.
func (e *Engine) CountWithout(automata ...int) (count *big.Int, err error) {
	s, err := runPortfolio(e.forwardOnWhole(), 0, func(s *space, allowance int) (*space, error) {
		sys := cutSystem{s, cuts.Widest(s.model.Table)}
		return s, s.do(allowance, func() { sys.reachable(sys.system(everyPart)) })
	})
	if err != nil {
		return nil, err
	}
	err = s.do(mdd.Unlimited, func() { count = s.countWithout(s.reached.set, automata) })
	return count, err
}

// countWithout returns the number of tuples in a set, without the states of some parts.
func (s *space) countWithout(set mdd.Node, places []int) *big.Int {
	if len(places) > 0 {
		set = s.Forget(set, func(l mdd.Level) bool { return slices.Contains(places, s.order[l.Variable()]) })
	}
	count := s.Count(set)
	for _, place := range places {
		count = new(big.Int).Quo(count, big.NewInt(int64(s.values(place))))
	}
	return count
}
