// Package blocking looks at the states behind a verdict on nonblocking, which is
// itself about strings: whether a state is dead although the property holds, and
// whether a failure is a deadlock or a livelock.
//
// Both are questions about the product of one crisp cut of the automata, whose
// edges must be in the order of [model.CompareEdges].
package blocking

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// A cut says which degrees count as 1. The others count as 0.
type cut func(fd.Degree) bool

// support is the widest cut.
func support(d fd.Degree) bool { return !d.IsZero() }

// of returns the cut of an automaton that starts from the given vector.
func (keeps cut) of(a *model.Automaton, start []model.Weight) *automaton.Automaton {
	states := len(a.States)
	b := &automaton.Automaton{
		Table:    automaton.Crisp(),
		Alphabet: a.Alphabet,
		Initial:  keeps.spread(start, states),
		Marked:   keeps.spread(a.Marked, states),
		Start:    make([]int32, states+1),
		Arcs:     make([]automaton.Arc, 0, len(a.Edges)),
	}
	for i := range a.Edges {
		e := &a.Edges[i]
		if keeps(e.Degree) {
			b.Arcs = append(b.Arcs, automaton.Arc{Event: e.Event, To: e.To, Degree: automaton.One})
			b.Start[e.From+1]++
		}
	}
	for q := range states {
		b.Start[q+1] += b.Start[q]
	}
	if a.AllMarked {
		return b.Generated()
	}
	return b
}

func (keeps cut) spread(weights []model.Weight, states int) []automaton.Degree {
	degrees := make([]automaton.Degree, states)
	for _, w := range weights {
		if keeps(w.Degree) {
			degrees[w.State] = automaton.One
		}
	}
	return degrees
}

// workFactor is how many times a product's own size the work on it may take:
// the product, its transpose, and a few numbers for each state.
const workFactor = 3

// compose builds the product of crisp automata, and leaves the account charged
// for the work on it. If maxStates is not 0, it may stop early.
func compose(account *budget.Account, factors []*automaton.Automaton, maxStates int) (*automaton.Product, error) {
	composition := automaton.Composition{Table: automaton.Crisp(), Factors: factors, Alphabet: automaton.Alphabet(factors...), MaxStates: maxStates}
	product, err := composition.Build(account)
	if err != nil {
		return nil, err
	}
	return product, account.Use(0, workFactor*product.Size())
}

// nearest returns a reachable state that is wanted, with a shortest string that
// leads to it. The state is -1 if there is none.
func nearest(a *automaton.Automaton, wanted func(state int32) bool) (state int32, events []int32) {
	type step struct{ state, event, before int32 } // before is a position in the queue, or -1
	var queue []step
	seen := make([]bool, a.States())
	for q, d := range a.Initial {
		if d != automaton.Zero {
			seen[q] = true
			queue = append(queue, step{state: int32(q), before: -1})
		}
	}
	for i := 0; i < len(queue); i++ {
		q := queue[i].state
		if wanted(q) {
			for at := queue[i]; at.before >= 0; at = queue[at.before] {
				events = append(events, at.event)
			}
			slices.Reverse(events)
			return q, events
		}
		for _, arc := range a.From(q) {
			if !seen[arc.To] {
				seen[arc.To] = true
				queue = append(queue, step{arc.To, arc.Event, int32(i)})
			}
		}
	}
	return -1, nil
}
