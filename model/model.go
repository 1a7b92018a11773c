// Package model defines bi-fuzzy automata, the control problems made of them,
// and their languages.
//
// A [Model] is plain data. Its plant G is the parallel composition of the
// automata of role [Plant]. Its specification R is the composition of those of
// role [Spec]; with any [Requirement], or with no spec at all, G is a factor of
// R too. Products are never built: by the paper's Lemma 1 a composed [State] is
// one vector for each automaton.
//
// The arithmetic here is the plain form of the paper's definitions, on
// [fd.Degree] values. The engines of package check are held against it.
package model

import (
	"cmp"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/logic"
)

// A Model is a supervisory control problem. Functions that take a Model do not
// change it, and models may share automata.
type Model struct {
	Events   []Event
	Automata []*Automaton
	Epsilon  Epsilon
	Expect   []Expectation
	// ByStates asks for [Model.JudgedByStates]. For deterministic automata it changes no verdict.
	ByStates bool
	// Logic holds the variables and predicates. It is nil unless the model has any, or
	// has a guard. Its expressions name automata by their positions in Automata.
	Logic *logic.Logic
	// Observation lists the unobservable events and the faults.
	Observation Observation
	// NonblockingTo, if not nil, is a degree D that takes the place of 1 in [Nonblocking]: the
	// property then asks that D ⊓ L_R(s) ⊑ pr(Lm_R)(s).
	NonblockingTo *fd.Degree
}

// An Event has a name and a degree of uncontrollability.
type Event struct {
	Name           string
	Uncontrollable fd.Degree
}

// Epsilon says what the languages are at the empty string.
type Epsilon uint8

const (
	// EpsilonOne is the paper's Definition 4: every language is 1 there.
	EpsilonOne Epsilon = iota
	// EpsilonComputed treats it like any other string, as crisp tools do.
	EpsilonComputed
)

// String returns "one" or "computed".
func (e Epsilon) String() string {
	if e == EpsilonOne {
		return "one"
	}
	return "computed"
}

// A Role is the part that an automaton plays in a model.
type Role uint8

// The roles.
const (
	Plant       Role = iota // a factor of G
	Spec                    // a factor of R
	Requirement             // a factor of R that makes G one too
)

// String returns "plant", "spec" or "requirement".
func (r Role) String() string {
	switch r {
	case Plant:
		return "plant"
	case Spec:
		return "spec"
	}
	return "requirement"
}

// An Automaton is a bi-fuzzy automaton. States are positions in States and
// events are positions in the model's Events. What is not listed has degree 0,
// and what is listed twice has the join of its degrees.
type Automaton struct {
	Name   string
	Role   Role
	States []string
	// Alphabet lists, in ascending order, the events that the automaton takes
	// part in. It blocks those that have no edge, and ignores all other events.
	Alphabet []int32
	Initial  []Weight
	// AllMarked marks every state to degree 1, in place of Marked.
	AllMarked bool
	Marked    []Weight
	// Edges may be in any order. That of [CompareEdges] saves a sorted copy.
	Edges []Edge
	// Guarded holds the edges that have a guard or an update. They are not in Edges.
	Guarded []GuardedEdge
	// Secret lists, in ascending order, the states that an observer must not be sure of.
	Secret []int32
	// Forbidden bounds the degrees to which states may be reached. A state that is
	// listed twice has both bounds.
	Forbidden []Ceiling
}

// A Weight gives one state a degree.
type Weight struct {
	State  int32
	Degree fd.Degree
}

// An Edge is one entry of an event's matrix.
type Edge struct {
	From, Event, To int32
	Degree          fd.Degree
}

// CompareEdges orders edges by source, then event, then target.
func CompareEdges(a, b Edge) int {
	if a.From != b.From {
		return cmp.Compare(a.From, b.From)
	}
	if a.Event != b.Event {
		return cmp.Compare(a.Event, b.Event)
	}
	return cmp.Compare(a.To, b.To)
}

// Has reports whether the event is in a's alphabet.
func (a *Automaton) Has(event int32) bool {
	_, found := slices.BinarySearch(a.Alphabet, event)
	return found
}

// Composed reports whether G is a factor of R: whether the model has a
// requirement, or no spec.
func (m *Model) Composed() bool {
	has := func(r Role) bool {
		return slices.ContainsFunc(m.Automata, func(a *Automaton) bool { return a.Role == r })
	}
	return has(Requirement) || !has(Spec)
}

// EventIndex returns the position of the named event, or -1.
func (m *Model) EventIndex(name string) int32 {
	return int32(slices.IndexFunc(m.Events, func(e Event) bool { return e.Name == name }))
}

// EventNames returns the names of a string of events. The result is never nil.
func (m *Model) EventNames(events []int32) []string {
	names := make([]string, len(events))
	for i, e := range events {
		names[i] = m.Events[e].Name
	}
	return names
}

// MapDegrees returns a copy of m with each degree d replaced by f(d), and
// without the edges and weights that become 0. The function is called once for
// each distinct degree. It must map 0 to 0 and 1 to 1, since absent edges and
// AllMarked stand for those.
func (m *Model) MapDegrees(f func(fd.Degree) fd.Degree) *Model {
	seen := map[fd.Degree]fd.Degree{}
	image := func(d fd.Degree) fd.Degree {
		e, ok := seen[d]
		if !ok {
			e = f(d)
			seen[d] = e
		}
		return e
	}
	weights := func(ws []Weight) (out []Weight) {
		for _, w := range ws {
			w.Degree = image(w.Degree)
			if !w.Degree.IsZero() {
				out = append(out, w)
			}
		}
		return out
	}
	out := new(*m)
	out.Events = slices.Clone(m.Events)
	out.Automata = nil
	if m.NonblockingTo != nil {
		out.NonblockingTo = new(image(*m.NonblockingTo))
	}
	for i, e := range out.Events {
		out.Events[i].Uncontrollable = image(e.Uncontrollable)
	}
	for _, a := range m.Automata {
		b := *a
		b.Initial = weights(a.Initial)
		b.Marked = weights(a.Marked)
		b.Edges = nil
		b.Guarded = nil
		for _, e := range a.Edges {
			e.Degree = image(e.Degree)
			if !e.Degree.IsZero() {
				b.Edges = append(b.Edges, e)
			}
		}
		for _, e := range a.Guarded {
			e.Degree = image(e.Degree)
			if !e.Degree.IsZero() {
				b.Guarded = append(b.Guarded, e)
			}
		}
		b.Forbidden = slices.Clone(a.Forbidden)
		for i, c := range a.Forbidden {
			b.Forbidden[i].Above = image(c.Above)
		}
		out.Automata = append(out.Automata, &b)
	}
	return out
}
