package cuts

// What a set of states can finish, any larger one can. So whether each string can be finished takes only
// the least sets that strings lead to, where a game takes all. Each state of the plant is followed with
// its own least sets, since a smaller set may refuse a string that the plant goes on with.

import (
	"math/bits"
	"slices"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/support/array"
)

// maxLeastSteps bounds that search.
const maxLeastSteps = 1 << 22

// leastSets finds those of a spec, for the strings that a plant and a supervisor have.
type leastSets struct {
	spec, plant wordAutomaton
	within      *automaton.Automaton
	// These are by the supervisor's state.
	admitted []uint64               // the states of the spec that count
	least    [][]following          // each set that a string leads to holds one of these
	waiting  [65][]waitingFollowing // by the size of the spec's set
}

// A following is some states of the plant, each with one set of the spec's.
type following struct{ plant, spec uint64 }

type waitingFollowing struct {
	following
	within int32
}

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

// start takes the automata of a cut, which must fit in words, and admits every state.
func (s *leastSets) start(spec, plant *automaton.Automaton, c Cut, within *automaton.Automaton) {
	s.spec.set(spec, c, len(within.Alphabet))
	s.plant.set(plant, c, len(within.Alphabet))
	s.within = within
	s.admitted = array.Zeroed(s.admitted, within.States())
	s.least = slices.Grow(s.least[:0], within.States())[:within.States()]
	for x := range s.least {
		s.admitted[x], s.least[x] = ^uint64(0), s.least[x][:0]
	}
	for size := range s.waiting {
		s.waiting[size] = s.waiting[size][:0]
	}
}

// admitOnlyLive admits the states that can reach a marked one beside the supervisor's.
func (s *leastSets) admitOnlyLive() {
	live := s.admitted
	for x := range live {
		live[x] = s.spec.marked
	}
	for changed := true; changed; {
		changed = false
		for x := len(live) - 1; x >= 0; x-- {
			for _, arc := range s.within.From(int32(x)) {
				for q, successors := range s.spec.on(arc.Event) {
					if successors&live[arc.To] != 0 && live[x]>>q&1 == 0 {
						live[x] |= 1 << q
						changed = true
					}
				}
			}
		}
	}
}

// find follows the smallest sets first. It reports whether it has found all, and none is empty.
func (s *leastSets) find() bool {
	start := int32(slices.Index(s.within.Initial, automaton.One))
	holds := s.wait(start, following{s.plant.initial, s.spec.initial})
	for size, steps := 1, 0; holds && size < len(s.waiting); size++ {
		last := len(s.waiting[size]) - 1
		if last < 0 {
			continue
		}
		f := s.waiting[size][last]
		s.waiting[size] = s.waiting[size][:last]
		steps += 1 + len(s.least[f.within])
		holds = steps < maxLeastSteps && s.follow(f)
		size = 0
	}
	return holds
}

// wait puts a following off, and reports whether the spec has the string if the plant does.
func (s *leastSets) wait(within int32, f following) bool {
	f.spec &= s.admitted[within]
	if f.plant != 0 {
		size := bits.OnesCount64(f.spec)
		s.waiting[size] = append(s.waiting[size], waitingFollowing{f, within})
	}
	return f.plant == 0 || f.spec != 0
}

// follow takes each event from those states of the plant that have not been followed with a smaller set. It
// reports whether the spec has all those strings.
func (s *leastSets) follow(f waitingFollowing) bool {
	least := s.least[f.within]
	for i := 0; i < len(least) && f.plant != 0; i++ {
		if least[i].spec&^f.spec == 0 {
			f.plant &^= least[i].plant
		}
	}
	if f.plant == 0 {
		return true
	}
	s.least[f.within] = append(least, f.following)
	for _, arc := range s.within.From(f.within) {
		if !s.wait(arc.To, following{image(s.plant.on(arc.Event), f.plant), image(s.spec.on(arc.Event), f.spec)}) {
			return false
		}
	}
	return true
}
