package automaton

import (
	"slices"

	"bfdverify/internal/support/array"
)

// A Relabelling writes to dst the new degree of an arc, an initial degree (from
// is -1) or a marking (to is -1) that had degree d.
type Relabelling func(dst []uint32, from, to int32, d Degree)

// Relabel returns the part of a that is reachable with the new degrees, numbered
// breadth-first, and for each of its states the state of a.
func (a *Automaton) Relabel(label Relabelling) (*Automaton, []int32) {
	b := &Automaton{Alphabet: a.Alphabet, Start: []int32{0}, Arcs: make([]Arc, 0, len(a.Arcs))}
	degrees := NewBuilder(a.Table)
	row := make([]uint32, a.Lanes)
	degree := func(from, to int32, d Degree) Degree {
		label(row, from, to, d)
		return degrees.Add(row)
	}
	var origin []int32
	numbers := slices.Repeat([]int32{-1}, a.States())
	number := func(q int32) int32 {
		if numbers[q] < 0 {
			numbers[q] = int32(len(origin))
			origin = append(origin, q)
			b.Initial = append(b.Initial, Zero)
			b.Marked = append(b.Marked, degree(q, -1, a.Marked[q]))
		}
		return numbers[q]
	}
	for q, d := range a.Initial {
		if d == Zero {
			continue
		}
		d = degree(-1, int32(q), d)
		if d != Zero {
			n := number(int32(q))
			b.Initial[n] = d
		}
	}
	for i := 0; i < len(origin); i++ {
		for _, arc := range a.From(origin[i]) {
			d := degree(origin[i], arc.To, arc.Degree)
			if d != Zero {
				b.Arcs = append(b.Arcs, Arc{Event: arc.Event, To: number(arc.To), Degree: d})
			}
		}
		b.Start = append(b.Start, int32(len(b.Arcs)))
	}
	b.Table = degrees.Table
	return b, origin
}

// RelabelSize returns about how many bytes [Automaton.Relabel] needs, if each new degree is
// made of two of the table's.
func (a *Automaton) RelabelSize() int64 {
	entries := len(a.Arcs) + a.States()
	rows := min(int64(entries), int64(a.Len())*int64(a.Len()))
	return 16*int64(entries) + BuilderSize(a.Table, a.DerivedDegrees(int(rows)))
}

// Over returns a over a part of its alphabet, without its arcs on the other events.
func (a *Automaton) Over(alphabet []int32) *Automaton {
	b := *a
	b.Alphabet = alphabet
	b.Arcs = nil
	b.Start = make([]int32, len(a.Start))
	for q := range int32(a.States()) {
		for _, arc := range a.From(q) {
			_, kept := slices.BinarySearch(alphabet, arc.Event)
			if kept {
				b.Arcs = append(array.Grow(b.Arcs, 1), arc)
			}
		}
		b.Start[q+1] = int32(len(b.Arcs))
	}
	return &b
}
