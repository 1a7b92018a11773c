package symbolic

// Most often a witness blocks in a cut because one automaton has lost its way back. That
// takes no diagrams to see: the states that it can reach by itself, whatever its guards say,
// are a trap. The bound is the join of only those degrees that would open the trap, so it is
// often the very degree that is sought.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/replay"
)

// trapAlone lowers the upper bound as far as traps of one automaton can.
func (c *certifier) trapAlone() {
	for place, p := range c.parts {
		if c.startsMarked(place) {
			continue
		}
		arcs := p.arcsByState()
		for lane := c.model.Lanes - 1; lane >= 0 && c.meter.Err() == nil; lane-- {
			for c.isOpen(lane) {
				reached := c.reachedAlone(place, arcs, cuts.Cut{Lane: lane, Min: c.upper[lane]})
				if reached == nil {
					break
				}
				c.addTrap(c.trapOf(place, arcs, reached))
			}
		}
	}
}

// startsMarked reports whether a part is in a state that is marked to no less than L_R.
func (c *certifier) startsMarked(place int) bool {
	p := c.parts[place]
	return slices.ContainsFunc(c.starts[place], func(w packedWeight) bool {
		return fd.Leq(c.upper, w.ranks) && fd.Leq(c.upper, p.Row(p.Marked[w.state]))
	})
}

// arcsByState returns the arcs of a part by their sources, the guarded ones too.
func (p *part) arcsByState() [][]automaton.Arc {
	arcs := make([][]automaton.Arc, p.States())
	for q := range arcs {
		arcs[q] = slices.Clip(p.From(int32(q)))
	}
	for _, g := range p.guarded {
		arcs[g.from] = append(arcs[g.from], automaton.Arc{Event: g.event, To: g.to, Degree: g.degree})
	}
	return arcs
}

// reachedAlone says which states a part reaches in a cut, or returns nil if one is marked.
func (c *certifier) reachedAlone(place int, arcs [][]automaton.Arc, cut cuts.Cut) []bool {
	p := c.parts[place]
	reached := make([]bool, p.States())
	var queue []int32
	for _, w := range c.starts[place] {
		if w.ranks[cut.Lane] >= cut.Min {
			reached[w.state], queue = true, append(queue, w.state)
		}
	}
	for i := 0; i < len(queue); i++ {
		if cut.Keeps(p.Table, p.Marked[queue[i]]) {
			return nil
		}
		for _, a := range arcs[queue[i]] {
			if !reached[a.To] && cut.Keeps(p.Table, a.Degree) {
				reached[a.To], queue = true, append(queue, a.To)
			}
		}
	}
	return reached
}

// trapOf makes a trap of some states of a part.
func (c *certifier) trapOf(place int, arcs [][]automaton.Arc, inside []bool) packedTrap {
	p := c.parts[place]
	bound := make([]uint32, c.model.Lanes)
	for _, w := range c.starts[place] {
		if !inside[w.state] {
			fd.Join(bound, bound, w.ranks)
		}
	}
	var states []replay.Branch
	for q := range int32(len(inside)) {
		if !inside[q] {
			continue
		}
		states = append(states, replay.Branch{State: q})
		fd.Join(bound, bound, p.Row(p.Marked[q]))
		for _, a := range arcs[q] {
			if !inside[a.To] {
				fd.Join(bound, bound, p.Row(a.Degree))
			}
		}
	}
	return packedTrap{bound, []replay.Layer{{Automaton: p.source, Nodes: [][]replay.Branch{states}}}}
}
