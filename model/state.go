package model

import (
	"cmp"
	"slices"
	"sort"

	"bfdverify/fd"
)

// A State is where a string leads in G and in R: one fuzzy vector for each
// automaton or, with guards or variables, a fuzzy set of tuples for each side. It
// is immutable.
type State struct {
	sys     *system
	vectors [][]Weight  // each ascending by state, without zeros
	empty   bool        // reached by the empty string
	sets    *tupleState // in place of vectors, with guards or variables
	err     error       // the limit that stopped the work on vectors
}

// A system is a model prepared for stepping.
type system struct {
	*Model
	composed bool
	edges    [][]Edge  // by automaton, sorted
	rows     [][]int32 // by automaton: where each state's edges start
	marked   [][]Weight
	limit    func(tuples int) error // or nil
}

// Start returns the state at the empty string. The model must be valid, and
// must not change while the state and its successors are in use. With guards or
// variables it lists every initial tuple; see [Model.StartWithin].
func (m *Model) Start() State {
	if m.Logic != nil {
		return m.StartWithin(nil)
	}
	n := len(m.Automata)
	sys := &system{Model: m, composed: m.Composed(), edges: make([][]Edge, n), rows: make([][]int32, n), marked: make([][]Weight, n)}
	s := State{sys: sys, vectors: make([][]Weight, n), empty: true}
	for i, a := range m.Automata {
		s.vectors[i] = tidy(slices.Clone(a.Initial))
		s.sys.marked[i] = tidy(slices.Clone(a.Marked))
		s.sys.edges[i] = a.Edges
		if !slices.IsSortedFunc(a.Edges, CompareEdges) {
			s.sys.edges[i] = slices.SortedFunc(slices.Values(a.Edges), CompareEdges)
		}
		rows := make([]int32, len(a.States)+1)
		for j := range a.Edges {
			rows[a.Edges[j].From+1]++
		}
		for q := range a.States {
			rows[q+1] += rows[q]
		}
		s.sys.rows[i] = rows
	}
	return s
}

// tidy sorts weights by state, joins repeats and drops zeros, in place.
func tidy(ws []Weight) []Weight { return new(composer).tidy(ws) }

func (c *composer) tidy(ws []Weight) []Weight {
	slices.SortFunc(ws, func(a, b Weight) int { return cmp.Compare(a.State, b.State) })
	out := ws[:0]
	for _, w := range ws {
		last := len(out) - 1
		if last >= 0 && out[last].State == w.State {
			out[last].Degree = c.join(out[last].Degree, w.Degree)
		} else if !w.Degree.IsZero() {
			out = append(out, w)
		}
	}
	return out
}

// Step returns the state after the events.
func (s State) Step(events ...int32) State {
	if len(events) == 0 || s.err != nil {
		return s
	}
	if s.sets != nil {
		return State{sys: s.sys, sets: s.sets.step(events)}
	}
	next := State{sys: s.sys, vectors: slices.Clone(s.vectors)}
	for i, a := range s.sys.Automata {
		c := composer{edges: s.sys.edges[i], rows: s.sys.rows[i], limit: s.sys.limit}
		for _, event := range events {
			if a.Has(event) {
				next.vectors[i] = c.compose(next.vectors[i], event)
			}
		}
		if c.err != nil {
			return State{sys: s.sys, vectors: make([][]Weight, len(s.vectors)), err: c.err}
		}
	}
	return next
}

// A composer takes one automaton's vector through a string. Each result takes
// the memory of the one before.
type composer struct {
	edges        []Edge
	rows         []int32
	meets, joins []Weight
	first        []int32                // by state: 1 + the position of its first meet, or 0
	limit        func(tuples int) error // or nil
	err          error                  // the limit's; from then on every degree is 0
}

func (c *composer) meet(d, e fd.Degree) fd.Degree {
	if c.err != nil {
		return fd.Degree{}
	}
	return c.admit(d.Meet(e), d, e)
}

func (c *composer) join(d, e fd.Degree) fd.Degree {
	if c.err != nil {
		return fd.Degree{}
	}
	return c.admit(d.Join(e), d, e)
}

// admit asks the limit about a result that is neither of its operands. Any other shares an
// operand's memory, so the limit is never asked in a type-1 model.
func (c *composer) admit(result, d, e fd.Degree) fd.Degree {
	if c.limit != nil && result != d && result != e {
		c.err = c.limit(0)
	}
	return result
}

// compose returns x ⊙ σ for the matrix σ of the event.
func (c *composer) compose(x []Weight, event int32) []Weight {
	meets := slices.Grow(c.meets[:0], len(x)+2)
	for _, w := range x {
		row := c.edges[c.rows[w.State]:c.rows[w.State+1]]
		i := sort.Search(len(row), func(i int) bool { return row[i].Event >= event })
		for ; i < len(row) && row[i].Event == event; i++ {
			meets = append(meets, Weight{row[i].To, c.meet(w.Degree, row[i].Degree)})
		}
	}
	c.meets = meets
	if len(meets) > 32 && len(meets) > len(c.rows)/16 {
		c.gather()
	} else {
		c.meets, c.joins = c.joins, c.tidy(meets)
	}
	return c.joins
}

// gather is tidy without the sort, for meets on a good share of the states.
func (c *composer) gather() {
	if c.first == nil {
		c.first = make([]int32, len(c.rows))
	}
	for i, w := range c.meets {
		at := c.first[w.State]
		if at == 0 {
			c.first[w.State] = int32(i + 1)
		} else {
			c.meets[at-1].Degree = c.join(c.meets[at-1].Degree, w.Degree)
		}
	}
	c.joins = slices.Grow(c.joins[:0], min(len(c.meets), len(c.first)))
	for _, at := range c.first {
		if at != 0 && !c.meets[at-1].Degree.IsZero() {
			c.joins = append(c.joins, c.meets[at-1])
		}
	}
	clear(c.first)
}

// Vector returns the nonzero entries of the vector of the model's i'th
// automaton, ascending by state. The caller must not change them. With guards or
// variables, an entry is the join of the tuples that have its state: those of G for a
// plant, and those of R for a requirement.
func (s State) Vector(i int) []Weight {
	if s.sets != nil {
		return s.sets.vector(i, s.sys.Automata[i].Role)
	}
	return s.vectors[i]
}

// Languages holds the degrees of one string in the four languages of a model.
type Languages struct {
	Plant, PlantMarked fd.Degree // L_G and Lm_G
	Spec, SpecMarked   fd.Degree // L_R and Lm_R
}

// Languages returns the degrees of the string that leads to s.
func (s State) Languages() Languages {
	l := Languages{fd.One(), fd.One(), fd.One(), fd.One()}
	if s.empty && s.sys.Epsilon == EpsilonOne {
		return l
	}
	if s.sets != nil {
		l.Plant, l.PlantMarked = s.sets.plant.languages()
		l.Spec, l.SpecMarked = s.sets.spec.languages()
		return l
	}
	for i, a := range s.sys.Automata {
		generated, marked := s.Degrees(i)
		if a.Role == Plant {
			l.Plant = l.Plant.Meet(generated)
			l.PlantMarked = l.PlantMarked.Meet(marked)
		}
		if a.Role != Plant || s.sys.composed {
			l.Spec = l.Spec.Meet(generated)
			l.SpecMarked = l.SpecMarked.Meet(marked)
		}
	}
	return l
}

// Degrees returns the degrees to which the model's i'th automaton, taken
// alone, generates and marks the string. It ignores [EpsilonOne]. With guards or
// variables they are those of its [State.Vector], whatever the predicates mark.
func (s State) Degrees(i int) (generated, marked fd.Degree) {
	marks := s.sys.marked[i]
	for _, w := range s.Vector(i) {
		generated = generated.Join(w.Degree)
		j, found := slices.BinarySearchFunc(marks, w.State, func(m Weight, q int32) int { return cmp.Compare(m.State, q) })
		if found {
			marked = marked.Join(w.Degree.Meet(marks[j].Degree))
		}
	}
	if s.sys.Automata[i].AllMarked {
		return generated, generated
	}
	return generated, marked
}
