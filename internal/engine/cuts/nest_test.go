package cuts

import (
	"fmt"
	"slices"
	"testing"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/testkit/modeltest"
)

// Some cuts lose one of a few things. Each piece must then lie inside just the losses that exact
// arithmetic says it does.
func TestBoxesAgreeWithExactRegions(t *testing.T) {
	for seed, name := range []string{"full-1-3-tri-100", "band-1-3-tri-10", "band-1-3-interval-100", "full-1-3", "full-1-2-tri-1000"} {
		m, err := automaton.New(modeltest.Workload(t, name, fmt.Sprint(seed))[0])
		if err != nil {
			t.Fatal(err)
		}
		calls := 0
		n := Nesting[int]{Model: m, Meter: budget.NewMeter(t.Context(), budget.Limits{})}
		n.Solve = func(Cut, []int) (int, Loss, error) {
			calls++
			if calls%7 > 0 {
				return 0, LosesNothing, nil
			}
			return calls / 40, LosesSome, nil
		}
		err = n.Run()
		if err != nil || len(n.losses) == 0 {
			t.Fatalf("%s has %d losses, %v", name, len(n.losses), err)
		}
		cells := n.Cells.list
		for i := 0; i < len(cells) && err == nil; i++ {
			err = n.divideCut(cells[i], func(p piece) error { return confirmPiece(p, n.losses) })
		}
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func confirmPiece(p piece, losses []loss[int]) error {
	a, b := p.bounds()
	for i, l := range losses {
		var exact bool
		if slices.Contains(p.within, i) {
			exact = a.Meet(l.beside).Leq(b)
		} else {
			exact = a.Leq(b.Join(l.beside))
		}
		if !exact {
			return fmt.Errorf("the piece between %v and %v is on the wrong side of %v", b, a, l.beside)
		}
	}
	return nil
}
