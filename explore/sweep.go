package explore

// A sweep finds most of the pairs of a crisp model that can reach a marked one, at a
// hundredth of the cost of Tarjan's search. It uses only the edges that the search
// remembers, from each pair's parent and to its earliest successor, and so needs no
// look-up. Those are true edges, so every pair that it finds is coreachable.

import "math/bits"

// A pairSet has a bit for each pair.
type pairSet []uint64

func (set pairSet) has(pair int) bool { return set[pair>>6]>>(pair&63)&1 != 0 }

func (set pairSet) len() (n int) {
	for _, word := range set {
		n += bits.OnesCount64(word)
	}
	return n
}

// sweep returns a set of coreachable pairs. Often the root is marked and all return
// to it, so the markings of the others are read only once that has run its course.
func (s *search) sweep() pairSet {
	live := make(pairSet, s.Len()/64+1)
	s.addMarked(live, 1)
	s.spread(live)
	if live.len() < s.Len() {
		s.addMarked(live, s.Len())
		s.spread(live)
	}
	return live
}

// addMarked adds the marked ones among the first n pairs.
func (s *search) addMarked(live pairSet, n int) {
	for pair := range n {
		if !live.has(pair) && s.isMarked(pair) {
			live[pair>>6] |= 1 << (pair & 63)
		}
	}
}

func (s *search) isMarked(pair int) bool {
	key := s.keys.at(pair)
	for i := range s.factors {
		f := &s.factors[i]
		if f.inR && f.info[f.Get(key)].marked == 0 {
			return pair == 0 && s.model.EpsilonOne
		}
	}
	return true
}

// spread adds predecessors while the set grows by a few percent in a pass.
func (s *search) spread(live pairSet) {
	for size := live.len(); size < s.Len(); {
		s.addByEarliestSuccessor(live)
		s.addParents(live)
		before := size
		size = live.len()
		if size-before <= size/32 {
			return
		}
	}
}

func (s *search) addByEarliestSuccessor(live pairSet) {
	for pair := range s.Len() {
		if live.has(pair) {
			continue
		}
		next := int(s.scratch.at(pair)[0]) - 1
		if next >= 0 && live.has(next) {
			live[pair>>6] |= 1 << (pair & 63)
		}
	}
}

func (s *search) addParents(live pairSet) {
	for pair := s.Len() - 1; pair > 0; pair-- {
		parent := s.Parent(pair)
		live[parent>>6] |= live[pair>>6] >> (pair & 63) & 1 << (parent & 63)
	}
}
