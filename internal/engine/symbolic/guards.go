package symbolic

// This file builds the steps of an event that has guards or updates, as a formula on the
// values before and after. model.Tuples is its plain twin.

import (
	"slices"

	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/logic"
)

// A branch is the steps that write one set of variables. A variable that no edge of a
// step writes keeps its value, so steps are kept apart by what they write until all
// edges have been chosen.
type branch struct {
	writes []int32
	steps  []mdd.Node
}

type branches []branch

func (bs *branches) add(writes []int32, steps mdd.Node) {
	if steps == mdd.False {
		return
	}
	i := slices.IndexFunc(*bs, func(b branch) bool { return slices.Equal(b.writes, writes) })
	if i < 0 {
		i = len(*bs)
		*bs = append(*bs, branch{writes: writes})
	}
	(*bs)[i].steps = append((*bs)[i].steps, steps)
}

func union(a, b []int32) []int32 {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b))))
}

// noAction is that of a plain edge.
var noAction = new(logic.Action)

// edges calls visit for each edge of a participant in the cut, with the formula of its ends.
func (sys cutSystem) edges(p *participant, visit func(ends mdd.Node, action *logic.Action)) {
	part, variable := sys.parts[p.place], sys.variable[p.place]
	take := func(a arc, action *logic.Action) {
		if sys.keeps(part, a.degree) {
			sys.Spend(2)
			visit(sys.Make(mdd.Now(variable), []mdd.Edge{{Value: a.from, To: sys.Is(mdd.Next(variable), a.to)}}), action)
		}
	}
	for _, a := range p.arcs {
		take(a, noAction)
	}
	for _, g := range p.guarded {
		take(g.arc, g.action)
	}
}

// A choice is the steps that some parts can take on an event, before the invariants are asked.
type choice struct {
	branches   branches
	conditions []mdd.Node // of the participants that write no variable
	moved      []int      // the variables of the forest that hold the participants' states
}

func (sys cutSystem) choice(event int, chosen selection) choice {
	c := choice{branches: branches{{steps: []mdd.Node{mdd.True}}}}
	for i := range sys.participants[event] {
		p := &sys.participants[event][i]
		if !chosen(p.place) {
			continue
		}
		c.moved = append(c.moved, sys.variable[p.place])
		var own branches
		sys.edges(p, func(ends mdd.Node, a *logic.Action) { own.add(a.Writes(), sys.And(ends, sys.effect(a))) })
		if len(own) == 1 && len(own[0].writes) == 0 {
			c.conditions = append(c.conditions, sys.Any(own[0].steps))
		} else {
			c.branches = sys.together(c.branches, own)
		}
	}
	return c
}

// written returns, in ascending order, the variables of the forest that a step changes if it
// moves some and writes some of the model's variables.
func (s *space) written(moved []int, writes []int32) []int {
	all := slices.Clone(moved)
	for _, variable := range writes {
		all = append(all, s.variable[len(s.parts)+int(variable)])
	}
	slices.Sort(all)
	return all
}

// framed returns the formulas that a step of a choice satisfies, and the variables that they write.
func (sys cutSystem) framed(c choice) (formulas []mdd.Node, written []int) {
	steps, writes := sys.withFrames(c.branches)
	return append(c.conditions, steps), sys.written(c.moved, writes)
}

func (sys cutSystem) guardedRelation(event int, chosen selection) mdd.Relation {
	formulas, written := sys.framed(sys.choice(event, chosen))
	formulas = append(formulas, sys.invariantsAfter(written, sys.holds)...)
	return sys.RelationOf(sys.All(sys.byDepth(formulas)), written)
}

// together returns the steps that take one of each of two sets of edges.
func (s *space) together(first, second branches) (both branches) {
	for _, a := range first {
		for _, b := range second {
			both.add(union(a.writes, b.writes), s.And(s.Any(a.steps), s.Any(b.steps)))
		}
	}
	return both
}

// withFrames unites the branches, each keeping the variables that only others write.
func (sys cutSystem) withFrames(all branches) (steps mdd.Node, writes []int32) {
	for _, b := range all {
		writes = union(writes, b.writes)
	}
	for _, b := range all {
		framed := sys.Any(b.steps)
		for _, variable := range writes {
			if !slices.Contains(b.writes, variable) {
				framed = sys.And(framed, sys.equal(sys.valuesOf(variable, logic.Now), sys.valuesOf(variable, logic.Next)))
			}
		}
		steps = sys.Or(steps, framed)
	}
	return steps, writes
}

// effect returns the formula that an action's guard holds and its updates are made.
func (s *space) effect(a *logic.Action) mdd.Node {
	effect, known := s.effects[a]
	if known {
		return effect
	}
	effect = s.formula(a.Guard).holds
	for _, u := range a.Updates {
		effect = s.And(effect, s.update(u))
	}
	s.effects[a] = effect
	return effect
}

// update returns the formula that a variable takes its new value.
func (s *space) update(u logic.Update) mdd.Node {
	sum, isLinear := s.linear(u.Value)
	if isLinear {
		sum.addTerm(term{-1, u.Variable, logic.Next})
		return s.bounded(sum, 0, 0)
	}
	return s.equal(s.casesOf(s.formula(u.Value), u.Value.Type), s.valuesOf(u.Variable, logic.Next))
}

// An invariant is one of the model's, with the variables of the forest that it reads.
type invariant struct {
	predicate *logic.Expr
	reads     []int
}

// invariantsAfter returns a formula for each invariant after a step: that it holds, or
// whatever else is asked. One that reads nothing written held before the step, and so after it.
// It leaves out those that read one of the ignored places.
func (s *space) invariantsAfter(written []int, asked func(formula) mdd.Node, ignored ...int) (formulas []mdd.Node) {
	for _, e := range s.logic.Invariants[len(s.invariants):] {
		f := s.formula(e)
		s.invariants = append(s.invariants, invariant{e, append(s.Support(f.holds), s.Support(f.undefined)...)})
	}
	isWritten := among(written)
	s.Spend(len(s.invariants))
	for _, inv := range s.invariants {
		if slices.ContainsFunc(inv.reads, isWritten) && (ignored == nil || !inv.predicate.ReadsAny(len(s.parts), ignored)) {
			formulas = append(formulas, s.Advance(asked(s.formula(inv.predicate)), isWritten))
		}
	}
	return formulas
}

// among returns the test for the members of an ascending list.
func among(variables []int) func(variable int) bool {
	return func(variable int) bool {
		_, found := slices.BinarySearch(variables, variable)
		return found
	}
}

// sources returns the tuples from which a formula has a step.
func (s *space) sources(steps mdd.Node) mdd.Node {
	return s.Forget(steps, func(l mdd.Level) bool { return l == mdd.Next(l.Variable()) })
}
