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
	seen, listed := make([]fd.Degree, g.Len()), map[[2]int32]bool{}
	for tuple, d := range g.Initial {
		runs = append(runs, run{-1, engine.NoEvent, int32(tuple), d})
		if !skipEmpty {
			seen[tuple] = d
		}
	}
	for i := 0; i < len(runs) && !g.stopped(); i++ {
		r := runs[i]
		g.extra = int64(32*cap(runs) + 16*len(seen) + 32*len(listed))
		for _, event := range violated(nil, r.tuple, r.degree) {
			if skipEmpty && r.before < 0 || listed[[2]int32{r.tuple, event}] || g.err != nil {
				continue
			}
			listed[[2]int32{r.tuple, event}] = true
			if !yield(g.witness(runs, i, event)) {
				return nil
			}
		}
		for _, arc := range g.Arcs[r.tuple] {
			if d := r.degree.Meet(arc.Degree); !d.Leq(seen[arc.To]) {
				seen[arc.To], runs = seen[arc.To].Join(d), append(runs, run{i, arc.Event, arc.To, d})
			}
		}
	}
	return g.err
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
	_, found := slices.BinarySearchFunc(g.Arcs[tuple], event, func(a Arc, event int32) int { return cmp.Compare(a.Event, event) })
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
	coreach, into := make([]fd.Degree, g.Len()), make([][]Arc, g.Len())
	g.arcs *= 2
	var queue []int32
	for from := range int32(g.Len()) {
		coreach[from], queue = g.Marked(g.Tuple(from), model.Whole), append(queue, from)
		for _, arc := range g.Arcs[from] {
			into[arc.To] = append(into[arc.To], Arc{arc.Event, from, arc.Degree})
		}
	}
	for ; len(queue) > 0 && !g.stopped(); queue = queue[1:] {
		for _, back := range into[queue[0]] {
			if d := back.Degree.Meet(coreach[queue[0]]); !d.Leq(coreach[back.To]) {
				coreach[back.To], queue = coreach[back.To].Join(d), append(queue, back.To)
			}
		}
	}
	return coreach
}
