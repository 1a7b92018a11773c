package automaton

import (
	"slices"
	"strconv"

	"bfdverify/fd"
	"bfdverify/model"
)

// UnpackedSize returns about how many bytes [Unpack] needs.
func UnpackedSize(a *Automaton) int64 {
	return int64(32*len(a.Arcs)+64*a.States()) + a.unpackedSize()
}

// unpackedSize returns about how many bytes the degrees take unpacked. One has a level and
// two ends for each distinct cut, and so for each lane that differs from the one before, at most.
func (t Table) unpackedSize() (bytes int64) {
	const perDegree, perChange = 32, 12
	for i := 1; i < len(t.Ranks); i++ {
		if t.Ranks[i] != t.Ranks[i-1] {
			bytes += perChange
		}
	}
	return bytes + perDegree*int64(t.Len())
}

// Unpack returns a as a plant with the states q0, q1, and so on.
func Unpack(grid *fd.Grid, a *Automaton) *model.Automaton {
	degrees := make([]fd.Degree, a.Len())
	for d := range degrees {
		degrees[d] = fd.Unpack(grid, a.Row(Degree(d)))
	}
	b := &model.Automaton{States: make([]string, a.States()), Alphabet: a.Alphabet, AllMarked: !a.Marks(), Edges: make([]model.Edge, 0, len(a.Arcs))}
	for q := range int32(a.States()) {
		b.States[q] = "q" + strconv.Itoa(int(q))
		initial, marked := a.Initial[q], a.Marked[q]
		if initial != Zero {
			b.Initial = append(b.Initial, model.Weight{State: q, Degree: degrees[initial]})
		}
		if marked != Zero && !b.AllMarked {
			b.Marked = append(b.Marked, model.Weight{State: q, Degree: degrees[marked]})
		}
		for _, arc := range a.From(q) {
			b.Edges = append(b.Edges, model.Edge{From: q, Event: arc.Event, To: arc.To, Degree: degrees[arc.Degree]})
		}
		slices.SortFunc(b.Edges[len(b.Edges)-len(a.From(q)):], model.CompareEdges)
	}
	return b
}

// UnpackMarking returns the degree to which each state is marked. It unpacks each of them once, and no other of the table.
func UnpackMarking(grid *fd.Grid, a *Automaton) (marking []fd.Degree) {
	unpacked := map[Degree]fd.Degree{}
	for _, d := range a.Marked {
		_, known := unpacked[d]
		if !known {
			unpacked[d] = fd.Unpack(grid, a.Row(d))
		}
		marking = append(marking, unpacked[d])
	}
	return marking
}
