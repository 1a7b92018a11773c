package symbolic

import (
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/limit/budget"
)

// A plan is a way to run a job. All plans give the same verdict.
type plan struct {
	order []int // the place of each variable of the forest
	method
}

func (p plan) equal(q plan) bool { return p.method == q.method && slices.Equal(p.order, q.order) }

// A method is how a plan searches.
type method struct {
	conditional bool // the form of saturation
	// backward works from the bad or marked tuples over all tuples, and never asks which
	// are reachable. It pays where guards make that hard to tell, and little is bad.
	backward bool
}

// A heuristic says how to make a pair of plans.
type heuristic struct {
	// structural takes the order by layers, and the order by clusters alone. Any other
	// heuristic takes one of the least spans, and its reverse.
	structural bool
	power      int // see [orders.candidates]
	candidate  int
	method
}

// The heuristics, the most often successful first.
var (
	plainHeuristics = []heuristic{
		{power: 0}, {power: 0, candidate: 1}, {power: 0, candidate: 2}, {power: 1}, {power: 0, method: method{conditional: true}}, {power: 2},
	}
	// Guards test far more than they change, which is what the conditional form is for.
	guardedHeuristics = []heuristic{
		{power: 1, method: method{conditional: true}},
		{power: 1, method: method{backward: true}},
		{structural: true},
		{power: 1, candidate: 1, method: method{conditional: true}},
		{power: 1},
		{power: 2, method: method{conditional: true}},
		{power: 2, candidate: 1, method: method{backward: true}},
	}
	// These are for components that read each other more than they act together.
	readingHeuristics = []heuristic{
		{structural: true},
		{structural: true, method: method{backward: true}},
		{power: 1, method: method{conditional: true}},
		{power: 1, method: method{backward: true}},
		{power: 1, candidate: 1, method: method{conditional: true}},
		{power: 1},
		{power: 2, method: method{conditional: true}},
	}
)

// A planner hands out the plans for a solver. It looks at the network only when it must.
type planner struct {
	solver     *solver
	heuristics []heuristic // those that are left, or nil before the first
	given      []plan
}

// heuristicsFor leaves out the backward plans if the job needs the reachable tuples.
func (o *orders) heuristicsFor(forward bool) []heuristic {
	all := plainHeuristics
	switch {
	case o.mostlyReads():
		all = readingHeuristics
	case o.hasGuards():
		all = guardedHeuristics
	}
	all = slices.DeleteFunc(slices.Clone(all), func(h heuristic) bool { return forward && h.backward })
	return all[engine.Tuning.SkippedHeuristics%len(all):]
}

// mostlyReads reports whether most couplings are guards that read a place which does not move.
func (o *orders) mostlyReads() bool {
	reading := 0
	for _, c := range o.couplings {
		if c.kind != together && len(c.places) > len(c.moved) {
			reading++
		}
	}
	return 2*reading > len(o.couplings)
}

// next returns the plans of the next heuristic that has new ones, or nil.
func (p *planner) next(meter *budget.Meter) (plans []plan, err error) {
	if p.solver.orders == nil {
		p.solver.orders = newOrders(p.solver.network)
	}
	o := p.solver.orders
	if p.heuristics == nil {
		p.heuristics = o.heuristicsFor(p.solver.forward)
	}
	for ; len(p.heuristics) > 0 && plans == nil; p.heuristics = p.heuristics[1:] {
		pair, err := o.pair(p.heuristics[0], meter)
		if err != nil {
			return nil, err
		}
		for _, next := range pair {
			next.order = slices.Concat(o.weighing, next.order, o.isolated)
			if !slices.ContainsFunc(p.given, next.equal) {
				p.given, plans = append(p.given, next), append(plans, next)
			}
		}
	}
	return plans, nil
}

// pair returns the plans of a heuristic, without the places that are in no hyperedge.
func (o *orders) pair(h heuristic, meter *budget.Meter) ([]plan, error) {
	if h.structural {
		return o.structuralPair(h.method, meter)
	}
	candidates, err := o.candidates(h.power, meter)
	if err != nil {
		return nil, err
	}
	chosen := candidates[min(h.candidate, len(candidates)-1)]
	reversed := slices.Clone(chosen)
	slices.Reverse(reversed)
	return []plan{{chosen, h.method}, {reversed, h.method}}, nil
}

// structuralPair is pair for a structural heuristic. Without layers a guard may read what stands
// above it, so a forward search takes the conditional form there.
func (o *orders) structuralPair(m method, meter *budget.Meter) (_ []plan, err error) {
	if o.byLayers == nil {
		o.byLayers, err = o.clustered(o.layers(), meter)
	}
	if o.byClusters == nil && err == nil {
		o.byClusters, err = o.clustered([][]int{o.connected}, meter)
	}
	if m.backward {
		return []plan{{o.byClusters, m}, {o.byLayers, m}}, err
	}
	return []plan{{o.byLayers, m}, {o.byClusters, method{conditional: true}}}, err
}
