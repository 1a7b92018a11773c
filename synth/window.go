package synth

// A part answers for few of the cuts, and to those most degrees are as good as 0 or 1. So it is verified in a
// model that has only the others. With triangles that model has far fewer lanes and cuts than the whole.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// A window is the cuts that keep a degree and drop a floor.
type window struct{ floor, degree fd.Degree }

func (w window) isEmpty() bool { return w.degree.Leq(w.floor) }

// liesIn reports whether another window has all its cuts.
func (w window) liesIn(v window) bool {
	return w.degree.Leq(v.degree.Join(w.floor)) && w.degree.Meet(v.floor).Leq(w.floor)
}

// view returns a model that is the same as m in the window's cuts.
func (w window) view(m *model.Model) *model.Model {
	unseen := w.degree.Implies(w.floor) // a cut that keeps both this and the degree keeps the floor
	return m.MapDegrees(func(d fd.Degree) fd.Degree {
		switch {
		case d.Leq(unseen):
			return fd.Degree{}
		case w.degree.Leq(d):
			return fd.One()
		}
		return d
	})
}

// withEveryString returns a with one more state, which has every string of its alphabet to a degree.
func withEveryString(a *model.Automaton, d fd.Degree) *model.Automaton {
	b := *a
	q := modelop.AddState(&b, "any")
	b.Initial = append(slices.Clip(a.Initial), model.Weight{State: q, Degree: d})
	if !a.AllMarked {
		b.Marked = append(slices.Clip(a.Marked), model.Weight{State: q, Degree: fd.One()})
	}
	b.Edges = slices.Clip(a.Edges)
	for _, event := range a.Alphabet {
		b.Edges = append(b.Edges, model.Edge{From: q, Event: event, To: q, Degree: fd.One()})
	}
	return &b
}

// markingAtLeast returns a with no state marked to less than a degree.
func markingAtLeast(a *model.Automaton, d fd.Degree) *model.Automaton {
	if a.AllMarked {
		return a
	}
	marking := modelop.Marking(a)
	for q := range marking {
		marking[q] = marking[q].Join(d)
	}
	b := *a
	b.Marked = modelop.Weights(marking)
	return &b
}

// in returns a part that answers only for those of its cuts that a window has.
func (p part) in(w window) part {
	p.window = window{p.floor.Join(w.floor), p.degree.Meet(w.degree)}
	return p
}
