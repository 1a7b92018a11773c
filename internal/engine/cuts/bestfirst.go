package cuts

// The best-first search looks for a violation of any length, under the antichain
// rule of subsets.go. What it finds is real. For controllability, that it finds
// nothing is a proof only if it never fell into the rule's trap: if no set died on
// a controllable event that a larger set might have survived.
//
// A violation needs every member of S to die while g lives on. So a node is the
// more promising the fewer members it has, and the sooner left can outplay each
// of them in the simulation game. The latter, which guides it for
// controllability, finds a single late fault that no breadth-first search
// would reach. The order of the search has no bearing on its soundness.

import (
	"math"
	"slices"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/support/array"
)

type bestFirst struct {
	subsets
	// gameDistance holds, by state of left and of right, how many moves left needs
	// to win the game, or never. It is empty until it is affordable.
	gameDistance []uint8
	gameWork     int
	queue        nodeHeap
	// lossy is set once the search may have missed a violation.
	lossy  bool
	depths []int32 // by node
}

const (
	never        = math.MaxUint8
	maxGameCells = 1 << 26 // entries
	// bytesPerGameCell is for a distance, and for an entry in the lists of a round.
	bytesPerGameCell = 9
)

// nodeHeap is a binary heap of nodes, each as its priority<<32 | its number.
type nodeHeap []uint64

func (q *nodeHeap) push(entry uint64) {
	h := append(array.Grow(*q, 1), entry)
	for i := len(h) - 1; i > 0 && h[i] < h[(i-1)/2]; i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
	*q = h
}

func (q *nodeHeap) pop() uint64 {
	h, last := *q, len(*q)-1
	lowest := h[0]
	h[0] = h[last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && h[child+1] < h[child] {
			child++
		}
		if h[i] <= h[child] {
			break
		}
		h[i], h[child] = h[child], h[i]
	}
	*q = h[:last]
	return lowest
}

func (h *bestFirst) size() int64 {
	return h.subsets.size() + int64(bytesPerGameCell*cap(h.gameDistance)+8*cap(h.queue)+4*cap(h.depths))
}

// cells returns the size of the gameDistance table.
func (v *cutProblem) cells() int { return v.left.States() * v.right.States() }

// start begins the search. It has the game as its guide if alive is not nil, which
// tells whether the limits allow more work on that.
func (h *bestFirst) start(v *cutProblem, proof *simulation, alive func() bool) {
	h.subsets.start(v, true, nil)
	h.levelEnd = 0 // any subsumed node may be cancelled
	h.lossy = false
	h.died = func(id set, event int32) {
		// A larger set lies within the states confusable with each of these.
		h.lossy = h.lossy || !slices.ContainsFunc(h.list(id), func(q int32) bool { return !proof.confusable.mayMove(q, event) })
	}
	h.gameDistance = h.gameDistance[:0]
	h.queue = h.queue[:0]
	h.depths = h.depths[:0]
	h.gameWork = 0
	if alive != nil {
		h.play(proof, alive)
	}
	h.enqueue(0)
}

// play fills the table of game distances, a round of the game at a time. The
// table is only a guide, so it may stop anywhere.
func (h *bestFirst) play(proof *simulation, alive func() bool) {
	states := int32(h.right.States())
	h.gameDistance = array.Zeroed(h.gameDistance, h.cells())
	goesOn := func(i int) bool {
		h.gameWork += 4
		return i%slice != 0 || alive()
	}
	var standing, fallen []int32
	defer func(work int) { proof.work = work }(proof.work) // this is no work of the proof's
	for i := 0; i < len(h.gameDistance) && goesOn(i); i++ {
		h.gameDistance[i] = 1
		if proof.plausible(int32(i)/states, int32(i)%states) {
			h.gameDistance[i] = never
			standing = append(standing, int32(i))
		}
	}
	for round := uint8(2); round < never; round++ {
		rest := standing[:0]
		for at, i := range standing {
			switch {
			case !goesOn(at):
				return
			case h.withstands(i/states, i%states):
				rest = append(rest, i)
			default:
				fallen = append(fallen, i)
			}
		}
		if len(fallen) == 0 {
			return
		}
		for _, i := range fallen {
			h.gameDistance[i] = round
		}
		standing, fallen = rest, fallen[:0]
	}
}

// withstands reports whether q answers each move of g with one that has not lost yet.
func (h *bestFirst) withstands(g, q int32) bool {
	for _, arc := range h.left.From(g) {
		if h.inLeft.keeps(arc.Degree) && !h.answers(q, arc) {
			return false
		}
	}
	return true
}

func (h *bestFirst) answers(q int32, arc automaton.Arc) bool {
	lo, hi := h.span(q, arc.Event)
	excused := true // a plausible pair lacks a move only where that is excused
	for _, reply := range h.right.Arcs[lo:hi] {
		if !h.inRight.keeps(reply.Degree) {
			continue
		}
		if h.gameDistance[int(arc.To)*h.right.States()+int(reply.To)] == never {
			return true
		}
		excused = false
	}
	return excused
}

// enqueue queues the nodes that have been added since the last call.
func (h *bestFirst) enqueue(depth int32) {
	for i := len(h.depths); i < len(h.nodes); i++ {
		h.depths = append(h.depths, depth)
		n := h.nodes[i]
		if n.g < 0 {
			continue
		}
		members := h.list(n.set)
		effort := 2 * len(members)
		if len(h.gameDistance) > 0 {
			effort = 0
			for _, q := range members {
				effort += int(h.gameDistance[int(n.g)*h.right.States()+int(q)])
			}
		}
		h.work += len(members) + 8
		// The depth counts a little, which keeps witnesses short.
		h.queue.push(uint64(effort+int(depth))<<32 | uint64(i))
	}
}

// run searches until its work reaches limit, and reports whether it has ended.
func (h *bestFirst) run(limit, bound int) bool {
	for h.witness == nil && len(h.queue) > 0 {
		if h.work >= limit {
			return false
		}
		i := int32(uint32(h.queue.pop()))
		switch {
		case h.nodes[i].g < 0:
		case int(h.depths[i]) >= bound:
			h.lossy = true
		default:
			h.expand(i)
			h.enqueue(h.depths[i] + 1)
		}
	}
	return true
}
