package symbolic

// A sum of two variables costs a diagram with an edge for each pair of their values, though the
// model may reach only a handful. So where a range is wide, a short plain search goes first. If
// it lists every reachable tuple, expressions are translated for the present values that matter,
// and no others. They are then still right wherever an answer depends on them:
//
//   - in each reachable tuple;
//   - in each tuple that a step from there would enter, but for the invariants;
//   - in each tuple that might be initial. A value that does not matter is in none.

import (
	"maps"
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/explicit"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/logic"
	"bfdverify/model"
)

// reachedValues returns the ascending values that matter of the wide variables, or nil if it finds none.
func reachedValues(m *model.Model, meter *budget.Meter) map[int32][]int32 {
	values := map[int32][]int32{}
	for i := range m.Logic.Variables {
		if int(m.Logic.Variables[i].Values()) > engine.Tuning.WideRange {
			values[int32(i)] = nil
		}
	}
	if len(values) == 0 {
		return nil
	}
	m = withStartsListed(m, slices.Collect(maps.Keys(values)), meter)
	effort := searchEffort(m)
	g, err := explicit.ExploreWithin(m, meter, effort)
	if err != nil { // the diagrams will meet any limit themselves
		return nil
	}
	defer g.Close()
	note := func(x model.Tuple) {
		for variable := range values {
			values[variable] = append(values[variable], x[len(m.Automata)+int(variable)])
		}
	}
	for x := range int32(g.Len()) {
		note(g.Tuple(x))
	}
	if len(m.Logic.Invariants) > 0 && !listTargets(m, g, 2*effort, note) {
		return nil
	}
	for variable, own := range values {
		values[variable] = union(own, m.Logic.Variables[variable].Initial)
	}
	return values
}

// searchEffort returns the steps that the plain search may take. It tries each value of a
// variable whose next value a guard reads, so those add enough for a few tuples.
func searchEffort(m *model.Model) int {
	const least, most, fewTuples = 1 << 13, 1 << 20, 8
	effort := least
	for _, a := range m.Automata {
		for i := range a.Guarded {
			for _, variable := range a.Guarded[i].Action.Free() {
				effort += fewTuples * int(m.Logic.Variables[variable].Values())
			}
		}
	}
	return min(effort, most)
}

// withStartsListed returns the model with a list of initial values for some variables. It leaves
// out those for which a predicate on that variable alone is false, as they are in no initial
// tuple, nor in one that is undefined as a start.
func withStartsListed(m *model.Model, variables []int32, meter *budget.Meter) *model.Model {
	listed := *m
	listed.Logic = new(*m.Logic)
	listed.Logic.Variables = slices.Clone(m.Logic.Variables)
	alone := map[int32][]*logic.Expr{}
	bounder := logic.Bounder{Variables: m.Logic.Variables}
	for _, e := range conjuncts(slices.Concat(m.Logic.Initial, m.Logic.Invariants), &bounder) {
		variable, ok := onlyVariable(e)
		if ok {
			alone[variable] = append(alone[variable], e)
		}
	}
	tuple := make([]int32, len(m.Logic.Variables))
	for _, variable := range variables {
		v := &listed.Logic.Variables[variable]
		if v.Initial != nil || meter.Err() != nil { // the search will stop at that limit too
			continue
		}
		v.Initial = []int32{}
		for offset := range v.Values() {
			tuple[variable] = v.Min + offset
			evaluator := logic.Evaluator{Values: tuple}
			if !slices.ContainsFunc(alone[variable], evaluator.Fails) {
				v.Initial = append(v.Initial, tuple[variable])
			}
		}
	}
	return &listed
}

// conjuncts splits the conjunctions that always have a value, so that one is false if a part is.
func conjuncts(predicates []*logic.Expr, bounder *logic.Bounder) (all []*logic.Expr) {
	for _, e := range predicates {
		if e.Op == logic.And && bounder.Total(e) {
			all = append(all, conjuncts(e.Operands, bounder)...)
		} else {
			all = append(all, e)
		}
	}
	return all
}

// onlyVariable returns the variable that an expression reads, if it reads that and nothing else.
func onlyVariable(e *logic.Expr) (variable int32, ok bool) {
	variable, ok = -1, true
	logic.Leaves(func(leaf *logic.Expr) {
		if leaf.Op != logic.Constant {
			ok = ok && leaf.Op == logic.Now && (variable < 0 || variable == leaf.Index)
			variable = leaf.Index
		}
	}, e)
	return variable, ok && variable >= 0
}

// listTargets lists where the plants, and all automata, would go from the tuples of a graph if
// there were no invariants. It reports whether so many steps were enough.
func listTargets(m *model.Model, g *explicit.Graph, effort int, yield func(model.Tuple)) bool {
	open := *m
	open.Logic = new(*m.Logic)
	open.Logic.Invariants = nil
	tuples := open.Tuples()
	spent := func() bool {
		effort--
		return effort < 0
	}
	tuples.Interrupted = spent
	for x := range int32(g.Len()) {
		for event := int32(0); int(event) < len(m.Events) && effort >= 0; event++ {
			for _, side := range []model.Side{model.PlantSide, model.Whole} {
				tuples.Steps(g.Tuple(x), event, side, func(s model.Step) bool {
					if s.To != nil {
						yield(s.To)
					}
					return !spent()
				})
			}
		}
	}
	return effort >= 0
}

// eachValue visits, in ascending order, the values from first to last that matter of a variable
// now or next.
func (s *space) eachValue(variable int32, when logic.Op, first, last int64, visit func(value int32)) {
	v := &s.logic.Variables[variable]
	first, last = max(first, int64(v.Min)), min(last, int64(v.Max))
	if first > last {
		return
	}
	reached := s.reachedValues[variable]
	if when == logic.Next || reached == nil {
		s.Spend(int(last-first) + 1)
		for value := first; value <= last; value++ {
			visit(int32(value))
		}
		return
	}
	from, _ := slices.BinarySearch(reached, int32(first))
	for i := from; i < len(reached) && int64(reached[i]) <= last; i++ {
		s.Spend(1)
		visit(reached[i])
	}
}

// initialValues returns the values that a variable may start with, or nil for all.
func (n *network) initialValues(variable int) []int32 {
	declared := n.logic.Variables[variable].Initial
	if declared == nil {
		return n.reachedValues[int32(variable)]
	}
	return declared
}
