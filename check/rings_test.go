package check_test

// The rings of package workload are nondeterministic and have hundreds of cuts, so they take the
// shortcuts for costly cuts, which random models are too small for.

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/replay"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

func eachRing(t *testing.T, seeds int, names []string, test func(*testing.T, *model.Model)) {
	for _, name := range names {
		for seed := range seeds {
			t.Run(fmt.Sprint(name, "/", seed), func(t *testing.T) { test(t, modeltest.Workload(t, name, fmt.Sprint(seed))[0]) })
		}
	}
}

// The twin is the search of the pairs, in one crisp cut at a time.
func TestFailingCutsOfRingsAreThoseOfThePairs(t *testing.T) {
	names := []string{"full-1-7-point-100", "band-1-9-interval-100", "full-2-3-interval-100", "full-1-4-tri-25", "band-2-3-tri-25"}
	eachRing(t, 2, names, func(t *testing.T, m *model.Model) {
		packed, err := automaton.New(m)
		if err != nil {
			t.Fatal(err)
		}
		for _, p := range []model.Property{model.Controllable, model.Closed, model.Nonblocking} {
			failing, err := check.FailingCuts(t.Context(), m, p, explore.Limits{Workers: 1})
			shared, sharedErr := check.FailingCuts(t.Context(), m, p, explore.Limits{Workers: 4})
			if err != nil || sharedErr != nil || !reflect.DeepEqual(failing, shared) {
				t.Fatalf("%s: one worker lists %v (%v), and four %v (%v)", p, failing, err, shared, sharedErr)
			}
			for lane := 0; lane < packed.Lanes; lane += 1 + packed.Lanes/4 {
				matchPairsInLane(t, m, packed, p, failing, lane)
			}
		}
	})
}

func matchPairsInLane(t *testing.T, m *model.Model, packed *automaton.Model, p model.Property, failing []check.FailingCut, lane int) {
	level, lower, upper := packed.Grid.Lane(lane)
	row := make([]uint32, packed.Lanes)
	for _, rank := range packed.Thresholds(lane) {
		cut := modelop.Cut(m, func(d fd.Degree) bool { return fd.Pack(packed.Grid, row, d) && row[lane] >= rank })
		v := packed.Grid.Value(int(rank))
		listed := slices.ContainsFunc(failing, func(c check.FailingCut) bool {
			return c.Level == level && c.Lower == lower && c.Upper == upper && c.Above.Compare(v) < 0 && v.Compare(c.UpTo) <= 0
		})
		verdict := run(t, cut, check.Options{Properties: []model.Property{p}, Engine: check.Pairs}).Verdict()
		if listed != (verdict == check.Fails) {
			t.Fatalf("%s %s at %v in lane %d, but the list is %+v", p, verdict, v, lane, failing)
		}
	}
}

// The twin lowers each tolerance from 1, by one witness of the cuts engine at a time.
func TestTolerancesOfRingsAreThoseOfSingleWitnesses(t *testing.T) {
	eachRing(t, 2, []string{"full-1-7-interval-100", "band-2-3-tri-25"}, func(t *testing.T, m *model.Model) {
		got, err := check.Tolerances(t.Context(), m, explore.Limits{})
		if err != nil {
			t.Fatal(err)
		}
		for e := range m.Events {
			trial := *m
			trial.Events = make([]model.Event, len(m.Events))
			want := &trial.Events[e].Uncontrollable
			for *want = fd.One(); ; {
				w := run(t, &trial, check.Options{Properties: []model.Property{model.Controllable}, Engine: check.Cuts}).Outcomes[0].Witness
				if w == nil {
					break
				}
				*want = want.Meet(w.Left.Implies(w.Right))
			}
			if got[e] != *want {
				t.Errorf("event %d: got %v, want %v", e, got[e], *want)
			}
		}
	})
}

// A witness from the cuts is left for the visit to the shorter strings. The masks shorten their own.
func TestShortWitnessesOfRingsAreThoseOfThePairs(t *testing.T) {
	eachRing(t, 6, []string{"full-2-3-tri-25", "band-2-4-tri-25"}, func(t *testing.T, m *model.Model) {
		for _, p := range []model.Property{model.Controllable, model.Closed} {
			got, err := check.WithoutTrial(t.Context(), m, p)
			if err != nil {
				t.Fatal(err)
			}
			if got == nil || len(got.String) > 4 {
				continue
			}
			want := run(t, m, check.Options{Properties: []model.Property{p}, Engine: check.Pairs}).Outcomes[0].Witness
			onMasks := run(t, m, check.Options{Properties: []model.Property{p}}).Outcomes[0].Witness
			for _, got := range []*check.Witness{got, onMasks} {
				if !got.Shortest || len(got.String) != len(want.String) {
					t.Errorf("%s: got %+v, want %+v", p, got, want)
				}
			}
		}
	})
}

// A secret state of the first component is exposed by that alone more often than by the whole ring.
func TestOpacityOfRingsIsThatOfTheReduction(t *testing.T) {
	verdicts := map[check.Verdict]int{}
	eachRing(t, 24, []string{"hiddenband-2-3-point-10"}, func(t *testing.T, m *model.Model) {
		for _, kept := range []string{"0.1", "0.7", "0.9"} {
			least, _ := fd.ParseValue(kept)
			cut := modelop.Cut(m, fd.Point(least).Leq)
			opts := check.Options{Properties: []model.Property{model.Opaque}}
			got := run(t, cut, opts).Verdict()
			opts.Engine = check.Cuts
			want := run(t, cut, opts).Verdict()
			if got != want {
				t.Errorf("at %s: got %s, want %s", kept, got, want)
			}
			verdicts[want]++
		}
	})
	if verdicts[check.Holds] < 3 || verdicts[check.Fails] < 3 {
		t.Errorf("the verdicts are one-sided: %v", verdicts)
	}
}

// The twins are checks of one cut at a time, and a replay on all edges.
func TestExplanationsOfHiddenRingsAreThoseOfSingleCuts(t *testing.T) {
	properties := []model.Property{model.Observable, model.Normal, model.Diagnosable, model.Opaque}
	eachRing(t, 3, []string{"hiddenfull-1-4-interval-20", "hiddenfull-2-2-tri-5"}, func(t *testing.T, m *model.Model) {
		for _, p := range properties {
			want, err := check.FailingCutsInBands(t.Context(), m, p, explore.Limits{Workers: 1}, 1)
			if err != nil {
				t.Fatal(err)
			}
			t.Run(string(p), func(t *testing.T) {
				before := engine.Tuning
				t.Cleanup(func() { engine.Tuning = before })
				engine.Tuning.LargeArcs = 1
				got, err := check.FailingCuts(t.Context(), m, p, explore.Limits{})
				if err != nil || !slices.Equal(ranges(got), ranges(want)) {
					t.Fatalf("got %v (%v), want %v", ranges(got), err, ranges(want))
				}
				for _, c := range got {
					matchPlainReplay(t, m, c.Witness)
				}
			})
		}
	})
}

func matchPlainReplay(t *testing.T, m *model.Model, w check.Witness) {
	claim := replay.Claim{String: w.String, Event: w.Event, Other: w.Other, Loop: w.Loop, OtherLoop: w.OtherLoop}
	left, right, _, err := replay.NewWalker(m).Sides(budget.NewMeter(t.Context(), budget.Limits{}), w.Property, claim)
	if err != nil || left != w.Left || right != w.Right {
		t.Fatalf("%+v replays to %v and %v (%v)", w, left, right, err)
	}
}
