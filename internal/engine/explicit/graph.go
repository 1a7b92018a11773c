package explicit

import (
	"math"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/support/array"
	"bfdverify/internal/support/intern"
	"bfdverify/model"
)

// A Graph holds the tuples that one side of a model reaches to a degree above 0, and the steps
// between them. It must be closed.
type Graph struct {
	*model.Tuples
	Generator *model.Generator
	// Initial has the degrees of the initial tuples, which are the first ones.
	Initial []fd.Degree
	// Edges has the steps, ascending by source and then by event. Two may have the same ends.
	Edges []model.Edge
	// Extra is the bytes that a user of the graph holds beside it.
	Extra int64
	budget.Ticker

	model   *model.Model
	numbers intern.Table
	rows    []int // by tuple: where its edges start
	effort  int   // the steps that are left, or less than 0 for any number
}

// Explore writes out the composition of all automata of a valid model. An error is a limit.
func Explore(m *model.Model, meter *budget.Meter) (*Graph, error) {
	return ExploreFirst(m, meter, math.MaxInt)
}

// ExploreSide is [Explore] for G or R of a composed model.
func ExploreSide(m *model.Model, side model.Side, meter *budget.Meter) (*Graph, error) {
	return explore(m, side, meter, -1, math.MaxInt)
}

// ExploreWithin is [Explore], but stops with [engine.ErrEffort] after so many steps.
func ExploreWithin(m *model.Model, meter *budget.Meter, effort int) (*Graph, error) {
	return explore(m, model.Whole, meter, effort, math.MaxInt)
}

// ExploreFirst is [Explore] for the steps of only so many tuples, the nearest. The others have none.
func ExploreFirst(m *model.Model, meter *budget.Meter, tuples int) (*Graph, error) {
	return explore(m, model.Whole, meter, -1, tuples)
}

func explore(m *model.Model, side model.Side, meter *budget.Meter, effort, expanded int) (*Graph, error) {
	g := &Graph{Tuples: m.Tuples(), Generator: m.Generator(side), model: m, effort: effort}
	g.Ticker = meter.NewTicker(g.size)
	g.Interrupted = g.Stopped
	g.Generator.Interrupted = g.spent
	g.Generator.Starts(func(x model.Tuple, d fd.Degree) {
		tuple := g.Number(x)
		if int(tuple) == len(g.Initial) {
			g.Initial = append(g.Initial, d)
		}
		g.Initial[tuple] = g.Initial[tuple].Join(d)
	})
	for from := int32(0); int(from) < g.Len() && !g.spent(); from++ {
		g.rows = append(g.rows, len(g.Edges))
		if int(from) < expanded {
			g.expand(from)
		}
	}
	g.rows = append(g.rows, len(g.Edges))
	err := g.Charge()
	if err == nil && g.effort == 0 {
		err = engine.ErrEffort
	}
	if err != nil {
		g.Close()
		return nil, err
	}
	return g, nil
}

// spent counts a step, and reports whether the effort is spent or a limit has been met.
func (g *Graph) spent() bool {
	if g.effort > 0 {
		g.effort--
	}
	return g.effort == 0 || g.Stopped()
}

func (g *Graph) expand(from int32) {
	x := slices.Clone(g.Tuple(from))
	for event := int32(0); int(event) < len(g.model.Events) && !g.spent(); event++ {
		g.Generator.Steps(x, event, func(to model.Tuple, d fd.Degree) {
			g.Edges = append(g.Edges, model.Edge{From: from, Event: event, To: g.Number(to), Degree: d})
		})
	}
}

func (g *Graph) size() (tuples int, bytes int64) {
	const bytesPerEdge, bytesPerTuple = 40, 48
	return g.Len(), g.numbers.Size() + int64(bytesPerEdge*cap(g.Edges)+bytesPerTuple*g.Len()) + g.Extra
}

// Number returns the number of a tuple, and gives one to a new tuple.
func (g *Graph) Number(x model.Tuple) int32 {
	id, _ := g.numbers.Add(intern.Bytes(x))
	return int32(id)
}

// Len returns the number of tuples.
func (g *Graph) Len() int { return g.numbers.Len() }

// Tuple returns the tuple with a number, which is nil where G has taken an undefined step. The
// caller must not change it.
func (g *Graph) Tuple(number int32) model.Tuple {
	key := g.numbers.Key(uint32(number))
	if len(key) == 0 {
		return nil
	}
	return intern.Words[int32](key)
}

// From returns the steps from a tuple.
func (g *Graph) From(tuple int32) []model.Edge { return g.Edges[g.rows[tuple]:g.rows[tuple+1]] }

// Automaton moves the steps into an automaton over all events, whose states are the tuples
// under the given names. Its edges are sorted, and none is repeated. It is whole unless
// the graph then has an error.
func (g *Graph) Automaton(name func(tuple int32) string) *model.Automaton {
	a := &model.Automaton{Alphabet: array.Upto(len(g.model.Events)), AllMarked: g.Generator.AllMarked(), Initial: modelop.Weights(g.Initial)}
	a.Edges = g.Edges[:0] // it never overtakes the row that is being read
	for tuple := int32(0); int(tuple) < g.Len() && !g.Stopped(); tuple++ {
		a.States = append(a.States, name(tuple))
		marked := g.Generator.Marked(g.Tuple(tuple))
		if !a.AllMarked && !marked.IsZero() {
			a.Marked = append(a.Marked, model.Weight{State: tuple, Degree: marked})
		}
		row := g.From(tuple)
		slices.SortFunc(row, model.CompareEdges)
		for _, e := range row {
			last := len(a.Edges) - 1
			if last >= 0 && model.CompareEdges(a.Edges[last], e) == 0 {
				a.Edges[last].Degree = a.Edges[last].Degree.Join(e.Degree)
			} else {
				a.Edges = append(a.Edges, e)
			}
		}
	}
	g.rows = nil
	return a
}
