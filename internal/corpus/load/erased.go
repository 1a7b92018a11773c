package load

// The flags that replace what a file says can erase a demand, and so turn a failure into
// "holds". This file finds where they have.

import (
	"fmt"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// demands are what the flags can replace in a model.
type demands struct {
	events      []model.Event
	observation model.Observation
	automata    []model.Automaton // for their secret and forbidden states
	conditions  bool              // forbid some tuples
}

// demands copies as much of a model as the flags are about to replace.
func (o *Options) demands(m *model.Model) demands {
	d := demands{observation: m.Observation, conditions: m.Logic != nil && len(m.Logic.Forbidden) > 0}
	if len(o.Uncontrollable) > 0 {
		d.events = slices.Clone(m.Events)
	}
	if o.Secret.Given || o.Forbidden.Given {
		for _, a := range m.Automata {
			d.automata = append(d.automata, *a)
		}
	}
	return d
}

// noteErased compares a model to which the flags have been applied with what its files said.
func (o *Options) noteErased(m *Input, said demands) {
	o.Settle(m.Model, &m.Unmodelled)
	m.noteControl(said.events)
	m.noteObservation(said.observation)
	m.noteStates(said.automata)
	if said.conditions && len(m.Logic.Forbidden) == 0 {
		m.noteOverride("--forbidden erases the conditions by which the file forbids states, such as `forbidden when` or a requirement invariant")
	}
}

// Settle forgets the disputes between files that the flags have ended.
func (o *Options) Settle(m *model.Model, unmodelled *parsed.Unmodelled) {
	for _, u := range o.Uncontrollable {
		event := m.EventIndex(u.Event)
		if event >= 0 { // a projection may have erased it
			unmodelled.SettleControl(u.Event, m.Events[event].Uncontrollable)
		}
	}
	if o.Unobservable.Given {
		unmodelled.SettleObservation()
	}
}

func (m *Input) noteOverride(format string, args ...any) {
	m.Unmodelled.Overrides = append(m.Unmodelled.Overrides, fmt.Sprintf(format, args...))
}

// noteNames notes an override that ends in a list of names, unless that is empty.
func (m *Input) noteNames(what string, names []string) {
	if len(names) > 0 {
		m.noteOverride("%s: %s", what, words.List(names))
	}
}

// noteControl passes over an event that has become less controllable, which asks more of
// a specification.
func (m *Input) noteControl(said []model.Event) {
	var lowered []string
	graded := said != nil && parsed.Graded(m.Model)
	for i, e := range said {
		claim := parsed.Claim{Degree: e.Uncontrollable, Graded: graded}
		if m.Unmodelled.States(int32(i)) && claim.WeakenedBy(m.Events[i].Uncontrollable) {
			lowered = append(lowered, e.Name)
		}
	}
	m.noteNames("--uncontrollable makes these events more controllable than the files say", lowered)
}

// noteObservation also heeds what is added to a file's list. To hide more events can make
// a model opaque, and with more faults there are fewer faultless runs to mistake one for.
func (m *Input) noteObservation(said model.Observation) {
	now := m.Observation
	outside := func(events []int32, inside func(int32) bool) []string {
		return m.EventNames(slices.DeleteFunc(slices.Clone(events), inside))
	}
	m.noteNames("--unobservable makes events observable that the files hide", outside(said.Unobservable, now.Hides))
	if len(said.Unobservable) > 0 && m.HasSecrets() {
		m.noteNames("--unobservable helps to keep the secret by hiding events that the files leave observable", outside(now.Unobservable, said.Hides))
	}
	m.noteNames("--fault leaves out faults of the files", outside(said.Faults, now.IsFault))
	if len(said.Faults) > 0 {
		m.noteNames("--fault adds events that need then not be told apart from the faults of the files", outside(now.Faults, said.IsFault))
	}
}

func (m *Input) noteStates(said []model.Automaton) {
	var public, allowed []string
	for i, old := range said {
		a := m.Automata[i]
		for _, q := range old.Secret {
			_, kept := slices.BinarySearch(a.Secret, q)
			if !kept {
				public = append(public, a.Name+"."+a.States[q])
			}
		}
		forbidden := make([]bool, len(a.States))
		for _, c := range a.Forbidden {
			forbidden[c.State] = true
		}
		for _, c := range old.Forbidden {
			if !forbidden[c.State] && c.Above != fd.One() {
				allowed = append(allowed, a.Name+"."+a.States[c.State])
			}
		}
	}
	m.noteNames("--secret leaves out states that the files keep secret", public)
	m.noteNames("--forbidden allows states that the files forbid", slices.Compact(allowed))
}
