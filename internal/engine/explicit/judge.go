package explicit

// A condition by states has the form: the degree of a run ⊑ something that depends only on
// the tuple at its end. So the search goes through runs breadth-first, and drops one whose
// degree is ⊑ the join of the earlier runs to its tuple. The lattice is distributive, so
// whatever that run could go on to violate, one of the earlier ones violates no later.

import (
	"cmp"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/modelop"
	"bfdverify/internal/support/array"
	"bfdverify/model"
)

// A Condition appends the events with which a run of some degree violates a property at a
// tuple, or [engine.NoEvent].
type Condition func(events []int32, tuple int32, run fd.Degree) []int32

// A run is its last step, and the run before.
type run struct {
	before       int // or -1
	event, tuple int32
	degree       fd.Degree
}

// Violators yields a shortest run for each tuple and event that violate a condition,
// shortest first. It returns nil only if it has judged every run, or yield has stopped it.
func (g *Graph) Violators(violated Condition, skipEmpty bool, yield func(engine.Witness) bool) error {
	var runs []run
	seen := make([]fd.Degree, g.Len())
	listed := map[[2]int32]bool{}
	for tuple, d := range g.Initial {
		runs = append(runs, run{-1, engine.NoEvent, int32(tuple), d})
		if !skipEmpty {
			seen[tuple] = d
		}
	}
	held := g.Extra
	for i := 0; i < len(runs) && !g.Stopped(); i++ {
		r := runs[i]
		g.Extra = held + int64(32*cap(runs)+16*len(seen)+32*len(listed))
		excused := skipEmpty && r.before < 0
		for _, event := range violated(nil, r.tuple, r.degree) {
			if excused || listed[[2]int32{r.tuple, event}] || g.Err() != nil {
				continue
			}
			listed[[2]int32{r.tuple, event}] = true
			if !yield(g.witness(runs, i, event)) {
				return nil
			}
		}
		for _, e := range g.From(r.tuple) {
			d := r.degree.Meet(e.Degree)
			if !d.Leq(seen[e.To]) {
				seen[e.To] = seen[e.To].Join(d)
				runs = append(runs, run{i, e.Event, e.To, d})
			}
		}
	}
	return g.Err()
}

func (g *Graph) witness(runs []run, last int, event int32) engine.Witness {
	w := engine.Witness{String: []int32{}, Event: event, Shortest: true}
	for i := last; i >= 0; i = runs[i].before {
		w.Run = append(w.Run, slices.Clone(g.Tuple(runs[i].tuple)))
		if runs[i].before >= 0 {
			w.String = append(w.String, runs[i].event)
		}
	}
	slices.Reverse(w.String)
	slices.Reverse(w.Run)
	return w
}

// Refused is the condition of controllability.
func (g *Graph) Refused() Condition {
	return func(events []int32, tuple int32, d fd.Degree) []int32 {
		for i, e := range g.model.Events {
			event := int32(i)
			if e.Uncontrollable.IsZero() && !g.takes(tuple, event) { // a supervisor disables it
				continue
			}
			if modelop.Continue(g.model, g.Tuples, g.Tuple(tuple), model.Languages{Plant: d, Spec: d}, event).Violates(d) {
				events = append(events, event)
			}
		}
		return events
	}
}

func (g *Graph) takes(tuple, event int32) bool {
	_, found := slices.BinarySearchFunc(g.From(tuple), event, func(e model.Edge, event int32) int { return cmp.Compare(e.Event, event) })
	return found
}

// Overreached is the condition of safety.
func (g *Graph) Overreached() Condition {
	return func(events []int32, tuple int32, d fd.Degree) []int32 {
		if d.Leq(modelop.CeilingAt(g.model, g.Tuples, g.Tuple(tuple))) {
			return events
		}
		return append(events, engine.NoEvent)
	}
}

// Blocked is the condition of nonblocking.
func (g *Graph) Blocked() Condition {
	coreach := g.coreach()
	return func(events []int32, tuple int32, d fd.Degree) []int32 {
		if d.Leq(coreach[tuple]) {
			return events
		}
		return append(events, engine.NoEvent)
	}
}

// coreach returns the degree to which each tuple can reach a marked one.
func (g *Graph) coreach() []fd.Degree {
	coreach := make([]fd.Degree, g.Len())
	into := make([][]*model.Edge, g.Len())
	g.Extra += int64(16*len(g.Edges) + 40*g.Len())
	for i := range g.Edges {
		e := &g.Edges[i]
		into[e.To] = append(into[e.To], e)
	}
	queue := array.Upto(g.Len())
	for _, tuple := range queue {
		coreach[tuple] = g.Marked(g.Tuple(tuple), model.Whole)
	}
	for ; len(queue) > 0 && !g.Stopped(); queue = queue[1:] {
		for _, e := range into[queue[0]] {
			d := e.Degree.Meet(coreach[e.To])
			if !d.Leq(coreach[e.From]) {
				coreach[e.From] = coreach[e.From].Join(d)
				queue = append(queue, e.From)
			}
		}
	}
	return coreach
}
