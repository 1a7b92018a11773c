package modelop

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/model"
)

// NonblockingTo returns the degree to which a model is asked to be nonblocking.
func NonblockingTo(m *model.Model) fd.Degree {
	if m.NonblockingTo == nil {
		return fd.One()
	}
	return *m.NonblockingTo
}

// Relaxed reports whether that degree is below 1.
func Relaxed(m *model.Model) bool { return NonblockingTo(m) != fd.One() }

// WithNonblockingTo returns a copy of m that is asked to be nonblocking to another degree.
func WithNonblockingTo(m *model.Model, d fd.Degree) *model.Model {
	out := new(*m)
	out.NonblockingTo = nil
	if d != fd.One() {
		out.NonblockingTo = &d
	}
	return out
}

// Capped returns a model that is nonblocking in the strict sense exactly if m is to its degree D.
// One factor of its R starts to D at most. Every run then has its degree met with D, so the
// condition is D ⊓ L_R = D ⊓ pr(Lm_R), which is D ⊓ L_R ⊑ pr(Lm_R). Under epsilon one both models
// meet it at the empty string. The automata keep their positions, so strings and runs carry over.
// Nothing but nonblocking may be asked of the result.
func Capped(m *model.Model) *model.Model {
	if !Relaxed(m) {
		return m
	}
	out := WithNonblockingTo(m, fd.One())
	out.Automata = slices.Clone(m.Automata)
	_, factors := Sides(m)
	last := factors[len(factors)-1]
	out.Automata[last] = StartingAtMost(m.Automata[last], *m.NonblockingTo)
	return out
}

// StartingAtMost returns an automaton whose languages are the meets of a's with a degree.
func StartingAtMost(a *model.Automaton, d fd.Degree) *model.Automaton {
	b := *a
	b.Initial = nil
	for _, w := range a.Initial {
		w.Degree = w.Degree.Meet(d)
		if !w.Degree.IsZero() {
			b.Initial = append(b.Initial, w)
		}
	}
	return &b
}
