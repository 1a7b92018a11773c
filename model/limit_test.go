package model_test

import (
	"errors"
	"slices"
	"testing"

	"bfdverify/internal/testkit/formattest"
)

func TestALimitStopsTheDegreesOfVectors(t *testing.T) {
	errFull := errors.New("full")
	for name, c := range map[string]struct {
		lines string
		isNew bool
	}{
		"meet":   {"initial p [0.2,0.9]|edge p a r [0.4,0.6]", true},
		"join":   {"initial p|initial q|edge p a r [0.2,0.9]|edge q a r [0.4,0.6]", true},
		"type-1": {"initial p 0.3|initial q|edge p a r 0.9|edge q a r 0.4", false},
	} {
		m := formattest.MustRead(t, formattest.Block("p q r", c.lines))
		within := m.StartWithin(func(int) error { return nil }).Step(0)
		if within.Err() != nil || !slices.Equal(within.Vector(0), m.Start().Step(0).Vector(0)) {
			t.Errorf("%s: a limit that is not reached gives %v, %v", name, within.Vector(0), within.Err())
		}
		stopped := m.StartWithin(func(int) error { return errFull }).Step(0)
		if (stopped.Err() == errFull) != c.isNew || stopped.Step(0).Err() != stopped.Err() {
			t.Errorf("%s: a limit that is reached gives %v, and then %v", name, stopped.Err(), stopped.Step(0).Err())
		}
	}
}
