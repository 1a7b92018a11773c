package replay_test

import (
	"testing"

	"bfdverify/internal/limit/budget"
	"bfdverify/internal/replay"
	"bfdverify/internal/testkit/formattest"
	"bfdverify/model"
)

// A state that was stopped reads as 0, which must not be taken for a degree.
func TestAStoppedStateIsALimit(t *testing.T) {
	m := formattest.MustRead(t, formattest.Block("p q", "initial p [0.2,0.9]|edge p a q [0.4,0.6]"))
	start := func() model.State { return m.StartWithin(func(int) error { return budget.ErrFull }) }
	meter := budget.NewMeter(t.Context(), budget.Limits{})
	for name, claim := range map[string]replay.Claim{"in the string": {String: []int32{0}}, "at the event": {}} {
		if _, _, _, err := replay.NewWalkerFrom(m, start).Sides(meter, model.Controllable, claim); err != budget.ErrFull {
			t.Errorf("a limit %s gives %v", name, err)
		}
	}
}
