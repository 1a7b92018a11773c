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

// A method is how a plan searches.
type method struct {
	conditional bool // the form of saturation
	// backward works from the bad or marked tuples over all tuples, and never asks which
	// are reachable. It pays where guards make that hard to tell, and little is bad.
	backward bool
}

// A recipe says how to make a pair of plans: an order, and its reverse.
type recipe struct {
	power     int // see [orders.candidates]
	candidate int
	method
}

// The recipes, the most often successful first.
var (
	plainRecipes = []recipe{
		{power: 0}, {power: 0, candidate: 1}, {power: 0, candidate: 2}, {power: 1}, {power: 0, method: method{conditional: true}}, {power: 2},
	}
	// Guards test far more than they change, which is what the conditional form is for.
	guardedRecipes = []recipe{
		{power: 1, method: method{conditional: true}},
		{power: 1, method: method{backward: true}},
		{power: 1, candidate: 1, method: method{conditional: true}},
		{power: 1},
		{power: 2, method: method{conditional: true}},
		{power: 2, candidate: 1, method: method{backward: true}},
	}
)

// A planner hands out the plans for a network.
type planner struct {
	*orders
	recipes []recipe
	given   []plan
}

// newPlanner leaves out the backward plans if the job needs the reachable tuples.
func newPlanner(o *orders, forward bool) *planner {
	p := &planner{orders: o, recipes: plainRecipes}
	if o.hasGuards() {
		p.recipes = slices.DeleteFunc(slices.Clone(guardedRecipes), func(r recipe) bool { return forward && r.backward })
	}
	p.recipes = p.recipes[engine.Tuning.SkippedHeuristics%len(p.recipes):]
	return p
}

// next returns the plans of the next recipe that has new ones, or nil.
func (p *planner) next(meter *budget.Meter) (plans []plan, err error) {
	for ; len(p.recipes) > 0 && plans == nil; p.recipes = p.recipes[1:] {
		r := p.recipes[0]
		candidates, err := p.candidates(r.power, meter)
		if err != nil {
			return nil, err
		}
		chosen := candidates[min(r.candidate, len(candidates)-1)]
		reversed := slices.Clone(chosen)
		slices.Reverse(reversed)
		for _, order := range [][]int{chosen, reversed} {
			next := plan{slices.Concat(order, p.loose), r.method}
			if !slices.ContainsFunc(p.given, func(q plan) bool { return q.method == next.method && slices.Equal(q.order, next.order) }) {
				p.given, plans = append(p.given, next), append(plans, next)
			}
		}
	}
	return plans, nil
}
