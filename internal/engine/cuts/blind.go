package cuts

// A language within G is normal exactly if it is what G does under a supervisor that sees no hidden
// event. Such a supervisor must refuse an event wherever some string that looks alike may not take it.
// This is the subset construction for that, on a supervisor that is already minimal, and so mostly far
// smaller than the game that it came from.

import (
	"slices"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
)

// Blind returns the greatest supervisor within a complete one that has a loop for each hidden event
// in each state. The complete one must refuse no hidden event. The result refuses only events that it
// does, and so is controllable if that is. If maxSets is not 0, more estimates give [ErrManyNodes]. Any
// other error is a limit.
func Blind(a *automaton.Automaton, hidden []bool, maxSets int, meter *budget.Meter) (*automaton.Automaton, error) {
	const estimatesPerLook = 64
	account := meter.Open()
	defer account.Close()
	o := newEstimates(a, hidden)
	blind := &automaton.Automaton{Table: a.Table, Alphabet: a.Alphabet, Start: []int32{0}}
	for n := int32(0); int(n) < len(o.found.sets); n++ {
		for _, event := range a.Alphabet {
			to, allowed := o.step(n, event)
			if allowed {
				blind.Arcs = append(blind.Arcs, automaton.Arc{Event: event, To: to, Degree: automaton.One})
			}
		}
		blind.Start = append(blind.Start, int32(len(blind.Arcs)))
		if maxSets > 0 && len(o.found.sets) > maxSets {
			return nil, ErrManyNodes
		}
		if n%estimatesPerLook > 0 {
			continue
		}
		err := account.Use(len(o.found.sets), o.size()+96*int64(len(o.found.sets)+len(blind.Arcs))) // with its minimisation
		if err != nil {
			return nil, err
		}
	}
	blind.Initial = make([]automaton.Degree, len(o.found.sets))
	blind.Initial[0] = automaton.One
	blind.Marked = slices.Repeat([]automaton.Degree{automaton.One}, len(o.found.sets))
	return automaton.Merge(blind), nil
}

// estimates numbers the sets of a supervisor's states that an observation can lead to.
type estimates struct {
	sets
	hidden []bool
	found  setList
}

func newEstimates(a *automaton.Automaton, hidden []bool) *estimates {
	o := &estimates{sets: setsOf(a, len(hidden)).sets, hidden: hidden, found: setList{numbers: map[set]int32{}}}
	o.insert(int32(slices.Index(a.Initial, automaton.One)))
	o.number()
	return o
}

// number closes the states that have been inserted under the hidden events, and returns their number.
func (o *estimates) number() int32 {
	for i := 0; i < len(o.members); i++ {
		for _, arc := range o.right.From(o.members[i]) {
			if o.hidden[arc.Event] {
				o.insert(arc.To)
			}
		}
	}
	return o.found.number(o.intern())
}

// step returns the estimate after an event, if each state of one allows that.
func (o *estimates) step(n, event int32) (to int32, allowed bool) {
	if o.hidden[event] {
		return n, true
	}
	states := o.list(o.found.sets[n])
	if slices.ContainsFunc(states, func(q int32) bool { return !o.moves(q, event) }) {
		return 0, false
	}
	for _, q := range states {
		arc, _ := o.span(q, event)
		o.insert(o.right.Arcs[arc].To)
	}
	return o.number(), true
}
