package symbolic

// Observability and normality are about strings, and a twin network has tuples. In a cut, call
// a reachable pair of tuples a conflict on σ if G offers σ in the first, R does not take it
// there, and R takes it in the second. Let R be uniform: G follows a string of R only along the
// runs that R has, and if R takes σ after one run of a string, it does after each where G
// offers σ. Then L_G(sσ) and L_R(sσ) can be read off the tuples of R, and
//
//   - observability fails exactly if there is a conflict on an event that can be disabled;
//   - normality fails exactly if there is a conflict on an observable event, or R refuses an
//     unobservable one, since a violation has a shortest prefix outside R.
//
// By induction on the string, R is uniform if
//
//  1. the degrees of a requirement choose neither among its initial states, nor among its edges
//     from one state on one event, all of which G may follow;
//  2. where R takes an event, it rules out none of the plants' outcomes; and
//  3. two runs of one string have no conflict on any event.
//
// So the absence of conflicts is a proof only together with these. A conflict is only a candidate, which is a witness if it replays.

import (
	"errors"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/mdd"
)

// ErrRunsDiffer says that the tuples of a model do not speak for its strings.
var ErrRunsDiffer = errors.New("one string may lead to states that the requirements treat differently")

// Observable answers whether a composed model is observable. A witness is a candidate. Where
// there is none, and yet no proof, the error is [ErrRunsDiffer].
func (e *Engine) Observable() (engine.Answer, error) {
	disablable := func(event int) bool { return e.source.Events[event].Uncontrollable != fd.One() }
	answer, err := e.conflict(e.model.Hidden, disablable, everyEvent)
	w := answer.Witness()
	if w != nil {
		w.Shortest = len(w.String) == 0
	}
	if !answer.IsProof() {
		return answer, err
	}
	return e.uniform(func(event int) bool { return !disablable(event) })
}

// Normal is [Engine.Observable] for normality.
func (e *Engine) Normal() (engine.Answer, error) {
	seen := func(event int) bool { return !e.model.Hides(int32(event)) }
	answer, err := e.conflict(e.model.Hidden, everyEvent, seen)
	w := answer.Witness()
	if w != nil {
		w.String = append(w.String, w.Event)
		if seen(int(w.Event)) {
			w.Other = append(w.Other, w.Event)
		}
		w.Event, w.Shortest = engine.NoEvent, len(w.String) == 1
	}
	if !answer.IsProof() {
		return answer, err
	}
	// Under epsilon one, the empty string is in R even in a cut where R has no run and G has.
	startsBelowOne := func(p *part) bool { return !p.plant && !slices.Contains(p.Initial, automaton.One) }
	if e.model.EpsilonOne && slices.ContainsFunc(e.onWhole().parts, startsBelowOne) {
		return engine.Answer{}, ErrRunsDiffer
	}
	return e.uniform(nil)
}

func everyEvent(int) bool { return true }

// conflict answers whether no cut of a twin network reaches a conflict on one of the tested
// events. For an event that t need not take, a refusal is enough.
func (e *Engine) conflict(hidden []bool, tested, otherTakes func(event int) bool) (engine.Answer, error) {
	t := newTwin(e.onWhole().network, hidden)
	conflicts := func(s *space, b band) (cutSystem, []mdd.Node) {
		wide := cutSystem{s, b.wide}
		sets := make([]mdd.Node, len(t.ofOther))
		for event := range sets {
			if tested(event) {
				sets[event] = s.ownRefusals(b, event)
			}
			if sets[event] != mdd.False && otherTakes(event) {
				sets[event] = s.And(sets[event], s.Domain(wide.relation(int(t.ofOther[event]), t.other)))
			}
		}
		return wide, sets
	}
	q := &question{overBand: conflicts, byEvent: true}
	q.tests = func(sys cutSystem) []mdd.Node {
		c := sys.cut.(cuts.Cut)
		_, sets := conflicts(sys.space, band{c, c})
		return sets
	}
	s := e.twinSolver(t)
	defer s.close()
	answer, err := s.answer(e.source, q, engine.Goal{})
	if answer.Witness() != nil {
		answer = engine.Refuted(t.pair(answer.Witness()))
	}
	return answer, err
}

// ownRefusals returns the pairs in whose first tuple G offers an event that R does not take. For
// several cuts it may return more, for the reasons of [refusalsOverBand].
func (s *space) ownRefusals(b band, event int) mdd.Node {
	t, wide := s.twin, cutSystem{s, b.wide}
	strict, narrow := cutSystem{s, b}, cutSystem{s, b.narrow}
	if t.single.entangles(event) {
		strict = narrow
	}
	refused := s.Minus(s.Domain(wide.relation(event, t.ownPlants)), s.Domain(strict.relation(event, t.own)))
	failing := wide.failing(event, t.ownPlants)
	if failing == mdd.False {
		return refused
	}
	return s.Or(refused, s.Minus(failing, s.Domain(narrow.relation(event, t.own))))
}

// uniform proves that R is uniform, or fails with [ErrRunsDiffer]. Two runs of one string look
// alike, so only the events that have not been tested for conflicts are open, if any.
func (e *Engine) uniform(open func(event int) bool) (engine.Answer, error) {
	whole := e.onWhole()
	if slices.ContainsFunc(whole.parts, func(p *part) bool { return !p.plant && p.choosesByDegree() }) {
		return engine.Answer{}, ErrRunsDiffer
	}
	answer, err := engine.Proved(), error(nil)
	if slices.Contains(whole.entangled, true) {
		answer, err = whole.answer(e.source, &question{tests: partlyTaken}, engine.Goal{})
	}
	if answer.IsProof() && open != nil {
		answer, err = e.conflict(nil, open, everyEvent)
	}
	if answer.Witness() != nil {
		return engine.Answer{}, ErrRunsDiffer
	}
	return answer, err
}

// partlyTaken returns the tuples in which R takes an event, but rules out one of its outcomes.
func partlyTaken(sys cutSystem) (sets []mdd.Node) {
	for event := range sys.participants {
		if sys.entangles(event) {
			sets = append(sets, sys.And(sys.ruledOut(event), sys.taken(event)))
		}
	}
	return sets
}

// choosesByDegree reports whether a part has initial states of different degrees, or such edges
// from one state on one event that may end differently.
func (p *part) choosesByDegree() bool {
	starts := slices.DeleteFunc(slices.Clone(p.Initial), func(d automaton.Degree) bool { return d == automaton.Zero })
	if len(slices.Compact(starts)) > 1 {
		return true
	}
	edges := slices.Clone(p.guarded)
	for q := range int32(p.States()) {
		for _, a := range p.From(q) {
			edges = append(edges, guardedArc{arc{q, a.To, a.Degree}, a.Event, noAction})
		}
	}
	type fan struct {
		first                 arc
		degreesDiffer, spread bool
	}
	fans := map[[2]int32]fan{}
	for _, edge := range edges {
		at := [2]int32{edge.from, edge.event}
		f, known := fans[at]
		if !known {
			f.first = edge.arc
		}
		f.degreesDiffer = f.degreesDiffer || edge.degree != f.first.degree
		f.spread = f.spread || edge.to != f.first.to || len(edge.action.Writes()) > 0
		if f.degreesDiffer && f.spread {
			return true
		}
		fans[at] = f
	}
	return false
}
