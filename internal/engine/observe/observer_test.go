package observe_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/fd"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/observe"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

func TestMain(m *testing.M) { fdtest.Main(m) }

func unlimited() *budget.Meter { return budget.NewMeter(context.Background(), budget.Limits{}) }

func pack(t rapid.TB, m *model.Model) *automaton.Model {
	packed, err := automaton.New(m)
	if err != nil {
		t.Fatal(err)
	}
	return packed
}

// hidden flags the events of a foggy model.
var hidden = []bool{false, false, true, true}

// drawFoggy draws one plant whose events c and d are unobservable. Its states are often
// reached in several ways, to different degrees. Some plants have them far apart, among
// states that nothing reaches.
func drawFoggy(t *rapid.T) *model.Model {
	kind := fdtest.Kind(rapid.IntRange(0, 3).Draw(t, "kind"))
	palette := append(rapid.SliceOfN(fdtest.Degrees(kind), 3, 3).Draw(t, "degrees"), fd.One())
	r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	const used = 6
	spacing := int32(1)
	if r.IntN(16) == 0 {
		spacing = 300
	}
	state := func() int32 { return spacing * r.Int32N(used) }
	degree := func() fd.Degree { return palette[r.IntN(len(palette))] }
	a := &model.Automaton{Name: "G", Alphabet: []int32{0, 1, 2, 3}}
	for q := range used * spacing {
		a.States = append(a.States, fmt.Sprint("q", q))
	}
	for range 2 {
		a.Initial = append(a.Initial, model.Weight{State: state(), Degree: degree()})
		a.Marked = append(a.Marked, model.Weight{State: state(), Degree: degree()})
	}
	for range 8 + r.IntN(12) {
		a.Edges = append(a.Edges, model.Edge{From: state(), Event: r.Int32N(4), To: state(), Degree: degree()})
	}
	return &model.Model{
		Events:      []model.Event{{Name: "a"}, {Name: "b"}, {Name: "c"}, {Name: "d"}},
		Automata:    []*model.Automaton{a},
		Epsilon:     model.EpsilonComputed,
		Observation: model.Observation{Unobservable: []int32{2, 3}},
	}
}

// An estimate has the degree of each state.
type estimate []fd.Degree

// closed raises the states along the unobservable edges until none changes.
func (x estimate) closed(a *model.Automaton) estimate {
	for changed := true; changed; {
		changed = false
		for _, e := range a.Edges {
			reached := x[e.From].Meet(e.Degree)
			if hidden[e.Event] && !reached.Leq(x[e.To]) {
				x[e.To] = x[e.To].Join(reached)
				changed = true
			}
		}
	}
	return x
}

func (x estimate) step(a *model.Automaton, event int32) estimate {
	y := make(estimate, len(x))
	for _, e := range a.Edges {
		if e.Event == event {
			y[e.To] = y[e.To].Join(x[e.From].Meet(e.Degree))
		}
	}
	return y
}

func (x estimate) height() (d fd.Degree) {
	for _, w := range modelop.Weights(x) {
		d = d.Join(w.Degree)
	}
	return d
}

func (x estimate) marking(a *model.Automaton) (d fd.Degree) {
	for _, w := range a.Marked {
		d = d.Join(x[w.State].Meet(w.Degree))
	}
	return d
}

func estimateOf(o *observe.Observer, q int32, grid *fd.Grid, size int) estimate {
	x := make(estimate, size)
	states, ranks := o.Estimate(q)
	for i, state := range states {
		x[state] = fd.One()
		if len(ranks) > 0 {
			x[state] = fd.Unpack(grid, ranks[i*grid.Lanes():][:grid.Lanes()])
		}
	}
	return x
}

// The first estimate and every arc are held against the definition, and so by induction
// every observation is.
func TestObserverHasTheEstimates(t *testing.T) {
	arcs := 0
	rapid.Check(t, func(t *rapid.T) {
		m := drawFoggy(t)
		a, packed := m.Automata[0], pack(t, m)
		avoid := make([]bool, len(a.States))
		avoid[a.Edges[0].To] = rapid.Bool().Draw(t, "avoid")
		account := unlimited().Open()
		defer account.Close()
		o, err := observe.NewObserverAvoiding(packed.Plants[0], hidden, avoid, &account)
		if err != nil {
			t.Fatal(err)
		}
		expect := func(what string, right bool) {
			if !right {
				t.Fatalf("%s is wrong\n%s", what, modeltest.Show(m))
			}
		}
		degree := func(d automaton.Degree) fd.Degree { return fd.Unpack(packed.Grid, o.Row(d)) }
		at := func(q int32) estimate { return estimateOf(o, q, packed.Grid, len(a.States)) }
		start := estimate(modelop.Initial(a)).closed(a)
		if start.height().IsZero() {
			expect("the empty observer", o.States() == 0)
			return
		}
		expect("the start", slices.Equal(at(0), start) && degree(o.Initial[0]) == start.height())
		for q := range int32(o.States()) {
			x := at(q)
			states, _ := o.Estimate(q)
			expect("the order of an estimate", slices.IsSorted(states))
			expect("a marking", degree(o.Marked[q]) == x.marking(a))
			for event := range int32(len(m.Events)) {
				next, on := x.step(a, event), o.On(q, event)
				avoided := slices.ContainsFunc(modelop.Weights(next), func(w model.Weight) bool { return avoid[w.State] })
				if hidden[event] || avoided || next.height().IsZero() {
					expect("the lack of an arc", len(on) == 0)
					continue
				}
				arcs++
				expect("an arc", len(on) == 1 && slices.Equal(at(on[0].To), next.closed(a)) && degree(on[0].Degree) == next.height())
			}
		}
	})
	if arcs < 200 {
		t.Errorf("the observers have only %d arcs", arcs)
	}
}

func TestSupervisorAndTrackerEnableWhatTheEstimateDemands(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := drawFoggy(t)
		a, packed := m.Automata[0], pack(t, m)
		table, err := observe.Supervisor(packed, hidden, unlimited())
		if err != nil {
			t.Fatal(err)
		}
		tracker, err := observe.NewTracker(packed, hidden, unlimited())
		if err != nil {
			t.Fatal(err)
		}
		x, q := estimate(modelop.Initial(a)).closed(a), int32(0)
		for _, event := range rapid.SliceOfN(rapid.Int32Range(0, 3), 12, 12).Draw(t, "string") {
			next := x.step(a, event)
			var enabled fd.Degree
			for _, arc := range table.On(q, event) {
				enabled, q = fd.Unpack(packed.Grid, table.Row(arc.Degree)), arc.To
			}
			if enabled != next.height() || tracker.Demand(event) != next.height() {
				t.Fatalf("the table enables %v and the tracker %v, want %v\n%s", enabled, tracker.Demand(event), next.height(), modeltest.Show(m))
			}
			if enabled.IsZero() {
				continue
			}
			tracker.Step(event)
			if !hidden[event] {
				x = next.closed(a)
			}
		}
	})
}
