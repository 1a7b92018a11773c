package machine

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/packed"
)

// A relabelling writes to dst the new degree of an arc, an initial degree (from
// is -1) or a marking (to is -1) that had degree d.
type relabelling func(dst []uint32, from, to int32, d packed.Degree)

// relabel returns the part of a that is reachable with the new degrees, numbered
// breadth-first, and for each of its states the state of a.
func relabel(a *packed.Automaton, label relabelling) (*packed.Automaton, []int32) {
	b := &packed.Automaton{Alphabet: a.Alphabet, Start: []int32{0}, Arcs: make([]packed.Arc, 0, len(a.Arcs))}
	degrees, row := packed.NewBuilder(a.Table), make([]uint32, a.Lanes)
	degree := func(from, to int32, d packed.Degree) packed.Degree {
		label(row, from, to, d)
		return degrees.Add(row)
	}
	var origin []int32
	numbers := slices.Repeat([]int32{-1}, a.States())
	number := func(q int32) int32 {
		if numbers[q] < 0 {
			numbers[q], origin = int32(len(origin)), append(origin, q)
			b.Initial, b.Marked = append(b.Initial, packed.Zero), append(b.Marked, degree(q, -1, a.Marked[q]))
		}
		return numbers[q]
	}
	for q, d := range a.Initial {
		if d == packed.Zero {
			continue
		}
		if d = degree(-1, int32(q), d); d != packed.Zero {
			n := number(int32(q))
			b.Initial[n] = d
		}
	}
	for i := 0; i < len(origin); i++ {
		for _, arc := range a.From(origin[i]) {
			if d := degree(origin[i], arc.To, arc.Degree); d != packed.Zero {
				b.Arcs = append(b.Arcs, packed.Arc{Event: arc.Event, To: number(arc.To), Degree: d})
			}
		}
		b.Start = append(b.Start, int32(len(b.Arcs)))
	}
	b.Table = degrees.Table
	return b, origin
}

// restrict lets each state be entered to at most the given degree.
func restrict(a *packed.Automaton, bound func(q int32) []uint32) (*packed.Automaton, []int32) {
	return relabel(a, func(dst []uint32, _, to int32, d packed.Degree) {
		if copy(dst, a.Row(d)); to >= 0 {
			fd.Meet(dst, dst, bound(to))
		}
	})
}

// heights returns the highest degree with which each state can be reached.
func heights(a *packed.Automaton) func(q int32) []uint32 {
	all := make([]uint32, a.States()*a.Lanes)
	at := func(q int32) []uint32 { return all[int(q)*a.Lanes:][:a.Lanes] }
	for q, d := range a.Initial {
		copy(at(int32(q)), a.Row(d))
	}
	a.Spread(all)
	return at
}

// lowered caps each degree at the height of the state that it belongs to, and
// raised lifts it as far as that height hides. Neither changes a language.
func lowered(a *packed.Automaton) *packed.Automaton {
	height := heights(a)
	b, _ := relabel(a, func(dst []uint32, from, _ int32, d packed.Degree) {
		if copy(dst, a.Row(d)); from >= 0 {
			fd.Meet(dst, dst, height(from))
		}
	})
	return b
}

func raised(grid *fd.Grid, a *packed.Automaton) *packed.Automaton {
	height := heights(a)
	b, _ := relabel(a, func(dst []uint32, from, _ int32, d packed.Degree) {
		if copy(dst, a.Row(d)); from >= 0 {
			fd.Implies(grid, dst, height(from), dst)
		}
	})
	return b
}

// generatesWhatItMarks reports whether no marking is below its state's height.
func generatesWhatItMarks(a *packed.Automaton) bool {
	height := heights(a)
	for q, d := range a.Marked {
		if !fd.Leq(height(int32(q)), a.Row(d)) {
			return false
		}
	}
	return true
}
