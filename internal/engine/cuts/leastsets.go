package cuts

// What a set of states can finish, any larger one can. So whether each string can be finished takes only
// the least sets that strings lead to. Each state is followed with its own least sets, since a smaller set may
// refuse a string that it goes on with.

import (
	"math/bits"
	"slices"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/support/bitrows"
)

// maxLeastSteps bounds that search.
const maxLeastSteps = 1 << 22

// leastSets finds those of an automaton under a supervisor.
type leastSets struct {
	wordAutomaton
	within  *automaton.Automaton
	least   [][]following          // by the supervisor's state: each set that a string leads to holds one of these
	waiting [65][]waitingFollowing // by the size of the set
}

// A following is a set, with those of its states that it is followed for.
type following struct{ states, set uint64 }

type waitingFollowing struct {
	following
	within int32
}

// find follows the smallest sets first, in a cut of an automaton that fits in words. It reports whether it has found all.
func (s *leastSets) find(a *automaton.Automaton, c Cut, within *automaton.Automaton) bool {
	s.set(a, c, len(within.Alphabet))
	s.within = within
	s.least = slices.Grow(s.least[:0], within.States())[:within.States()]
	for x := range s.least {
		s.least[x] = s.least[x][:0]
	}
	for size := range s.waiting {
		s.waiting[size] = s.waiting[size][:0]
	}
	s.wait(int32(slices.Index(within.Initial, automaton.One)), following{s.initial, s.initial})
	steps := 0
	for size := 1; size < len(s.waiting) && steps < maxLeastSteps; size++ {
		last := len(s.waiting[size]) - 1
		if last < 0 {
			continue
		}
		f := s.waiting[size][last]
		s.waiting[size] = s.waiting[size][:last]
		steps += 1 + len(s.least[f.within])
		s.follow(f)
		size = 0
	}
	return steps < maxLeastSteps
}

func (s *leastSets) wait(within int32, f following) {
	if f.states != 0 {
		size := bits.OnesCount64(f.set)
		s.waiting[size] = append(s.waiting[size], waitingFollowing{f, within})
	}
}

// follow takes each event from those states that have not been followed with a smaller set.
func (s *leastSets) follow(f waitingFollowing) {
	least := s.least[f.within]
	for i := 0; i < len(least) && f.states != 0; i++ {
		if least[i].set&^f.set == 0 {
			f.states &^= least[i].states
		}
	}
	if f.states == 0 {
		return
	}
	s.least[f.within] = append(least, f.following)
	for _, arc := range s.within.From(f.within) {
		rows := s.on(arc.Event)
		s.wait(arc.To, following{bitrows.Image(rows, f.states), bitrows.Image(rows, f.set)})
	}
}
