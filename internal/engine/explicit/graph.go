// Package explicit judges a model by states with a plain search: it writes out every
// reachable tuple, in the arithmetic of package model, without cuts or ranks. It is the
// twin of package symbolic, and takes time and memory for each tuple.
package explicit

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/support/intern"
	"bfdverify/model"
)

// A Graph holds the tuples that the composition of all automata of a model reaches to a
// degree above 0, numbered breadth-first. It must be closed.
type Graph struct {
	*model.Tuples
	// Initial has the degrees of the initial tuples, which are the first ones.
	Initial []fd.Degree
	// Arcs has the steps from each tuple, ascending by event.
	Arcs [][]Arc

	model   *model.Model
	numbers intern.Table
	arcs    int
	account budget.Account
	steps   int
	effort  int   // the most steps, or 0
	extra   int64 // bytes that a search of the graph holds
	err     error
}

// An Arc is a step without its source.
type Arc struct {
	Event, To int32
	Degree    fd.Degree
}

// Explore writes the graph of a valid model out. An error is a limit.
func Explore(m *model.Model, meter *budget.Meter) (*Graph, error) { return ExploreWithin(m, meter, 0) }

// ExploreWithin is [Explore], but stops with [engine.ErrEffort] after so many steps, unless that is 0.
func ExploreWithin(m *model.Model, meter *budget.Meter, effort int) (*Graph, error) {
	g := &Graph{Tuples: m.Tuples(), model: m, account: meter.Open(), effort: effort}
	g.Interrupted = g.stopped
	g.Starts(func(x model.Tuple, d fd.Degree) bool {
		g.number(x)
		g.Initial = append(g.Initial, d)
		return true
	})
	for from := 0; from < g.Len() && g.err == nil; from++ {
		g.expand(slices.Clone(g.Tuple(int32(from))))
	}
	g.charge()
	if g.err != nil {
		g.Close()
		return nil, g.err
	}
	return g, nil
}

func (g *Graph) expand(from model.Tuple) {
	var arcs []Arc
	for event := int32(0); int(event) < len(g.model.Events) && !g.stopped(); event++ {
		g.Steps(from, event, model.Whole, func(s model.Step) bool {
			if s.To != nil {
				arcs = append(arcs, Arc{event, g.number(s.To), s.Degree()})
				g.arcs++
			}
			return true
		})
	}
	g.Arcs = append(g.Arcs, arcs)
}

func (g *Graph) number(x model.Tuple) int32 {
	id, _ := g.numbers.Add(intern.Bytes(x))
	return int32(id)
}

// Len returns the number of tuples.
func (g *Graph) Len() int { return g.numbers.Len() }

// Tuple returns the tuple with a number. The caller must not change it.
func (g *Graph) Tuple(number int32) model.Tuple {
	return intern.Words[int32](g.numbers.Key(uint32(number)))
}

// Close returns the graph's memory to the meter.
func (g *Graph) Close() { g.account.Close() }

// stopped counts a step, and reports whether a limit has been reached.
func (g *Graph) stopped() bool {
	g.steps++
	if g.steps%256 == 0 {
		g.charge()
	}
	if g.steps == g.effort && g.err == nil {
		g.err = engine.ErrEffort
	}
	return g.err != nil
}

func (g *Graph) charge() {
	if g.err == nil {
		g.err = g.account.Use(g.Len(), g.numbers.Size()+int64(40*g.arcs+48*g.Len())+g.extra)
	}
}
