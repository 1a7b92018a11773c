// Package automaton holds a model in the form that the engines read: degrees as
// ranks on the model's grid, and edges in rows by source state.
package automaton

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"bfdverify/fd"
	"bfdverify/internal/support/array"
	"bfdverify/internal/support/intern"
	"bfdverify/model"
)

// maxRanks bounds distinct degrees times lanes.
const maxRanks = 1 << 28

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
		if mid := lo + (hi-lo)/2; a.Arcs[mid].Event < event {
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

// A Model is immutable.
type Model struct {
	Table
	Grid           *fd.Grid
	Uncontrollable []Degree // by event
	Plants, Specs  []*Automaton
	Composed       bool // the plants are factors of R too
	EpsilonOne     bool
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

// numbering gives each distinct degree a row.
type numbering struct {
	rows map[fd.Degree]Degree
	list []fd.Degree
}

var numberings = sync.Pool{New: func() any { return &numbering{rows: map[fd.Degree]Degree{}} }}

func (n *numbering) row(d fd.Degree) Degree {
	if d.IsCrisp() {
		if d.IsZero() {
			return Zero
		}
		return One
	}
	row, ok := n.rows[d]
	if !ok {
		row = Degree(len(n.list))
		n.rows[d], n.list = row, append(n.list, d)
	}
	return row
}

// ErrGuards is the error of packing a model with guards for code that would ignore them.
var ErrGuards = errors.New("this needs a model of plain automata, without guards or variables")

// New validates and packs a model of plain automata.
func New(m *model.Model) (*Model, error) {
	if m.Logic != nil {
		return nil, ErrGuards
	}
	return NewGuarded(m)
}

// NewGuarded is [New] for a caller that heeds the guards and variables of m, if it has
// any. Its automata hold the plain edges alone.
func NewGuarded(m *model.Model) (*Model, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	n := numberings.Get().(*numbering)
	n.list = append(n.list[:0], fd.Degree{}, fd.One())
	defer func() {
		if len(n.list) < 1024 { // clearing a large map would tax the small models after it
			clear(n.rows)
			numberings.Put(n)
		}
	}()
	p := &Model{Uncontrollable: make([]Degree, len(m.Events)), Composed: m.Composed(), EpsilonOne: m.Epsilon == model.EpsilonOne}
	for i, e := range m.Events {
		p.Uncontrollable[i] = n.row(e.Uncontrollable)
	}
	p.Hidden, p.Faults = flagged(len(m.Events), m.Observation.Unobservable), flagged(len(m.Events), m.Observation.Faults)
	all := make([]*Automaton, len(m.Automata))
	for i, a := range m.Automata {
		all[i] = pack(a, n)
		if m.Logic != nil {
			p.Guarded = append(p.Guarded, packGuarded(a, n))
		}
		if a.Role == model.Plant {
			p.Plants = append(p.Plants, all[i])
		} else {
			p.Specs = append(p.Specs, all[i])
		}
	}
	var err error
	p.Grid, err = fd.NewGrid(n.list...)
	if err != nil {
		return nil, err
	}
	p.Lanes = p.Grid.Lanes()
	if int64(len(n.list))*int64(p.Lanes) > maxRanks {
		return nil, fmt.Errorf("%d distinct degrees of %d lanes are too many: their product may be %d at most", len(n.list), p.Lanes, maxRanks)
	}
	p.Ranks = make([]uint32, len(n.list)*p.Lanes)
	for i, d := range n.list {
		if !fd.Pack(p.Grid, p.Row(Degree(i)), d) {
			return nil, fmt.Errorf("internal error: %v is not on its own grid", d)
		}
	}
	for _, a := range all {
		a.Table = p.Table
	}
	return p, nil
}

func packGuarded(a *model.Automaton, n *numbering) (degrees []Degree) {
	for _, e := range a.Guarded {
		degrees = append(degrees, n.row(e.Degree))
	}
	return degrees
}

func pack(a *model.Automaton, n *numbering) *Automaton {
	states := len(a.States)
	weights := make([]Degree, 2*states)
	b := &Automaton{
		Alphabet: a.Alphabet,
		Initial:  weights[:states:states],
		Marked:   weights[states:],
		Start:    make([]int32, states+1),
		Arcs:     make([]Arc, 0, len(a.Edges)),
	}
	spread := func(dst []Degree, ws []model.Weight) {
		for _, w := range ws {
			dst[w.State] = n.row(n.list[dst[w.State]].Join(w.Degree))
		}
	}
	spread(b.Initial, a.Initial)
	spread(b.Marked, a.Marked)
	packSecretAndForbidden(b, a, n)
	if a.AllMarked {
		for q := range b.Marked {
			b.Marked[q] = One
		}
	}
	edges := a.Edges
	if !slices.IsSortedFunc(edges, model.CompareEdges) {
		edges = slices.Clone(edges)
		slices.SortFunc(edges, model.CompareEdges)
	}
	for i := range edges {
		if e := &edges[i]; !e.Degree.IsZero() {
			b.Arcs = append(b.Arcs, Arc{e.Event, e.To, n.row(e.Degree)})
			b.Start[e.From+1]++
		}
	}
	for q := range states {
		b.Start[q+1] += b.Start[q]
	}
	return b
}

// A Builder makes a [Table] without repeated rows.
type Builder struct {
	Table
	rows intern.Table
}

// NewBuilder starts a table for the same grid as like.
func NewBuilder(like Table) *Builder {
	b := &Builder{Table: Table{Lanes: like.Lanes}}
	b.Add(like.Row(Zero))
	b.Add(like.Row(One))
	return b
}

// Add returns the row that holds the ranks.
func (b *Builder) Add(ranks []uint32) Degree {
	if b.Lanes == 1 && len(b.Ranks) > 1 && (ranks[0] == 0 || ranks[0] == b.Ranks[One]) {
		return Degree(min(ranks[0], 1))
	}
	row, added := b.rows.Add(intern.Bytes(ranks))
	if added {
		b.Ranks = append(b.Ranks, ranks...)
	}
	return Degree(row)
}
