package replay

// Call a degree high if it is not ⊑ a trap's bound. Suppose that the trap holds every
// tuple of high states at the position, that no step of high edges leaves it, and that
// none of its tuples has high markings alone. Then every run from the position to a
// marking passes a degree that is ⊑ the bound, and so pr(Lm_R) ⊑ the bound. Automata
// without a layer are left out, and so are guards, which only adds runs.

import (
	"cmp"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// A Trap is a set of tuples of some factors of R, as the paths through its layers from
// the first node of the first.
type Trap struct {
	Bound  fd.Degree
	Layers []Layer
}

// A Layer holds the nodes that choose the state of one automaton.
type Layer struct {
	Automaton int
	Nodes     [][]Branch // each ascending by state
}

// A Branch leads, for one state, to a node of the next layer.
type Branch struct{ State, Next int32 }

func (l *Layer) next(node, state int32) (next int32, found bool) {
	branches := l.Nodes[node]
	i, found := slices.BinarySearchFunc(branches, state, func(b Branch, q int32) int { return cmp.Compare(b.State, q) })
	if !found {
		return 0, false
	}
	return branches[i].Next, true
}

type trapCheck struct {
	Trap
	model *model.Model
	high  map[fd.Degree]bool
	budget.Ticker
}

func (t *trapCheck) isHigh(d fd.Degree) bool {
	if d.IsCrisp() {
		return !d.IsZero() && t.Bound != fd.One()
	}
	high, known := t.high[d]
	if !known {
		high = !d.Leq(t.Bound)
		t.high[d] = high
	}
	return high
}

func (w *Walker) confirmTrap(meter *budget.Meter, vectors [][]model.Weight, trap Trap) error {
	t := &trapCheck{Trap: trap, model: w.model, high: map[fd.Degree]bool{}}
	t.Ticker = meter.NewTicker(func() (int, int64) { return 0, 48 * int64(len(t.high)) })
	defer t.Close()
	if t.ofFactors() && t.holdsStart(vectors) && !t.hasMarked() && t.isClosed() {
		return t.Err()
	}
	return cmp.Or(t.Err(), ErrCertificate)
}

// ofFactors reports whether the layers belong to different factors of R.
func (t *trapCheck) ofFactors() bool {
	composed := t.model.Composed()
	seen := make([]bool, len(t.model.Automata))
	for _, layer := range t.Layers {
		if seen[layer.Automaton] || !composed && t.model.Automata[layer.Automaton].Role == model.Plant {
			return false
		}
		seen[layer.Automaton] = true
	}
	return true
}

func distinct(nodes []int32) []int32 {
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

func (t *trapCheck) holdsStart(vectors [][]model.Weight) bool {
	nodes := []int32{0}
	for _, layer := range t.Layers {
		var below []int32
		for _, w := range vectors[layer.Automaton] {
			for i := 0; i < len(nodes) && t.isHigh(w.Degree); i++ {
				next, found := layer.next(nodes[i], w.State)
				if !found {
					return false
				}
				below = append(below, next)
			}
		}
		nodes = distinct(below)
	}
	return true
}

func (t *trapCheck) hasMarked() bool {
	nodes := []int32{0}
	for _, layer := range t.Layers {
		a := t.model.Automata[layer.Automaton]
		marked := make([]bool, len(a.States))
		for _, w := range a.Marked {
			marked[w.State] = marked[w.State] || t.isHigh(w.Degree)
		}
		var below []int32
		for _, node := range nodes {
			for _, b := range layer.Nodes[node] {
				if a.AllMarked || marked[b.State] {
					below = append(below, b.Next)
				}
			}
		}
		nodes = distinct(below)
	}
	return len(nodes) > 0
}

// A move is the high edges of one layer's automaton on one event, ascending by source.
type move struct {
	layer int
	edges [][2]int32
}

// isClosed takes each event from each node of the first layer that it touches. It leaves
// the layers above alone, so a step must stay within that node's own set.
func (t *trapCheck) isClosed() bool {
	moves := make([][]move, len(t.model.Events))
	for i, layer := range t.Layers {
		a := t.model.Automata[layer.Automaton]
		for _, event := range a.Alphabet {
			moves[event] = append(moves[event], move{layer: i})
		}
		add := func(e model.Edge) {
			if t.isHigh(e.Degree) {
				own := &moves[e.Event][len(moves[e.Event])-1]
				own.edges = append(own.edges, [2]int32{e.From, e.To})
			}
		}
		for _, e := range a.Edges {
			add(e)
		}
		for _, g := range a.Guarded {
			add(g.Edge)
		}
	}
	subsets := map[nodePair]bool{}
	for _, event := range moves {
		if len(event) == 0 {
			continue
		}
		for _, m := range event {
			slices.SortFunc(m.edges, func(a, b [2]int32) int { return cmp.Compare(a[0], b[0]) })
		}
		step := stepCheck{t, subsets, map[nodePair]bool{}}
		for node := range int32(len(t.Layers[event[0].layer].Nodes)) {
			if !step.leadsInto(event, nodePair{int32(event[0].layer), node, node}) {
				return false
			}
		}
	}
	return true
}

// A nodePair is two nodes of a layer. The second is nowhere for the empty set.
type nodePair struct{ layer, from, to int32 }

const nowhere = -1

// A stepCheck remembers the pairs that have passed, with and without moves to come.
type stepCheck struct {
	*trapCheck
	subsets, passed map[nodePair]bool
}

// leadsInto reports whether the moves take every tuple of one node into the other.
func (s stepCheck) leadsInto(moves []move, p nodePair) bool {
	passed := s.passed
	if len(moves) == 0 {
		if p.to == nowhere || p.from == p.to || int(p.layer) == len(s.Layers) {
			return p.to != nowhere
		}
		passed = s.subsets
	}
	if passed[p] {
		return true
	}
	if s.Stopped() {
		return false
	}
	layer := &s.Layers[p.layer]
	follows := func(rest []move, b Branch, state int32) bool {
		below := nodePair{p.layer + 1, b.Next, nowhere}
		if p.to != nowhere {
			next, found := layer.next(p.to, state)
			if found {
				below.to = next
			}
		}
		return s.leadsInto(rest, below)
	}
	for _, b := range layer.Nodes[p.from] {
		if len(moves) == 0 || moves[0].layer != int(p.layer) {
			if !follows(moves, b, b.State) {
				return false
			}
			continue
		}
		edges := moves[0].edges
		i, _ := slices.BinarySearchFunc(edges, b.State, func(e [2]int32, q int32) int { return cmp.Compare(e[0], q) })
		for ; i < len(edges) && edges[i][0] == b.State; i++ {
			if !follows(moves[1:], b, edges[i][1]) {
				return false
			}
		}
	}
	passed[p] = true
	return true
}
