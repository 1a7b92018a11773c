package symbolic

// Plain replay cannot search 10^50 states for pr(Lm_R) at a witness. So the engine finds
// that degree lane by lane, and hands over evidence that is cheap to check: a completion
// for the highest cut that has one, and a trap for the cut above it. A trap is a set of
// tuples that holds those of the witness, that no step leaves, and that has no marked tuple.

import (
	"cmp"
	"errors"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/replay"
	"bfdverify/model"
)

// A certifier gathers the evidence for one witness.
type certifier struct {
	*space
	source *model.Model
	from   replay.Position
	replay.Certificate
	coreWork int // see minCoreWork
	blamed   bool
}

// Certify returns the evidence for pr(Lm_R) at a position. An error may be a limit.
func (e *Engine) Certify(from replay.Position) (*replay.Certificate, error) {
	solver := e.onSpecSide()
	return runPortfolio(solver, 0, func(s *space, allowance int) (*replay.Certificate, error) {
		c := &certifier{space: s, source: e.source, from: from, coreWork: minCoreWork + solver.work/2}
		return &c.Certificate, s.do(allowance+3*c.coreWork, c.certify)
	})
}

// certify goes from the last lane down, since no lane is above the one after it.
func (c *certifier) certify() {
	ceilings := make([]uint32, c.model.Lanes)
	fd.Pack(c.model.Grid, ceilings, c.from.Degree)
	above := c.model.Top()
	for lane := c.model.Lanes - 1; lane >= 0; lane-- {
		above = c.certifyLane(lane, min(ceilings[lane], above))
	}
}

// certifyLane returns the highest rank up to the ceiling whose cut has a completion.
func (c *certifier) certifyLane(lane int, ceiling uint32) uint32 {
	var completed, trapped *reachableFrom
	lo, hi := uint32(0), ceiling
	for rank := hi; lo < hi; rank = (lo + hi + 1) / 2 {
		r := c.reachableFrom(cuts.Cut{Lane: lane, Min: rank})
		if r.marked != mdd.False {
			completed, lo = r, rank
		} else {
			trapped, hi = r, rank-1
		}
	}
	if completed != nil {
		c.addCompletion(completed)
	}
	if trapped != nil {
		c.addTrap(trapped)
	}
	return lo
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

// reachableFrom returns what all parts can reach, or only a few if they reach no marked tuple.
func (c *certifier) reachableFrom(cut cuts.Cut) *reachableFrom {
	sys, allowance := cutSystem{c.space, cut}, min(c.coreWork, glanceAtCore)
	if c.model.Crisp() { // the one cut is known to block
		allowance = c.coreWork
	}
	core := c.grow(sys, allowance)
	if core != nil {
		return core
	}
	return c.reachableBy(sys, slices.Repeat([]bool{true}, len(sys.parts)), sys.system(everyPart))
}

func (c *certifier) reachableBy(sys cutSystem, members []bool, system *mdd.System) *reachableFrom {
	r := &reachableFrom{cutSystem: sys, members: members, system: system}
	r.start = sys.Box(func(variable int) ([]int32, bool) {
		place := sys.order[variable]
		if place >= len(sys.parts) {
			i := place - len(sys.parts)
			return []int32{c.from.Values[i] - sys.logic.Variables[i].Min}, false
		}
		if !r.has(place) {
			return nil, true
		}
		return c.startStates(sys, place), false
	})
	if sys.backward { // the tuples that reach no marked one are a trap too
		r.reached = sys.Not(sys.Reach(sys.marked(r.has), sys.Reversed(r.system), mdd.True))
		r.marked = sys.Minus(r.start, r.reached)
		return r
	}
	r.reached = sys.Reach(r.start, r.system, mdd.True)
	r.marked = sys.And(r.reached, sys.marked(r.has))
	return r
}

// startStates returns the states that a part is in at the witness, in a cut.
func (c *certifier) startStates(sys cutSystem, place int) (states []int32) {
	ranks := make([]uint32, sys.model.Lanes)
	for _, w := range c.from.Vectors[sys.parts[place].source] {
		if w.Degree == fd.One() || fd.Pack(sys.model.Grid, ranks, w.Degree) && ranks[sys.cut.Lane] >= sys.cut.Min {
			states = append(states, w.State)
		}
	}
	return states
}

func (r *reachableFrom) completion() mdd.Path {
	if r.backward {
		return r.pathFrom(r.start, r.system, r.cutSystem.marked(r.has))
	}
	return r.pathTo(r.start, r.system, r.marked)
}

func (c *certifier) addCompletion(r *reachableFrom) {
	p := r.completion()
	completion := replay.Completion{String: p.Events}
	if c.from.Run != nil {
		completion.Run = c.run(c.source, p)
	}
	c.Completions = append(c.Completions, completion)
}

// addTrap adds the trap of some parts. The first is in the widest cut that blocks, and
// names the components to blame.
func (c *certifier) addTrap(r *reachableFrom) {
	if !c.blamed && !c.model.Crisp() && !slices.Contains(r.members, false) {
		r = cmp.Or(c.grow(r.cutSystem, c.coreWork), r)
	}
	if !c.blamed {
		r = c.shrink(r, 2*c.coreWork)
	}
	c.blamed = true
	c.Spend(len(c.model.Ranks) / 8)
	trap := replay.Trap{Bound: fd.Unpack(c.model.Grid, r.cut.Dropped(c.model.Table))}
	if c.source.Logic == nil {
		trap.Layers = r.layers()
	} else {
		r.confirmClosed()
	}
	c.Traps = append(c.Traps, trap)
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
