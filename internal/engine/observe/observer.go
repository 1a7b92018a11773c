package observe

// The observer is the subset construction with degrees. After an observation w, the
// estimate gives each state the join of its degrees over the strings s with Ps = w.
// Meet distributes over join, so the estimate after wσ follows from that after w: take
// the arcs on σ, and then raise the states along the unobservable arcs until none
// changes. No new values arise, so the estimates are finitely many.

import (
	"math"
	"math/bits"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/support/array"
	"bfdverify/internal/support/intern"
)

// An Observer is a deterministic automaton over the observable events of another, whose
// generated and marked languages are the projections of that one's, under epsilon
// computed. Its states are the estimates that are not 0, numbered breadth-first. The
// degree of an arc is that of the observations that end with it.
type Observer struct {
	*automaton.Automaton
	estimates intern.Table // the states, and then unless it is crisp their ranks
	lanes     int          // of those ranks, or 0
}

// Estimate returns the states that are possible in a state of the observer, in
// ascending order. Unless the automaton is crisp, it also returns their packed degrees.
// The caller must change neither.
func (o *Observer) Estimate(q int32) (states []int32, ranks []uint32) {
	key := o.estimates.Key(uint32(q))
	split := len(key) / (1 + o.lanes)
	return intern.Words[int32](key[:split]), intern.Words[uint32](key[split:])
}

// Size returns about how many bytes o holds.
func (o *Observer) Size() int64 { return o.Automaton.Size() + o.estimates.Size() }

// NewObserver builds the observer of a, which can have exponentially many states. The
// account is left charged for it.
func NewObserver(a *automaton.Automaton, hidden []bool, account *budget.Account) (*Observer, error) {
	return NewObserverAvoiding(a, hidden, nil, account)
}

// NewObserverAvoiding is [NewObserver] without the observations whose last event can
// enter a state to be avoided. Those have a flag in avoid, unless that is nil.
func NewObserverAvoiding(a *automaton.Automaton, hidden, avoid []bool, account *budget.Account) (*Observer, error) {
	b, err := newObserverBuilder(a, hidden, account)
	if err != nil {
		return nil, err
	}
	b.avoid = avoid
	for q, d := range a.Initial {
		if d != automaton.Zero {
			b.raise(int32(q), a.Row(automaton.One), d)
		}
	}
	if len(b.members) > 0 {
		b.settle()
		b.Initial[0] = b.heights[0]
	}
	for q := int32(0); int(q) < b.States(); q++ {
		err = b.expand(q)
		if err != nil {
			return nil, err
		}
	}
	b.Table = b.degrees.Table
	return b.Observer, b.charge()
}

type observerBuilder struct {
	*Observer
	source, silent *automaton.Automaton // the observable and the unobservable arcs
	degrees        *automaton.Builder
	heights        []automaton.Degree // by estimate: the join of its degrees
	avoid          []bool             // by state, or nil
	account        *budget.Account
	work           budget.Ticker // of steps that each keep no more than a few words

	moves  [][]move // by event, from the estimate being expanded
	events []int32  // those with a move

	// The estimate being made.
	members, waiting []int32
	present          []uint64 // a bit for each state
	ranks            []uint32 // by state
	row, key         []uint32
}

// A move is an arc from the member of an estimate at a position.
type move struct {
	member, to int32
	degree     automaton.Degree
}

// newObserverBuilder returns a builder that charges the account. An error is a limit.
func newObserverBuilder(a *automaton.Automaton, hidden []bool, account *budget.Account) (*observerBuilder, error) {
	b := &observerBuilder{
		account: account,
		degrees: automaton.NewBuilder(a.Table),
		present: make([]uint64, (a.States()+63)/64),
		row:     make([]uint32, a.Lanes),
	}
	b.work = budget.Every(1<<14, b.charge)
	b.source, b.silent = split(a, hidden)
	b.Observer = &Observer{Automaton: &automaton.Automaton{Alphabet: b.source.Alphabet, Start: []int32{0}}}
	if !a.Crisp() {
		var err error
		b.lanes = a.Lanes
		b.ranks, err = budget.Make[uint32](account.Meter(), "a degree for each state", a.States()*a.Lanes)
		if err == nil && len(b.ranks) > 1<<14 {
			err = b.charge()
		}
		if err != nil {
			return nil, err
		}
	}
	if len(a.Alphabet) > 0 {
		b.moves = make([][]move, slices.Max(a.Alphabet)+1)
	}
	return b, nil
}

// split returns a with only its observable events, and with only the others.
func split(a *automaton.Automaton, hidden []bool) (seen, unseen *automaton.Automaton) {
	isHidden := func(event int32) bool { return hidden != nil && hidden[event] }
	return restricted(a, func(event int32) bool { return !isHidden(event) }), restricted(a, isHidden)
}

// restricted returns a with only the events that are kept.
func restricted(a *automaton.Automaton, keep func(event int32) bool) *automaton.Automaton {
	alphabet := slices.DeleteFunc(slices.Clone(a.Alphabet), func(event int32) bool { return !keep(event) })
	if len(alphabet) == len(a.Alphabet) {
		return a
	}
	return a.Over(alphabet)
}

func (b *observerBuilder) charge() error {
	if len(b.Arcs) > math.MaxInt32/2 {
		return &budget.Error{Kind: budget.States, Detail: "an observer has too many transitions to number"}
	}
	// The next estimate may have every state, and is written twice: as a key and in the table.
	next := 2 * 4 * int64(len(b.ranks))
	automata := 12 * int64(cap(b.source.Arcs)+cap(b.silent.Arcs))
	return b.account.Use(b.States(), b.Size()+b.degrees.Size()+automata+next)
}

// expand adds the arcs of an estimate.
func (b *observerBuilder) expand(q int32) error {
	states, ranks := b.Estimate(q)
	b.events = b.events[:0]
	for i, x := range states {
		for _, arc := range b.source.From(x) {
			if len(b.moves[arc.Event]) == 0 {
				b.events = append(b.events, arc.Event)
			}
			b.moves[arc.Event] = append(b.moves[arc.Event], move{int32(i), arc.To, arc.Degree})
		}
	}
	slices.Sort(b.events)
	for _, event := range b.events {
		if b.avoid != nil && slices.ContainsFunc(b.moves[event], func(m move) bool { return b.avoid[m.to] }) {
			b.moves[event] = b.moves[event][:0]
		}
		for _, m := range b.moves[event] {
			b.raise(m.to, ranks[int(m.member)*b.lanes:][:b.lanes], m.degree)
		}
		b.moves[event] = b.moves[event][:0]
		if len(b.members) > 0 {
			to := b.settle()
			b.Arcs = append(array.Grow(b.Arcs, 1), automaton.Arc{Event: event, To: to, Degree: b.heights[to]})
			err := b.work.Spend(len(b.key))
			if err != nil {
				return err
			}
		}
	}
	b.Start = append(array.Grow(b.Start, 1), int32(len(b.Arcs)))
	return b.work.Spend(len(states))
}

func (b *observerBuilder) at(q int32) []uint32 { return b.ranks[int(q)*b.lanes:][:b.lanes] }

// raise joins the meet of two degrees into the degree of a state.
func (b *observerBuilder) raise(q int32, from []uint32, d automaton.Degree) {
	isNew := b.present[q>>6]&(1<<(q&63)) == 0
	if b.lanes > 0 {
		fd.Meet(b.row, from, b.source.Row(d))
		if fd.Leq(b.row, b.at(q)) {
			return
		}
		fd.Join(b.at(q), b.at(q), b.row)
	} else if !isNew {
		return
	}
	b.waiting = append(b.waiting, q)
	if isNew {
		b.present[q>>6] |= 1 << (q & 63)
		b.members = append(b.members, q)
	}
}

// settle closes the estimate being made under the unobservable arcs, returns its
// number, and starts the next.
func (b *observerBuilder) settle() int32 {
	for i := 0; i < len(b.waiting); i++ {
		q := b.waiting[i]
		for _, arc := range b.silent.From(q) {
			b.raise(arc.To, b.at(q), arc.Degree)
		}
	}
	sortMembers(b.members, b.present)
	b.key = append(b.key[:0], intern.Words[uint32](intern.Bytes(b.members))...)
	for i := 0; b.lanes > 0 && i < len(b.members); i++ {
		b.key = append(b.key, b.at(b.members[i])...)
		clear(b.at(b.members[i]))
	}
	b.members, b.waiting = b.members[:0], b.waiting[:0]
	q, added := b.estimates.Add(intern.Bytes(b.key))
	if added {
		b.measure(int32(q))
	}
	return int32(q)
}

// sortMembers sorts the states whose bits are set, and clears the bits.
func sortMembers(members []int32, present []uint64) {
	if 8*len(members) < len(present) {
		slices.Sort(members)
		for _, q := range members {
			present[q>>6] = 0
		}
		return
	}
	members = members[:0]
	for i, word := range present {
		for ; word != 0; word &= word - 1 {
			members = append(members, int32(i<<6+bits.TrailingZeros64(word)))
		}
	}
	clear(present)
}

// measure gives a new estimate its height and its marking.
func (b *observerBuilder) measure(q int32) {
	states, ranks := b.Estimate(q)
	height, marked := automaton.One, automaton.Zero
	if b.lanes > 0 {
		highest, highestMarked := make([]uint32, b.lanes), make([]uint32, b.lanes)
		for i, x := range states {
			degree := ranks[i*b.lanes:][:b.lanes]
			fd.Join(highest, highest, degree)
			fd.Meet(b.row, degree, b.source.Row(b.source.Marked[x]))
			fd.Join(highestMarked, highestMarked, b.row)
		}
		height, marked = b.degrees.Add(highest), b.degrees.Add(highestMarked)
	} else if slices.ContainsFunc(states, func(x int32) bool { return b.source.Marked[x] != automaton.Zero }) {
		marked = automaton.One
	}
	b.heights = append(array.Grow(b.heights, 1), height)
	b.Initial = append(array.Grow(b.Initial, 1), automaton.Zero)
	b.Marked = append(array.Grow(b.Marked, 1), marked)
}
