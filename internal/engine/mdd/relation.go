package mdd

import (
	"cmp"
	"slices"

	"bfdverify/internal/support/intern"
)

// A Relation is a set of steps between tuples, as a diagram of its own kind: a node
// lists the moves of one variable, and a variable without a node keeps its value. So a
// relation is only as large as the part of the tuple that it reads or changes. Equal
// relations are one Relation, and share their results in the cache.
type Relation int32

// The relations without a node.
const (
	Identity Relation = iota // each tuple stays as it is
	Empty                    // no step
)

// A Move takes a variable from one value to another, while the later variables take a
// step of Rest.
type Move struct {
	From, To int32
	Rest     Relation
}

type relation struct {
	variable int
	moves    []Move
	index
	reverse Relation // Identity until it is known
}

type relations struct {
	list    []relation
	keys    intern.Table
	key     []int32
	buckets map[string]*bucket
	stages  map[stageKey]*stage
	bytes   int
}

func (r *relations) init(variables int) {
	r.list = []relation{{variable: variables}, {variable: variables}}
	r.buckets, r.stages = map[string]*bucket{}, map[stageKey]*stage{}
}

// An index finds the entries for a value in a list that is sorted by value. It is nil
// where a search of the list is cheap, or a table would be much longer than the list.
type index []int32

func newIndex(moves []Move, values int32) index {
	if len(moves) <= 4 || int(values) > 16*len(moves) {
		return nil
	}
	starts := make(index, values+1)
	for _, m := range moves {
		starts[m.From+1]++
	}
	for v := range values {
		starts[v+1] += starts[v]
	}
	return starts
}

// span returns the positions of the moves from a value.
func (x index) span(moves []Move, from int32) (lo, hi int32) {
	if x != nil {
		return x[from], x[from+1]
	}
	for hi = int32(len(moves)); hi-lo > 4; {
		mid := (lo + hi) / 2
		if moves[mid].From < from {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	for int(lo) < len(moves) && moves[lo].From < from {
		lo++
	}
	for hi = lo; int(hi) < len(moves) && moves[hi].From == from; {
		hi++
	}
	return lo, hi
}

func (r *relation) from(value int32) []Move {
	lo, hi := r.span(r.moves, value)
	return r.moves[lo:hi]
}

func compareMoves(a, b Move) int {
	if a.From != b.From {
		return int(a.From - b.From)
	}
	return cmp.Compare(a.To, b.To)
}

// Relate returns the relation in which a variable makes one of the moves. No two may
// have the same ends. It may reorder them, and does not keep them.
func (f *Forest) Relate(variable int, moves []Move) Relation {
	moves = slices.DeleteFunc(moves, func(m Move) bool { return m.Rest == Empty })
	if len(moves) == 0 {
		return Empty
	}
	differs := func(m Move) bool { return m.From != m.To || m.Rest != moves[0].Rest }
	if len(moves) == int(f.sizes[variable]) && !slices.ContainsFunc(moves, differs) {
		return moves[0].Rest
	}
	f.Spend(4 + len(moves))
	if !slices.IsSortedFunc(moves, compareMoves) {
		slices.SortFunc(moves, compareMoves)
	}
	f.key = append(f.key[:0], int32(variable))
	for _, m := range moves {
		f.key = append(f.key, m.From, m.To, int32(m.Rest))
	}
	id, added := f.keys.Add(intern.Bytes(f.key))
	if added {
		r := relation{variable: variable, moves: slices.Clone(moves), index: newIndex(moves, f.sizes[variable])}
		f.list = append(f.list, r)
		f.relations.bytes += 128 + 36*len(moves) + 4*len(r.index)
	}
	return Relation(id) + Empty + 1
}

// RelationOf returns the steps that satisfy a formula and change only the written
// variables, which are in ascending order. The formula may not use the next value of another.
func (f *Forest) RelationOf(formula Node, written []int) Relation {
	type memoKey struct {
		formula Node
		left    int // of the written variables
	}
	known := map[memoKey]Relation{}
	var convert func(n Node, written []int) Relation
	convert = func(n Node, written []int) Relation {
		switch {
		case n == False:
			return Empty
		case n == True && len(written) == 0:
			return Identity
		}
		at := memoKey{n, len(written)}
		r, done := known[at]
		if done {
			return r
		}
		v := f.Level(n).Variable()
		changes := len(written) > 0 && written[0] <= v
		if changes {
			v, written = written[0], written[1:]
		}
		var moves []Move
		floor := len(f.stack)
		for _, from := range f.edgesAt(n, Now(v)) {
			targets := []Edge{from}
			if changes {
				targets = f.edgesAt(from.To, Next(v))
			}
			f.Spend(len(targets))
			for _, to := range targets {
				moves = append(moves, Move{from.Value, to.Value, convert(to.To, written)})
			}
			if len(moves) > 1<<16 {
				f.Reserve(48 * len(moves))
			}
		}
		f.stack = f.stack[:floor]
		known[at] = f.Relate(v, moves)
		return known[at]
	}
	return convert(formula, written)
}

// Reverse returns the relation with each step turned round.
func (f *Forest) Reverse(r Relation) Relation {
	if r <= Empty {
		return r
	}
	if f.list[r].reverse == Identity {
		moves := byTarget(f.list[r].moves, f.sizes[f.list[r].variable])
		for i, m := range moves {
			moves[i] = Move{m.To, m.From, f.Reverse(m.Rest)}
		}
		reverse := f.Relate(f.list[r].variable, moves)
		f.list[r].reverse, f.list[reverse].reverse = reverse, r
	}
	return f.list[r].reverse
}

// byTarget returns a copy of the moves. If they are many, it is sorted by To.
func byTarget(moves []Move, values int32) []Move {
	if int(values) > 16*len(moves) || len(moves) <= 8 {
		return slices.Clone(moves)
	}
	next := make([]int32, values+1)
	sorted := make([]Move, len(moves))
	for _, m := range moves {
		next[m.To+1]++
	}
	for v := range values {
		next[v+1] += next[v]
	}
	for _, m := range moves {
		sorted[next[m.To]] = m
		next[m.To]++
	}
	return sorted
}

// Domain returns the tuples from which a relation has a step.
func (f *Forest) Domain(r Relation) Node {
	switch r {
	case Identity:
		return True
	case Empty:
		return False
	}
	k := key{op: opDomain, relation: r}
	result, known := f.recall(k)
	if known {
		return result
	}
	base, moves := len(f.stack), f.list[r].moves
	f.Spend(len(moves))
	for len(moves) > 0 {
		from, rest := moves[0].From, False
		for ; len(moves) > 0 && moves[0].From == from; moves = moves[1:] {
			rest = f.Or(rest, f.Domain(moves[0].Rest))
		}
		f.push(from, rest)
	}
	return f.remember(k, f.pop(Now(f.list[r].variable), base, base))
}

// Relates reports whether a relation has the step from one tuple to another.
func (f *Forest) Relates(r Relation, from, to []int32) bool {
	for v := 0; r != Empty; v++ {
		node := &f.list[r]
		if !slices.Equal(from[v:node.variable], to[v:node.variable]) {
			return false
		}
		if r == Identity {
			return true
		}
		v, r = node.variable, Empty
		for _, m := range node.from(from[v]) {
			if m.To == to[v] {
				r = m.Rest
			}
		}
	}
	return false
}
