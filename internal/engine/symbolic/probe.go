package symbolic

// This file searches on from a witness, for a completion or else a trap.

import (
	"errors"
	"math"
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/replay"
)

// A probe is one search of a certifier, in one space.
type probe struct {
	cutSystem
	certifier *certifier // which it only reads
	in        *slice

	// It finds at most one of these.
	completion *replay.Completion
	trap       *packedTrap
}

// wanted says what a probe is for.
type wanted uint8

const (
	completeOrTrap wanted = iota
	trapOnly
	fewestTrapped // the cut is known to block
)

func (c *probe) find(want wanted) {
	c.collect()
	coreWork := c.certifier.coreWork
	allowance := min(coreWork, glanceAtCore)
	if want == fewestTrapped {
		allowance = coreWork
	}
	if want == completeOrTrap && c.completesSoon() {
		return
	}
	r := c.grow(allowance)
	if r == nil {
		r = c.reachableBy(slices.Repeat([]bool{true}, len(c.parts)), c.system(everyPart))
	}
	switch {
	case r.marked == mdd.False && want == fewestTrapped:
		c.trapIn(c.shrink(r, 2*coreWork))
	case r.marked == mdd.False:
		c.trapIn(r)
	case want != trapOnly:
		c.completeBy(r.completion())
	}
}

// completesSoon looks for a completion in a few breadth-first layers. A short one has few
// degrees to lower it, and so serves many lanes.
func (c *probe) completesSoon() bool {
	near := badStates{cutSystem: c.cutSystem, system: c.system(everyPart), start: c.startOf(everyPart), bad: c.marked(everyPart)}
	p := near.shortestPath(math.MaxInt, engine.Tuning.Layers)
	if p != nil {
		c.completeBy(*p)
	}
	return p != nil
}

// A reachableFrom is what some parts can reach from the witness on, in one cut.
type reachableFrom struct {
	cutSystem
	members        []bool // by place
	system         *mdd.System
	start, reached mdd.Node
	marked         mdd.Node // the marked ones among those reached; in a backward plan, the starts that reach one
}

func (r *reachableFrom) has(place int) bool { return r.members[place] }

// startOf returns the tuples in which the chosen parts, and the variables, are at the witness.
func (c *probe) startOf(chosen selection) mdd.Node {
	return c.Box(func(variable int) ([]int32, bool) {
		place := c.order[variable]
		if place >= len(c.parts) {
			i := place - len(c.parts)
			return []int32{c.certifier.from.Values[i] - c.logic.Variables[i].Min}, false
		}
		if !chosen(place) {
			return nil, true
		}
		return c.startStates(place), false
	})
}

// startStates returns the states that a part is in at the witness.
func (c *probe) startStates(place int) (states []int32) {
	for _, w := range c.certifier.starts[place] {
		if c.in.keepsRow(w.ranks) {
			states = append(states, w.state)
		}
	}
	return states
}

func (c *probe) reachableBy(members []bool, system *mdd.System) *reachableFrom {
	r := &reachableFrom{cutSystem: c.cutSystem, members: members, system: system}
	r.start = c.startOf(r.has)
	if c.backward { // the tuples that reach no marked one are a trap too
		r.reached = c.Not(c.Reach(c.marked(r.has), c.Reversed(r.system), mdd.True))
		r.marked = c.Minus(r.start, r.reached)
		return r
	}
	r.reached = c.Reach(r.start, r.system, mdd.True)
	r.marked = c.And(r.reached, c.marked(r.has))
	return r
}

func (r *reachableFrom) completion() mdd.Path {
	if r.backward {
		return r.pathFrom(r.start, r.system, r.cutSystem.marked(r.has))
	}
	return r.pathTo(r.start, r.system, r.marked)
}

func (c *probe) completeBy(p mdd.Path) {
	c.completion = &replay.Completion{String: p.Events}
	if c.certifier.from.Run != nil {
		c.completion.Run = c.run(c.certifier.source, p)
	}
}

func (c *probe) trapIn(r *reachableFrom) {
	c.Spend(len(c.model.Ranks) / 8)
	trap := &packedTrap{bound: c.certifier.dropped(c.in)}
	if c.certifier.source.Logic == nil {
		trap.layers = r.layers()
	} else {
		r.confirmClosed()
	}
	c.trap = trap
}

var errOpenTrap = errors.New("internal error: a saturated set is not closed")

// confirmClosed tests a trap with one image. That shares the diagrams of the guards with
// the search, but none of its saturation.
func (r *reachableFrom) confirmClosed() {
	if r.Meets(r.reached, r.cutSystem.marked(r.has)) || r.Minus(r.Or(r.start, r.Image(r.reached, r.system)), r.reached) != mdd.False {
		r.Fail(errOpenTrap)
	}
}

// layers writes the reached set out, with a layer for each member.
func (r *reachableFrom) layers() (layers []replay.Layer) {
	nodes := []mdd.Node{r.reached}
	for variable, place := range r.order {
		if !r.has(place) {
			continue
		}
		layer := replay.Layer{Automaton: r.parts[place].source, Nodes: make([][]replay.Branch, len(nodes))}
		var next []mdd.Node
		numbers := map[mdd.Node]int32{}
		for i, n := range nodes {
			for e := range r.EdgesAt(n, mdd.Now(variable)) {
				number, known := numbers[e.To]
				if !known {
					number = int32(len(next))
					numbers[e.To] = number
					next = append(next, e.To)
				}
				layer.Nodes[i] = append(layer.Nodes[i], replay.Branch{State: e.Value, Next: number})
			}
			r.Spend(len(layer.Nodes[i]))
		}
		layers = append(layers, layer)
		nodes = next
	}
	return layers
}
