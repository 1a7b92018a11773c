package masks

import (
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/support/array"
)

// A judge says what a violation is. It must find one at a node wherever it does at one that this covers.
type judge interface {
	// worthwhile returns the states of a node's pivot beyond which there may be a violation.
	worthwhile(*node) mask
	// violated reports whether there is one at a node, and for controllability on which event.
	violated(*node) (event int32, _ bool)
	// cost is the lower the sooner a best-first search should expand a node.
	cost(*node) int
}

// A turn says how a search goes, and how far.
type turn struct {
	band
	end       int  // the work after which it stops with [engine.ErrEffort]
	bound     int  // the length that a witness must stay below
	shortest  bool // no shorter witness than the one that it returns may be missed
	bestFirst bool // or else breadth-first
}

// A link is the step by which a node was reached, and the length of its witness if it has one.
type link struct{ parent, event, length int32 }

var atStart = link{parent: -1, event: engine.NoEvent}

// A frontier has the links of a search's nodes, and those nodes that wait to be expanded.
type frontier struct {
	turn
	links   []link
	waiting queue
	work    *budget.Ticker
}

func (f *frontier) reset(t turn) {
	f.turn, f.links = t, f.links[:0]
	f.waiting.reset()
}

// push queues the next node, unless its successors are past the bound.
func (f *frontier) push(from link, cost int) {
	if int(from.length)+1 < f.bound {
		f.waiting.push(cost, int32(len(f.links)))
	}
	f.links = append(array.Grow(f.links, 1), from)
}

// spend counts the work of expanding a node, and returns what ends the turn, if anything does.
func (f *frontier) spend(steps int) error {
	err := f.work.Spend(steps)
	if err == nil && f.work.Spent() > f.end {
		return engine.ErrEffort
	}
	return err
}

func (f *frontier) step(from, event int32) link { return link{from, event, f.links[from].length + 1} }

// stringOf returns the events that have led to a last link.
func (f *frontier) stringOf(last link) []int32 {
	events := []int32{}
	for ; last.parent >= 0; last = f.links[last.parent] {
		events = append(events, last.event)
	}
	if last.event != engine.NoEvent {
		events = append(events, last.event)
	}
	slices.Reverse(events)
	return events
}

// A search goes through the nodes that no others cover. It keeps its memory from run to run.
type search struct {
	frontier
	events int32
	nodes  []node
	kept   antichain
}

// looksPerStep is how many nodes are compared in a step of work.
const looksPerStep = 4

// run returns a witness, or nil if there is none.
func (s *search) run(sys *system, roots []root, j judge, t turn) (*engine.Witness, error) {
	s.reset(t)
	s.nodes = s.nodes[:0]
	s.kept.reset()
	for _, r := range roots {
		w := s.visit(j, &r.node, r.link)
		if w != nil {
			return w, nil
		}
	}
	stepsPerNode := 4 * (1 + len(sys.left) + len(sys.right)) * int(s.events)
	for at, more := s.waiting.pop(); more; at, more = s.waiting.pop() {
		from := s.nodes[at]
		if from.pivot == 0 {
			continue
		}
		if err := s.spend(stepsPerNode); err != nil {
			return nil, err
		}
		for event := range s.events {
			next := sys.step(&from, event)
			if next == from {
				continue
			}
			w := s.visit(j, &next, s.step(at, event))
			if w != nil {
				return w, nil
			}
		}
	}
	return nil, nil
}

// visit judges a node and queues it, unless others cover it.
func (s *search) visit(j judge, n *node, from link) *engine.Witness {
	if n.pivot == 0 || int(from.length) >= s.bound {
		return nil
	}
	n.pivot = j.worthwhile(n)
	looks := s.kept.subtract(n)
	_ = s.work.Spend(looks / looksPerStep) // the ticker keeps a limit
	if n.pivot == 0 {
		return nil
	}
	event, violated := j.violated(n)
	if violated {
		return &engine.Witness{String: s.stringOf(from), Event: event}
	}
	_ = s.work.Spend(looks / looksPerStep)
	s.kept.add(*n, int32(len(s.nodes)), func(covered int32, pivot mask) {
		if !s.shortest { // its strings may be shorter
			s.nodes[covered].pivot = pivot
		}
	})
	s.nodes = append(array.Grow(s.nodes, 1), *n)
	cost := 0
	if s.bestFirst {
		cost = j.cost(n)
	}
	s.push(from, cost)
	return nil
}
