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
	entries  []entry
	ranks    []uint32 // by degree, in the lane that was counted last
	starts   []int32  // by rank: where its next entry goes
	known    pairMap
	cuts     []Cut
	latest   []Cut  // by cut: the last one found that keeps the same
	rungs    []rung // by cut, with degrees as positions among the rows
	nested   bool   // no degree falls from one entered lane to the next higher
}

// An entry is a rank in the high half, and in the low half the position of a degree among the
// rows and then the uncontrollabilities.
type entry uint64

func (x entry) rank() uint32 { return uint32(x >> 32) }
func (x entry) degree() int  { return int(uint32(x)) }

// term returns what the entry's degree adds to a fingerprint. The low half of a sum counts the
// degrees, and the high half is a hash of them.
func (x entry) term() uint64 { return mix(uint64(x.degree()))&^math.MaxUint32 + 1 }

func (e *enumerator) row(x entry) []uint32 {
	if x.degree() < len(e.rows) {
		return e.rows[x.degree()]
	}
	return e.uc[x.degree()-len(e.rows)]
}

// enter sorts the entries by their ranks in a lane. A grid of shapes can have far more ranks
// than there are degrees, and then its neighbouring lanes have nearly one order.
func (e *enumerator) enter(lane int, top uint32) {
	if int(top) <= ranksPerDegree*len(e.entries) {
		e.enterByCounting(lane, top)
		return
	}
	for i, x := range e.entries {
		rank := e.row(x)[lane]
		e.nested = e.nested && rank <= x.rank()
		e.entries[i] = entry(rank)<<32 | entry(x.degree())
	}
	slices.Sort(e.entries)
}

// Up to so many ranks for each degree, a counting sort is the faster one.
const ranksPerDegree = 8

func (e *enumerator) enterByCounting(lane int, top uint32) {
	starts := array.Zeroed(e.starts, int(top)+2)
	ranks := e.ranks[:0]
	for _, rows := range [...][][]uint32{e.rows, e.uc} {
		for _, row := range rows {
			rank := row[lane]
			if lane+1 < len(row) && row[lane+1] < rank {
				e.nested = false
			}
			ranks = append(ranks, rank)
			starts[rank+1]++
		}
	}
	for rank := range top {
		starts[rank+1] += starts[rank]
	}
	for degree, rank := range ranks {
		e.entries[starts[rank]] = entry(rank)<<32 | entry(degree)
		starts[rank]++
	}
	e.starts = starts
	e.ranks = ranks
}

// List returns one cut for each different way of cutting the automata. There can be one for
// each lane of each degree, so the account is left charged for them. An error is a limit.
func List(account *budget.Account, automata ...*automaton.Automaton) ([]Cut, error) {
	return new(enumerator).list(account, automata, nil, automaton.Table{})
}

// OfTable is [List] for all the degrees of a table.
func OfTable(account *budget.Account, t automaton.Table) ([]Cut, error) {
	return List(account, withAllDegrees(t))
}

func withAllDegrees(t automaton.Table) *automaton.Automaton {
	all := &automaton.Automaton{Table: t}
	for d := range automaton.Degree(t.Len()) {
		all.Ceiling = append(all.Ceiling, d)
	}
	return all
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
	if uc != nil {
		e.used = array.Zeroed(e.used, table.Len())
	}
	for _, d := range uc {
		if d != automaton.Zero && !e.used[d] {
			e.used[d] = true
			e.uc = append(e.uc, table.Row(d))
		}
	}
	e.known.reset()
	e.nested = true
	e.entries, e.latest, e.rungs = e.entries[:0], e.latest[:0], e.rungs[:0]
	for degree := range len(e.rows) + len(e.uc) {
		e.entries = append(e.entries, math.MaxUint32<<32|entry(degree))
	}
	for lane := automata[0].Lanes - 1; lane >= 0; lane-- {
		last := automata[0].Top()
		e.enter(lane, last)
		if uc != nil {
			last = 0
			for _, row := range e.uc {
				last = max(last, row[lane])
			}
		}
		most := len(e.cuts) + len(e.rows)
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

// listLane adds the cuts of the entered lane whose Min is at most last.
func (e *enumerator) listLane(lane int, last uint32) {
	rest := e.entries
	for len(rest) > 0 && rest[0].rank() == 0 {
		rest = rest[1:]
	}
	// A cut's fingerprint is a sum over the degrees that it keeps.
	var above uint64
	for _, x := range rest {
		above += x.term()
	}
	c, kept, fingerprint := Cut{lane, 1}, rest, above
	for len(rest) > 0 && c.Min <= last {
		rank := rest[0].rank()
		ofAutomata := rest[0].degree() < len(e.rows) // those sort first
		for ; len(rest) > 0 && rest[0].rank() == rank; rest = rest[1:] {
			above -= rest[0].term()
		}
		if ofAutomata {
			e.add(c, kept, fingerprint)
			c.Min, kept, fingerprint = rank+1, rest, above
		}
	}
}

// add lists a cut unless it keeps the same degrees as one before. It is held against the
// latest like it, since in a lane nearby that takes a look at only a few degrees.
func (e *enumerator) add(c Cut, kept []entry, fingerprint uint64) {
	twin, added := e.known.add(fingerprint, int32(len(e.cuts)))
	for !added && !e.same(kept, e.latest[twin]) { // another with as many degrees has this hash
		fingerprint += 1 << 32
		twin, added = e.known.add(fingerprint, int32(len(e.cuts)))
	}
	if !added {
		e.latest[twin] = c
		return
	}
	e.cuts = append(e.cuts, c)
	e.latest = append(e.latest, c)
	dropped := len(e.entries) - len(kept)
	below := e.entries[max(0, dropped-1)]
	e.rungs = append(e.rungs, rung{int32(dropped), automaton.Degree(below.degree()), automaton.Degree(kept[0].degree())})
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

// same reports whether a cut of the entered lane keeps the same degrees as an earlier cut b with
// its fingerprint, and so with as many degrees. It does if b keeps all of its entries.
func (e *enumerator) same(kept []entry, b Cut) bool {
	for _, x := range kept {
		if e.nested && x.rank() >= b.Min {
			return true // ranks are no lower in b's lane
		}
		if e.row(x)[b.Lane] < b.Min {
			return false
		}
	}
	return true
}

// Of returns the crisp automaton that the cut makes of a.
func (c Cut) Of(a *automaton.Automaton) *automaton.Automaton { return Keeping(c, a) }

// A Keeper chooses degrees, as a [Cut] or a [Union] does.
type Keeper interface {
	Keeps(automaton.Table, automaton.Degree) bool
}

// Keeping returns the crisp automaton that has the chosen entries of a.
func Keeping[K Keeper](k K, a *automaton.Automaton) *automaton.Automaton {
	b := &automaton.Automaton{Table: automaton.Crisp(), Alphabet: a.Alphabet, Start: make([]int32, a.States()+1)}
	b.Initial, b.Marked = keptBy(k, a.Table, a.Initial), keptBy(k, a.Table, a.Marked)
	b.Secret = a.Secret
	if a.Ceiling != nil {
		b.Ceiling = keptBy(k, a.Table, a.Ceiling)
	}
	for q := range int32(a.States()) {
		for _, arc := range a.From(q) {
			if k.Keeps(a.Table, arc.Degree) {
				b.Arcs = append(b.Arcs, automaton.Arc{Event: arc.Event, To: arc.To, Degree: automaton.One})
			}
		}
		b.Start[q+1] = int32(len(b.Arcs))
	}
	return b
}

func keptBy[K Keeper](k K, t automaton.Table, ds []automaton.Degree) []automaton.Degree {
	out := make([]automaton.Degree, len(ds))
	for i, d := range ds {
		if k.Keeps(t, d) {
			out[i] = automaton.One
		}
	}
	return out
}

// Model returns the crisp model that the cut makes of m. It has no grid.
func (c Cut) Model(m *automaton.Model) *automaton.Model {
	out := &automaton.Model{
		Table:          automaton.Crisp(),
		Uncontrollable: keptBy(c, m.Table, m.Uncontrollable),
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

// OnlyArcs returns an automaton with the same states, and the arcs of the chosen degrees.
func OnlyArcs(a *automaton.Automaton, chosen func(automaton.Degree) bool) *automaton.Automaton {
	kept := make([]bool, a.Len())
	for d := range kept {
		kept[d] = chosen(automaton.Degree(d))
	}
	b := *a
	b.Start, b.Arcs = []int32{0}, nil
	for q := range int32(a.States()) {
		for _, arc := range a.From(q) {
			if kept[arc.Degree] {
				b.Arcs = append(array.Grow(b.Arcs, 1), arc)
			}
		}
		b.Start = append(b.Start, int32(len(b.Arcs)))
	}
	return &b
}
