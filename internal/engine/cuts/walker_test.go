package cuts

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/support/bitrows"
	"bfdverify/internal/testkit/modeltest"
)

// someSupervisor refuses an event now and then.
func someSupervisor(random *rand.Rand, events int) *automaton.Automaton {
	states := 1 + random.IntN(3)
	a := allowingAll(events)
	a.Initial, a.Marked = make([]automaton.Degree, states), slices.Repeat([]automaton.Degree{automaton.One}, states)
	a.Initial[0], a.Start, a.Arcs = automaton.One, []int32{0}, nil
	for range states {
		for _, event := range a.Alphabet {
			if random.IntN(6) > 0 {
				a.Arcs = append(a.Arcs, automaton.Arc{Event: event, To: random.Int32N(int32(states)), Degree: automaton.One})
			}
		}
		a.Start = append(a.Start, int32(len(a.Arcs)))
	}
	return a
}

func crispProduct(t *testing.T, meter *budget.Meter, factors ...*automaton.Automaton) *automaton.Automaton {
	account := meter.Open()
	defer account.Close()
	p, err := automaton.Composition{Table: automaton.Crisp(), Factors: factors, Alphabet: automaton.Alphabet(factors...)}.Build(&account)
	if err != nil {
		t.Fatal(err)
	}
	return p.Automaton
}

// plainClaims returns what is true of the strings of a crisp automaton, by the subset construction.
func plainClaims(t *testing.T, a *automaton.Automaton, forced func(event int32) bool, meter *budget.Meter) (claims Claim) {
	d, err := Determinise(a, len(a.Alphabet), 1<<20, meter)
	if err != nil {
		t.Fatal(err)
	}
	trim, _ := d.Trim()
	if trim.States() == 0 {
		return 0
	}
	if trim.States() == d.States() {
		claims |= Nonblocking
	}
	for q := range int32(trim.States()) {
		for _, event := range a.Alphabet {
			if forced(event) && len(trim.On(q, event)) == 0 {
				return claims
			}
		}
	}
	return claims | TakesForced
}

// A walker that has seen other cuts must answer as a new one does, and claim only what is true.
func TestWalksAgreeWithSubsets(t *testing.T) {
	meter, random := budget.NewMeter(t.Context(), budget.Limits{}), rand.New(rand.NewPCG(5, 6))
	met := map[string]int{}
	for seed := range 24 {
		name := []string{"full-2-3-tri-20", "band-3-2-interval-20", "full-1-6-interval-20", "full-2-4-point-20"}[seed%4]
		m, err := automaton.New(modeltest.Workload(t, name, fmt.Sprint(seed))[0])
		if err != nil {
			t.Fatal(err)
		}
		account := meter.Open()
		k, err := automaton.Composition{Table: m.Table, Factors: m.Specs, Alphabet: m.AllEvents()}.Build(&account)
		all, listing := OfTable(&account, m.Table)
		account.Close()
		if err != nil || listing != nil {
			t.Fatal(err, listing)
		}
		var tuples []int32
		for q := range int32(k.States()) {
			for i := range m.Specs {
				tuples = append(tuples, k.State(q, i))
			}
		}
		seasoned, supervisor := NewWalker(m, k.Automaton, m.Specs, tuples), someSupervisor(random, m.Events())
		for _, c := range all {
			supervised := crispProduct(t, meter, c.Of(k.Automaton), supervisor)
			truth := plainClaims(t, supervised, func(event int32) bool { return c.Keeps(m.Table, m.Uncontrollable[event]) }, meter)
			for _, claim := range []Claim{Nonblocking, TakesForced} {
				walks := len(seasoned.shown[supervisor])
				shown := seasoned.Shows(claim, c, supervisor, meter)
				if shown && truth&claim == 0 || shown != NewWalker(m, k.Automaton, m.Specs, tuples).Shows(claim, c, supervisor, meter) {
					t.Fatalf("%s of seed %d, in %v: claim %d is %t, and the true ones are %d", name, seed, c, claim, shown, truth)
				}
				trim, _ := supervised.Trim()
				if shown {
					met[fmt.Sprint(claim, walks == len(seasoned.shown[supervisor]), trim.States() < supervised.States())]++
				}
			}
		}
	}
	if len(met) < 8 {
		t.Errorf("not each claim was shown with and without a walk, and with and without dead pairs: %v", met)
	}
}

func TestEachSetHoldsALeastSet(t *testing.T) {
	random, sets, least := rand.New(rand.NewPCG(7, 8)), 0, 0
	var s leastSets
	for seed := range 30 {
		m, err := automaton.New(modeltest.Workload(t, []string{"full-1-5-interval-20", "band-1-7-point-20"}[seed%2], fmt.Sprint(seed))[0])
		if err != nil {
			t.Fatal(err)
		}
		supervisor := someSupervisor(random, m.Events())
		for _, c := range Distinct(m.Specs[0]) {
			if !s.find(m.Specs[0], c, supervisor) {
				t.Fatalf("seed %d, in %v: not all were found", seed, c)
			}
			reached := []waitingFollowing{{following{set: s.initial}, 0}}
			for i := 0; i < len(reached); i++ {
				at := reached[i]
				if !slices.ContainsFunc(s.least[at.within], func(f following) bool { return f.set&^at.set == 0 }) {
					t.Fatalf("seed %d, in %v: %b holds none of %b", seed, c, at.set, s.least[at.within])
				}
				for _, arc := range supervisor.From(at.within) {
					next := waitingFollowing{following{set: bitrows.Image(s.on(arc.Event), at.set)}, arc.To}
					if next.set != 0 && !slices.Contains(reached, next) {
						reached = append(reached, next)
					}
				}
			}
			sets, least = sets+len(reached), least+len(slices.Concat(s.least...))
		}
	}
	if least >= sets {
		t.Errorf("%d of %d sets were listed", least, sets)
	}
}
