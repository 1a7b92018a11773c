package synth

import (
	"math"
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
	if bounded {
		err := s.tryNearest(guarded)
		if err != nil {
			return nil, err
		}
	}
	a, err := s.listed(guarded.Model, math.MaxInt)
	if err != nil {
		return nil, err
	}
	if s.original.Epsilon == model.EpsilonOne && !guarded.AtEmpty.IsZero() {
		empty := modelop.AddState(a, "empty")
		a.Initial = append(a.Initial, model.Weight{State: empty, Degree: guarded.AtEmpty})
		if !a.AllMarked {
			a.Marked = append(a.Marked, model.Weight{State: empty, Degree: fd.One()})
		}
	}
	packed, err := s.packedAlone(a)
	if err != nil {
		return nil, err
	}
	maxPairs := 0
	if bounded {
		maxPairs = mostPairs(len(a.States), len(a.Edges)/max(1, len(a.States)), packed.Lanes)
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

// mostPairs bounds the pairs of a fuzzy result that is written out. A pair has about as many arcs as a tuple.
func mostPairs(tuples, arcsPerTuple, lanes int) int {
	return max(tuples+1, tinyProduct, smallFuzzyResult/((1+arcsPerTuple)*lanes))
}

// tryNearest returns [dfa.ErrCostly] if the nearest tuples of a result are reached to so many degrees
// that the whole would have too many pairs at that rate. Far tuples have more runs, and so seldom
// fewer degrees. Where they do, a result stays guards that could have been written out.
func (s *symbolicSynthesis) tryNearest(guarded *Result) error {
	const share = 8
	tuples := int(guarded.Controlled.Int64())
	if tuples <= tinyProduct { // listing all costs little
		return nil
	}
	nearest := max(1, tuples/share)
	a, err := s.listed(guarded.Model, nearest)
	if err != nil {
		return err
	}
	packed, err := s.packedAlone(a)
	if err != nil {
		return err
	}
	most := mostPairs(tuples, len(a.Edges)/nearest, packed.Lanes)
	_, err = dfa.Determinise(packed, s.meter, 1+most*len(a.States)/tuples)
	return err
}

// listed returns the tuples of a model as an automaton, with the steps of so many of them.
func (s *symbolicSynthesis) listed(m *model.Model, tuples int) (*model.Automaton, error) {
	g, err := explicit.ExploreFirst(m, s.meter, tuples)
	if err != nil {
		return nil, err
	}
	defer g.Close()
	a := g.Automaton(func(tuple int32) string { return strconv.Itoa(int(tuple)) })
	return a, g.Err()
}

// packedAlone packs an automaton by itself, under epsilon computed.
func (s *symbolicSynthesis) packedAlone(a *model.Automaton) (*automaton.Model, error) {
	packed, err := automaton.Pack(modelop.Alone(s.model, a), s.meter)
	if err != nil {
		return nil, err
	}
	packed.EpsilonOne = false
	return packed, nil
}
