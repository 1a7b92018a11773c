package symbolic

// A fault can stay hidden in a cut exactly when the twin network has a cycle after a fault on
// which s moves. That asks only whether runs exist, so it is exact for any model, with guards or
// without. The plain twin is the search of package observe.
//
// The events of s are tried one by one. From the faulty pairs, "take the event, and saturate" is
// repeated. The sets only shrink, and each keeps all that a cycle with the event leads to. If they
// run empty, no cycle has the event, and it is left out from then on, with those that need it
// (recurrence.go). If they stop shrinking, each pair that is left has a way to it from another
// through the event, and so there is such a cycle.

import (
	"math"
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/engine/observe"
)

// A Diagnoser searches the twin network of a model with faults, in one cut after another.
type Diagnoser struct {
	engine *Engine
	solver *solver
}

// NewDiagnoser returns a diagnoser, which must be closed before the engine is.
func (e *Engine) NewDiagnoser() *Diagnoser {
	t := newTwin(e.onWhole().network, e.model.Hidden)
	s := e.twinSolver(t, t.faultWatcher())
	s.forward = true
	return &Diagnoser{e, s}
}

// Close frees the diagrams.
func (d *Diagnoser) Close() { d.solver.close() }

// afterFault is the state of the fault watcher once s has had a fault.
const afterFault = 1

// faultWatcher returns a part that notes the first fault of s, and refuses each fault of t.
func (t *twin) faultWatcher() *part {
	m := t.single.model
	a := &automaton.Automaton{Table: m.Table, Initial: []automaton.Degree{automaton.One, automaton.Zero}}
	a.Marked = []automaton.Degree{automaton.One, automaton.One}
	var arcs []automaton.Arc
	for event := range int32(len(m.Faults)) {
		if !m.Faults[event] {
			continue
		}
		a.Alphabet = union(a.Alphabet, []int32{event, t.ofOther[event]})
		if m.Hides(event) {
			arcs = append(arcs, automaton.Arc{Event: event, To: afterFault, Degree: automaton.One})
		}
	}
	a.Arcs, a.Start = slices.Concat(arcs, arcs), []int32{0, int32(len(arcs)), int32(2 * len(arcs))}
	return &part{Automaton: a}
}

// Lasso returns a witness against diagnosability in a union of cuts, or nil if it has proved
// that there is none. With an effort that is not 0, it stops at [engine.ErrEffort] after about so many steps.
func (d *Diagnoser) Lasso(cut *cuts.Union, effort int) (*engine.Witness, error) {
	return runPortfolio(d.solver, effort, func(s *space, allowance int) (w *engine.Witness, err error) {
		err = s.do(allowance, func() { w = cutSystem{s, cut}.lasso() })
		return w, err
	})
}

func (sys cutSystem) lasso() *engine.Witness {
	sys.collect()
	all := sys.system(everyPart)
	watcher := mdd.Now(sys.variable[len(sys.parts)-1])
	faulty := sys.And(sys.reachable(all), sys.Is(watcher, afterFault))
	if faulty == mdd.False {
		return nil
	}
	sys.Spend(sys.arcs())
	r := newRecurrence(sys.network)
	for event := range sys.twin.ofOther {
		if !r.ruledOut[event] && sys.Meets(faulty, sys.Domain(all.Events[event])) {
			system := sys.only(all, func(event int) bool { return !r.ruledOut[event] })
			endless := sys.afterEndless(faulty, system, event)
			if endless != mdd.False {
				return sys.lassoThrough(event, sys.component(endless, system, event), system, all)
			}
		}
		r.ruleOut(event)
	}
	return nil
}

// afterEndless returns the tuples of a closed set that cycles with an event lead to.
func (s *space) afterEndless(closed mdd.Node, system *mdd.System, event int) mdd.Node {
	for set := closed; ; {
		next := s.Reach(s.Step(set, system.Events[event]), system, mdd.True)
		if next == set || next == mdd.False {
			return next
		}
		set = next
		s.collect(closed, set)
	}
}

// component returns a strongly connected component with a step on an event, within the result
// of afterEndless. Any that nothing else there leads to is one, so the search goes back.
func (sys cutSystem) component(set mdd.Node, system *mdd.System, event int) mdd.Node {
	reversed := sys.Reversed(system)
	start := sys.pick(sys.initial())
	for {
		pivot := sys.Only(sys.Nearest(sys.And(set, sys.Step(set, reversed.Events[event])), start))
		before := sys.Reach(pivot, reversed, set)
		component := sys.Reach(pivot, system, before)
		if sys.Meets(component, sys.Step(component, system.Events[event])) {
			return component
		}
		set = sys.Minus(before, component)
		sys.collect(set)
	}
}

// lassoThrough returns a path of all events into a component of a system, and a cycle from there
// that begins with an event.
func (sys cutSystem) lassoThrough(event int, component mdd.Node, system, all *mdd.System) *engine.Witness {
	step := system.Events[event]
	knots := sys.And(component, sys.Step(component, sys.Reverse(step)))
	stem := sys.route(sys.initial(), all, knots)
	knot := sys.Only(stem.End())
	loop := sys.route(sys.And(sys.Step(knot, step), component), system, knot)
	w := &engine.Witness{Event: engine.NoEvent}
	w.String, w.Other = sys.twin.strings(stem.Events)
	w.Loop, w.OtherLoop = sys.twin.strings(slices.Insert(loop.Events, 0, int32(event)))
	return w
}

// route returns a path from a set into a goal, all of which it reaches. It is a shortest one if
// a short search finds that.
func (sys cutSystem) route(from mdd.Node, system *mdd.System, goal mdd.Node) *mdd.Path {
	const glances = 16
	b := &badStates{cutSystem: sys, system: system, start: from, bad: goal}
	p := b.shortestPath(math.MaxInt, glances*engine.Tuning.Layers)
	if p == nil {
		p = b.anyPath()
	}
	return p
}

// Survey looks at all reachable tuples. It reports only what it is sure of, so a limit is no error.
func (d *Diagnoser) Survey() observe.Survey {
	m := d.engine.model
	found, _ := runPortfolio(d.engine.forwardOnWhole(), 0, func(s *space, allowance int) (found observe.Survey, err error) {
		err = s.do(allowance, func() {
			sys := cutSystem{s, cuts.Widest(m.Table)}
			reachable := sys.reachable(sys.system(everyPart))
			var enabled, faults []mdd.Node
			for event := range m.Events() {
				enabled = append(enabled, sys.taken(event))
				if m.Faults[event] {
					faults = append(faults, enabled[event])
				}
			}
			found.Stops = sys.within(reachable, enabled) != reachable
			found.Faultless = sys.within(reachable, faults) == mdd.False
		})
		return found, err
	})
	return found
}
