package automaton

// A state is universal if it is marked and has, for every event, an arc to a universal state.
// It then marks every string, so nothing that is compared with it can go wrong from there on.
// That is a simulation of all automata at once, and it takes no pairs of states to find. Meet
// and join act on each lane and each threshold alone, so one greatest fixed point over the
// degrees serves all cuts.

import (
	"bfdverify/fd"
	"bfdverify/internal/kernel"
)

// maxSweeps bounds the passes over the arcs. Full and banded matrices take a few.
const maxSweeps = 32

// Universal returns the degree to which each state is universal, as one row for each. It has no
// rows if no state is, or if finding them would take too long. It needs the memory of those rows.
func (a *Automaton) Universal() Table {
	var complete []int32
	for q := range int32(a.States()) {
		if a.Marked[q] != Zero && a.hasEveryEvent(q) {
			complete = append(complete, q)
		}
	}
	if complete == nil {
		return Table{}
	}
	u := universality{Automaton: a, degrees: Table{a.Lanes, make([]uint32, a.States()*a.Lanes)}, join: make([]uint32, a.Lanes)}
	for _, q := range complete {
		copy(u.of(q), a.Row(a.Marked[q]))
	}
	for range maxSweeps {
		changed := false
		var left []int32
		for i := len(complete) - 1; i >= 0; i-- { // so each sweep goes the other way
			q := complete[i]
			changed = u.lower(q) || changed
			if u.of(q)[a.Lanes-1] > 0 {
				left = append(left, q)
			}
		}
		complete = left
		if complete == nil {
			break
		}
		if !changed {
			return u.degrees
		}
	}
	return Table{}
}

func (a *Automaton) hasEveryEvent(q int32) bool {
	events, last := 0, int32(-1)
	for _, arc := range a.From(q) {
		if arc.Event != last {
			events++
			last = arc.Event
		}
	}
	return events == len(a.Alphabet)
}

type universality struct {
	*Automaton
	degrees Table
	join    []uint32
}

func (u *universality) of(q int32) []uint32 { return u.degrees.Row(Degree(q)) }

// lower bounds a state's degree by what each event offers, and reports whether that has changed it.
func (u *universality) lower(q int32) (changed bool) {
	own, join := u.of(q), u.join
	arcs := u.From(q)
	for len(arcs) > 0 {
		clear(join)
		for event := arcs[0].Event; len(arcs) > 0 && arcs[0].Event == event; arcs = arcs[1:] {
			kernel.Raise(join, u.Row(arcs[0].Degree), u.of(arcs[0].To))
		}
		if !fd.Leq(own, join) {
			fd.Meet(own, own, join)
			changed = true
		}
	}
	return changed
}

// AtStart returns the join over the states of their initial degrees, each met with its row of a table.
func (a *Automaton) AtStart(byState Table) []uint32 {
	join, meet := make([]uint32, a.Lanes), make([]uint32, a.Lanes)
	for q, d := range a.Initial {
		if d != Zero && byState.Ranks != nil {
			fd.Meet(meet, a.Row(d), byState.Row(Degree(q)))
			fd.Join(join, join, meet)
		}
	}
	return join
}
