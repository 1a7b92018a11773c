package flatten

import (
	"fmt"
	"slices"
	"sort"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/support/array"
	"bfdverify/internal/support/intern"
	"bfdverify/model"
)

// A graph is G or R as one automaton, with the tuple of each state. Its edges are sorted,
// and none is repeated. It must be closed.
type graph struct {
	*model.Automaton
	source    *model.Model
	generator *model.Generator
	numbers   intern.Table
	names     names

	account budget.Account
	calls   int
	err     error
}

// explore numbers the reachable tuples of a side, breadth-first.
func explore(m *model.Model, side model.Side, meter *budget.Meter) (*graph, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	g := &graph{source: m, generator: m.Generator(side), account: meter.Open()}
	g.Automaton = &model.Automaton{Name: "G", Alphabet: array.Upto(len(m.Events)), AllMarked: g.generator.AllMarked()}
	if side != model.PlantSide {
		g.Name, g.Role = "R", model.Spec
	}
	g.generator.Interrupted = g.stopped
	g.generator.Starts(func(x model.Tuple, d fd.Degree) {
		state := g.number(x)
		if int(state) == len(g.Initial) {
			g.Initial = append(g.Initial, model.Weight{State: state})
		}
		g.Initial[state].Degree = g.Initial[state].Degree.Join(d)
	})
	for from := int32(0); int(from) < len(g.States) && !g.stopped(); from++ {
		g.expand(from)
	}
	g.charge()
	if g.err != nil {
		g.close()
		return nil, g.err
	}
	return g, nil
}

func (g *graph) close() { g.account.Close() }

func (g *graph) expand(from int32) {
	x, first := g.tuple(from), len(g.Edges)
	if d := g.generator.Marked(x); !g.AllMarked && !d.IsZero() {
		g.Marked = append(g.Marked, model.Weight{State: from, Degree: d})
	}
	for _, event := range g.Alphabet {
		g.generator.Steps(x, event, func(to model.Tuple, d fd.Degree) {
			g.Edges = append(g.Edges, model.Edge{From: from, Event: event, To: g.number(to), Degree: d})
		})
	}
	row := g.Edges[first:]
	slices.SortFunc(row, model.CompareEdges)
	g.Edges = g.Edges[:first]
	for _, e := range row {
		last := len(g.Edges) - 1
		if last >= first && model.CompareEdges(g.Edges[last], e) == 0 {
			g.Edges[last].Degree = g.Edges[last].Degree.Join(e.Degree)
		} else {
			g.Edges = append(g.Edges, e)
		}
	}
}

func (g *graph) number(x model.Tuple) int32 {
	id, added := g.numbers.Add(intern.Bytes(x))
	if added {
		g.States = append(g.States, g.names.distinct(g.name(x)))
	}
	return int32(id)
}

// tuple returns the tuple of a state, which is nil after an undefined step.
func (g *graph) tuple(state int32) model.Tuple {
	key := g.numbers.Key(uint32(state))
	if len(key) == 0 {
		return nil
	}
	return slices.Clone(intern.Words[int32](key))
}

// name joins the state of each automaton that has several, and each variable with its value.
func (g *graph) name(x model.Tuple) string {
	if x == nil {
		return "undefined"
	}
	var parts []string
	automata := g.source.Automata
	for place, value := range x {
		switch {
		case g.generator.Ignores(place):
		case place >= len(automata):
			v := &g.source.Logic.Variables[place-len(automata)]
			parts = append(parts, v.Name+"="+v.Type.Word(value))
		case len(automata[place].States) > 1:
			parts = append(parts, automata[place].States[value])
		}
	}
	if parts == nil {
		return "always"
	}
	return strings.Join(parts, "|")
}

// on returns the edges from a state on an event.
func (g *graph) on(from, event int32) []model.Edge {
	before := func(event int32) int {
		return sort.Search(len(g.Edges), func(i int) bool {
			return model.CompareEdges(g.Edges[i], model.Edge{From: from, Event: event}) >= 0
		})
	}
	return g.Edges[before(event):before(event+1)]
}

// flag makes each state secret and forbidden as its tuple is.
func (g *graph) flag() {
	m := g.source
	if !m.HasSecrets() && !m.Forbids() {
		return
	}
	// Nothing flags the state after an undefined step, and G does not know the requirements.
	var places []int
	var factors []*model.Automaton
	for i, a := range m.Automata {
		if g.Role != model.Plant || a.Role == model.Plant {
			places, factors = append(places, i), append(factors, a)
		}
	}
	one, tuples := &model.Automaton{States: []string{""}}, m.Tuples()
	own := make([]int32, len(places))
	for state := range int32(len(g.States)) {
		x := g.tuple(state)
		if x == nil {
			continue
		}
		for i, place := range places {
			own[i] = x[place]
		}
		modelop.Inherit(one, factors, own)
		if one.Secret != nil {
			g.Secret = append(g.Secret, state)
		}
		switch {
		case g.Role != model.Plant && tuples.Forbidden(x):
			g.Forbidden = append(g.Forbidden, model.Ceiling{State: state})
		case one.Forbidden != nil:
			g.Forbidden = append(g.Forbidden, model.Ceiling{State: state, Above: one.Forbidden[0].Above})
		}
	}
}

// stopped counts a step, and reports whether a limit has been reached.
func (g *graph) stopped() bool {
	g.calls++
	if g.calls%256 == 0 {
		g.charge()
	}
	return g.err != nil
}

func (g *graph) charge() {
	if g.err != nil {
		return
	}
	err := g.account.Use(len(g.States), g.numbers.Size()+g.names.size+48*int64(cap(g.Edges)))
	if err != nil {
		g.err = fmt.Errorf("%w, while flattening the guards and variables", err)
	}
}

// names gives out the names of one automaton's states.
type names struct {
	taken map[string]bool
	size  int64 // bytes, with what else each state takes
}

func (n *names) distinct(name string) string {
	if n.taken == nil {
		n.taken = map[string]bool{}
	}
	if n.taken[name] {
		name = fmt.Sprintf("%s'%d", name, len(n.taken))
	}
	for n.taken[name] {
		name += "'"
	}
	n.taken[name], n.size = true, n.size+int64(128+len(name))
	return name
}
