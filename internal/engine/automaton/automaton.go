package automaton

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/support/array"
)

// A Degree is a row of a [Table].
type Degree int32

// Every table starts with these.
const (
	Zero Degree = iota
	One
)

// A Table holds packed degrees.
type Table struct {
	Lanes int
	Ranks []uint32
}

// Crisp returns the table of a grid with only 0 and 1.
func Crisp() Table { return Table{1, []uint32{0, 1}} }

// Crisp reports whether the grid has only 0 and 1.
func (t Table) Crisp() bool { return t.Lanes == 1 && t.Top() == 1 }

// Len returns the number of degrees.
func (t Table) Len() int { return len(t.Ranks) / t.Lanes }

// RowsSize returns the bytes of n packed degrees.
func (t Table) RowsSize(n int) int64 { return 4 * int64(n) * int64(t.Lanes) }

// Rank returns one lane of a degree.
func (t Table) Rank(d Degree, lane int) uint32 { return t.Ranks[int(d)*t.Lanes+lane] }

// Row returns all lanes of a degree.
func (t Table) Row(d Degree) []uint32 { return t.Ranks[int(d)*t.Lanes:][:t.Lanes] }

// Top returns the rank of 1.
func (t Table) Top() uint32 { return t.Rank(One, 0) }

// Thresholds returns, ascending, the ranks above 0 that a lane holds. Each stands
// for one cut, which is also that of every rank down to the threshold before it.
func (t Table) Thresholds(lane int) []uint32 {
	ranks := make([]uint32, t.Len())
	for d := range ranks {
		ranks[d] = t.Rank(Degree(d), lane)
	}
	slices.Sort(ranks)
	return slices.Compact(ranks)[1:]
}

// An Arc is an edge without its source.
type Arc struct {
	Event, To int32
	Degree    Degree
}

// An Automaton is immutable.
type Automaton struct {
	Table
	Alphabet        []int32
	Initial, Marked []Degree // by state
	Start           []int32  // Arcs[Start[q]:Start[q+1]] leave q, ascending by event
	Arcs            []Arc
	// Secret and Ceiling are by state, or nil if no state is secret or forbidden. The
	// ceiling of a state that is not forbidden is One. Only the automata of a [Model]
	// have them: a product has its factors' through [Product.State].
	Secret  []bool
	Ceiling []Degree
}

// States returns the number of states.
func (a *Automaton) States() int { return len(a.Initial) }

// From returns the arcs that leave q.
func (a *Automaton) From(q int32) []Arc { return a.Arcs[a.Start[q]:a.Start[q+1]] }

// On returns the arcs that leave q on an event.
func (a *Automaton) On(q, event int32) []Arc {
	lo, hi := a.Span(q, event)
	return a.Arcs[lo:hi]
}

// Span returns the positions in Arcs of those that leave q on an event.
func (a *Automaton) Span(q, event int32) (lo, hi int32) {
	lo, end := a.Start[q], a.Start[q+1]
	for hi = end; lo < hi; {
		mid := lo + (hi-lo)/2
		if a.Arcs[mid].Event < event {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	for hi < end && a.Arcs[hi].Event == event {
		hi++
	}
	return lo, hi
}

// Size returns about how many bytes a holds.
func (a *Automaton) Size() int64 {
	return int64(12*cap(a.Arcs) + 12*cap(a.Start) + 4*cap(a.Ranks))
}

// Deterministic reports whether no string leads to two states.
func (a *Automaton) Deterministic() bool {
	initial := 0
	for q, d := range a.Initial {
		if d != Zero {
			initial++
		}
		arcs := a.From(int32(q))
		for i := 1; i < len(arcs); i++ {
			if arcs[i].Event == arcs[i-1].Event {
				return false
			}
		}
	}
	return initial <= 1
}

// Generated returns [Automaton.Generated] of each automaton.
func Generated(automata []*Automaton) []*Automaton {
	all := make([]*Automaton, len(automata))
	for i, a := range automata {
		all[i] = a.Generated()
	}
	return all
}

// Deterministic reports whether all the automata are.
func Deterministic(automata []*Automaton) bool {
	return !slices.ContainsFunc(automata, func(a *Automaton) bool { return !a.Deterministic() })
}

// Marks reports whether some state is marked to less than 1.
func (a *Automaton) Marks() bool {
	return slices.ContainsFunc(a.Marked, func(d Degree) bool { return d != One })
}

// Generated returns a with every state marked: its marked language is the
// language that a generates.
func (a *Automaton) Generated() *Automaton {
	if !a.Marks() {
		return a
	}
	b := *a
	b.Marked = slices.Repeat([]Degree{One}, a.States())
	return &b
}

// MarkingEmptyString returns a, with one more state if it needs that to mark the empty string to 1.
func (a *Automaton) MarkingEmptyString() *Automaton {
	for q, d := range a.Initial {
		if d == One && a.Marked[q] == One {
			return a
		}
	}
	b := &Automaton{Table: a.Table, Alphabet: a.Alphabet, Arcs: a.Arcs}
	b.Initial = append(slices.Clip(a.Initial), One)
	b.Marked = append(slices.Clip(a.Marked), One)
	b.Start = append(slices.Clip(a.Start), int32(len(a.Arcs)))
	return b
}

// A Model is immutable.
type Model struct {
	Table
	Grid           *fd.Grid
	Uncontrollable []Degree // by event
	Plants, Specs  []*Automaton
	Composed       bool // the plants are factors of R too
	EpsilonOne     bool
	// NonblockingTo is [model.Model.NonblockingTo], or nil for 1. Only synthesis heeds it.
	NonblockingTo *Degree
	// Guarded holds, for each automaton of the source, the degrees of its guarded edges.
	Guarded [][]Degree
	// Hidden and Faults are by event, or nil if no event is unobservable or a fault.
	Hidden, Faults []bool
}

// Events returns the number of events.
func (m *Model) Events() int { return len(m.Uncontrollable) }

// AllEvents returns the alphabet of all events.
func (m *Model) AllEvents() []int32 { return array.Upto(m.Events()) }

// Factors returns the automata whose composition is R.
func (m *Model) Factors() []*Automaton {
	if m.Composed {
		return slices.Concat(m.Plants, m.Specs)
	}
	return m.Specs
}
