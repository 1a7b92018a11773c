package automaton

// The degree to which a state is coreachable is the join, over the paths from it,
// of the meet of the arcs and the last marking. Meet and join act on each lane
// alone, so in a lane that is a widest path, found on the reversed automaton. A
// meet never raises a rank, so the highest rank still waiting is final. Marking
// each state so gives the prefix closure of the paper's Definition 11.

import (
	"slices"

	"bfdverify/fd"
)

// MarkCoreachable returns a with each state marked to the degree to which it can
// reach a marked one: its marked language is the prefix closure of a's.
func (a *Automaton) MarkCoreachable() *Automaton {
	b := *a
	if !a.Marks() {
		return &b
	}
	reach := make([]uint32, a.States()*a.Lanes)
	for q, d := range a.Marked {
		copy(reach[q*a.Lanes:], a.Row(d))
	}
	a.Transposed().Spread(reach)
	// The new degrees follow the old ones, which the arcs keep using.
	table := NewBuilder(a.Table)
	b.Marked = make([]Degree, a.States())
	for q := range b.Marked {
		b.Marked[q] = table.Add(reach[q*a.Lanes:][:a.Lanes])
		if b.Marked[q] > One {
			b.Marked[q] += Degree(a.Len())
		}
	}
	b.Ranks = slices.Concat(a.Ranks, table.Ranks)
	return &b
}

// CoreachableSize returns about how many bytes [Automaton.MarkCoreachable] needs, at most.
func (a *Automaton) CoreachableSize() int64 {
	if !a.Marks() {
		return 0
	}
	transposed := 12 * int64(len(a.Arcs)+a.States())
	return transposed + a.RowsSize(a.States()+a.Len()) + BuilderSize(a.Table, a.DerivedDegrees(a.States()))
}

// Trim returns a with each way into a state capped at the degree to which that is coreachable, so
// that every cut is trim and marks what it did. For each state it also returns that of a.
func (a *Automaton) Trim() (*Automaton, []int32) {
	live := a.MarkCoreachable()
	return a.Relabel(func(dst []uint32, _, to int32, d Degree) {
		copy(dst, a.Row(d))
		if to >= 0 {
			fd.Meet(dst, dst, live.Row(live.Marked[to]))
		}
	})
}

// TrimSize returns about how many bytes [Automaton.Trim] needs.
func (a *Automaton) TrimSize() int64 { return a.CoreachableSize() + a.RelabelSize() }

// Reversed returns the automaton of the mirror images of a's strings.
func (a *Automaton) Reversed() *Automaton {
	// Distributing the arcs by event and then by target sorts them in linear time.
	events := 0
	if len(a.Alphabet) > 0 {
		events = int(a.Alphabet[len(a.Alphabet)-1]) + 1
	}
	next := make([]int32, events+1)
	for _, arc := range a.Arcs {
		next[arc.Event+1]++
	}
	for e := range events {
		next[e+1] += next[e]
	}
	order, sources := make([]int32, len(a.Arcs)), make([]int32, len(a.Arcs))
	for q := range int32(a.States()) {
		for i := a.Start[q]; i < a.Start[q+1]; i++ {
			at := &next[a.Arcs[i].Event]
			order[*at], sources[*at] = i, q
			*at++
		}
	}
	b := a.withRowsByTarget()
	for j, i := range order {
		b.addReversed(sources[j], a.Arcs[i])
	}
	return b
}

// Transposed is Reversed without the order of each state's arcs.
func (a *Automaton) Transposed() *Automaton {
	b := a.withRowsByTarget()
	for q := range int32(a.States()) {
		for _, arc := range a.From(q) {
			b.addReversed(q, arc)
		}
	}
	return b
}

// withRowsByTarget returns the reverse of a with empty rows. Until they are all
// filled, Start[q+1] is where the next arc from q goes.
func (a *Automaton) withRowsByTarget() *Automaton {
	b := &Automaton{Table: a.Table, Alphabet: a.Alphabet, Initial: a.Marked, Marked: a.Initial}
	b.Start = make([]int32, a.States()+2)
	b.Arcs = make([]Arc, len(a.Arcs))
	for _, arc := range a.Arcs {
		b.Start[arc.To+2]++
	}
	for q := 2; q < len(b.Start); q++ {
		b.Start[q] += b.Start[q-1]
	}
	b.Start = b.Start[:a.States()+1]
	return b
}

func (a *Automaton) addReversed(source int32, arc Arc) {
	at := &a.Start[arc.To+1]
	a.Arcs[*at] = Arc{arc.Event, source, arc.Degree}
	*at++
}
