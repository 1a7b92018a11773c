package observe

// After an observation w, a supervisor must enable σ to the join of L_R(tσ) over the
// strings t with Pt = w. That is the join, over the states of R, of the state's degree in
// the estimate met with the degrees of its arcs on σ.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
)

// specification returns R as one automaton over all events, and charges the account for it.
func specification(m *automaton.Model, account *budget.Account) (*automaton.Automaton, error) {
	r, err := automaton.Composition{Table: m.Table, Factors: m.Factors(), Alphabet: m.AllEvents()}.Build(account)
	if err != nil {
		return nil, err
	}
	return r.Automaton, nil
}

// Specification returns the observer of the R of m, and that R as one automaton.
func Specification(m *automaton.Model, hidden []bool, meter *budget.Meter) (*Observer, *automaton.Automaton, error) {
	product, estimates := meter.Open(), meter.Open()
	defer product.Close()
	defer estimates.Close()
	r, err := specification(m, &product)
	if err != nil {
		return nil, nil, err
	}
	o, err := NewObserver(r, hidden, &estimates)
	return o, r, err
}

// newDemands returns a row for each event.
func newDemands(m *automaton.Model, meter *budget.Meter) ([]uint32, error) {
	return budget.Make[uint32](meter, "a degree for each event", m.Events()*m.Lanes)
}

// demands sets the row of each event to the degree to which it follows an estimate of a.
func demands(rows []uint32, a *automaton.Automaton, states []int32, ranks []uint32) {
	clear(rows)
	for i, q := range states {
		degree := a.Row(automaton.One)
		if len(ranks) > 0 {
			degree = ranks[i*a.Lanes:][:a.Lanes]
		}
		for _, arc := range a.From(q) {
			row := rows[int(arc.Event)*a.Lanes:][:a.Lanes]
			for lane, rank := range a.Row(arc.Degree) {
				row[lane] = max(row[lane], min(rank, degree[lane]))
			}
		}
	}
}

// Supervisor returns the observer of the R of m over all events, with loops on the
// unobservable ones. Each arc has the degree that a supervisor must enable. It starts in
// state 0, to degree 1.
func Supervisor(m *automaton.Model, hidden []bool, meter *budget.Meter) (*automaton.Automaton, error) {
	o, r, err := Specification(m, hidden, meter)
	if err != nil {
		return nil, err
	}
	account := meter.Open()
	defer account.Close()
	rows, err := newDemands(m, meter)
	if err != nil {
		return nil, err
	}
	degrees := automaton.NewBuilder(m.Table)
	s := &automaton.Automaton{Alphabet: m.AllEvents(), Start: []int32{0}}
	charged := 0 // arcs
	for q := range int32(o.States()) {
		states, ranks := o.Estimate(q)
		demands(rows, r, states, ranks)
		for _, event := range s.Alphabet {
			arc := automaton.Arc{Event: event, To: q, Degree: degrees.Add(rows[int(event)*m.Lanes:][:m.Lanes])}
			if arc.Degree == automaton.Zero {
				continue
			}
			if !hidden[event] {
				arc.To = o.On(q, event)[0].To
			}
			s.Arcs = append(s.Arcs, arc)
		}
		s.Start = append(s.Start, int32(len(s.Arcs)))
		s.Marked = append(s.Marked, degrees.Add(o.Row(o.Marked[q])))
		if q%256 > 0 && len(s.Arcs) < charged+1<<14 && !degrees.Grown() {
			continue
		}
		charged = len(s.Arcs)
		if err := account.Use(o.States(), s.Size()+degrees.Size()+o.Size()+r.Size()); err != nil {
			return nil, err
		}
	}
	if o.States() == 0 { // R has the empty string at most
		s.Start, s.Marked = append(s.Start, 0), append(s.Marked, automaton.One)
	}
	s.Table = degrees.Table
	s.Initial = make([]automaton.Degree, len(s.Marked))
	s.Initial[0] = automaton.One
	return s, nil
}

// A Tracker follows one string as that supervisor does. It holds one estimate, and builds
// no observer.
type Tracker struct {
	grid    *fd.Grid
	spec    *automaton.Automaton
	hidden  []bool
	builder *observerBuilder
	states  []int32
	ranks   []uint32
	demands []uint32
}

// NewTracker returns a tracker of the R of m at the empty string.
func NewTracker(m *automaton.Model, hidden []bool, meter *budget.Meter) (*Tracker, error) {
	account := meter.Open()
	defer account.Close()
	r, err := specification(m, &account)
	if err != nil {
		return nil, err
	}
	if err := account.Use(r.States(), 2*r.Size()+16*int64(r.States())*int64(r.Lanes)); err != nil {
		return nil, err
	}
	t := &Tracker{grid: m.Grid, spec: r, hidden: hidden}
	t.builder, err = newObserverBuilder(r, hidden, &account)
	if err != nil {
		return nil, err
	}
	t.demands, err = newDemands(m, meter)
	if err != nil {
		return nil, err
	}
	for q, d := range r.Initial {
		if d != automaton.Zero {
			t.builder.raise(int32(q), r.Row(automaton.One), d)
		}
	}
	t.settle()
	return t, nil
}

// settle takes over the estimate that the builder is making, and lets the builder forget it.
func (t *Tracker) settle() {
	b := t.builder
	states, ranks := b.Estimate(b.settle())
	t.states, t.ranks = slices.Clone(states), slices.Clone(ranks)
	b.estimates.Reset()
	b.heights, b.Initial, b.Marked = nil, nil, nil
	demands(t.demands, t.spec, t.states, t.ranks)
}

// Step follows an event. An unobservable one changes nothing.
func (t *Tracker) Step(event int32) {
	if t.hidden[event] {
		return
	}
	lanes := t.builder.lanes
	for i, q := range t.states {
		for _, arc := range t.spec.On(q, event) {
			t.builder.raise(arc.To, t.ranks[i*lanes:][:lanes], arc.Degree)
		}
	}
	t.settle()
}

// Demand returns the join of L_R(tσ) over the strings t that look like the one so far.
func (t *Tracker) Demand(event int32) fd.Degree {
	return fd.Unpack(t.grid, t.demands[int(event)*t.spec.Lanes:][:t.spec.Lanes])
}
