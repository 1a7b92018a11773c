package cuts

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/testkit/modeltest"
)

// A supervisor is canonical, so the game that lists every node must give the very same.
func TestHazardsChangeNoSupervisor(t *testing.T) {
	before := engine.Tuning
	t.Cleanup(func() { engine.Tuning = before })
	random, meter := rand.New(rand.NewPCG(1, 2)), budget.NewMeter(t.Context(), budget.Limits{})
	losses, spared := map[Loss]int{}, 0
	for seed := range 60 {
		name := []string{"full-1-8-point-10", "band-1-8-point-10", "hiddenfull-1-7-point-10"}[seed%3]
		m, err := automaton.New(modeltest.Workload(t, name, fmt.Sprint(seed))[0])
		if err != nil {
			t.Fatal(err)
		}
		k, _ := m.Specs[0].Trim()
		for rank := range m.Top() {
			within := []*automaton.Automaton{nil, someSupervisor(random, m.Events())}[random.IntN(2)]
			s := NewDemandingSupervision(m, k, Demands{Nonblocking: random.IntN(2) == 0, Complete: random.IntN(2) == 0})
			solve := func(turn, maxNodes int) (*automaton.Automaton, Loss, error) {
				engine.Tuning.GameTurn = turn
				return s.Solve(Cut{Min: rank + 1}, within, meter, maxNodes)
			}
			got, loss, err := solve(1, 0)
			want, wantedLoss, plainErr := solve(math.MaxInt, 0)
			if err != nil || plainErr != nil || loss != wantedLoss || !reflect.DeepEqual(got, want) {
				t.Fatalf("%s of seed %d above rank %d: got %v, %+v, %v; want %v, %+v, %v", name, seed, rank, loss, got, err, wantedLoss, want, plainErr)
			}
			losses[loss]++
			_, _, err = solve(1, 8)
			_, _, plainErr = solve(math.MaxInt, 8)
			if err == nil && plainErr != nil {
				spared++
			}
		}
	}
	if min(losses[LosesNothing], losses[LosesSome], losses[LosesAll], spared) < 20 {
		t.Errorf("the losses were %v, and only %d games were smaller", losses, spared)
	}
}
