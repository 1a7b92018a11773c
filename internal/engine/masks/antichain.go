package masks

import "bfdverify/internal/support/array"

// words is how many words a node has for its sets, beside the pivot's.
const words = 3

// A node has the sets of states after a string. Those of the right side are stored as their
// complements, so that more bits always mean more violations to come.
type node struct {
	sets  [words]uint64
	pivot mask
}

// covers reports whether a state of the pivot has all the violations ahead in n that it has in m. Steps
// keep the order of sets, so it does if n has no less on the left and no more on the right.
func (n *node) covers(m *node) bool {
	return m.sets[0]&^n.sets[0]|m.sets[1]&^n.sets[1]|m.sets[2]&^n.sets[2] == 0
}

// An antichain has nodes of which none covers another in a state of the pivot that they share.
type antichain struct {
	nodes   []node
	numbers []int32
}

func (a *antichain) reset() { a.nodes, a.numbers = a.nodes[:0], a.numbers[:0] }

// subtract takes out of a node's pivot the states in which a member covers it. It returns how many
// members it has looked at. The latest are the likeliest.
func (a *antichain) subtract(n *node) (looks int) {
	i := len(a.nodes) - 1
	for ; i >= 0 && n.pivot != 0; i-- {
		if a.nodes[i].covers(n) {
			n.pivot &^= a.nodes[i].pivot
		}
	}
	return len(a.nodes) - 1 - i
}

// add takes in a node with its number. It tells of each member that this covers, and what is left of its pivot.
func (a *antichain) add(n node, number int32, covered func(number int32, pivot mask)) {
	for i := len(a.nodes) - 1; i >= 0; i-- {
		if !n.covers(&a.nodes[i]) {
			continue
		}
		a.nodes[i].pivot &^= n.pivot
		covered(a.numbers[i], a.nodes[i].pivot)
		if a.nodes[i].pivot == 0 {
			last := len(a.nodes) - 1
			a.nodes[i], a.numbers[i] = a.nodes[last], a.numbers[last]
			a.nodes, a.numbers = a.nodes[:last], a.numbers[:last]
		}
	}
	a.nodes = append(array.Grow(a.nodes, 1), n)
	a.numbers = append(array.Grow(a.numbers, 1), number)
}
