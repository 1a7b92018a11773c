package cli

import (
	"slices"
	"testing"

	"bfdverify/internal/corpus/load"
	"bfdverify/model"
)

func FuzzEventsOnLine(f *testing.F) {
	m := &loaded{Input: load.Input{Model: &model.Model{Events: []model.Event{{Name: "σ1"}, {Name: "a b"}}}}}
	line := "\ufeffσ1,\u00a0“a b”\tσ1\r # σ1"
	if events, err := eventsOnLine(m, line); err != nil || !slices.Equal(events, []int32{0, 1, 0}) {
		f.Errorf("got %v, %v", events, err)
	}
	f.Add(line)
	f.Fuzz(func(t *testing.T, line string) {
		if events, err := eventsOnLine(m, line); err == nil && slices.ContainsFunc(events, func(e int32) bool { return e < 0 || e > 1 }) {
			t.Errorf("unknown events in %v", events)
		}
	})
}
