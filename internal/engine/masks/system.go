package masks

import (
	"math/bits"
	"slices"
)

// A field is where a node has the set of one automaton.
type field struct {
	*matrices
	word, shift uint8
	flip        mask // all states on the right side, and none on the left
}

func (f *field) of(n *node) mask { return n.sets[f.word]>>(f.shift&63)&f.all ^ f.flip }

func (f *field) put(n *node, states mask) { n.sets[f.word] |= (states ^ f.flip) << (f.shift & 63) }

// A system is the automata that a search follows.
type system struct {
	pivot       *matrices // of the left side
	left, right []field
	used        [words]uint8 // bits
}

// place finds room in the nodes for one more automaton.
func (s *system) place(m *matrices) (_ field, fits bool) {
	for word, used := range s.used {
		if int(used)+m.states() <= 64 {
			s.used[word] += uint8(m.states())
			return field{matrices: m, word: uint8(word), shift: used}, true
		}
	}
	return field{}, false
}

func (s *system) addLeft(m *matrices) (fits bool) {
	f, fits := s.place(m)
	if fits {
		s.left = append(slices.Clip(s.left), f)
	}
	return fits
}

func (s *system) addRight(m *matrices) (fits bool) {
	f, fits := s.place(m)
	if fits {
		f.flip = m.all
		s.right = append(slices.Clip(s.right), f)
	}
	return fits
}

func (s *system) follows(m *matrices) bool {
	return slices.ContainsFunc(s.left, func(f field) bool { return f.matrices == m })
}

// startLeft fills in the sets of the left side but the pivot at the empty string, and reports whether none is empty.
func (s *system) startLeft(n *node) bool {
	for i := range s.left {
		f := &s.left[i]
		if f.initial == 0 {
			return false
		}
		f.put(n, f.initial)
	}
	return true
}

// stepLeft is like startLeft, for one more event.
func (s *system) stepLeft(n, from *node, event int32) bool {
	for i := range s.left {
		f := &s.left[i]
		states := f.after(f.of(from), event)
		if states == 0 {
			return false
		}
		f.put(n, states)
	}
	return true
}

// leftMarks reports whether each of those sets has a marked state.
func (s *system) leftMarks(n *node) bool {
	for i := range s.left {
		f := &s.left[i]
		if f.of(n)&f.marked == 0 {
			return false
		}
	}
	return true
}

// start returns the node of the empty string. Its pivot is empty if some set of the left side is.
func (s *system) start() (n node) {
	if !s.startLeft(&n) {
		return node{}
	}
	n.pivot = s.pivot.initial
	for i := range s.right {
		s.right[i].put(&n, s.right[i].initial)
	}
	return n
}

// step is like start, for one more event.
func (s *system) step(from *node, event int32) (n node) {
	n.pivot = s.pivot.after(from.pivot, event)
	if n.pivot == 0 || !s.stepLeft(&n, from, event) {
		return node{}
	}
	for i := range s.right {
		f := &s.right[i]
		f.put(&n, f.after(f.of(from), event))
	}
	return n
}

// A root is a node at which a search starts, with the step that has led to it.
type root struct {
	node
	link
}

// roots returns the node of the empty string or, if that is no witness, those of all single events.
func (s *system) roots(events int32, skipEmpty bool) (roots []root) {
	start := s.start()
	if !skipEmpty {
		return []root{{start, atStart}}
	}
	for event := range events {
		roots = append(roots, root{s.step(&start, event), link{parent: -1, event: event, length: 1}})
	}
	return roots
}

// cost is the lower the more nodes a node is likely to cover. What violates soonest is a small right
// side, so that counts double.
func (s *system) cost(n *node) (cost int) {
	for i := range s.right {
		cost += 2 * bits.OnesCount64(s.right[i].of(n))
	}
	for i := range s.left {
		cost += s.left[i].states() - bits.OnesCount64(s.left[i].of(n))
	}
	return cost
}
