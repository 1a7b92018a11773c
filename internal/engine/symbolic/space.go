package symbolic

import (
	"errors"
	"slices"
	"sync/atomic"

	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/logic"
	"bfdverify/model"
)

// A space holds the diagrams of a network under one order of its places. All cuts have
// the same tuples, so they share its nodes and its cache. It is for one goroutine at a time.
type space struct {
	*mdd.Forest
	*network
	plan
	variable  []int // the variable of each place
	account   budget.Account
	cancelled atomic.Bool // another space has done this one's job

	bounder    logic.Bounder
	formulas   map[*logic.Expr]formula
	effects    map[*logic.Action]mdd.Node
	invariants []invariant
	reached    reached
	hint       hint
	events     eventMemo
	moves      []mdd.Move // scratch
}

// reached is the reachable set that was computed last.
type reached struct {
	cut filter
	set mdd.Node
}

var errCancelled = errors.New("another order has finished first")

func newSpace(n *network, p plan, meter *budget.Meter) *space {
	p.order = n.interleaved(p.order)
	order := p.order
	s := &space{network: n, plan: p, variable: make([]int, len(order)), account: meter.Open()}
	s.formulas, s.effects = map[*logic.Expr]formula{}, map[*logic.Action]mdd.Node{}
	s.bounder.Variables = n.logic.Variables
	sizes := make([]int32, len(order))
	for v, place := range order {
		s.variable[place] = v
		sizes[v] = n.values(place)
	}
	s.Forest = mdd.New(sizes, func(nodes int, bytes int64) error {
		if s.cancelled.Load() {
			return errCancelled
		}
		return s.account.Use(nodes, bytes)
	})
	s.Conditional = p.conditional
	s.Wary = p.backward
	return s
}

func (s *space) close() { s.account.Close() }

// do runs operations on the forest, for up to about so many steps.
func (s *space) do(allowance int, operations func()) error {
	err := s.Do(allowance, operations)
	if err == mdd.ErrTooLarge {
		return &budget.Error{Kind: budget.States, Detail: err.Error()}
	}
	return err
}

// attempt, within do, runs operations for up to about so many steps, and reports whether they ended.
func (s *space) attempt(allowance int, operations func()) bool {
	err := s.Do(allowance, operations)
	if err != nil && err != mdd.ErrAllowance {
		s.Fail(err)
	}
	s.Spend(0) // the allowance that was spent may be the outer one
	return err == nil
}

// collect frees all diagrams but the given ones and those that the space keeps itself.
func (s *space) collect(needed ...mdd.Node) { s.collectIfDue(func() []mdd.Node { return needed }) }

// collectIfDue is collect for diagrams that cost something to list.
func (s *space) collectIfDue(needed func() []mdd.Node) {
	s.Collect(func(yield func(mdd.Node) bool) {
		for _, n := range needed() {
			yield(n)
		}
		for _, f := range s.formulas {
			yield(f.undefined)
			yield(f.holds)
			for _, c := range f.cases {
				yield(c.when)
			}
		}
		for _, effect := range s.effects {
			yield(effect)
		}
		for _, set := range s.hint.sets {
			yield(set)
		}
		yield(s.reached.set)
	})
}

// tuple returns the model's tuple for one of the forest. Automata outside the network
// are in their first states.
func (s *space) tuple(m *model.Model, values []int32) model.Tuple {
	t := make(model.Tuple, len(m.Automata), len(m.Automata)+len(s.logic.Variables))
	for place, p := range s.parts {
		t[p.source] = values[s.variable[place]]
	}
	for i, v := range s.logic.Variables {
		t = append(t, v.Min+values[s.variable[len(s.parts)+i]])
	}
	return t
}

// run returns the model's tuples along a path.
func (s *space) run(m *model.Model, p mdd.Path) (run []model.Tuple) {
	for _, values := range p.Tuples {
		run = append(run, s.tuple(m, values))
	}
	return run
}

// pick returns the least tuple of a set that is not empty.
func (s *space) pick(set mdd.Node) []int32 { return s.Nearest(set, make([]int32, len(s.order))) }

// byDepth sorts diagrams by their first levels, so that those combined first lie close.
func (s *space) byDepth(sets []mdd.Node) []mdd.Node {
	slices.SortStableFunc(sets, func(a, b mdd.Node) int { return int(s.Level(a) - s.Level(b)) })
	return sets
}
