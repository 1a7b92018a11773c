package observe

// An edge lies on a cycle exactly when its ends are in one strongly connected component.
// The edges that are known are edges of the twin plant, so any lasso among them is real.

import (
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/support/array"
)

// lasso returns the witness of the nearest faulty node at which s can begin a cycle, or nil.
func (g *twinGraph) lasso() (*engine.Witness, error) {
	component, err := g.components()
	if err != nil {
		return nil, err
	}
	opening := func(node int32) int {
		if !g.spans[node].faulty {
			return -1
		}
		return slices.IndexFunc(g.from(node), func(e twinEdge) bool { return e.move&ownMoves != 0 && component[e.to] == component[node] })
	}
	opens := func(node int32) bool { return opening(node) >= 0 }
	if !slices.ContainsFunc(g.faulty, opens) {
		return nil, nil
	}
	stem, knot := g.path(array.Upto(int(g.roots)), opens)
	first := g.from(knot)[opening(knot)]
	rest, _ := g.path([]int32{first.to}, func(node int32) bool { return node == knot })
	w := &engine.Witness{Event: engine.NoEvent}
	w.String, w.Other = stringsOf(stem)
	w.Loop, w.OtherLoop = stringsOf(append([]twinMove{first.move}, rest...))
	return w, nil
}

func stringsOf(moves []twinMove) (own, other []int32) {
	own, other = []int32{}, []int32{}
	for _, m := range moves {
		if m&ownMoves != 0 {
			own = append(own, m.event())
		}
		if m&otherMoves != 0 {
			other = append(other, m.event())
		}
	}
	return own, other
}

// path returns a shortest path from some nodes to a goal, which there must be, and its end.
func (g *twinGraph) path(from []int32, isGoal func(int32) bool) (moves []twinMove, end int32) {
	const unseen, start = -1, -2
	back := slices.Repeat([]twinEdge{{to: unseen}}, len(g.spans))
	for _, node := range from {
		back[node].to = start
	}
	queue := from
	for ; !isGoal(queue[0]); queue = queue[1:] {
		for _, e := range g.from(queue[0]) {
			if back[e.to].to == unseen {
				back[e.to] = twinEdge{queue[0], e.move}
				queue = append(queue, e.to)
			}
		}
	}
	for node := queue[0]; back[node].to != start; node = back[node].to {
		moves = append(moves, back[node].move)
	}
	slices.Reverse(moves)
	return moves, queue[0]
}

// components gives the faulty nodes numbers that are equal within a strongly connected
// component, by Tarjan's search. No edge leaves those nodes.
func (g *twinGraph) components() ([]int32, error) {
	// A node's mark is 0 before its visit, then the least depth on the stack that it is
	// known to reach, from 1, and at last the negative number of its component.
	marks := make([]int32, len(g.spans))
	type frame struct{ node, depth, edge int32 }
	var stack []int32
	var frames []frame
	enter := func(node int32) {
		stack = append(stack, node)
		marks[node] = int32(len(stack))
		frames = append(frames, frame{node, marks[node], g.spans[node].lo})
		g.spend(1)
	}
	for _, root := range g.faulty {
		if marks[root] == 0 {
			enter(root)
		}
		for len(frames) > 0 && g.work.Err() == nil {
			f := &frames[len(frames)-1]
			if f.edge == g.spans[f.node].hi {
				if marks[f.node] == f.depth {
					for _, member := range stack[f.depth-1:] {
						marks[member] = -1 - f.node
					}
					stack = stack[:f.depth-1]
				}
				frames = frames[:len(frames)-1]
				continue
			}
			switch to := g.edges[f.edge].to; {
			case marks[to] == 0:
				enter(to) // the edge is looked at again afterwards
				continue
			case marks[to] > 0:
				marks[f.node] = min(marks[f.node], marks[to])
			}
			f.edge++
		}
		if g.work.Err() != nil {
			return nil, g.work.Err()
		}
	}
	return marks, nil
}
