package cuts

import (
	"context"
	"math"
	"slices"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/support/array"
)

// A Cut keeps the degrees whose rank in Lane is at least Min.
type Cut struct {
	Lane int
	Min  uint32
}

// Keeps reports whether the cut keeps a degree of a table.
func (c Cut) Keeps(t automaton.Table, d automaton.Degree) bool { return t.Rank(d, c.Lane) >= c.Min }

// Widest returns the cut that keeps every degree above 0.
func Widest(t automaton.Table) Cut { return Cut{Lane: t.Lanes - 1, Min: 1} }

// A filter is a cut of one table, in the form for inner loops.
type filter struct {
	ranks []uint32
	lanes int
	min   uint32
}

func (c Cut) filter(t automaton.Table) filter { return filter{t.Ranks[c.Lane:], t.Lanes, c.Min} }

func (f filter) keeps(d automaton.Degree) bool { return f.ranks[int(d)*f.lanes] >= f.min }

// An enumerator lists distinct cuts, and keeps its memory between calls.
type enumerator struct {
	rows, uc [][]uint32
	used     []bool
	tallies  []tally  // by rank, and zero between lanes
	ranks    []uint32 // those with a tally
	known    pairMap
	cuts     []Cut
	nested   bool // no degree falls from one tallied lane to the next higher
}

// A tally is what the degrees of one rank in one lane add to a fingerprint.
type tally struct {
	sum      uint64
	listed   bool // in ranks
	occupied bool // by a degree of the automata
}

// tally enters the degree with the given number and row. The low half of a sum counts
// the degrees, and the high half is a hash of them.
func (e *enumerator) tally(number uint64, row []uint32, lane int) *tally {
	rank := row[lane]
	if lane+1 < len(row) && row[lane+1] < rank {
		e.nested = false
	}
	t := &e.tallies[rank]
	if !t.listed {
		t.listed = true
		e.ranks = append(e.ranks, rank)
	}
	t.sum += mix(number)&^math.MaxUint32 + 1
	return t
}

// List returns one cut for each different way of cutting the automata. There can be one for
// each lane of each degree, so the account is left charged for them. An error is a limit.
func List(account *budget.Account, automata ...*automaton.Automaton) ([]Cut, error) {
	return new(enumerator).list(account, automata, nil, automaton.Table{})
}

// Distinct is [List] without a limit.
func Distinct(automata ...*automaton.Automaton) []Cut {
	account := budget.NewMeter(context.Background(), budget.Limits{}).Open()
	defer account.Close()
	cuts, _ := List(&account, automata...)
	return cuts
}

// A cut takes about bytesPerCut while it is listed and decided. The first freeCuts are not charged.
const (
	bytesPerCut = 192
	freeCuts    = 1 << 10
)

// list returns the distinct cuts by descending lane and ascending rank, which
// puts each after all that keep more. If uc is not nil, cuts that keep none of
// it are left out, and of those with equal automata in one lane only the first
// is listed: it has the most uncontrollable events.
func (e *enumerator) list(account *budget.Account, automata []*automaton.Automaton, uc []automaton.Degree, table automaton.Table) ([]Cut, error) {
	e.collect(automata)
	e.uc, e.cuts = e.uc[:0], e.cuts[:0]
	for _, d := range uc {
		if d != automaton.Zero {
			e.uc = append(e.uc, table.Row(d))
		}
	}
	e.known.reset()
	e.nested = true
	top := automata[0].Top()
	e.tallies = array.Zeroed(e.tallies, int(top)+1)
	for lane := automata[0].Lanes - 1; lane >= 0; lane-- {
		e.ranks = e.ranks[:0]
		for i, row := range e.rows {
			e.tally(uint64(i), row, lane).occupied = true
		}
		last := top
		if uc != nil {
			last = 0
			for i, row := range e.uc {
				e.tally(^uint64(i), row, lane)
				last = max(last, row[lane])
			}
		}
		most := len(e.cuts) + len(e.ranks)
		if most > freeCuts {
			err := account.Use(0, bytesPerCut*int64(most))
			if err != nil {
				return nil, err
			}
		}
		e.listLane(lane, last)
	}
	return e.cuts, nil
}

// listLane adds the cuts of a tallied lane whose Min is at most last. It visits
// only the ranks in use, which with many levels are few of the grid's.
func (e *enumerator) listLane(lane int, last uint32) {
	slices.Sort(e.ranks)
	// A cut's fingerprint is a sum over the degrees that it keeps.
	var above uint64
	for _, r := range e.ranks {
		if r > 0 {
			above += e.tallies[r].sum
		}
	}
	c, fingerprint := Cut{lane, 1}, above
	least := uint32(math.MaxUint32) // of the ranks that c keeps
	for _, r := range e.ranks {
		t := e.tallies[r]
		e.tallies[r] = tally{}
		if r == 0 {
			continue
		}
		above -= t.sum
		least = min(least, r)
		if !t.occupied || c.Min > last {
			continue
		}
		twin, added := e.known.add(fingerprint, int32(len(e.cuts)))
		if added || !e.same(c, least, e.cuts[twin]) {
			e.cuts = append(e.cuts, c)
		}
		c.Min, fingerprint, least = r+1, above, math.MaxUint32
	}
}

// collect finds the degrees that the automata use.
func (e *enumerator) collect(automata []*automaton.Automaton) {
	e.rows = e.rows[:0]
	for _, a := range automata {
		e.used = array.Zeroed(e.used, a.Len())
		for _, arc := range a.Arcs {
			e.used[arc.Degree] = true
		}
		for q, d := range a.Initial {
			e.used[d], e.used[a.Marked[q]] = true, true
		}
		for _, d := range a.Ceiling {
			e.used[d] = true
		}
		for d, used := range e.used {
			if used {
				e.rows = append(e.rows, a.Row(automaton.Degree(d)))
			}
		}
	}
}

// same reports whether a, whose lowest degree has the rank least, keeps the same degrees
// as an earlier cut b with its fingerprint, and so with as many degrees.
func (e *enumerator) same(a Cut, least uint32, b Cut) bool {
	if e.nested && least >= b.Min {
		return true // ranks are no lower in b's lane, so b keeps all that a keeps
	}
	differs := func(row []uint32) bool { return (row[a.Lane] >= a.Min) != (row[b.Lane] >= b.Min) }
	return !slices.ContainsFunc(e.rows, differs) && !slices.ContainsFunc(e.uc, differs)
}

// Of returns the crisp automaton that the cut makes of a.
func (c Cut) Of(a *automaton.Automaton) *automaton.Automaton {
	b := &automaton.Automaton{Table: automaton.Crisp(), Alphabet: a.Alphabet, Start: make([]int32, a.States()+1)}
	b.Initial, b.Marked = c.degrees(a.Table, a.Initial), c.degrees(a.Table, a.Marked)
	b.Secret = a.Secret
	if a.Ceiling != nil {
		b.Ceiling = c.degrees(a.Table, a.Ceiling)
	}
	for q := range int32(a.States()) {
		for _, arc := range a.From(q) {
			if c.Keeps(a.Table, arc.Degree) {
				b.Arcs = append(b.Arcs, automaton.Arc{Event: arc.Event, To: arc.To, Degree: automaton.One})
			}
		}
		b.Start[q+1] = int32(len(b.Arcs))
	}
	return b
}

func (c Cut) degrees(t automaton.Table, ds []automaton.Degree) []automaton.Degree {
	out := make([]automaton.Degree, len(ds))
	for i, d := range ds {
		if c.Keeps(t, d) {
			out[i] = automaton.One
		}
	}
	return out
}

// Model returns the crisp model that the cut makes of m. It has no grid.
func (c Cut) Model(m *automaton.Model) *automaton.Model {
	out := &automaton.Model{
		Table:          automaton.Crisp(),
		Uncontrollable: c.degrees(m.Table, m.Uncontrollable),
		Composed:       m.Composed,
		EpsilonOne:     m.EpsilonOne,
	}
	out.Hidden, out.Faults = m.Hidden, m.Faults
	for _, a := range m.Plants {
		out.Plants = append(out.Plants, c.Of(a))
	}
	for _, a := range m.Specs {
		out.Specs = append(out.Specs, c.Of(a))
	}
	return out
}
