package automaton

// This file writes out the paper's parallel composition, breadth-first from the
// initial tuples. An event moves every factor that has it, to the meet of their
// degrees, and leaves the others where they are. A tuple that only arcs of degree
// 0 lead to adds nothing to any language, so leaving it out is exact.

import (
	"math"
	"math/bits"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/support/array"
	"bfdverify/internal/support/intern"
)

// A Composition describes a parallel composition to be written out.
type Composition struct {
	Table   // any table of the grid
	Factors []*Automaton
	// The last Monitors of the factors limit which strings go on, but not
	// which events can end one: where they refuse a Watched event that the
	// others allow, it leads to a state with no way out.
	Monitors int
	Watched  []Degree // by event: not Zero
	// Alphabet holds, in ascending order, at least the events of the factors.
	Alphabet []int32
	// MaxStates and MaxArcs, if not 0, stop the construction early.
	MaxStates, MaxArcs int
}

// A Product is the reachable part of a composition.
type Product struct {
	*Automaton
	// Depth is the length up to which all strings are represented: Whole unless
	// the construction stopped early.
	Depth int
	// Expanded is then the number of states that have their arcs.
	Expanded int
	tuples   intern.Table
	fields   []Field
}

// Whole is the Depth of a complete product.
const Whole = math.MaxInt32

// State returns the state of a factor in a state of the product.
func (p *Product) State(q int32, factor int) int32 {
	if p.fields == nil {
		return q
	}
	return p.fields[factor].state(intern.Words[uint64](p.tuples.Key(uint32(q))))
}

// Alphabet returns the union of the alphabets of the automata.
func Alphabet(automata ...*Automaton) []int32 {
	var all []int32
	for _, a := range automata {
		all = append(all, a.Alphabet...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

type composer struct {
	Composition
	*Product
	degrees      *Builder
	participants [][]int // by position in the alphabet
	tuple        []uint64
	meets        []uint32 // a stack of packed degrees, one for each factor and one more
	sink         int32
	account      *budget.Account
	err          error

	guide            int   // the factor whose arcs say which events to try, or -1
	foreign, offered []int // positions in the alphabet: those it lacks, and those to try
}

// Build writes the composition out, charging the account for it.
func (c Composition) Build(account *budget.Account) (*Product, error) {
	if len(c.Factors) == 1 && c.Monitors == 0 && len(c.Factors[0].Alphabet) == len(c.Alphabet) {
		return &Product{Automaton: c.Factors[0], Depth: Whole}, nil
	}
	b := c.start(account)
	for q, depth, levelEnd := 0, 0, b.States(); q < b.States() && b.err == nil; q++ {
		if q == levelEnd {
			depth = depth + 1
			levelEnd = b.States()
		}
		full := c.MaxStates > 0 && b.States() > c.MaxStates || c.MaxArcs > 0 && len(b.Arcs) > c.MaxArcs
		if b.Depth == Whole && full {
			b.Depth, b.Expanded = depth, q
		}
		if b.Depth == Whole && int32(q) != b.sink {
			b.expand(q)
		}
		b.Start = append(array.Grow(b.Start, 1), int32(len(b.Arcs)))
	}
	b.Automaton.Table = b.degrees.Table
	if b.err == nil {
		b.charge()
	}
	return b.Product, b.err
}

// start returns a composer that has the initial tuples.
func (c Composition) start(account *budget.Account) *composer {
	b := &composer{
		Composition: c, degrees: NewBuilder(c.Table), participants: make([][]int, len(c.Alphabet)), sink: -1, account: account,
		Product: &Product{Automaton: &Automaton{Alphabet: c.Alphabet, Start: []int32{0}}, Depth: Whole, fields: []Field{}},
	}
	b.meets, b.err = budget.Make[uint32](account.Meter(), "a degree for each automaton", (len(c.Factors)+2)*c.Lanes)
	if b.err != nil {
		return b
	}
	copy(b.meet(0), c.Row(One))
	word, used := 0, 1 // bit 0 marks the sink
	for i, a := range c.Factors {
		width := bits.Len(uint(max(a.States(), 1) - 1))
		if used+width > 64 {
			word, used = word+1, 0
		}
		b.fields = append(b.fields, Field{int32(word), uint8(used), uint8(width)})
		used = used + width
		for _, e := range a.Alphabet {
			local, _ := slices.BinarySearch(c.Alphabet, e)
			b.participants[local] = append(b.participants[local], i)
		}
	}
	b.tuple = make([]uint64, word+1)
	b.chooseGuide()
	b.roots(0)
	return b
}

func (b *composer) charge() {
	b.err = b.account.Use(b.States(), 12*int64(array.Room(b.Arcs)+array.Room(b.Start))+b.degrees.Size()+b.tuples.Size())
	if len(b.Arcs) > math.MaxInt32/2 {
		b.err = &budget.Error{Kind: budget.States, Detail: "a composition has too many transitions to number"}
	}
}

// degree returns the row of the product's table that holds the ranks.
func (b *composer) degree(ranks []uint32) Degree {
	d := b.degrees.Add(ranks)
	if b.degrees.Grown() && b.err == nil {
		b.charge()
	}
	return d
}

func (b *composer) meet(level int) []uint32 {
	lanes := b.degrees.Lanes
	return b.meets[level*lanes:][:lanes]
}

// lower sets the next level of the stack to the meet of this one and a degree,
// and reports whether that is above 0.
func (b *composer) lower(level int, a *Automaton, d Degree) bool {
	next := b.meet(level + 1)
	fd.Meet(next, b.meet(level), a.Row(d))
	return next[len(next)-1] > 0
}

// state returns the number of the current tuple.
func (b *composer) state() int32 {
	q, added := b.tuples.Add(intern.Bytes(b.tuple))
	if added {
		marked := b.meet(len(b.Factors) + 1)
		copy(marked, b.degrees.Row(One))
		for i, a := range b.Factors {
			fd.Meet(marked, marked, a.Row(a.Marked[b.fields[i].state(b.tuple)]))
		}
		b.Marked = append(array.Grow(b.Marked, 1), b.degree(marked))
		b.Initial = append(array.Grow(b.Initial, 1), Zero)
		if q%1024 == 1023 && b.err == nil {
			b.charge()
		}
	}
	return int32(q)
}

// roots adds the initial tuples, choosing the states of the factors from i on.
func (b *composer) roots(i int) {
	if i == len(b.Factors) {
		q := b.state()
		b.Initial[q] = b.degree(b.meet(i))
		return
	}
	for q, d := range b.Factors[i].Initial {
		if d != Zero && b.err == nil && b.lower(i, b.Factors[i], d) {
			b.fields[i].setState(b.tuple, int32(q))
			b.roots(i + 1)
		}
	}
}

func (b *composer) expand(q int) {
	copy(b.tuple, intern.Words[uint64](b.tuples.Key(uint32(q))))
	if b.guide < 0 {
		for local := range b.Composition.Alphabet {
			b.take(local)
		}
		return
	}
	b.offered = append(b.offered[:0], b.foreign...)
	for _, arc := range b.Factors[b.guide].From(b.fields[b.guide].state(b.tuple)) {
		local, _ := slices.BinarySearch(b.Composition.Alphabet, arc.Event)
		b.offered = append(b.offered, local)
	}
	slices.Sort(b.offered)
	for _, local := range slices.Compact(b.offered) {
		b.take(local)
	}
}

// take adds the arcs on the event at a position in the alphabet.
func (b *composer) take(local int) {
	event := b.Composition.Alphabet[local]
	participants := b.participants[local]
	first := len(b.Arcs)
	b.moves(event, participants, 0)
	n := len(participants)
	if n > 0 && participants[n-1] >= len(b.Factors)-b.Monitors && b.Watched[event] != Zero {
		b.escape(event, participants, b.Arcs[first:])
	}
}

// guideGain is how many times fewer events a guide must leave to try, on average.
// It is a variable so that a test can do without guides.
var guideGain = 16

// chooseGuide looks for a factor that refuses nearly all events in most states.
// It is no monitor, so an event that it refuses has no arc, not even to the sink.
func (b *composer) chooseGuide() {
	events := len(b.Composition.Alphabet)
	least := events / guideGain
	b.guide = -1
	for i, a := range b.Factors[:len(b.Factors)-b.Monitors] {
		left := events - len(a.Alphabet) + len(a.Arcs)/max(a.States(), 1)
		if left < least {
			b.guide, least = i, left
		}
	}
	for local := 0; b.guide >= 0 && local < events; local++ {
		if !slices.Contains(b.participants[local], b.guide) {
			b.foreign = append(b.foreign, local)
		}
	}
}

// moves adds the arcs on an event, choosing those of the participants from i on.
func (b *composer) moves(event int32, participants []int, i int) {
	if i == len(participants) {
		b.Arcs = append(array.Grow(b.Arcs, 1), Arc{event, b.state(), b.degree(b.meet(i))})
		if len(b.Arcs)%16384 == 0 && b.err == nil {
			b.charge()
		}
		return
	}
	a, f := b.Factors[participants[i]], b.fields[participants[i]]
	from := f.state(b.tuple)
	for _, arc := range a.On(from, event) {
		if b.err == nil && b.lower(i, a, arc.Degree) {
			f.setState(b.tuple, arc.To)
			b.moves(event, participants, i+1)
		}
	}
	f.setState(b.tuple, from)
}

// escape adds the arc to the sink, unless another arc is as strong.
func (b *composer) escape(event int32, participants []int, others []Arc) {
	allowed, offered := b.meet(1), b.meet(2)
	copy(allowed, b.meet(0))
	for _, i := range participants {
		a := b.Factors[i]
		if i < len(b.Factors)-b.Monitors {
			clear(offered)
			for _, arc := range a.On(b.fields[i].state(b.tuple), event) {
				fd.Join(offered, offered, a.Row(arc.Degree))
			}
			fd.Meet(allowed, allowed, offered)
		}
	}
	d := b.degree(allowed)
	if d == Zero || slices.ContainsFunc(others, func(a Arc) bool { return a.Degree == d }) {
		return
	}
	if b.sink < 0 {
		b.tuple[0] |= 1
		b.sink = b.state()
		b.tuple[0] &^= 1
	}
	b.Arcs = append(b.Arcs, Arc{event, b.sink, d})
}
