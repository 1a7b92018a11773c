package replay

// This file fills in what the conditions of partial observation read beyond one string.

import (
	"errors"
	"maps"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/property"
	"bfdverify/internal/support/intern"
	"bfdverify/model"
)

var errOutOfScope = errors.New("internal error: a witness is not of the kind that its condition is about")

// compare fills the walker's point for a condition on two strings, an observation or a state.
func (w *Walker) compare(meter *budget.Meter, p *property.Definition, c Claim) (err error) {
	switch {
	case p.Reads(property.Loops):
		w.point.Whole, w.point.OtherWhole, err = w.lassos(meter, c)
	case p.Reads(property.Other):
		err = w.lookAlike(p, c)
	case p.Reads(property.Estimate):
		if !slices.Equal(w.model.Observation.Project(c.Other), c.String) {
			return errOutOfScope
		}
		w.point.Secret, w.point.Public, err = estimate(meter, w.model, c.String)
	case p.Reads(property.State):
		w.point.Reached, w.point.Ceiling, err = w.reached(meter, c)
	}
	return err
}

func (w *Walker) alike(s, t []int32) bool {
	return slices.Equal(w.model.Observation.Project(s), w.model.Observation.Project(t))
}

func (w *Walker) lookAlike(p *property.Definition, c Claim) error {
	if !w.alike(c.String, c.Other) || p.Reads(property.Event) && w.point.Uncontrollable == fd.One() {
		return errOutOfScope
	}
	other := w.After(c.Other)
	w.point.Other = other.Languages()
	if p.Reads(property.Event) {
		w.point.OtherAfter = w.step(other, c.Event).Languages()
	}
	return nil
}

// lassos returns the limits of L_M along a faulty string and along its faultless look-alike.
func (w *Walker) lassos(meter *budget.Meter, c Claim) (own, other fd.Degree, err error) {
	hasFault := func(s []int32) bool { return slices.ContainsFunc(s, w.model.Observation.IsFault) }
	if !w.alike(c.String, c.Other) || !w.alike(c.Loop, c.OtherLoop) || len(c.Loop) == 0 || !hasFault(c.String) || hasFault(c.Other) || hasFault(c.OtherLoop) {
		return own, other, errOutOfScope
	}
	own, err = w.forEver(meter, c.String, c.Loop)
	if err == nil {
		other, err = w.forEver(meter, c.Other, c.OtherLoop)
	}
	return own, other, err
}

// forEver returns the limit of L_M as a loop is repeated after a string. The degree never
// rises. It has settled once the vectors come round, or after as many rounds as any
// automaton has states: a run that long repeats a state, and can repeat it for ever.
func (w *Walker) forEver(meter *budget.Meter, s, loop []int32) (fd.Degree, error) {
	if w.model.Logic != nil {
		return w.forEverOnTuples(meter, s, loop)
	}
	rounds := 0
	for _, a := range w.model.Automata {
		rounds = max(rounds, len(a.States))
	}
	state := w.After(s)
	earlier := state
	for round := 1; round <= rounds; round++ {
		if err := meter.Err(); err != nil {
			return fd.Degree{}, err
		}
		state = w.step(state, loop...)
		if w.sameVectors(state, earlier) {
			break
		}
		if round&(round-1) == 0 {
			earlier = state
		}
	}
	limit := fd.One()
	for i := range w.model.Automata {
		generated, _ := state.Degrees(i)
		limit = limit.Meet(generated)
	}
	return limit, nil
}

// forEverOnTuples is forEver for a model with guards. It lists only the tuples that the string
// leads to. A run of more rounds than those have been, between rounds, repeats one of them.
func (w *Walker) forEverOnTuples(meter *budget.Meter, s, loop []int32) (fd.Degree, error) {
	met := map[string]bool{}
	state := w.After(s)
	var earlier map[string]fd.Degree
	for round := 0; ; round++ {
		if state.Languages().Spec.IsZero() {
			return fd.Degree{}, nil
		}
		var limit fd.Degree
		now := map[string]fd.Degree{}
		tuples, degrees, _ := state.Reached()
		for i, x := range tuples {
			key := string(intern.Bytes(x))
			met[key], now[key] = true, degrees[i]
			limit = limit.Join(degrees[i])
		}
		err := meter.Err()
		if err != nil || round >= len(met) || maps.Equal(now, earlier) {
			return limit, err
		}
		if round&(round-1) == 0 {
			earlier = now
		}
		state = w.step(state, loop...)
	}
}

func (w *Walker) sameVectors(a, b model.State) bool {
	for i := range w.model.Automata {
		if !slices.Equal(a.Vector(i), b.Vector(i)) {
			return false
		}
	}
	return true
}
