package replay

import (
	"encoding/binary"

	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// A closure evaluates pr(Lm_R) by searching the product of R's factors forwards
// from a state, one crisp tuple at a time.
type closure struct {
	factors      []factor
	participants [][]int // by event: the factors that have it
	// bounds holds, for tuples that an earlier search has left, an upper bound
	// on the degree to which they can reach a marked tuple.
	bounds map[string]fd.Degree
}

type factor struct {
	index  int // in the model
	edges  [][]model.Edge
	marked []fd.Degree
	reach  []fd.Degree // to which each state can reach a marked one, on its own
}

func newClosure(m *model.Model) *closure {
	c := &closure{participants: make([][]int, len(m.Events)), bounds: map[string]fd.Degree{}}
	composed := m.Composed()
	for i, a := range m.Automata {
		if a.Role != model.Plant || composed {
			for _, e := range a.Alphabet {
				c.participants[e] = append(c.participants[e], len(c.factors))
			}
			c.factors = append(c.factors, newFactor(i, a))
		}
	}
	return c
}

func newFactor(index int, a *model.Automaton) factor {
	n := len(a.States)
	f := factor{index, make([][]model.Edge, n), make([]fd.Degree, n), make([]fd.Degree, n)}
	into := make([][]model.Edge, n)
	for _, e := range a.Edges {
		f.edges[e.From] = append(f.edges[e.From], e)
		into[e.To] = append(into[e.To], e)
	}
	for _, w := range a.Marked {
		f.marked[w.State] = f.marked[w.State].Join(w.Degree)
	}
	queue := make([]int32, n)
	queued := make([]bool, n)
	for q := range n {
		if a.AllMarked {
			f.marked[q] = fd.One()
		}
		f.reach[q], queue[q], queued[q] = f.marked[q], int32(q), true
	}
	for ; len(queue) > 0; queue = queue[1:] {
		queued[queue[0]] = false
		for _, e := range into[queue[0]] {
			d := f.reach[e.From].Join(e.Degree.Meet(f.reach[e.To]))
			if d == f.reach[e.From] {
				continue
			}
			f.reach[e.From] = d
			if !queued[e.From] {
				queue = append(queue, e.From)
				queued[e.From] = true
			}
		}
	}
	return f
}

// A probe is one search of a closure.
type probe struct {
	*closure
	found   fd.Degree            // the join of Lm_R over the strings so far
	reached map[string]fd.Degree // by tuple
	// queues holds the tuples to go on from, by how many of their factors are not
	// marked. Taking the fewest first heads for a marked tuple.
	queues [][]string
	budget.Ticker
}

func stateOf(tuple []byte, i int) int32 { return int32(binary.LittleEndian.Uint32(tuple[4*i:])) }
func setState(tuple []byte, i int, q int32) {
	binary.LittleEndian.PutUint32(tuple[4*i:], uint32(q))
}

// at returns pr(Lm_R) at the string that leads to s, given Lm_R there.
func (c *closure) at(meter *budget.Meter, s model.State, marked fd.Degree) (fd.Degree, error) {
	if len(c.factors) == 1 {
		for _, w := range s.Vector(c.factors[0].index) {
			marked = marked.Join(w.Degree.Meet(c.factors[0].reach[w.State]))
		}
		return marked, nil
	}
	p := &probe{closure: c, found: marked, reached: map[string]fd.Degree{}, queues: make([][]string, len(c.factors)+1)}
	p.Ticker = meter.NewTicker(p.size)
	defer p.Close()
	tuple := make([]byte, 4*len(c.factors))
	p.start(s, tuple, 0, fd.One())
	for key := p.next(); key != "" && p.Err() == nil; key = p.next() {
		copy(tuple, key)
		d := p.reached[key]
		for event, participants := range c.participants {
			if len(participants) > 0 {
				p.move(tuple, int32(event), participants, d)
			}
		}
	}
	if p.Err() == nil {
		for key, d := range p.reached {
			c.bounds[key] = c.bound([]byte(key)).Meet(d.Implies(p.found))
		}
	}
	return p.found, p.Err()
}

// next takes a tuple from the queues, or returns "".
func (p *probe) next() string {
	for i, queue := range p.queues {
		if len(queue) > 0 {
			p.queues[i] = queue[1:]
			return queue[0]
		}
	}
	return ""
}

// goesOn reports whether a branch of degree d can still add to the result.
func (p *probe) goesOn(d fd.Degree) bool { return !p.Stopped() && !d.Leq(p.found) }

func (p *probe) size() (tuples int, bytes int64) {
	return len(p.reached), int64(len(p.reached)+len(p.bounds)) * int64(96+4*len(p.factors))
}

// start visits the tuples of s, choosing the states of the factors from i on.
func (p *probe) start(s model.State, tuple []byte, i int, d fd.Degree) {
	if !p.goesOn(d) {
		return
	}
	if i == len(p.factors) {
		p.visit(tuple, d)
		return
	}
	for _, w := range s.Vector(p.factors[i].index) {
		setState(tuple, i, w.State)
		p.start(s, tuple, i+1, d.Meet(w.Degree))
	}
}

// move visits the successors of a tuple, and leaves it as it was.
func (p *probe) move(tuple []byte, event int32, participants []int, d fd.Degree) {
	if !p.goesOn(d) {
		return
	}
	if len(participants) == 0 {
		p.visit(tuple, d)
		return
	}
	from := stateOf(tuple, participants[0])
	for _, e := range p.factors[participants[0]].edges[from] {
		if e.Event == event {
			setState(tuple, participants[0], e.To)
			p.move(tuple, event, participants[1:], d.Meet(e.Degree))
		}
	}
	setState(tuple, participants[0], from)
}

// bound returns an upper bound on the degree to which a tuple can reach a
// marked one.
func (c *closure) bound(tuple []byte) fd.Degree {
	d, ok := c.bounds[string(tuple)]
	if !ok {
		d = fd.One()
		for i, f := range c.factors {
			d = d.Meet(f.reach[stateOf(tuple, i)])
		}
	}
	return d
}

func (p *probe) visit(tuple []byte, d fd.Degree) {
	old := p.reached[string(tuple)]
	d = d.Meet(p.bound(tuple))
	if d.Leq(old) || d.Leq(p.found) {
		return
	}
	key := string(tuple)
	unmarked := 0
	p.reached[key] = old.Join(d)
	for i, f := range p.factors {
		marked := f.marked[stateOf(tuple, i)]
		d = d.Meet(marked)
		if marked.IsZero() {
			unmarked++
		}
	}
	p.found = p.found.Join(d)
	p.queues[unmarked] = append(p.queues[unmarked], key)
}
