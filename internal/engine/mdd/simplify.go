package mdd

import "slices"

// Between returns a small set that holds on and nothing of off, which must be disjoint.
// What is in neither is free to go either way, and is left out where that is as simple.
// Ordered says whether the values of a variable are written as ranges.
//
// It drops a variable wherever the two sets stay disjoint without it, and gives values one
// branch wherever they can share it. That unites sets, and can at worst take exponential
// time. Without merging it only lets a value that does not occur follow another.
func (f *Forest) Between(on, off Node, merging bool, ordered func(variable int) bool) Node {
	s := separator{f, merging, ordered, map[split]Node{}}
	return s.separate(split{on, off})
}

// A split is two disjoint sets.
type split struct{ on, off Node }

type separator struct {
	*Forest
	merging bool
	ordered func(variable int) bool
	known   map[split]Node
}

// branchesTried bounds the branches that a value is tried on.
const branchesTried = 8

func (s separator) separate(sets split) Node {
	switch {
	case sets.off == False:
		return True
	case sets.on == False:
		return False
	}
	result, done := s.known[sets]
	if !done {
		result = s.separateAt(min(s.Level(sets.on), s.Level(sets.off)), sets)
		s.known[sets] = result
	}
	return result
}

func (s separator) separateAt(level Level, sets split) Node {
	byValue := make([]split, s.sizes[level.Variable()])
	for value := range byValue {
		byValue[value] = split{s.Child(sets.on, level, int32(value)), s.Child(sets.off, level, int32(value))}
	}
	s.Spend(8 + len(byValue))
	if s.merging {
		all, ok := s.merged(byValue)
		if ok {
			return s.separate(all)
		}
		s.shareBranches(byValue)
	}
	results := make([]Node, len(byValue))
	for value, sets := range byValue {
		results[value] = unchosen
		if sets != (split{}) {
			results[value] = s.separate(sets)
		}
	}
	if s.ordered(level.Variable()) {
		s.followNeighbours(results)
	} else {
		followCommonest(results)
	}
	base := len(s.stack)
	for value, result := range results {
		s.push(int32(value), result)
	}
	return s.pop(level, base, base)
}

// merged returns the unions of the sides, if they are disjoint.
func (s separator) merged(all []split) (union split, ok bool) {
	for _, sets := range all {
		if s.Meets(union.on, sets.off) || s.Meets(union.off, sets.on) {
			return union, false
		}
		union = split{s.Or(union.on, sets.on), s.Or(union.off, sets.off)}
	}
	return union, true
}

// shareBranches unites the sets of values that have both sides and do not conflict.
func (s separator) shareBranches(byValue []split) {
	var branches []split
	branchOf := slices.Repeat([]int{-1}, len(byValue))
	for value, sets := range byValue {
		if sets.on == False || sets.off == False {
			continue
		}
		for i := max(0, len(branches)-branchesTried); i < len(branches) && branchOf[value] < 0; i++ {
			union, ok := s.merged([]split{branches[i], sets})
			if ok {
				branches[i], branchOf[value] = union, i
			}
		}
		if branchOf[value] < 0 {
			branchOf[value] = len(branches)
			branches = append(branches, sets)
		}
	}
	for value, i := range branchOf {
		if i >= 0 {
			byValue[value] = branches[i]
		}
	}
}

// Suffixes returns, for each variable, the different sets that remain of a set once the
// variables before it have values.
func (f *Forest) Suffixes(set Node) [][]Node {
	suffixes := make([][]Node, len(f.sizes)+1)
	suffixes[0] = []Node{set}
	for v := range f.sizes {
		var next []Node
		for _, n := range suffixes[v] {
			if f.Level(n) != Now(v) {
				next = append(next, n)
				continue
			}
			for _, e := range f.Edges(n) {
				next = append(next, e.To)
			}
		}
		f.Spend(len(next))
		slices.Sort(next)
		suffixes[v+1] = slices.Clone(slices.Compact(next))
	}
	return suffixes
}

// FirstVariable returns the first variable that a relation touches, or the number of variables.
func (f *Forest) FirstVariable(r Relation) int { return f.list[r].variable }

// Deterministic reports whether a relation has at most one step from each tuple.
func (f *Forest) Deterministic(r Relation) bool {
	passed := map[Relation]bool{Identity: true, Empty: true}
	var test func(r Relation) bool
	test = func(r Relation) bool {
		if passed[r] {
			return true
		}
		moves, taken := f.list[r].moves, False
		f.Spend(len(moves))
		for i, m := range moves {
			if i == 0 || moves[i-1].From != m.From {
				taken = False
			}
			if f.Meets(taken, f.Domain(m.Rest)) || !test(m.Rest) {
				return false
			}
			taken = f.Or(taken, f.Domain(m.Rest))
		}
		passed[r] = true
		return true
	}
	return test(r)
}
