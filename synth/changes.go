package synth

import (
	"fmt"
	"iter"
	"slices"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/flatten"
	"bfdverify/internal/engine/initial"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/replay"
	"bfdverify/model"
)

// This file finds the strings that a synthesis has changed, for its summary.

// The most changes that a result lists, and the violators and pairs that are
// looked at for them.
const (
	maxChanges   = 5
	maxViolators = 50
	changePairs  = 4096
)

// shortViolators yields some of the shortest violators of a property, as far as a short search goes.
func (s *synthesis) shortViolators(m *model.Model, p model.Property) iter.Seq[check.Witness] {
	opts := check.Options{Properties: []model.Property{p}, Limits: s.limits}
	pairs := s.affordable(changePairs, m.Automata...)
	opts.Limits.MaxStates = int64(max(fewestPairs, pairs))
	return func(yield func(check.Witness) bool) {
		if pairs == 0 && s.packed.Sloped() { // with so many lanes, even the start of the search takes long
			return
		}
		seen := 0
		for w, err := range check.Violators(s.ctx, m, opts) {
			seen++
			if err != nil || seen > maxViolators || !yield(w) {
				return
			}
		}
	}
}

// lowered returns the changes that an automaton for K↑ has made to the synthesis's model. It
// returns none only if there are none.
func (s *synthesis) lowered(r *Result) ([]Change, error) {
	atEmpty, after := s.model.Start().Languages().Spec, specs(r.Model)
	if r.AtEmpty != atEmpty {
		return s.falls([]Change{{[]int32{}, atEmpty, r.AtEmpty}}, s.model.Automata, after...), nil
	}
	changes := s.falls(nil, s.model.Automata, after...)
	if changes != nil {
		return changes, nil
	}
	shortestIsCostly := r.Spec == nil || !r.Minimised && s.affordable(changePairs, after...) < changePairs
	if s.refuted != nil && shortestIsCostly {
		events, asked, kept := s.refuted.Events(), s.model.Start(), r.Model.Start()
		for i, event := range events {
			asked, kept = asked.Step(event), kept.Step(event)
			c := Change{events[:i+1], asked.Languages().Spec, kept.Languages().Spec}
			if c.Before != c.After {
				return []Change{c}, nil
			}
		}
	}
	lost, err := s.witness(s.against(s.model.Automata, after), model.Contained)
	if lost == nil {
		return nil, err
	}
	return []Change{{lost.String, lost.Left, lost.Right}}, nil
}

// falls appends some of the shortest strings sσ that fall further than s does, on the way from
// the composition of some automata to that of others: after(s) ⊓ before(sσ) ⋢ after(sσ). That
// is a violation of controllability, if every event is taken as uncontrollable.
func (s *synthesis) falls(changes []Change, before []*model.Automaton, after ...*model.Automaton) []Change {
	m := s.against(after, before)
	m.Epsilon = model.EpsilonComputed
	m.Events = slices.Clone(m.Events)
	for e := range m.Events {
		m.Events[e].Uncontrollable = fd.One()
	}
	start := m.Start()
	// The condition meets before with after, so what is above all of after need not be told apart.
	ceiling, _ := modelop.AtEmpty(after[len(after)-1])
	for w := range s.shortViolators(startingAtMost(m, ceiling), model.Controllable) {
		events := w.Events()
		l := start.Step(events...).Languages()
		changes = append(changes, Change{events, l.Plant, l.Spec})
		if len(changes) == maxChanges {
			break
		}
	}
	return changes
}

// listingEffort bounds the tuples, times the events, of a model that is written out for its changes.
const listingEffort = 1 << 13

// listChanges gives a result of guards its changes. The run is one that it lowers, or nil if
// there is none.
func (s *symbolicSynthesis) listChanges(r *Result, run *engine.Witness) error {
	before := fd.One()
	if s.asked.Epsilon == model.EpsilonComputed {
		var err error
		before, _, err = initial.Degrees(s.asked, s.meter)
		if err != nil {
			return err
		}
	}
	if r.AtEmpty != before {
		r.Changes = []Change{{[]int32{}, before, r.AtEmpty}}
	}
	if run == nil || r.AtEmpty.IsZero() {
		return nil
	}
	r.Changes = s.fallsOfSmall(r)
	if r.Changes != nil {
		return nil
	}
	change, err := s.changeOfRun(r, run)
	if err != nil {
		return err
	}
	ofString, found := s.changeOfString(r, change.String)
	if found {
		r.Changes = []Change{ofString}
	} else {
		r.LostRun = &change
	}
	return s.meter.Err()
}

// fallsOfSmall adds to the changes of a result, if the model is small enough to write out.
func (s *symbolicSynthesis) fallsOfSmall(r *Result) []Change {
	most := int64(max(1, listingEffort/max(1, len(s.model.Events))))
	if r.Controlled != nil && !atMost(r.Controlled, most) {
		return r.Changes
	}
	meter := budget.NewMeter(s.ctx, budget.Limits{MaxStates: most})
	before, err := flatten.Side(s.asked, model.SpecSide, meter)
	if err != nil {
		return r.Changes
	}
	after, err := flatten.Side(r.Model, model.SpecSide, meter)
	if err != nil {
		return r.Changes
	}
	return s.falls(r.Changes, before.Automata, modelop.WithEmptyString(after.Automata[0], r.Model.Epsilon))
}

// changeOfRun returns the degrees of a run, and of its event if it has one, without the
// supervisor and under it.
func (s *symbolicSynthesis) changeOfRun(r *Result, run *engine.Witness) (Change, error) {
	change := Change{String: append([]int32{}, run.String...)}
	if run.Event != engine.NoEvent {
		change.String = append(change.String, run.Event)
	}
	var err error
	change.Before, err = s.degreeOfRun(s.model, run)
	if err != nil {
		return change, err
	}
	for _, added := range s.addedStates(r, run.Run[0]) {
		supervised := &engine.Witness{String: run.String, Event: run.Event}
		for _, tuple := range run.Run {
			supervised.Run = append(supervised.Run, slices.Insert(slices.Clone(tuple), len(s.model.Automata), added...))
		}
		d, err := s.degreeOfRun(r.Model, supervised)
		if err != nil {
			return change, err
		}
		change.After = change.After.Join(d)
	}
	if change.Before == change.After {
		err = fmt.Errorf("internal error: the result does not lower the run of %q", s.model.EventNames(change.String))
	}
	return change, err
}

// addedStates lists the states that a result's own automata can be in, beside an initial tuple of
// the model. They never leave them.
func (s *symbolicSynthesis) addedStates(r *Result, start model.Tuple) (all [][]int32) {
	if r.evenStart == nil {
		return [][]int32{{0}}
	}
	n, t := len(s.model.Automata), r.Model.Tuples()
	for _, w := range r.Model.Automata[n].Initial {
		added := []int32{w.State, 0}
		if !t.Initial(slices.Insert(slices.Clone(start), n, added...), model.Whole).IsZero() {
			all = append(all, added)
		}
	}
	return all
}

func (s *symbolicSynthesis) degreeOfRun(m *model.Model, run *engine.Witness) (fd.Degree, error) {
	computed := *m
	computed.Epsilon = model.EpsilonComputed
	along, err := replay.NewWalker(&computed).Along(s.meter, model.Whole, run.String, run.Run)
	if err != nil {
		return fd.Degree{}, err
	}
	last := len(run.String)
	if run.Event == engine.NoEvent {
		return along[last].Spec, nil
	}
	t := m.Tuples()
	t.Interrupted = s.meter.Interrupter()
	return along[last].Spec.Meet(modelop.OfferAt(m, t, run.Run[last], run.Event).Spec), s.meter.Err()
}

// changeOfString reports whether a string is found to have changed. It may have other runs
// than the one that was lowered, and too many to follow.
func (s *symbolicSynthesis) changeOfString(r *Result, events []int32) (_ Change, found bool) {
	const mostTuples = 256
	degreeIn := func(m *model.Model) (fd.Degree, bool) {
		looks := 0 // at least two for each event, and one for every 256 choices
		state := m.StartWithin(func(tuples int) error {
			if m.Logic != nil { // without guards, a look is at a new degree and not at a choice
				looks++
			}
			if tuples > mostTuples || looks > mostTuples+4*len(events) {
				return engine.ErrEffort
			}
			return s.meter.Err()
		})
		state = state.Step(events...)
		return state.Languages().Spec, state.Err() == nil
	}
	before, known := degreeIn(s.asked)
	if !known {
		return Change{}, false
	}
	after, known := degreeIn(r.Model)
	return Change{events, before, after}, known && before != after
}
