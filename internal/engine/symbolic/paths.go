package symbolic

// A witness is a path to a bad tuple. Breadth-first layers give a shortest one, but they
// can be far larger than the saturated set, so they have a budget. Past it, the
// saturation itself is asked for a path. Both depend on the sets alone, and not on what
// the cache holds, so every worker finds the same one.

import (
	"math"
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/mdd"
	"bfdverify/internal/support/intern"
)

// path returns a path to a bad tuple, which is a shortest one if a glance finds that.
func (b *badStates) path() (p *mdd.Path, shortest bool) {
	p = b.shortestPath(math.MaxInt, engine.Tuning.Layers)
	if p != nil {
		return p, true
	}
	return b.anyPath(), false
}

// shortestPath looks for a path of fewer than bound events, in layers of so many edges in
// all. It returns nil if it finds none.
func (b *badStates) shortestPath(bound, budget int) *mdd.Path {
	layers := b.layersToBad(bound, budget)
	if layers == nil {
		return nil
	}
	return b.backThrough(layers)
}

// layersToBad returns the layers of shortestPath, of which the last has a bad tuple, or nil.
func (b *badStates) layersToBad(bound, budget int) []mdd.Node {
	layers := []mdd.Node{b.start}
	seen := b.start
	if b.stepFirst {
		seen = mdd.False
	}
	for depth := 0; depth < bound && layers[depth] != mdd.False; depth++ {
		if seen != mdd.False && b.Meets(layers[depth], b.bad) {
			return layers
		}
		if depth+1 == bound {
			break
		}
		budget -= 1 + b.Size(layers[depth])
		if budget < 0 {
			break
		}
		next := b.Minus(b.Image(layers[depth], b.system), seen)
		layers = append(layers, next)
		seen = b.Or(seen, next)
	}
	return nil
}

// backThrough returns a path through the layers to a bad tuple in the last.
func (b *badStates) backThrough(layers []mdd.Node) *mdd.Path {
	last := len(layers) - 1
	reversed := b.Reversed(b.system)
	p := &mdd.Path{Events: make([]int32, last), Tuples: make([][]int32, last+1)}
	p.Tuples[last] = b.pick(b.And(layers[last], b.bad))
	for i := last - 1; i >= 0; i-- {
		p.Tuples[i], p.Events[i] = b.StepBack(layers[i], b.system, reversed, p.Tuples[i+1])
	}
	return p
}

// anyPath returns a path to a bad tuple.
func (b *badStates) anyPath() *mdd.Path {
	from := b.from()
	var p mdd.Path
	switch {
	case b.Meets(b.bad, from):
		p.Tuples = [][]int32{b.pick(b.And(b.bad, from))}
	case b.backward:
		p = b.pathFrom(from, b.system, b.bad)
	default:
		p = b.pathTo(from, b.system, b.bad)
	}
	if b.stepFirst {
		first, event := b.StepBack(b.start, b.system, b.Reversed(b.system), p.Tuples[0])
		p.Events, p.Tuples = slices.Insert(p.Events, 0, event), slices.Insert(p.Tuples, 0, first)
	}
	return &p
}

// pathTo returns a path from a set into a goal, all of which it reaches.
func (s *space) pathTo(from mdd.Node, system *mdd.System, goal mdd.Node) mdd.Path {
	return s.trimmed(s.Trace(from, system, s.Nearest(goal, s.pick(from))), goal)
}

// pathFrom is pathTo by a backward search, for a goal of which the set reaches some.
func (s *space) pathFrom(from mdd.Node, system *mdd.System, goal mdd.Node) mdd.Path {
	reversed := s.Reversed(system)
	p := s.Trace(goal, reversed, s.pick(s.And(from, s.Reach(goal, reversed, mdd.True))))
	slices.Reverse(p.Events)
	slices.Reverse(p.Tuples)
	return s.trimmed(p, goal)
}

// trimmed returns a path without its loops, and up to its first tuple in the goal.
func (s *space) trimmed(traced mdd.Path, goal mdd.Node) mdd.Path {
	end := slices.IndexFunc(traced.Tuples, func(t []int32) bool { return s.Contains(goal, t) })
	lastVisit := make(map[string]int, end+1)
	for i, t := range traced.Tuples[:end+1] {
		lastVisit[string(intern.Bytes(t))] = i
	}
	var p mdd.Path
	for i := 0; ; i++ {
		i = lastVisit[string(intern.Bytes(traced.Tuples[i]))]
		p.Tuples = append(p.Tuples, traced.Tuples[i])
		if i == end {
			return p
		}
		p.Events = append(p.Events, traced.Events[i])
	}
}
