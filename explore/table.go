package explore

import (
	"slices"

	"bfdverify/internal/engine/automaton"
)

// A crisp deterministic automaton is its own determinisation: a vector is one
// state, or 0. Such a factor is tabulated at the start and interns nothing,
// unless the table would have more than tableCellsPerArc cells for each arc.
const tableCellsPerArc = 32

// tabulate fills in all vectors of such a factor, and reports whether it did.
func (f *factor) tabulate(a *automaton.Automaton) bool {
	n := a.States()
	initial := int32(slices.Index(a.Initial, automaton.One))
	if initial < 0 || n*f.events > max(smallMatrix, tableCellsPerArc*len(a.Arcs)) {
		return false
	}
	id := func(q int32) uint32 { // the initial vector must be number 0
		switch q {
		case initial:
			return 0
		case 0:
			return uint32(initial)
		}
		return uint32(q)
	}
	missing, all := uint32(n)|lower, uint64(0)
	for _, event := range a.Alphabet {
		all |= 1 << event
	}
	if f.prunesWhenEmpty {
		missing = dead
		f.disabledEvents = slices.Repeat([]uint64{all}, n+1)
	}
	f.next = slices.Repeat([]uint32{missing}, (n+1)*f.events)
	f.info = make([]vectorInfo, n, n+1)
	for q := range int32(n) {
		from := id(q)
		local := 0
		f.info[from] = vectorInfo{1, a.Rank(a.Marked[q], 0), true}
		for _, arc := range a.From(q) {
			for a.Alphabet[local] != arc.Event {
				local++
			}
			f.next[int(from)*f.events+local] = id(arc.To)
			if f.prunesWhenEmpty {
				f.disabledEvents[from] &^= 1 << arc.Event
			}
		}
	}
	f.expanded, f.states = n, n
	if !f.prunesWhenEmpty {
		for i := range f.events {
			f.next[n*f.events+i] &^= lower
		}
		f.zero()
	}
	return true
}

// zero returns the number of the vector 0 of a tabulated factor. A pruning one
// needs it only at a root that is dead, and otherwise saves its bit.
func (f *factor) zero() uint32 {
	if len(f.info) == f.states {
		f.info = append(f.info, vectorInfo{expanded: true})
		f.expanded++
	}
	return uint32(f.states)
}
