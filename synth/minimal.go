package synth

import (
	"strconv"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/dfa"
	"bfdverify/internal/engine/explicit"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// minimal turns a verified result of guards into a minimal automaton with its languages. If
// that is bounded, a large one gives [dfa.ErrCostly].
func (s *symbolicSynthesis) minimal(guarded *Result, bounded bool) (*Result, error) {
	g, err := explicit.Explore(guarded.Model, s.meter)
	if err != nil {
		return nil, err
	}
	defer g.Close()
	a := g.Automaton(func(tuple int32) string { return strconv.Itoa(int(tuple)) })
	if g.Err() != nil {
		return nil, g.Err()
	}
	if s.original.Epsilon == model.EpsilonOne && !guarded.AtEmpty.IsZero() {
		empty := modelop.AddState(a, "empty")
		a.Initial = append(a.Initial, model.Weight{State: empty, Degree: guarded.AtEmpty})
		if !a.AllMarked {
			a.Marked = append(a.Marked, model.Weight{State: empty, Degree: fd.One()})
		}
	}
	packed, err := automaton.Pack(modelop.Alone(s.model, a), s.meter)
	if err != nil {
		return nil, err
	}
	packed.EpsilonOne = false
	maxPairs := 0
	if bounded { // a pair has about as many arcs as a tuple
		arcs := 1 + len(a.Edges)/max(1, len(a.States))
		maxPairs = max(len(a.States)+1, tinyProduct, smallFuzzyResult/(arcs*packed.Lanes))
	}
	d, err := dfa.Determinise(packed, s.meter, maxPairs)
	if err != nil {
		return nil, err
	}
	a, err = automaton.Minimal(packed.Grid, d, s.meter)
	if err != nil {
		return nil, err
	}
	r, err := s.result("supremal", a, true)
	if err != nil {
		return nil, err
	}
	r.Controlled = guarded.Controlled
	asked := *s.synthesis
	asked.model = s.asked
	r.Changes, err = asked.lowered(r)
	if err != nil {
		return nil, err
	}
	return r, s.verify(r.Model, model.Controllable, model.Nonblocking)
}
