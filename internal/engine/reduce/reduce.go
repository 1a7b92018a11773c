package reduce

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
)

// Supervisor returns a deterministic automaton with no more states than s, which is
// deterministic, has all events and starts in state 0. Composed with the plants of m, the
// two have the same generated and marked languages. A loop stays a loop.
func Supervisor(m *automaton.Model, s *automaton.Automaton, meter *budget.Meter) (*automaton.Automaton, error) {
	account := meter.Open()
	defer account.Close()
	cells := int64(s.States()) * int64(m.Events()+1) * int64(2*m.Lanes+1)
	if err := account.Use(s.States(), 3*4*cells); err != nil { // the ranges, a congruence and the result
		return nil, err
	}
	r, err := newRanges(m, s, meter)
	if err != nil {
		return nil, err
	}
	// Neither way of choosing is always the better one.
	var best *automaton.Automaton
	for _, choice := range []choice{firstFit, bestFit} {
		c := newCongruence(r)
		if err := c.coarsen(choice, meter); err != nil {
			return nil, err
		}
		a := r.quotient(c)
		if best == nil || a.States() < best.States() {
			best = a
		}
	}
	return best, nil
}

// ranges holds the least and the greatest degree that each state of a supervisor may
// give each event. The marking counts as one more event, the last.
type ranges struct {
	supervisor      *automaton.Automaton
	events          int
	least, greatest []uint32
	sloped          bool
}

// width returns the number of ranks that a state has in least or in greatest.
func (r *ranges) width() int { return (r.events + 1) * r.supervisor.Lanes }

func (r *ranges) at(ranks []uint32, q int32, event int) []uint32 {
	return ranks[int(q)*r.width()+event*r.supervisor.Lanes:][:r.supervisor.Lanes]
}

// happens reports whether the controlled plant ever takes an arc from q.
func (r *ranges) happens(q int32, arc automaton.Arc) bool {
	return slices.Max(r.at(r.least, q, int(arc.Event))) > 0
}

func newRanges(m *automaton.Model, s *automaton.Automaton, meter *budget.Meter) (*ranges, error) {
	r := &ranges{sloped: m.Sloped(), supervisor: s, events: m.Events()}
	offered, err := r.offered(m, meter)
	if err != nil {
		return nil, err
	}
	r.least, r.greatest = make([]uint32, len(offered)), make([]uint32, len(offered))
	for q := range int32(s.States()) {
		for event := range r.events + 1 {
			enabled := automaton.Zero
			if event == r.events {
				enabled = s.Marked[q]
			}
			for _, arc := range s.On(q, int32(event)) {
				enabled = arc.Degree
			}
			fd.Meet(r.at(r.least, q, event), r.at(offered, q, event), s.Row(enabled))
			fd.Implies(m.Grid, r.at(r.greatest, q, event), r.at(offered, q, event), s.Row(enabled))
		}
	}
	return r, nil
}

// offered returns, for each state of the supervisor and each event σ, the join of
// L_S/G(s) ⊓ L_G(sσ) over the strings s that lead there. That is a join over paths of
// the product, so the plant need not be determinised.
func (r *ranges) offered(m *automaton.Model, meter *budget.Meter) ([]uint32, error) {
	account := meter.Open()
	defer account.Close()
	factors := append(slices.Clone(m.Plants), r.supervisor.Generated())
	loop, err := automaton.Composition{Table: m.Table, Factors: factors, Alphabet: m.AllEvents()}.Build(&account)
	if err != nil {
		return nil, err
	}
	if err := account.Use(loop.States(), loop.Size()+4*int64(loop.States())*int64(m.Lanes+4)); err != nil {
		return nil, err
	}
	participants := make([][]int, r.events)
	for i, a := range m.Plants {
		for _, event := range a.Alphabet {
			participants[event] = append(participants[event], i)
		}
	}
	heights := make([]uint32, loop.States()*m.Lanes)
	for q, d := range loop.Initial {
		copy(heights[q*m.Lanes:], loop.Row(d))
	}
	loop.Spread(heights)
	offered := make([]uint32, r.supervisor.States()*r.width())
	all, one := make([]uint32, m.Lanes), make([]uint32, m.Lanes)
	ticker := budget.Every(1024, meter.Err)
	for q := range int32(loop.States()) {
		height := heights[int(q)*m.Lanes:][:m.Lanes]
		state := loop.State(q, len(m.Plants))
		for event, plants := range participants {
			copy(all, height)
			for _, i := range plants {
				clear(one)
				for _, arc := range m.Plants[i].On(loop.State(q, i), int32(event)) {
					fd.Join(one, one, m.Row(arc.Degree))
				}
				fd.Meet(all, all, one)
			}
			fd.Join(r.at(offered, state, event), r.at(offered, state, event), all)
		}
		fd.Meet(all, height, loop.Row(loop.Marked[q]))
		fd.Join(r.at(offered, state, r.events), r.at(offered, state, r.events), all)
		if ticker.Stopped() {
			return nil, ticker.Err()
		}
	}
	return offered, meter.Err()
}

// quotient returns the supervisor with a state for each class. It enables as little as
// it may, and marks as much, so that it has no marking unless it needs one.
func (r *ranges) quotient(c *congruence) *automaton.Automaton {
	s := r.supervisor
	least, greatest := slices.Clone(r.least), slices.Clone(r.greatest)
	for q := range int32(s.States()) {
		class := c.find(q)
		for event := range r.events + 1 {
			fd.Join(r.at(least, class, event), r.at(least, class, event), r.at(r.least, q, event))
			fd.Meet(r.at(greatest, class, event), r.at(greatest, class, event), r.at(r.greatest, q, event))
		}
	}
	degrees := automaton.NewBuilder(s.Table)
	a := &automaton.Automaton{Alphabet: s.Alphabet, Start: []int32{0}, Initial: make([]automaton.Degree, s.States())}
	a.Initial[c.find(0)] = automaton.One
	for q := range int32(s.States()) {
		for event, next := range c.next(q) {
			if next != none && c.find(q) == q {
				a.Arcs = append(a.Arcs, automaton.Arc{Event: int32(event), To: c.find(next), Degree: degrees.Add(r.at(least, q, event))})
			}
		}
		a.Start = append(a.Start, int32(len(a.Arcs)))
		marked := r.at(greatest, q, r.events)
		if r.sloped && !slices.Equal(marked, s.Row(automaton.One)) { // ranks need not hold an implication
			marked = r.at(least, q, r.events)
		}
		a.Marked = append(a.Marked, degrees.Add(marked))
	}
	a.Table = degrees.Table
	// Relabelling keeps the leaders alone, since no arc enters another state.
	reachable, _ := a.Relabel(func(dst []uint32, _, _ int32, d automaton.Degree) { copy(dst, a.Row(d)) })
	return reachable
}
