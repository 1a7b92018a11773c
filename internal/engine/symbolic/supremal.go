package symbolic

// The supremal controllable sublanguage of a cut is that of the greatest set of tuples
// that are not bad, that no uncontrollable step leaves, and that can reach a marked tuple
// within the set. Removing what breaks the second condition, and then what breaks the third,
// until nothing does, removes only tuples that no such set can hold.
//
// A supervisor sees the tuple and disables events, not single steps. So a controllable
// event that has several steps from a tuple counts there only if all of them stay in the set.

import (
	"slices"

	"bfdverify/internal/engine/mdd"
)

// A cutSynthesis is the synthesis in one cut.
type cutSynthesis struct {
	cutSystem
	forward, reverse *mdd.System
	// choices are the controllable events that may have several steps from one tuple.
	choices []int
	// allowed has, for each event, where the wider cuts allow it.
	allowed []mdd.Node
	// keep returns the diagrams that the caller still needs.
	keep func() []mdd.Node
}

func (sys cutSystem) newCutSynthesis(allowed []mdd.Node, branching []bool, keep func() []mdd.Node) *cutSynthesis {
	p := &cutSynthesis{cutSystem: sys, forward: sys.system(everyPart), allowed: allowed, keep: keep}
	p.reverse = sys.Reversed(p.forward)
	for event, branches := range branching {
		if branches && !sys.uncontrollable(event) {
			p.choices = append(p.choices, event)
		}
	}
	return p
}

// only returns the part of a system on some events.
func (s *space) only(system *mdd.System, wanted func(event int) bool) *mdd.System {
	relations := slices.Clone(system.Events)
	for event := range relations {
		if !wanted(event) {
			relations[event] = mdd.Empty
		}
	}
	return s.NewSystem(relations)
}

func (c *cutSynthesis) sure(event int) bool { return !slices.Contains(c.choices, event) }

// solve returns the greatest good set within another.
func (c *cutSynthesis) solve(inside mdd.Node) mdd.Node {
	promising := c.promising()
	reachable := c.reachableWithin(c.forward, promising)
	violations := slices.Concat(uncontrollableRefusals(c.cutSystem), forbidden(c.cutSystem))
	bad := c.Or(c.within(reachable, violations), c.Minus(reachable, inside))
	uncontrollable, sure := c.only(c.reverse, c.uncontrollable), c.only(c.reverse, c.sure)
	bad = c.Or(bad, c.And(reachable, c.Image(c.Not(promising), uncontrollable)))
	for good := reachable; ; {
		good = c.Minus(good, c.Reach(bad, uncontrollable, good))
		c.collect(append(c.keep(), good)...)
		if !c.mustFinish() {
			return good
		}
		bad = c.Minus(good, c.closure(c.marked(everyPart), sure, good, c.before))
		if bad == mdd.False {
			return good
		}
	}
}

// mustFinish reports whether the cut keeps the degree to which the model must be nonblocking.
func (c *cutSynthesis) mustFinish() bool {
	to := c.model.NonblockingTo
	return to == nil || c.cut.Keeps(c.model.Table, *to)
}

// controlled returns the tuples that are reached within the good set.
func (c *cutSynthesis) controlled(good mdd.Node) mdd.Node {
	if c.backward { // those that are not reached count too
		return good
	}
	if c.reached == (reached{c.cut, good}) && len(c.choices) == 0 {
		return good
	}
	return c.closure(c.initial(), c.only(c.forward, c.sure), good, c.beyond)
}

// closure closes a set within the good one, under a system of the sure events and under
// the steps that take gives for the others.
func (c *cutSynthesis) closure(set mdd.Node, sure *mdd.System, good mdd.Node, take func(set mdd.Node, event int, enabled mdd.Node) mdd.Node) mdd.Node {
	enabled := make([]mdd.Node, len(c.choices))
	for i, event := range c.choices {
		enabled[i] = c.Minus(c.And(good, c.allowed[event]), c.leaving(good, event))
	}
	for {
		closed := c.Reach(set, sure, good)
		set = closed
		for i, event := range c.choices {
			set = c.Or(set, take(set, event, enabled[i]))
		}
		if set == closed {
			return set
		}
	}
}

func (c *cutSynthesis) before(set mdd.Node, event int, enabled mdd.Node) mdd.Node {
	return c.And(c.Step(set, c.reverse.Events[event]), enabled)
}

func (c *cutSynthesis) beyond(set mdd.Node, event int, enabled mdd.Node) mdd.Node {
	return c.Step(c.And(set, enabled), c.forward.Events[event])
}

// leaving returns the tuples of a set from which an event has a step out of it, or in
// which it must be disabled for another reason.
func (c *cutSynthesis) leaving(set mdd.Node, event int) mdd.Node {
	outside := c.Minus(c.Step(set, c.forward.Events[event]), set)
	return c.And(set, c.Or(c.Step(outside, c.reverse.Events[event]), c.mustDisable(event)))
}

// branching says of each event whether it can have several steps from one tuple, counting
// one that is undefined or that R lacks.
func (sys cutSystem) branching() []bool {
	branching := make([]bool, len(sys.participants))
	for event := range branching {
		r := sys.relation(event, everyPart)
		branching[event] = !sys.Deterministic(r) || sys.entangles(event) || sys.Meets(sys.failing(event, everyPart), sys.Domain(r))
	}
	return branching
}

// guard returns where to allow an event, as far as the controlled tuples go, and those in
// which the system ends at once. It looks at as few variables above the event's own as will
// do: a step leaves those alone, so each suffix of the two sets can be asked by itself.
func (c *cutSynthesis) guard(event int, controlled, ending [][]mdd.Node) mdd.Node {
	allowed := c.allowed[event]
	unwanted := c.mustDisable(event)
	enabled := c.Domain(c.forward.Events[event])
	top := min(c.FirstVariable(c.forward.Events[event]), c.Level(unwanted).Variable(), c.Level(allowed).Variable())
	for reach := 1; ; reach *= 2 {
		var on, off []mdd.Node
		for _, suffix := range controlled[top] {
			off = append(off, c.And(c.leaving(suffix, event), allowed))
		}
		for _, suffix := range ending[top] {
			off = append(off, c.And(c.And(suffix, c.Or(enabled, unwanted)), allowed))
		}
		offAll := c.Any(off)
		if offAll == mdd.False {
			return allowed
		}
		for i, suffix := range controlled[top] {
			on = append(on, c.Minus(c.And(c.And(suffix, enabled), allowed), off[i]))
		}
		onAll := c.Any(on)
		if !c.Meets(onAll, offAll) {
			return c.And(allowed, c.separate(onAll, offAll))
		}
		top = max(0, top-reach)
	}
}

// separate returns a simple set between two, and a less simple one if that costs too much.
func (s *space) separate(on, off mdd.Node) (between mdd.Node) {
	const minWork, workPerEdge = 1 << 20, 256
	if s.attempt(minWork+workPerEdge*(s.Size(on)+s.Size(off)), func() { between = s.Between(on, off, true, s.isInteger) }) {
		return between
	}
	return s.Between(on, off, false, s.isInteger)
}
