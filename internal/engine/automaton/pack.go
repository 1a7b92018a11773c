package automaton

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/shape"
	"bfdverify/model"
)

// maxRanks bounds distinct degrees times lanes.
const maxRanks = 1 << 28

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
		n.rows[d] = row
		n.list = append(n.list, d)
	}
	return row
}

// ErrGuards is the error of packing a model with guards for code that would ignore them.
var ErrGuards = errors.New("this needs a model of plain automata, without guards or variables")

// New is [Pack] without a meter, for a model whose table is known to be small, such as a crisp one.
func New(m *model.Model) (*Model, error) { return Pack(m, nil) }

// NewGuarded is [PackGuarded] without a meter, likewise.
func NewGuarded(m *model.Model) (*Model, error) { return PackGuarded(m, nil) }

// Pack validates and packs a model of plain automata. The meter is charged for the table of
// degrees for as long as that is in use, so an error may be a limit.
func Pack(m *model.Model, meter *budget.Meter) (*Model, error) {
	if m.Logic != nil {
		return nil, ErrGuards
	}
	return PackGuarded(m, meter)
}

// PackGuarded is [Pack] for a caller that heeds the guards and variables of m, if it has
// any. Its automata hold the plain edges alone. Its grid has some further degrees too.
func PackGuarded(m *model.Model, meter *budget.Meter, further ...fd.Degree) (*Model, error) {
	return packOn(m, meter, func(degrees []fd.Degree) (*fd.Grid, error) { return newGrid(append(degrees, further...), meter) })
}

// PackOn is [Pack] on the grid of another model, which has all the degrees of this one.
func PackOn(grid *fd.Grid, m *model.Model, meter *budget.Meter) (*Model, error) {
	if m.Logic != nil {
		return nil, ErrGuards
	}
	return packOn(m, meter, func([]fd.Degree) (*fd.Grid, error) { return grid, nil })
}

func packOn(m *model.Model, meter *budget.Meter, gridOf func([]fd.Degree) (*fd.Grid, error)) (*Model, error) {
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
	nonblockingTo := n.row(modelop.NonblockingTo(m))
	p.Hidden = flagged(len(m.Events), m.Observation.Unobservable)
	p.Faults = flagged(len(m.Events), m.Observation.Faults)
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
	p.Grid, err = gridOf(n.list)
	if err != nil {
		return nil, err
	}
	p.Lanes = p.Grid.Lanes()
	if int64(len(n.list))*int64(p.Lanes) > maxRanks {
		return nil, fmt.Errorf("there are too many distinct degrees: %d, of %d numbers each, and the limit is %d numbers; round them with --grid", len(n.list), p.Lanes, maxRanks)
	}
	p.Ranks, err = budget.Make[uint32](meter, "the table of degrees", len(n.list)*p.Lanes)
	if err != nil {
		return nil, err
	}
	for i, d := range n.list {
		if !fd.Pack(p.Grid, p.Row(Degree(i)), d) {
			return nil, fmt.Errorf("internal error: %v is not on its own grid", d)
		}
	}
	if nonblockingTo != One {
		p.NonblockingTo = new(nonblockingTo)
	}
	for _, a := range all {
		a.Table = p.Table
	}
	return p, nil
}

// newGrid returns the grid of some degrees. The values of sloped ones are charged for while they
// are listed, and a family that crosses too often is a limit.
func newGrid(degrees []fd.Degree, meter *budget.Meter) (*fd.Grid, error) {
	grid, err := fd.NewGrid(degrees...)
	if errors.Is(err, shape.ErrTooMany) {
		return nil, &budget.Error{Kind: budget.States, Detail: err.Error() + "; round them to steps with a `levels` line or fd.ParseLevels"}
	}
	if err != nil || meter == nil || grid.Arrangement() == nil {
		return grid, err
	}
	account := meter.Open()
	defer account.Close()
	return grid, account.Use(0, grid.Arrangement().Size()+4*int64(len(degrees))*int64(grid.Lanes()))
}

// Sloped reports whether some degree of the model is. Meets and joins of rows then still stand
// for those of their degrees, but no other row need stand for any: an implication can have a
// jump or an upright side between the levels of the lanes.
func (m *Model) Sloped() bool { return m.Grid != nil && m.Grid.Arrangement() != nil }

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
		e := &edges[i]
		if !e.Degree.IsZero() {
			b.Arcs = append(b.Arcs, Arc{e.Event, e.To, n.row(e.Degree)})
			b.Start[e.From+1]++
		}
	}
	for q := range states {
		b.Start[q+1] += b.Start[q]
	}
	return b
}
