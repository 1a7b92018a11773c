package cuts

import (
	"slices"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/support/array"
	"bfdverify/internal/support/bitrows"
)

// A wordAutomaton is a cut of an automaton of at most 64 states.
type wordAutomaton struct {
	states          int
	initial, marked uint64
	successors      []uint64 // by event and state
}

// set reads a cut of an automaton. An event that it lacks leaves it where it is.
func (w *wordAutomaton) set(a *automaton.Automaton, c Cut, events int) {
	*w = wordAutomaton{states: a.States(), successors: array.Zeroed(w.successors, events*a.States())}
	for event := range int32(events) {
		_, takesPart := slices.BinarySearch(a.Alphabet, event)
		for q := 0; q < w.states && !takesPart; q++ {
			w.on(event)[q] = 1 << q
		}
	}
	in := c.filter(a.Table)
	for q := range int32(w.states) {
		if in.keeps(a.Initial[q]) {
			w.initial |= 1 << q
		}
		if in.keeps(a.Marked[q]) {
			w.marked |= 1 << q
		}
		for _, arc := range a.From(q) {
			if in.keeps(arc.Degree) {
				w.on(arc.Event)[q] |= 1 << arc.To
			}
		}
	}
}

func (w *wordAutomaton) on(event int32) []uint64 {
	return w.successors[int(event)*w.states:][:w.states]
}

func fitsWords(a *automaton.Automaton, events int) bool {
	return a.States() <= 64 && events <= smallAlphabet
}

func (w *wordAutomaton) all() uint64 { return 1<<w.states - 1 }

// liveUnder returns, for each state of a supervisor that is given transposed, the states that can reach a marked one beside it.
func (w *wordAutomaton) liveUnder(into *automaton.Automaton) []uint64 {
	live := slices.Repeat([]uint64{w.marked}, into.States())
	for changed := array.Upto(len(live)); len(changed) > 0; changed = changed[1:] {
		for _, arc := range into.From(changed[0]) {
			fresh := bitrows.Preimage(w.on(arc.Event), live[changed[0]]) &^ live[arc.To]
			if fresh != 0 {
				live[arc.To] |= fresh
				changed = append(changed, arc.To)
			}
		}
	}
	return live
}
