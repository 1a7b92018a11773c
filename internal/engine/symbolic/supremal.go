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

// A plantCut is the synthesis in one cut.
type plantCut struct {
	view
	forward, reverse *mdd.System
	// choices are the controllable events that may have several steps from one tuple.
	choices []int
	// allowed has, for each event, where the wider cuts allow it.
	allowed []mdd.Node
	// keep returns the diagrams that the caller still needs.
	keep func() []mdd.Node
}

func (v view) newPlantCut(allowed []mdd.Node, branching []bool, keep func() []mdd.Node) *plantCut {
	p := &plantCut{view: v, forward: v.system(everyPart), allowed: allowed, keep: keep}
	p.reverse = v.Reversed(p.forward)
	for event, branches := range branching {
		if branches && !v.uncontrollable(event) {
			p.choices = append(p.choices, event)
		}
	}
	return p
}

// only returns the part of a system on some events.
func (p *plantCut) only(s *mdd.System, wanted func(event int) bool) *mdd.System {
	relations := slices.Clone(s.Events)
	for event := range relations {
		if !wanted(event) {
			relations[event] = mdd.Empty
		}
	}
	return p.NewSystem(relations)
}

func (p *plantCut) sure(event int) bool { return !slices.Contains(p.choices, event) }

// solve returns the greatest good set within another.
func (p *plantCut) solve(inside mdd.Node) mdd.Node {
	reachable := p.reachable(p.forward)
	bad := p.Or(p.within(reachable, slices.Concat(uncontrollableRefusals(p.view), forbidden(p.view))), p.Minus(reachable, inside))
	uncontrollable, sure := p.only(p.reverse, p.uncontrollable), p.only(p.reverse, p.sure)
	for good := reachable; ; {
		good = p.Minus(good, p.Reach(bad, uncontrollable, good))
		p.collect(append(p.keep(), good)...)
		bad = p.Minus(good, p.closure(p.marked(everyPart), sure, good, p.before))
		if bad == mdd.False {
			return good
		}
	}
}

// controlled returns the tuples that are reached within the good set.
func (p *plantCut) controlled(good mdd.Node) mdd.Node {
	if p.backward { // those that are not reached count too
		return good
	}
	if good == p.reached.set && len(p.choices) == 0 {
		return good
	}
	return p.closure(p.initial(), p.only(p.forward, p.sure), good, p.beyond)
}

// closure closes a set within the good one, under a system of the sure events and under
// the steps that take gives for the others.
func (p *plantCut) closure(set mdd.Node, sure *mdd.System, good mdd.Node, take func(set mdd.Node, event int, enabled mdd.Node) mdd.Node) mdd.Node {
	enabled := make([]mdd.Node, len(p.choices))
	for i, event := range p.choices {
		enabled[i] = p.Minus(p.And(good, p.allowed[event]), p.leaving(good, event))
	}
	for {
		closed := p.Reach(set, sure, good)
		set = closed
		for i, event := range p.choices {
			set = p.Or(set, take(set, event, enabled[i]))
		}
		if set == closed {
			return set
		}
	}
}

func (p *plantCut) before(set mdd.Node, event int, enabled mdd.Node) mdd.Node {
	return p.And(p.Step(set, p.reverse.Events[event]), enabled)
}

func (p *plantCut) beyond(set mdd.Node, event int, enabled mdd.Node) mdd.Node {
	return p.Step(p.And(set, enabled), p.forward.Events[event])
}

// leaving returns the tuples of a set from which an event has a step out of it, or in
// which it must be disabled for another reason.
func (p *plantCut) leaving(set mdd.Node, event int) mdd.Node {
	outside := p.Minus(p.Step(set, p.forward.Events[event]), set)
	return p.And(set, p.Or(p.Step(outside, p.reverse.Events[event]), p.mustDisable(event)))
}

// branching says of each event whether it can have several steps from one tuple, counting
// one that is undefined or that R lacks.
func (v view) branching() []bool {
	branching := make([]bool, len(v.participants))
	for event := range branching {
		r := v.relation(event, everyPart)
		branching[event] = !v.Deterministic(r) || v.entangles(event) || v.Meets(v.failing(event, everyPart), v.Domain(r))
	}
	return branching
}

// guard returns where to allow an event, as far as the controlled tuples go, and those in
// which the system ends at once. It looks at as few variables above the event's own as will
// do: a step leaves those alone, so each suffix of the two sets can be asked by itself.
func (p *plantCut) guard(event int, controlled, ending [][]mdd.Node) mdd.Node {
	allowed, unwanted := p.allowed[event], p.mustDisable(event)
	enabled := p.Domain(p.forward.Events[event])
	top := min(p.FirstVariable(p.forward.Events[event]), p.Level(unwanted).Variable(), p.Level(allowed).Variable())
	for reach := 1; ; reach *= 2 {
		var on, off []mdd.Node
		for _, suffix := range controlled[top] {
			off = append(off, p.And(p.leaving(suffix, event), allowed))
		}
		for _, suffix := range ending[top] {
			off = append(off, p.And(p.And(suffix, p.Or(enabled, unwanted)), allowed))
		}
		offAll := p.Any(off)
		if offAll == mdd.False {
			return allowed
		}
		for i, suffix := range controlled[top] {
			on = append(on, p.Minus(p.And(p.And(suffix, enabled), allowed), off[i]))
		}
		onAll := p.Any(on)
		if !p.Meets(onAll, offAll) {
			return p.And(allowed, p.separate(onAll, offAll))
		}
		top = max(0, top-reach)
	}
}

// separate returns a simple set between two, and a less simple one if that costs too much.
func (s *space) separate(on, off mdd.Node) (between mdd.Node) {
	const minWork, workPerEdge = 1 << 20, 256
	if s.attempt(minWork+workPerEdge*(s.Size(on)+s.Size(off)), func() { between = s.Between(on, off, true) }) {
		return between
	}
	return s.Between(on, off, false)
}
