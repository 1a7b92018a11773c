package masks

import (
	"errors"
	"slices"
	"sync"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
)

// A cut keeps the degrees that have at least some fate in a region.
type cut struct {
	region int // counted from 1
	least  fate
}

// A band is two cuts, between which lie all of a region. The left side of a question is read in the widest,
// and the right side in the narrowest.
type band struct{ widest, narrowest cut }

// A direction looks for a witness from one end of the strings, and returns nil if the turn's band has
// none. In a single cut its witness is real.
type direction func(turn) (*engine.Witness, error)

// A question is one of those that make up a property. Either direction can have exponentially fewer
// nodes than the other. The one that has answered last comes first.
type question []direction

// later returns a direction that is made when it has its first turn.
func later(build func() direction) direction {
	built := sync.OnceValue(build)
	return func(t turn) (*engine.Witness, error) { return built()(t) }
}

// ask gives each direction a turn of so much work, until one answers.
func (s *Solver) ask(q question, t turn, work int) (w *engine.Witness, err error) {
	for i, violation := range q {
		t.end = s.work.Spent() + work
		w, err = violation(t)
		if !errors.Is(err, engine.ErrEffort) {
			q[0], q[i] = q[i], q[0]
			break
		}
	}
	return w, err
}

// ErrUnfit is the limit of a question that this package cannot take. It is none of the user's.
var ErrUnfit = &budget.Error{Kind: budget.States, Detail: "the sets of states do not fit in a few words"}

// A refinement searches with as few factors of the left side as will do.
type refinement interface {
	// run is like a direction, for the factors that have been chosen.
	run(turn) (*engine.Witness, error)
	// rejecting returns a factor that has been left out and rejects a witness in a cut, or nil.
	rejecting(cut, *engine.Witness) *matrices
}

// refine searches a system, and adds one factor after another. Leaving a factor out only adds strings to
// the left side, so a proof for some is a proof for all.
func (s *Solver) refine(sys *system, r refinement, t turn) (*engine.Witness, error) {
	for {
		w, err := r.run(t)
		if w == nil {
			return nil, err
		}
		factor := r.rejecting(t.widest, w)
		if factor == nil {
			return w, nil
		}
		if !sys.addLeft(factor) {
			return nil, ErrUnfit
		}
	}
}

// firstRejecting returns the first of some factors that a system leaves out, and that rejects a string.
func (s *Solver) firstRejecting(factors []*matrices, sys *system, c cut, events []int32) *matrices {
	for _, m := range factors {
		if !sys.follows(m) && !s.in(c, m).accepts(events) {
			return m
		}
	}
	return nil
}

// nearestFirst orders automata by how many events they have that another lacks.
func nearestFirst(automata []*automaton.Automaton, to *automaton.Automaton) []*automaton.Automaton {
	together := func(a *automaton.Automaton) int { return len(automaton.Alphabet(a, to)) }
	return slices.SortedStableFunc(slices.Values(automata), func(a, b *automaton.Automaton) int { return together(a) - together(b) })
}
