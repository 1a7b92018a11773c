package symbolic

// Diagrams stay small when the places that act together stand together. The places that an
// event touches form a hyperedge, and an order costs the sum of the spans of the hyperedges.
// A few starting orders are improved by FORCE (Aloul, Markov and Sakallah, 2003) and then by
// sifting, which moves one place at a time. Other orders follow the structure of the
// couplings instead (layers.go, cluster.go).

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"bfdverify/internal/limit/budget"
	"bfdverify/internal/logic"
	"bfdverify/internal/support/intern"
)

// A hyperedge is a set of places that should stand together.
type hyperedge struct {
	places []int32
	weight float64
}

// A coupling is one reason for a hyperedge. Its places are in the canonical order.
type coupling struct {
	kind   couplingKind
	places []int32
	moved  []int32 // those that its event may change; a guard has some
}

type couplingKind int32

const (
	together couplingKind = iota // the places share an event, or a predicate on the tuple
	plantGuard
	requirementGuard
)

// orders finds orders of a network's places.
type orders struct {
	*network
	hyperedges   []hyperedge
	hyperedgesOf [][]int32 // by place
	keys         intern.Table
	couplings    []coupling
	couplingKeys intern.Table
	ties         [][]tie // by place, once they are needed
	isolated     []int   // places that are in no hyperedge
	weighing     []int   // instead of those, the requirements that only initial conditions read; see [advice.orderBeside]
	connected    []int   // the others, in the canonical order
	rank         []int32 // by place: its position in that order

	improved [][]int // under the weights of power
	power    int

	byLayers, byClusters []int // once they are needed
}

func newOrders(n *network) *orders {
	o := &orders{network: n, hyperedgesOf: make([][]int32, n.places())}
	places := n.canonical()
	o.rank = o.positions(places)
	for _, participants := range n.participants {
		o.connectEvent(participants)
	}
	for _, e := range slices.Concat(n.logic.Invariants, n.logic.Forbidden) {
		o.couple(together, o.connect(o.reads(nil, e)), nil)
	}
	slices.SortFunc(o.hyperedges, func(a, b hyperedge) int { return slices.CompareFunc(a.places, b.places, o.compare) })
	for i, t := range o.hyperedges {
		for _, place := range t.places {
			o.hyperedgesOf[place] = append(o.hyperedgesOf[place], int32(i))
		}
	}
	atStart := o.distinct(o.reads(nil, n.logic.Initial...))
	for _, place := range places {
		switch {
		case len(o.hyperedgesOf[place]) > 0:
			o.connected = append(o.connected, place)
		case place < len(n.parts) && !n.plants(place) && slices.Contains(atStart, int32(place)):
			o.weighing = append(o.weighing, place)
		default:
			o.isolated = append(o.isolated, place)
		}
	}
	return o
}

// canonical returns the places in the order that settles all draws. Plain automata often
// come one to a file, in any order, so they go by name. A model with guards is one text,
// whose author has put together what belongs together.
func (n *network) canonical() []int {
	places := make([]int, n.places())
	for i := range places {
		places[i] = i
	}
	if !n.hasGuards() {
		slices.SortStableFunc(places[:len(n.parts)], func(a, b int) int { return strings.Compare(n.parts[a].name, n.parts[b].name) })
	}
	return places
}

func (o *orders) compare(a, b int32) int { return int(o.rank[a] - o.rank[b]) }

func (o *orders) reads(places []int32, expressions ...*logic.Expr) []int32 {
	logic.Leaves(func(leaf *logic.Expr) {
		if leaf.Op != logic.Constant {
			places = append(places, int32(leaf.Place(len(o.parts))))
		}
	}, expressions...)
	return places
}

// connectEvent adds a hyperedge on what an event changes, and others on that and what its guards read.
func (o *orders) connectEvent(participants []participant) {
	var shared, moved []int32
	for _, p := range participants {
		shared = append(shared, int32(p.place))
		if p.moves() {
			moved = append(moved, int32(p.place))
		}
		for _, g := range p.guarded {
			for _, variable := range g.action.Writes() {
				shared = append(shared, int32(len(o.parts))+variable)
				moved = append(moved, int32(len(o.parts))+variable)
			}
		}
	}
	shared, moved = o.connect(shared), o.distinct(moved)
	o.couple(together, shared, moved)
	for _, p := range participants {
		var expressions []*logic.Expr
		for _, g := range p.guarded {
			expressions = append(expressions, g.action.Expressions()...)
		}
		if len(expressions) == 0 {
			continue
		}
		places := o.connect(o.reads(slices.Clone(shared), expressions...))
		switch {
		case len(moved) == 0:
		case o.parts[p.place].plant:
			o.couple(plantGuard, places, moved)
		default:
			o.couple(requirementGuard, places, moved)
		}
	}
}

// moves reports whether a participant has an arc that is no loop.
func (p *participant) moves() bool {
	return slices.ContainsFunc(p.arcs, func(a arc) bool { return a.from != a.to }) ||
		slices.ContainsFunc(p.guarded, func(g guardedArc) bool { return g.from != g.to })
}

// distinct returns the places that have more than one value, in the canonical order.
func (o *orders) distinct(places []int32) []int32 {
	slices.SortFunc(places, o.compare)
	return slices.DeleteFunc(slices.Compact(places), func(place int32) bool { return o.values(int(place)) == 1 })
}

// connect adds a hyperedge on the distinct places, and returns those.
func (o *orders) connect(places []int32) []int32 {
	places = o.distinct(places)
	if len(places) < 2 {
		return places
	}
	_, added := o.keys.Add(intern.Bytes(places))
	if added {
		o.hyperedges = append(o.hyperedges, hyperedge{places: places})
	}
	return places
}

// couple notes a coupling, unless it has no two places or is known.
func (o *orders) couple(kind couplingKind, places, moved []int32) {
	if len(places) < 2 {
		return
	}
	_, added := o.couplingKeys.Add(intern.Bytes(slices.Concat([]int32{int32(kind), int32(len(moved))}, moved, places)))
	if added {
		o.couplings = append(o.couplings, coupling{kind, places, moved})
	}
}

const (
	maxMoreStarts    = 8
	arcsPerHyperedge = 32
)

// candidates returns the improved orders from several starts, the cheapest first. A hyperedge of n
// places weighs 1/(n-1) to the given power, since a wide one says little about any two.
func (o *orders) candidates(power int, meter *budget.Meter) ([][]int, error) {
	if o.improved != nil && o.power == power {
		return o.improved, nil
	}
	for i := range o.hyperedges {
		t := &o.hyperedges[i]
		t.weight = 1
		for range power {
			t.weight /= float64(len(t.places) - 1)
		}
	}
	starts := [][]int{o.breadthFirst(0), slices.Clone(o.connected)}
	// More starts cost little beside the search of large automata.
	more := min(maxMoreStarts, o.arcs()/(arcsPerHyperedge*max(1, len(o.hyperedges))))
	for i := 1; i <= more; i++ {
		starts = append(starts, o.breadthFirst(i*len(o.connected)/(more+1)))
	}
	for _, order := range starts {
		if err := o.improve(order, meter); err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(starts, func(a, b []int) int { return cmp.Compare(o.span(a), o.span(b)) })
	o.improved = slices.CompactFunc(starts, func(a, b []int) bool { return o.span(a) == o.span(b) })
	o.power = power
	return o.improved, nil
}

func (o *orders) positions(order []int) []int32 {
	at := make([]int32, o.places())
	for i, place := range order {
		at[place] = int32(i)
	}
	return at
}

func (t *hyperedge) ends(at []int32) (first, last int32) {
	first = math.MaxInt32
	for _, place := range t.places {
		first, last = min(first, at[place]), max(last, at[place])
	}
	return first, last
}

// span returns the cost of an order.
func (o *orders) span(order []int) (sum float64) {
	at := o.positions(order)
	for i := range o.hyperedges {
		first, last := o.hyperedges[i].ends(at)
		sum += o.hyperedges[i].weight * float64(last-first)
	}
	return sum
}

// breadthFirst returns the connected places, each connected group in turn. From position 0 a
// group starts at one of its far ends, and from any other at its next place.
func (o *orders) breadthFirst(from int) (order []int) {
	placed := make([]bool, o.places())
	for _, place := range slices.Concat(o.connected[from:], o.connected[:from]) {
		if placed[place] {
			continue
		}
		group := o.spread(place)
		for i := 0; i < 2 && from == 0; i++ {
			group = o.spread(group[len(group)-1])
		}
		for _, member := range group {
			placed[member] = true
		}
		order = append(order, group...)
	}
	return order
}

// A hyperedge of more places than this is wide.
const narrowHyperedge = 12

// spread returns the places that are connected to one, nearest first. Among neighbours,
// those of small hyperedges and with few hyperedges go first. A wide hyperedge would bring in all at once,
// so it adds one place, and only when no other can.
func (o *orders) spread(from int) []int {
	queue := []int{from}
	seen := make([]bool, o.places())
	followed := make([]bool, len(o.hyperedges))
	var waiting []int32 // the places of the wide hyperedges
	seen[from] = true
	for head := 0; head < len(queue); head++ {
		for _, t := range o.narrowFirst(queue[head]) {
			places, first := o.hyperedges[t].places, len(queue)
			if !followed[t] && len(places) > narrowHyperedge {
				waiting = append(waiting, places...)
			}
			for i := 0; i < len(places) && !followed[t] && len(places) <= narrowHyperedge; i++ {
				if !seen[places[i]] {
					seen[places[i]] = true
					queue = append(queue, int(places[i]))
				}
			}
			followed[t] = true
			slices.SortStableFunc(queue[first:], func(a, b int) int { return len(o.hyperedgesOf[a]) - len(o.hyperedgesOf[b]) })
		}
		for ; head == len(queue)-1 && len(waiting) > 0; waiting = waiting[1:] {
			if !seen[waiting[0]] {
				seen[waiting[0]] = true
				queue = append(queue, int(waiting[0]))
			}
		}
	}
	return queue
}

func (o *orders) narrowFirst(place int) []int32 {
	hyperedges := slices.Clone(o.hyperedgesOf[place])
	slices.SortStableFunc(hyperedges, func(a, b int32) int { return len(o.hyperedges[a].places) - len(o.hyperedges[b].places) })
	return hyperedges
}
