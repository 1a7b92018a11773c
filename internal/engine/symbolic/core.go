package symbolic

// A core is a few automata that cannot reach a marked state together, whatever the others
// do. Leaving an automaton out only adds runs, so if the core cannot, the whole model
// cannot. It is found by refinement, as in package modular: while the members have a
// completion, an automaton that refuses it joins them. Then those are dropped that the
// others can do without.

import (
	"slices"

	"bfdverify/internal/engine/mdd"
)

// Growing a core may take minCoreWork steps and half as many as the verdict did, and
// shrinking it twice that. Where a cut may not block at all, growing gets a glance.
const (
	minCoreWork  = 1 << 16
	glanceAtCore = 1 << 12
)

// grow returns what a core can reach, or nil if none is found within the allowance.
func (c *probe) grow(allowance int) (core *reachableFrom) {
	if c.certifier.source.Logic != nil { // one automaton may read what another writes
		return nil
	}
	c.attempt(allowance, func() {
		r := c.reachableBy(make([]bool, len(c.parts)), c.NewSystem(make([]mdd.Relation, len(c.participants))))
		for joined := 0; r.marked != mdd.False; {
			refusing := c.refusing(r, 1+joined/8)
			if len(refusing) == 0 { // the whole model has a completion
				return
			}
			r = c.toggled(r, refusing)
			joined = joined + len(refusing)
		}
		core = r
	})
	return core
}

// shrink drops as many members of a core as it can within the allowance. It tries long
// runs of neighbours first, since what blocks is mostly in one place.
func (c *probe) shrink(core *reachableFrom, allowance int) *reachableFrom {
	if c.certifier.source.Logic != nil {
		return core
	}
	core.attempt(allowance, func() {
		for run := len(core.parts); run > 1; {
			members := slices.DeleteFunc(slices.Clone(core.order), func(place int) bool { return !core.members[place] })
			run = (min(run, len(members)) + 1) / 2
			for dropped := range slices.Chunk(members, run) {
				without := c.toggled(core, dropped)
				if without.marked == mdd.False {
					core = without
				}
			}
		}
	})
	return core
}

// toggled returns what is reachable once some parts have joined, or left.
func (c *probe) toggled(r *reachableFrom, places []int) *reachableFrom {
	members, relations := slices.Clone(r.members), slices.Clone(r.system.Events)
	for _, place := range places {
		members[place] = !members[place]
	}
	for _, place := range places {
		for _, event := range r.parts[place].Alphabet {
			relations[event] = r.relation(int(event), func(place int) bool { return members[place] })
		}
	}
	r.Spend(len(members))
	return c.reachableBy(members, r.NewSystem(relations))
}

// refusing returns up to so many of the parts that are not members and refuse their
// completion, those that do so earliest first.
func (c *probe) refusing(r *reachableFrom, most int) (places []int) {
	states := make([][]int32, len(r.parts))
	for place := range states {
		if !r.has(place) {
			states[place] = c.startStates(place)
		}
	}
	// A short completion is refused for a reason that matters more often than a long one is.
	completion, _ := (&badStates{cutSystem: r.cutSystem, system: r.system, start: r.start, bad: r.marked}).path()
	for _, event := range completion.Events {
		for _, p := range r.participants[event] {
			if len(states[p.place]) == 0 {
				continue
			}
			states[p.place] = r.after(r.parts[p.place], states[p.place], event)
			if len(states[p.place]) == 0 {
				places = append(places, p.place)
			}
		}
	}
	var unmarked []int
	for place, p := range r.parts {
		switch isMarked := func(q int32) bool { return r.keeps(p, p.Marked[q]) }; {
		case len(states[place]) == 0 || slices.ContainsFunc(states[place], isMarked):
		case r.states(p, p.Marked) == nil: // it is a core by itself
			return []int{place}
		default:
			unmarked = append(unmarked, place)
		}
	}
	if len(places) == 0 {
		places = unmarked
	}
	return places[:min(len(places), most)]
}

// after returns the states of a part after an event.
func (sys cutSystem) after(p *part, states []int32, event int32) (next []int32) {
	for _, q := range states {
		for _, a := range p.On(q, event) {
			if sys.keeps(p, a.Degree) {
				next = append(next, a.To)
			}
		}
	}
	slices.Sort(next)
	return slices.Compact(next)
}
