package automaton

import (
	"bfdverify/internal/support/array"
	"bfdverify/model"
)

// flagged returns a flag for each of n events or states, or nil if none is listed.
func flagged(n int, listed []int32) []bool {
	if len(listed) == 0 {
		return nil
	}
	return array.Flags(n, listed)
}

func packSecretAndForbidden(b *Automaton, a *model.Automaton, n *numbering) {
	b.Secret = flagged(len(a.States), a.Secret)
	if len(a.Forbidden) == 0 {
		return
	}
	b.Ceiling = make([]Degree, len(a.States))
	for q := range b.Ceiling {
		b.Ceiling[q] = One
	}
	for _, c := range a.Forbidden {
		b.Ceiling[c.State] = n.row(n.list[b.Ceiling[c.State]].Meet(c.Above))
	}
}

// Hides reports whether an event is unobservable.
func (m *Model) Hides(event int32) bool { return m.Hidden != nil && m.Hidden[event] }
