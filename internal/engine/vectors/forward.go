package vectors

// The forward search is breadth-first, so its first violation is a shortest one.
// A node is the plant's and the spec's vector after a string, and a floor: the
// cuts up to it are known to have no violation at or beyond that string.
//
// A cut above the height of either vector has lost that side, and with it any
// violation. So a node speaks only for the cuts between its floor and the lower
// height. Ranks outside that range are flattened, which makes more nodes equal,
// and a node whose range is empty is dropped.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/support/array"
	"bfdverify/internal/support/intern"
)

type forward[T fd.Rank] struct {
	plantStates int
	nodes       intern.Table // the plant's vector, the spec's, and the floor
	links       []link
	next        []T // scratch: one node

	head, levelEnd int
	depth          int // of the node at head
	// The nodes before stale got their floors from earlier, weaker bounds.
	stale int
	work  int
}

// A link is the step by which a node was first reached.
type link struct{ parent, event int32 }

func (f *forward[T]) size() int64 { return f.nodes.Size() + int64(8*cap(f.links)) }

func (f *forward[T]) split(node []T) (plant, spec []T, floor *T) {
	last := len(node) - 1
	return node[:f.plantStates], node[f.plantStates:last], &node[last]
}

func (f *forward[T]) node(i int) []T { return intern.Words[T](f.nodes.Key(uint32(i))) }

// add queues the node in next, unless it is known or speaks for no cut.
func (f *forward[T]) add(from link, plantHeight, specHeight T, b *bounds[T]) {
	_, spec, floor := f.split(f.next)
	ceiling := min(plantHeight, specHeight)
	if *floor < min(ceiling, b.best) {
		*floor = max(*floor, b.survival(spec))
		f.work += b.cost
	}
	if ceiling <= *floor {
		return
	}
	flatten(f.next[:len(f.next)-1], *floor, ceiling)
	f.work += 8 + len(f.next)/2
	_, added := f.nodes.Add(intern.Bytes(f.next))
	if added {
		f.links = append(array.Grow(f.links, 1), from)
	}
}

// flatten zeroes the ranks up to floor, and lowers those above ceiling to it.
// That changes no cut between the two.
func flatten[T fd.Rank](ranks []T, floor, ceiling T) {
	for i, r := range ranks {
		kept := min(uint32(r), uint32(ceiling))
		if kept <= uint32(floor) {
			kept = 0
		}
		ranks[i] = T(kept)
	}
}

// ended reports whether every string shorter than bound has been judged.
func (f *forward[T]) ended(bound int) bool {
	if f.head == f.levelEnd && f.head < len(f.links) {
		f.depth, f.levelEnd = f.depth+1, len(f.links)
	}
	return f.head == len(f.links) || f.depth >= bound
}

// stringOf returns the first string that leads to a node.
func (f *forward[T]) stringOf(i int) []int32 {
	s := []int32{}
	for l := f.links[i]; l.parent >= 0; l = f.links[l.parent] {
		s = append(s, l.event)
	}
	slices.Reverse(s)
	return s
}

// expand judges each event at the next node, and queues its successors.
func (s *search[T]) expand() *Violation {
	f := &s.forward
	at := f.head
	f.head++
	plant, spec, stored := f.split(f.node(at))
	floor := *stored
	ceiling := height(spec)
	if at < f.stale {
		floor = max(floor, s.bounds.survival(spec))
		f.work += s.bounds.cost
	}
	if ceiling <= floor {
		return nil
	}
	nextPlant, nextSpec, nextFloor := f.split(f.next)
	for i, event := range s.Spec.Alphabet {
		s.plant.byEvent[i].Apply(vector(nextPlant), vector(plant))
		s.spec.byEvent[i].Apply(vector(nextSpec), vector(spec))
		f.work += s.plant.cost + s.spec.cost + len(f.next)/4
		plantHeight, specHeight := height(nextPlant), height(nextSpec)
		left := min(ceiling, T(s.band.rank(s.Table, s.Uncontrollable[event])), plantHeight)
		if left > max(specHeight, floor) {
			return &Violation{f.stringOf(at), event, s.band.Floor + uint32(left)}
		}
		*nextFloor = floor
		f.add(link{int32(at), event}, plantHeight, specHeight, s.bounds)
	}
	return nil
}
