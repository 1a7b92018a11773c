package symbolic

// A cycle of a network is a cycle in each of its parts. So it leaves no state that it does not
// enter, and once an event is known to be on no cycle, others follow without any diagram. Degrees
// and guards are ignored here, which can only leave more events open.

import "bfdverify/internal/engine/automaton"

// A recurrence knows some events and states that are on no cycle. An arc is open while its event
// and its source are.
type recurrence struct {
	*network
	ruledOut []bool // by event
	places   []recurringPart
	// What has lost its last open arc, and is yet to be ruled out.
	events []int32
	states []partState
}

type recurringPart struct {
	arcs     [][]automaton.Arc // by source
	ruledOut []bool            // by state
	into     []int32           // open arcs, by target
	on       map[int32]int32   // open arcs, by event
}

type partState struct {
	place int
	state int32
}

func newRecurrence(n *network) *recurrence {
	r := &recurrence{network: n, ruledOut: make([]bool, len(n.participants))}
	for place, p := range n.parts {
		own := recurringPart{p.arcsByState(), make([]bool, p.States()), make([]int32, p.States()), map[int32]int32{}}
		for _, arcs := range own.arcs {
			for _, a := range arcs {
				own.into[a.To]++
				own.on[a.Event]++
			}
		}
		for q, arcs := range own.into {
			if arcs == 0 {
				r.states = append(r.states, partState{place, int32(q)})
			}
		}
		r.places = append(r.places, own)
	}
	r.propagate()
	return r
}

// ruleOut takes in that an event is on no cycle.
func (r *recurrence) ruleOut(event int) {
	r.events = append(r.events, int32(event))
	r.propagate()
}

func (r *recurrence) propagate() {
	for len(r.events) > 0 || len(r.states) > 0 {
		events, states := r.events, r.states
		r.events, r.states = nil, nil
		for _, event := range events {
			r.closeEvent(event)
		}
		for _, s := range states {
			r.closeState(s)
		}
	}
}

func (r *recurrence) closeEvent(event int32) {
	if r.ruledOut[event] {
		return
	}
	r.ruledOut[event] = true
	for _, p := range r.participants[event] {
		closeIfOpen := func(a arc) {
			if !r.places[p.place].ruledOut[a.from] {
				r.closeArc(p.place, event, a.to)
			}
		}
		for _, a := range p.arcs {
			closeIfOpen(a)
		}
		for _, g := range p.guarded {
			closeIfOpen(g.arc)
		}
	}
}

func (r *recurrence) closeState(s partState) {
	r.places[s.place].ruledOut[s.state] = true
	for _, a := range r.places[s.place].arcs[s.state] {
		if !r.ruledOut[a.Event] {
			r.closeArc(s.place, a.Event, a.To)
		}
	}
}

func (r *recurrence) closeArc(place int, event, to int32) {
	p := &r.places[place]
	p.into[to]--
	if p.into[to] == 0 {
		r.states = append(r.states, partState{place, to})
	}
	p.on[event]--
	if p.on[event] == 0 {
		r.events = append(r.events, event)
	}
}
