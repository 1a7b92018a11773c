package synth

// This file verifies a composition (composition.go) where that is the clusters of a tier under a supervisor.

import (
	"slices"
	"sync"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// A composition is the clusters of a K↑, with what has been proved of them.
type composition struct {
	*clustering
	lock   sync.Mutex
	proved map[supervisedTier][]window // in which the promised properties hold
}

type supervisedTier struct {
	tier       int
	supervisor *model.Automaton
}

// provedWith returns the clusters that a result needs for a tier. Supervisors that forbid all that blocks need no
// merged one, and the factors are easier on the engines.
func (k *composition) provedWith(t tier) []*cluster {
	if k.forbidsBlocking() {
		return k.tiers[0].clusters
	}
	return t.clusters
}

// needed returns the clusters that a result has.
func (k *composition) needed() []*cluster {
	if k.forbidsBlocking() {
		return k.tiers[0].clusters
	}
	return k.clusters
}

// prove returns the lowest failure of a bare part in a tier, or nil. It remembers what it has proved below that.
// Above a degree, it asks that each run can finish, and not just each string.
func (k *composition) prove(tier int, p part, byStrings fd.Degree) (last *refutation, err error) {
	own := supervisedTier{tier, p.Automaton}
	k.lock.Lock()
	known := slices.ContainsFunc(k.proved[own], p.liesIn)
	k.lock.Unlock()
	if known {
		return nil, nil
	}
	factors := automataOf(k.provedWith(k.tiers[tier]))
	try := func(in window, claimed claim) {
		var failure *refutation
		if err == nil {
			failure, err = k.lowestFailure(factors, p.in(in), claimed)
		}
		if failure == nil {
			return
		}
		if last != nil { // neither need be under the other
			failure.upTo = failure.upTo.Meet(last.upTo)
		}
		last, p.degree = failure, p.degree.Meet(failure.upTo)
	}
	try(window{degree: byStrings}, k.nonblockingClaim)
	try(window{byStrings, fd.One()}, k.runsFinishClaim)
	try(window{degree: fd.One()}, k.controlClaim)
	if err != nil {
		return nil, err
	}
	k.lock.Lock()
	defer k.lock.Unlock()
	k.proved[own] = append(k.proved[own], p.window)
	return last, nil
}

// verifyBare fails unless a part that is a supervisor has the promised properties in its window, in each tier.
func (k *composition) verifyBare(p part) error {
	for i, t := range k.tiers {
		ofTier := window{t.floor.degree, fd.One()}
		if i+1 < len(k.tiers) {
			ofTier.degree = k.tiers[i+1].floor.degree
		}
		failure, err := k.prove(i, p.in(ofTier), fd.One())
		if failure != nil {
			return verified(failure.model, failure.Witness, nil)
		}
		if err != nil {
			return verified(nil, nil, err)
		}
	}
	return nil
}

// A claim returns a model that has a property if some factors do, under a bare part and in its window.
type claim func([]*model.Automaton, part) (*model.Model, model.Property)

// A refutation is a witness with the model that it is about.
type refutation struct {
	*check.Witness
	model *model.Model
	upTo  fd.Degree // the cuts that keep it have no witness
}

// lowestFailure lowers the degree of a bare part until the engines prove a claim about some factors under it. Each
// witness takes away the cuts in which it is one. It returns the last of them, or nil if there was none.
func (s *synthesis) lowestFailure(factors []*model.Automaton, p part, claimed claim) (last *refutation, err error) {
	upTo := fd.One()
	for !p.isEmpty() {
		m, property := claimed(factors, p)
		w, err := s.disproof(m, property)
		if w == nil {
			return last, err
		}
		upTo, p.degree = upTo.Meet(w.Right), p.degree.Meet(w.Right)
		last = &refutation{w, m, upTo}
	}
	return last, nil
}

// nonblockingClaim has every state marked under the floor, and none reached beyond the window.
func (s *synthesis) nonblockingClaim(factors []*model.Automaton, p part) (*model.Model, model.Property) {
	m := p.view(modelop.With(s.model, modelop.As(model.Plant, factors...)))
	for i, a := range m.Automata {
		m.Automata[i] = markingAtLeast(a, p.floor)
	}
	m.Automata = append(m.Automata, modelop.StartingAtMost(p.Automaton, p.degree))
	return m, model.Nonblocking
}

// runsFinishClaim says more than that, and is far cheaper to decide where some runs block.
func (s *synthesis) runsFinishClaim(factors []*model.Automaton, p part) (*model.Model, model.Property) {
	m, property := s.nonblockingClaim(factors, p)
	m.ByStates = true
	return m, property
}

// controlClaim is for being controllable or normal.
func (s *synthesis) controlClaim(factors []*model.Automaton, p part) (*model.Model, model.Property) {
	m := p.view(modelop.With(s.model, modelop.Plants(s.model), modelop.As(model.Spec, factors...)))
	if s.normal {
		return s.hasAllClaim(p, modelop.Plants(m), specs(m)...)
	}
	entered := everything(len(m.Events), p.degree) // so G has no string beyond the window
	masked := modelop.With(m, modelop.Plants(m), modelop.As(model.Plant, entered))
	for _, a := range modelop.As(model.Spec, append(specs(m), p.Automaton)...) {
		masked.Automata = append(masked.Automata, withEveryString(a, p.floor))
	}
	return masked, model.Controllable
}
