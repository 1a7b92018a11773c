package model

// Guards tie the automata together, so Lemma 1 is lost: the state of a model with guards
// is a fuzzy set of tuples for G, and another for R.

import (
	"encoding/binary"
	"slices"

	"bfdverify/fd"
)

// A tupleState is what a [State] holds in place of vectors.
type tupleState struct {
	plant, spec tupleSet
	limit       func(tuples int) error
	err         error
}

// A tupleSet is a fuzzy set of the tuples of a generator.
type tupleSet struct {
	generator *Generator
	tuples    []Tuple
	degrees   []fd.Degree
}

// StartWithin is [Model.Start] with a limit, which a model with guards or variables needs:
// it may be in very many tuples at once. Every so often the limit is asked about the tuples
// listed so far for one state. Its error stops the work, and becomes [State.Err].
// Any other model lists no tuples, but a step can compute many large degrees: the limit is
// asked about 0 tuples after each new one.
func (m *Model) StartWithin(limit func(tuples int) error) State {
	if m.Logic == nil {
		start := m.Start()
		start.sys.limit = limit
		return start
	}
	s := &tupleState{limit: limit}
	s.spec = s.gather(m.Generator(SpecSide), (*Generator).Starts)
	s.plant = s.gather(m.Generator(PlantSide), (*Generator).Starts)
	return State{sys: &system{Model: m, marked: s.spec.generator.tuples.marked}, sets: s, empty: true}
}

// Err returns the limit that stopped the work on this state or on an earlier one. If it
// is not nil, the state's degrees mean nothing.
func (s State) Err() error {
	if s.sets == nil {
		return s.err
	}
	return s.sets.err
}

// gather returns the set of the tuples that list yields.
func (s *tupleState) gather(shared *Generator, list func(*Generator, func(Tuple, fd.Degree))) tupleSet {
	set := tupleSet{generator: shared}
	g := *shared
	positions := map[string]int{}
	listed, calls := 0, 0
	ask := func() {
		if s.err == nil && s.limit != nil {
			s.err = s.limit(listed)
		}
	}
	g.Interrupted = func() bool {
		calls++
		if calls%256 == 0 {
			ask()
		}
		return s.err != nil
	}
	var key []byte
	list(&g, func(x Tuple, d fd.Degree) {
		key, _ = binary.Append(key[:0], binary.LittleEndian, []int32(x)) // integers always encode
		i, found := positions[string(key)]
		if !found {
			i, positions[string(key)] = len(set.tuples), len(set.tuples)
			set.tuples = append(set.tuples, x)
			set.degrees = append(set.degrees, d)
			listed++
		}
		set.degrees[i] = set.degrees[i].Join(d)
	})
	ask()
	return set
}

func (s *tupleState) step(events []int32) *tupleState {
	next := *s
	for _, event := range events {
		next.spec = next.after(next.spec, event)
		next.plant = next.after(next.plant, event)
	}
	return &next
}

func (s *tupleState) after(set tupleSet, event int32) tupleSet {
	return s.gather(set.generator, func(g *Generator, yield func(Tuple, fd.Degree)) {
		for i := 0; i < len(set.tuples) && !g.Interrupted(); i++ {
			g.Steps(set.tuples[i], event, func(to Tuple, d fd.Degree) { yield(to, d.Meet(set.degrees[i])) })
		}
	})
}

func (set *tupleSet) languages() (generated, marked fd.Degree) {
	for i, d := range set.degrees {
		generated = generated.Join(d)
		marked = marked.Join(d.Meet(set.generator.Marked(set.tuples[i])))
	}
	return generated, marked
}

// at returns the degree to which the set has each value in one place of its tuples.
func (set *tupleSet) at(place int) (weights []Weight) {
	for i, x := range set.tuples {
		if x != nil && !set.generator.Ignores(place) {
			weights = append(weights, Weight{x[place], set.degrees[i]})
		}
	}
	return tidy(weights)
}

func (s *tupleState) vector(i int, role Role) []Weight {
	if role == Plant {
		return s.plant.at(i)
	}
	return s.spec.at(i)
}

// Reached returns the tuples that R is in, and their degrees, for a model with guards or
// variables. Once the string has left R, they are those of G, and of is G's generator. The
// caller must not change them.
func (s State) Reached() (tuples []Tuple, degrees []fd.Degree, of *Generator) {
	if s.sets == nil {
		return nil, nil, nil
	}
	set := s.sets.spec
	if len(set.tuples) == 0 {
		set = s.sets.plant
	}
	undefined := slices.IndexFunc(set.tuples, func(x Tuple) bool { return x == nil })
	if undefined < 0 {
		return set.tuples, set.degrees, set.generator
	}
	return slices.Delete(slices.Clone(set.tuples), undefined, undefined+1), slices.Delete(slices.Clone(set.degrees), undefined, undefined+1), set.generator
}
