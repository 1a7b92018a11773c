package cif

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"bfdverify/internal/format/guards"
	"bfdverify/internal/logic"
	"bfdverify/model"
)

// predicates adds the invariants of a scope, and what it says of initial and marked
// states outside its locations.
func (b *builder) predicates(s *scope) {
	for _, inside := range s.bodies {
		for _, n := range inside.initial {
			require(&b.logic.Initial, b.predicate(s, n))
		}
		for _, n := range inside.marked {
			require(&b.logic.Marked, b.predicate(s, n))
		}
		for _, v := range inside.invariants {
			b.invariant(s, v, b.truth)
		}
	}
	if s.automaton == nil {
		return
	}
	for _, l := range s.automaton.locations {
		for _, v := range l.body.invariants {
			b.invariant(s, v, s.automaton.in(l.number))
		}
	}
}

// invariant adds an invariant that applies in the states where a predicate holds.
func (b *builder) invariant(s *scope, v invariant, where *logic.Expr) {
	if v.role == "" {
		v.fail("the invariant has no role: write plant or requirement before it")
	}
	e := b.predicate(s, v.predicate)
	if v.disables {
		e = b.apply(v.position, logic.Not, e)
	}
	e = b.implies(v.position, where, e)
	switch {
	case v.events != nil:
		b.exclusion(s, v, e)
	case guards.Is(e, true):
	case v.role == "plant":
		require(&b.logic.Invariants, e)
	default:
		if v.role == "supervisor" {
			b.warn(v.position, "a supervisor's state invariant is taken as a requirement: a step that breaks it makes safe fail, where ESCET would leave the step out")
			v.assume("a supervisor's state invariant is taken as a requirement, so the steps that break it are still there")
		}
		b.logic.Forbidden = append(b.logic.Forbidden, b.apply(v.position, logic.Not, e))
	}
}

// exclusion adds the automaton that allows the invariant's events only under a guard.
func (b *builder) exclusion(s *scope, v invariant, guard *logic.Expr) {
	var events []int32
	for _, n := range v.events {
		e := b.event(s, n)
		if e.number < 0 {
			b.warn(n.position, "no automaton has %v, so it never happens, and the invariant has no effect on it", e)
			continue
		}
		events = append(events, e.number)
	}
	if events == nil {
		return
	}
	name := s.qualify(b.nameOf(v))
	b.charge(v.position, 4+len(name)/bytesPerPart)
	if len(events) > 1 {
		guard = guards.Share(name+"_holds", guard)
	}
	slices.Sort(events)
	b.addCondition(name, roleOf(v.role), slices.Compact(events), func(int32) *logic.Expr { return guard })
}

// nameOf returns the user's name for an invariant, or else one that says where it is.
func (b *builder) nameOf(v invariant) string {
	if v.name != "" {
		return v.name
	}
	name := "line" + strconv.Itoa(b.lines.at(v.position))
	if v.file == b.first {
		return name
	}
	stem, _, _ := strings.Cut(filepath.Base(v.file.path), ".")
	return name + "_of_" + stem
}

// A lineCounter counts from the position that it was last asked for, which is usually near.
type lineCounter struct {
	last   position
	breaks int
}

func (c *lineCounter) at(p position) int {
	if p.file != c.last.file {
		*c = lineCounter{last: p.file.position(0)}
	}
	if p.at >= c.last.at {
		c.breaks += strings.Count(p.file.Text[c.last.at:p.at], "\n")
	} else {
		c.breaks -= strings.Count(p.file.Text[p.at:c.last.at], "\n")
	}
	c.last = p
	return c.breaks + 1
}

// observeRequirements splits each requirement automaton that a plant invariant reads,
// as ESCET splits them all: into a plant that follows every event, and a requirement that
// allows what the automaton did. Otherwise a step that the invariant rules out would
// count as one that the requirement forbids.
func (b *builder) observeRequirements() {
	read := map[*automaton]bool{}
	logic.Leaves(func(leaf *logic.Expr) {
		switch {
		case leaf.Op == logic.In:
			read[b.automata[leaf.Index]] = true
		case leaf.Op == logic.Now && b.variables[leaf.Index].kind == discreteKind:
			read[b.variables[leaf.Index].home.automaton] = true
		}
	}, b.logic.Invariants...)
	for i, a := range b.automata {
		built := b.model.Automata[i]
		if !read[a] || built.Role == model.Plant {
			continue
		}
		enabled := b.enabling(a, built)
		b.addCondition(built.Name+"_allows", model.Requirement, slices.Clone(built.Alphabet), func(event int32) *logic.Expr {
			var cases []*logic.Expr
			for from := range int32(len(built.States)) {
				guard := enabled(from, event)
				if !guards.Is(guard, false) {
					cases = append(cases, b.apply(a.position, logic.And, a.in(from), guard))
				}
			}
			return b.apply(a.position, logic.Or, cases...)
		})
		built.Role = model.Plant
		b.monitor(a, built, built.Alphabet)
	}
}
