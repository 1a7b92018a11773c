package load

import (
	"fmt"
	"slices"
	"strings"

	"bfdverify/internal/support/words"
	"bfdverify/model"
)

func (o *Options) applyObservation(m *Input) (err error) {
	if o.Unobservable.Given {
		m.Observation.FromFlags = false
		m.Observation.Unobservable, err = m.eventSet(o.Unobservable.Names)
		if err != nil {
			return fmt.Errorf("--unobservable: %w", err)
		}
	}
	if o.Faults.Given {
		m.Observation.Faults, err = m.eventSet(o.Faults.Names)
		if err != nil {
			return fmt.Errorf("--fault: %w", err)
		}
	}
	err = m.replaceStates(o.Secret, func(a *model.Automaton, states []int32) { a.Secret = states })
	if err != nil {
		return fmt.Errorf("--secret: %w", err)
	}
	err = m.replaceStates(o.Forbidden, forbidOnly)
	if err != nil {
		return fmt.Errorf("--forbidden: %w", err)
	}
	if o.Forbidden.Given && m.Logic != nil {
		m.Logic.Forbidden = nil
	}
	return nil
}

func forbidOnly(a *model.Automaton, states []int32) {
	a.Forbidden = nil
	for _, q := range states {
		a.Forbidden = append(a.Forbidden, model.Ceiling{State: q})
	}
}

func (m *Input) eventSet(names []string) (events []int32, err error) {
	for _, name := range names {
		event, err := m.Event(name)
		if err != nil {
			return nil, err
		}
		events = append(events, event)
	}
	return ascending(events), nil
}

func ascending(list []int32) []int32 {
	slices.Sort(list)
	return slices.Compact(list)
}

// replaceStates hands each automaton its states among those of a list, if that was given.
func (m *Input) replaceStates(list Names, set func(*model.Automaton, []int32)) error {
	if !list.Given {
		return nil
	}
	states := map[*model.Automaton][]int32{}
	for _, name := range list.Names {
		a, state, err := m.state(name)
		if err != nil {
			return err
		}
		states[a] = append(states[a], state)
	}
	for _, a := range m.Automata {
		set(a, ascending(states[a]))
	}
	return nil
}

// state finds the one state that STATE, AUTOMATON.STATE or ROLE:AUTOMATON.STATE names.
func (m *Input) state(name string) (owner *model.Automaton, state int32, err error) {
	var meanings []string
	for _, a := range m.Automata {
		full := a.Role.String() + ":" + a.Name + "."
		for _, prefix := range []string{"", a.Name + ".", full} {
			rest, has := strings.CutPrefix(name, prefix)
			if q := slices.Index(a.States, rest); has && q >= 0 {
				owner, state, meanings = a, int32(q), append(meanings, words.Quote(full+rest))
			}
		}
	}
	switch {
	case len(meanings) == 0:
		return nil, 0, fmt.Errorf("the model has no state %q%s", name, words.Suggest(name, m.stateNames()))
	case len(meanings) > 1:
		return nil, 0, fmt.Errorf("%d states are named %q: say which, as in %s or %s", len(meanings), name, meanings[0], meanings[1])
	}
	return owner, state, nil
}

func (m *Input) stateNames() (names []string) {
	for _, a := range m.Automata {
		for _, state := range a.States {
			names = append(names, state, a.Name+"."+state)
		}
	}
	return names
}
