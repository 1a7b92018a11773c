package model

import "slices"

// A Property is a claim about every string s and event σ of a model.
type Property string

// The properties, with uc for uncontrollability and pr for prefix closure.
const (
	Controllable    Property = "controllable"     // L_R(s) ⊓ uc(σ) ⊓ L_G(sσ) ⊑ L_R(sσ)
	Contained       Property = "contained"        // L_R(s) ⊑ L_G(s)
	MarkedContained Property = "marked-contained" // Lm_R(s) ⊑ Lm_G(s)
	Closed          Property = "closed"           // Lm_R(s) = L_R(s) ⊓ Lm_G(s)
	Nonblocking     Property = "nonblocking"      // L_R(s) = pr(Lm_R)(s), or less by [Model.NonblockingTo]
)

// The properties of partial observation and of forbidden states, which go beyond the paper.
// The strings s and t look alike: they are equal but for unobservable events. M is the
// composition of all automata.
const (
	Observable  Property = "observable"  // L_R(s) ⊓ L_G(sσ) ⊓ L_R(tσ) ⊑ L_R(sσ), unless uc(σ) is 1
	Normal      Property = "normal"      // L_R(t) ⊓ L_G(s) ⊑ L_R(s)
	Diagnosable Property = "diagnosable" // L_M(s) ⊓ L_M(t) = 0, if s had a fault long enough ago and t has none
	Opaque      Property = "opaque"      // no observation puts M in secret states to more than in others
	Safe        Property = "safe"        // no string puts M in a forbidden state above its [Ceiling]
)

// properties lists each property with the test for the models that have it as a
// default. A new one goes at the end, with a row in internal/property and one in
// check's rules.
var properties = []struct {
	name      Property
	isDefault func(*Model) bool
}{
	{Controllable, always},
	{Contained, always},
	{MarkedContained, never},
	{Closed, func(m *Model) bool { return marksStates(m) && !m.Composed() }},
	{Nonblocking, marksStates},
	{Observable, func(m *Model) bool { return len(m.Observation.Unobservable) > 0 && !m.Observation.FromFlags }},
	{Normal, never},
	{Diagnosable, func(m *Model) bool { return len(m.Observation.Faults) > 0 }},
	{Opaque, (*Model).HasSecrets},
	{Safe, (*Model).Forbids},
}

func always(*Model) bool { return true }
func never(*Model) bool  { return false }

func marksStates(m *Model) bool {
	return m.Logic != nil && len(m.Logic.Marked) > 0 || slices.ContainsFunc(m.Automata, func(a *Automaton) bool { return !a.AllMarked })
}

// Properties returns all properties, in the order in which results list them.
func Properties() []Property {
	names := make([]Property, len(properties))
	for i, p := range properties {
		names[i] = p.name
	}
	return names
}

// An Expectation records the verdict that a regression corpus expects.
type Expectation struct {
	Property Property
	Holds    bool
}

// DefaultProperties returns what is checked when the user names nothing:
// controllable and contained; nonblocking if any automaton marks its states
// itself, and then closed if R is made of specs alone; observable, diagnosable,
// opaque and safe if it states unobservable events, faults, secret states and
// forbidden ones; and all in Expect.
func (m *Model) DefaultProperties() []Property {
	names := make([]Property, 0, len(properties))
	for _, p := range properties {
		expected := slices.ContainsFunc(m.Expect, func(e Expectation) bool { return e.Property == p.name })
		if expected || p.isDefault(m) {
			names = append(names, p.name)
		}
	}
	return names
}
