package parsed

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/model"
)

// A Move is an edge of degree 1.
type Move struct{ From, Event, To int32 }

// sortedEdges returns moves as edges in the order of [model.CompareEdges],
// without repeats. It is a radix sort, and overwrites moves.
func sortedEdges(moves []Move, states, events int) []model.Edge {
	if len(moves) == 0 {
		return nil
	}
	moves = sortMoves(moves, states, events)
	edges := make([]model.Edge, len(moves))
	n, last, one := 0, Move{From: -1}, fd.One()
	for _, m := range moves {
		if m != last {
			edges[n] = model.Edge{From: m.From, Event: m.Event, To: m.To, Degree: one}
			n, last = n+1, m
		}
	}
	return edges[:n:n]
}

// sortMoves returns the moves in order, in their own array or in another.
func sortMoves(moves []Move, states, events int) []Move {
	if len(moves) < events { // counting by event would not be linear in the moves
		slices.SortFunc(moves, CompareMoves)
	}
	if slices.IsSortedFunc(moves, CompareMoves) {
		return moves
	}
	byFrom, byEvent, byTo := make([]int32, states), make([]int32, events), make([]int32, states)
	for _, m := range moves {
		byFrom[m.From]++
		byEvent[m.Event]++
		byTo[m.To]++
	}
	for _, counts := range [][]int32{byFrom, byEvent, byTo} {
		sum := int32(0)
		for i, n := range counts {
			counts[i], sum = sum, sum+n
		}
	}
	spare := make([]Move, len(moves))
	for _, m := range moves {
		spare[byTo[m.To]] = m
		byTo[m.To]++
	}
	for _, m := range spare {
		moves[byEvent[m.Event]] = m
		byEvent[m.Event]++
	}
	for _, m := range moves {
		spare[byFrom[m.From]] = m
		byFrom[m.From]++
	}
	return spare
}

// CompareMoves orders moves as [model.CompareEdges] orders edges.
func CompareMoves(a, b Move) int {
	switch {
	case a.From != b.From:
		return int(a.From - b.From)
	case a.Event != b.Event:
		return int(a.Event - b.Event)
	}
	return int(a.To - b.To)
}

// TidyEdges returns edges in the order of [model.CompareEdges], with repeats
// joined and none of degree 0. It returns edges itself if they are so.
func TidyEdges(edges []model.Edge) []model.Edge {
	tidy := true
	for i := 0; tidy && i < len(edges); i++ {
		tidy = !edges[i].Degree.IsZero() && (i == 0 || model.CompareEdges(edges[i-1], edges[i]) < 0)
	}
	if tidy {
		return edges
	}
	edges = slices.Clone(edges)
	slices.SortFunc(edges, model.CompareEdges)
	kept := edges[:0]
	for _, e := range edges {
		if n := len(kept); n > 0 && model.CompareEdges(kept[n-1], e) == 0 {
			kept[n-1].Degree = kept[n-1].Degree.Join(e.Degree)
		} else if !e.Degree.IsZero() {
			kept = append(kept, e)
		}
	}
	return kept
}

// TidyWeights returns a copy of weights by state, with repeats joined and none
// of degree 0.
func TidyWeights(weights []model.Weight) (kept []model.Weight) {
	weights = slices.Clone(weights)
	slices.SortFunc(weights, func(a, b model.Weight) int { return int(a.State - b.State) })
	for _, w := range weights {
		if n := len(kept); n > 0 && kept[n-1].State == w.State {
			kept[n-1].Degree = kept[n-1].Degree.Join(w.Degree)
		} else if !w.Degree.IsZero() {
			kept = append(kept, w)
		}
	}
	return kept
}

// Marking returns each state's marked degree.
func Marking(a *model.Automaton) []fd.Degree {
	marked := make([]fd.Degree, len(a.States))
	if a.AllMarked {
		for i := range marked {
			marked[i] = fd.One()
		}
		return marked
	}
	for _, w := range a.Marked {
		marked[w.State] = marked[w.State].Join(w.Degree)
	}
	return marked
}
