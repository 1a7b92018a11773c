package cuts

// The hunter looks for a violation of any length, best-first under the
// antichain rule. What it finds is real. That it finds nothing is a proof only
// if it never fell into the rule's trap: if no set died on a controllable event
// that a larger set might have survived.
//
// A violation needs every member of S to die while g lives on. So a node is the
// more promising the fewer members it has, and the sooner left can outplay each
// of them in the simulation game. The latter, which guides it for
// controllability, leads to a single late fault that no breadth-first search
// would reach.

import (
	"math"
	"slices"

	"bfdverify/internal/intern"
	"bfdverify/internal/packed"
)

type hunter struct {
	subsets
	// resistance holds, by state of left and of right, how many moves left needs
	// to win the game, or never. It is empty until it is affordable.
	resistance []uint8
	queue      leads
	// lossy is set once the hunt may have missed a violation.
	lossy  bool
	depths []int32 // by node
}

const (
	never         = math.MaxUint8
	maxResistance = 1 << 26 // entries
)

// leads is a binary heap of nodes, each as its priority<<32 | its number.
type leads []uint64

func (q *leads) push(lead uint64) {
	h := append(intern.Grow(*q, 1), lead)
	for i := len(h) - 1; i > 0 && h[i] < h[(i-1)/2]; i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
	*q = h
}

func (q *leads) pop() uint64 {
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

func (h *hunter) size() int64 {
	return h.subsets.size() + int64(9*cap(h.resistance)+8*cap(h.queue)+4*cap(h.depths))
}

// cells returns the size of the resistance table.
func (v *view) cells() int { return v.left.States() * v.right.States() }

// start begins the hunt, with the game as its guide or without.
func (h *hunter) start(v *view, proof *simulation, guided bool) {
	h.subsets.start(v, true, nil)
	h.levelEnd = 0 // any subsumed node may be cancelled
	h.lossy, h.died = false, func(id set, event int32) {
		h.lossy = h.lossy || !slices.ContainsFunc(h.list(id), func(q int32) bool { return !proof.company.mayMove(q, event) })
	}
	if h.resistance, h.queue, h.depths = h.resistance[:0], h.queue[:0], h.depths[:0]; guided {
		h.play(proof)
	}
	h.enqueue(0)
}

// play fills the resistance table, a round of the game at a time.
func (h *hunter) play(proof *simulation) {
	states := h.right.States()
	h.resistance = intern.Zeroed(h.resistance, h.cells())
	var standing, fallen []int32
	defer func(work int) { proof.work = work }(proof.work) // this is no work of the proof's
	for i := range h.resistance {
		if h.resistance[i] = 1; proof.plausible(int32(i/states), int32(i%states)) {
			h.resistance[i], standing = never, append(standing, int32(i))
		}
	}
	answered := func(q int32, arc packed.Arc) bool {
		lo, hi := h.span(q, arc.Event)
		excused := true // a plausible pair lacks a move only where that is excused
		for _, reply := range h.right.Arcs[lo:hi] {
			if h.inRight.keeps(reply.Degree) {
				if excused = false; h.resistance[int(arc.To)*states+int(reply.To)] == never {
					return true
				}
			}
		}
		return excused
	}
	for round := uint8(2); round < never; round++ {
		rest := standing[:0]
		for _, i := range standing {
			rest = append(rest, i)
			for _, arc := range h.left.From(i / int32(states)) {
				if h.inLeft.keeps(arc.Degree) && !answered(i%int32(states), arc) {
					rest, fallen = rest[:len(rest)-1], append(fallen, i)
					break
				}
			}
		}
		if len(fallen) == 0 {
			return
		}
		for _, i := range fallen {
			h.resistance[i] = round
		}
		standing, fallen = rest, fallen[:0]
	}
}

// enqueue queues the nodes that have been added since the last call.
func (h *hunter) enqueue(depth int32) {
	for i := len(h.depths); i < len(h.nodes); i++ {
		h.depths = append(h.depths, depth)
		n := h.nodes[i]
		if n.g < 0 {
			continue
		}
		members := h.list(n.set)
		effort := 2 * len(members)
		if len(h.resistance) > 0 {
			effort = 0
			for _, q := range members {
				effort += int(h.resistance[int(n.g)*h.right.States()+int(q)])
			}
		}
		h.work += len(members) + 8
		// The depth counts a little, which keeps witnesses short.
		h.queue.push(uint64(effort+int(depth))<<32 | uint64(i))
	}
}

// run hunts until its work reaches limit, and reports whether it has ended.
func (h *hunter) run(limit, bound int) bool {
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
