package symbolic

// A synthesis is followed by other jobs on much the same network: the check of its result, the
// search for undefined steps, and the trials that find what holds the degree down. Each starts with
// the plan that has solved the model, and not with a portfolio. For the check that matters most,
// since a supervisor's guards are diagrams in that order, and may be far larger in any other.
//
// A backward plan asks about all tuples, and the guards do anything at all outside the good ones.
// So the check is also told of those. It trusts no advice: it builds each diagram of the model
// anew from the expressions, and keeps to a set only once it has shown that no run leaves it.

import (
	"context"
	"slices"
	"sync/atomic"

	"bfdverify/fd"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/mdd"
)

// An advice is what a synthesis has learnt of a network. It is immutable.
type advice struct {
	plan
	parts int
	sizes []int32 // by place
	// The work of the widest cut, and that of all.
	firstWork, work int
	// good, if not nil, has the sets that the controlled system keeps to, each in the cuts that keep its degree.
	good    *mdd.Diagrams
	degrees []fd.Degree
}

type adviceKey struct{}

// SharingPlans returns a context under which each engine starts with the plan of the last synthesis,
// if its model has the same places, or those and a supervisor's. It is for one model, whose
// syntheses must run one after another.
func SharingPlans(ctx context.Context) context.Context {
	if ctx.Value(adviceKey{}) != nil {
		return ctx
	}
	return context.WithValue(ctx, adviceKey{}, new(atomic.Pointer[advice]))
}

// advise leaves the advice of a finished synthesis in a context that shares plans.
func (s *synthesis) advise(ctx context.Context, firstWork int) {
	last, shares := ctx.Value(adviceKey{}).(*atomic.Pointer[advice])
	if !shares {
		return
	}
	a := &advice{plan: s.plan, parts: len(s.parts), firstWork: firstWork, work: s.Work()}
	for place := range s.places() {
		a.sizes = append(a.sizes, s.values(place))
	}
	if s.backward {
		var sets []mdd.Node
		for _, sol := range s.solutions {
			set := s.Or(sol.good, sol.kept)
			i := slices.Index(sets, set)
			if i < 0 {
				i = len(sets)
				sets, a.degrees = append(sets, set), append(a.degrees, fd.Degree{})
			}
			a.degrees[i] = a.degrees[i].Join(sol.degree)
		}
		a.good = new(mdd.Exporter).Export(s.Forest, sets)
	}
	last.Store(a)
}

// advice returns that of the context, if it fits the network, and how many parts a supervisor has
// added. They come last: one with the guards, and before that perhaps one that weighs the starts.
func (s *solver) advice() (a *advice, added int) {
	last, shares := s.meter.Context().Value(adviceKey{}).(*atomic.Pointer[advice])
	if !shares || last.Load() == nil {
		return nil, 0
	}
	a = last.Load()
	added = len(s.parts) - a.parts
	if added < 0 || added > 2 || s.places() != len(a.sizes)+added {
		return nil, 0
	}
	for place, size := range a.sizes {
		if s.values(a.placeBeside(added, place)) != size {
			return nil, 0
		}
	}
	return a, added
}

// placeBeside returns where a place is once some parts are added.
func (a *advice) placeBeside(added, place int) int {
	if place >= a.parts {
		return place + added
	}
	return place
}

// orderBeside returns the order with some parts added. The states that weigh the starts never
// change, so they stand on top, where each leads to a set of its own.
func (a *advice) orderBeside(added int) (order []int) {
	if added == 2 {
		order = append(order, a.parts)
	}
	for _, place := range a.order {
		order = append(order, a.placeBeside(added, place))
	}
	if added > 0 {
		order = append(order, a.parts+added-1)
	}
	return order
}

// advised returns the plans that the context advises for a solver, and the work to expect.
func (s *solver) advised() (plans []plan, work int) {
	a, added := s.advice()
	if a == nil {
		return nil, 0
	}
	order := a.orderBeside(added)
	work = a.work
	if added == 0 {
		work = a.firstWork
	}
	switch {
	case a.backward && !s.forward:
		return []plan{{order, a.method}, {order, method{conditional: true}}}, work
	case added == 0 && !a.backward:
		return []plan{{order, a.method}}, work
	}
	return []plan{{order, method{conditional: true}}, {order, method{}}}, work
}

// A hint is an advice with good sets, in a space that checks its supervisor backwards in its order.
type hint struct {
	*advice
	before int        // the variables above those of the good sets
	sets   []mdd.Node // those, once they are needed
}

// newSpace returns a space for the solver's network, with the hint that fits it, if any.
func (s *solver) newSpace(p plan) *space {
	made := newSpace(s.network, p, s.meter)
	a, added := s.advice()
	if added > 0 && a.good != nil && p.backward && slices.Equal(made.order, a.orderBeside(added)) {
		made.hint = hint{advice: a, before: added - 1}
	}
	return made
}

// hinted returns the set that a cut is said to keep to, or all tuples. The sets nest, so it is the
// union of those that the cut, or one inside it, has.
func (s *space) hinted(cut cuts.Cut) mdd.Node {
	h := &s.hint
	if h.advice == nil {
		return mdd.True
	}
	if h.sets == nil {
		h.sets = (&mdd.Importer{Before: h.before}).Import(s.Forest, h.good)
	}
	set, dropped := mdd.False, fd.Unpack(s.model.Grid, cut.Dropped(s.model.Table))
	s.Spend(s.model.Lanes * (len(h.degrees) + s.model.Table.Len()/8))
	for i, d := range h.degrees {
		if !d.Leq(dropped) {
			set = s.Or(set, h.sets[i])
		}
	}
	return set
}

// enclosure returns a set that holds all that the cut reaches, without a search: the hinted one if
// it has the initial tuples and no step leaves it, and otherwise all tuples.
func (sys cutSystem) enclosure(system *mdd.System) mdd.Node {
	cut, single := sys.cut.(cuts.Cut)
	if !single {
		return mdd.True
	}
	set := sys.hinted(cut)
	if set == mdd.True || sys.Minus(sys.Or(sys.initial(), sys.Image(set, system)), set) != mdd.False {
		return mdd.True
	}
	return set
}

// unguarded returns a system with the same steps as the cut's within a set. A supervisor's guard reads
// far more than its event changes, which makes saturation slow. But as a rule it only keeps the event
// from leaving the set, and is then left out.
func (sys cutSystem) unguarded(system *mdd.System, set mdd.Node) *mdd.System {
	last := len(sys.parts) - 1
	writes := func(g guardedArc) bool { return len(g.action.Writes()) > 0 }
	if sys.hint.advice == nil || set == mdd.True || sys.values(last) > 1 || slices.ContainsFunc(sys.parts[last].guarded, writes) {
		return system
	}
	relations := slices.Clone(system.Events)
	for event, participants := range sys.participants {
		if len(participants) < 2 || participants[len(participants)-1].place != last || relations[event] == mdd.Empty {
			continue
		}
		// The last part changes nothing, so where the event is taken, it has all the steps of the others.
		free := sys.relation(event, func(place int) bool { return place != last })
		if !sys.Meets(sys.Step(sys.Minus(set, sys.Domain(relations[event])), free), set) {
			relations[event] = free
		}
	}
	return sys.NewSystem(relations)
}
