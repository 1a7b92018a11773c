package modelop

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/model"
)

// The paper's Definition 4 makes every language 1 at the empty string, whatever the
// automaton says. To carry that into an automaton, it gets an initial, marked state
// that no edge enters. No other string ends there, so no other degree changes.

// AtEmpty returns the degrees that a itself gives the empty string.
func AtEmpty(a *model.Automaton) (generated, marked fd.Degree) {
	marking := Marking(a)
	for _, w := range a.Initial {
		generated = generated.Join(w.Degree)
		marked = marked.Join(w.Degree.Meet(marking[w.State]))
	}
	return generated, marked
}

// MarksEmptyString reports whether a's languages are 1 at the empty string in
// either epsilon mode.
func MarksEmptyString(a *model.Automaton) bool {
	_, marked := AtEmpty(a)
	return marked == fd.One()
}

// WithEmptyString returns an automaton that under epsilon computed has the
// languages that a has under the given mode. Its alphabet must be all events.
func WithEmptyString(a *model.Automaton, mode model.Epsilon) *model.Automaton {
	if mode == model.EpsilonComputed || MarksEmptyString(a) {
		return a
	}
	b := *a
	only := model.Weight{State: AddState(&b, "empty"), Degree: fd.One()}
	b.Initial = append(slices.Clip(b.Initial), only)
	if !b.AllMarked {
		b.Marked = append(slices.Clip(b.Marked), only)
	}
	return &b
}

// WithNewStart returns a copy of a with one initial state, a new one, which
// does all that a's initial states do and is marked to the given degree. It is
// for the tools that take no second initial state.
func WithNewStart(a *model.Automaton, marked fd.Degree) *model.Automaton {
	b := *a
	start := int32(len(a.States))
	initial := Initial(a)
	b.States = append(slices.Clip(a.States), "start")
	b.Initial = []model.Weight{{State: start, Degree: fd.One()}}
	b.Marked = append(slices.Clip(a.Marked), model.Weight{State: start, Degree: marked})
	b.Edges = slices.Clip(a.Edges)
	for _, e := range a.Edges {
		d := initial[e.From]
		if !d.IsZero() {
			b.Edges = append(b.Edges, model.Edge{From: start, Event: e.Event, To: e.To, Degree: d.Meet(e.Degree)})
		}
	}
	return &b
}
