package budget_test

import (
	"errors"
	"slices"
	"testing"

	"bfdverify/internal/limit/budget"
)

func TestTickerChargesOnceInAPeriod(t *testing.T) {
	var ticker budget.Ticker
	var chargedAt []int
	ticker = budget.Every(10, func() error {
		chargedAt = append(chargedAt, ticker.Spent())
		return nil
	})
	for _, steps := range []int{9, 1, 25, 9, 1} {
		if err := ticker.Spend(steps); err != nil {
			t.Fatal(err)
		}
	}
	if want := []int{10, 35, 45}; !slices.Equal(chargedAt, want) {
		t.Errorf("charged at the steps %v, want %v", chargedAt, want)
	}
}

func TestTickerKeepsItsFirstLimit(t *testing.T) {
	meter := budget.NewMeter(t.Context(), budget.Limits{MaxMemory: 100})
	bytes := int64(101)
	ticker := meter.NewTicker(func() (int, int64) { return 0, bytes })
	defer ticker.Close()
	first := ticker.Charge()
	if budget.KindOf(first) != budget.Memory {
		t.Fatalf("101 bytes within 100: %v", first)
	}
	bytes = 0
	ticker.Fail(errors.New("a later limit"))
	if !ticker.Stopped() || ticker.Charge() != first {
		t.Errorf("the limit is now %v, want %v", ticker.Err(), first)
	}
}

func TestClosedTickerReturnsItsMemory(t *testing.T) {
	meter := budget.NewMeter(t.Context(), budget.Limits{MaxMemory: 100})
	for range 2 {
		ticker := meter.NewTicker(func() (int, int64) { return 0, 60 })
		if err := ticker.Charge(); err != nil {
			t.Fatal(err)
		}
		ticker.Close()
	}
}
