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
	Nonblocking     Property = "nonblocking"      // L_R(s) = pr(Lm_R)(s)
)

// Properties returns all properties, in the order in which results list them.
func Properties() []Property {
	return []Property{Controllable, Contained, MarkedContained, Closed, Nonblocking}
}

// An Expectation records the verdict that a regression corpus expects.
type Expectation struct {
	Property Property
	Holds    bool
}

// DefaultProperties returns what is checked when the user names nothing:
// controllable and contained; nonblocking if any automaton marks its states
// itself, and then closed if R is made of specs alone; and all in Expect.
func (m *Model) DefaultProperties() []Property {
	marks := slices.ContainsFunc(m.Automata, func(a *Automaton) bool { return !a.AllMarked })
	return slices.DeleteFunc(Properties(), func(p Property) bool {
		wanted := p == Controllable || p == Contained ||
			p == Nonblocking && marks || p == Closed && marks && !m.Composed() ||
			slices.ContainsFunc(m.Expect, func(e Expectation) bool { return e.Property == p })
		return !wanted
	})
}
