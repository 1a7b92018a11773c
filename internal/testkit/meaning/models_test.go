package meaning

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/lang"
	"bfdverify/model"
	"bfdverify/synth"
)

func TestMain(m *testing.M) { fdtest.Main(m) }

// A tally counts the kinds of case that a test has met, so that it cannot pass by meeting none.
type tally map[string]int

func (c tally) demand(t *testing.T, least int, kinds ...string) {
	t.Log(c)
	for _, kind := range kinds {
		if c[kind] < least {
			t.Errorf("only %d cases of %q", c[kind], kind)
		}
	}
}

// onModels runs a test on random models, with the engines as they are and starved.
func onModels(t *testing.T, times int, test func(*rapid.T, *model.Model)) {
	many := func(t *rapid.T) {
		for range times {
			test(t, modeltest.ContestedModels().Draw(t, "model"))
		}
		test(t, modeltest.GuardedModels().Draw(t, "model"))
		test(t, modeltest.FaultyModels().Draw(t, "model"))
	}
	rapid.Check(t, many)
	modeltest.Starve(t, false)
	rapid.Check(t, func(t *rapid.T) {
		engine.Tuning.SkippedHeuristics = rapid.IntRange(0, 3).Draw(t, "first heuristic")
		many(t)
	})
}

func fail(t *rapid.T, m *model.Model, format string, args ...any) {
	t.Helper()
	t.Fatalf("%s\n%s", fmt.Sprintf(format, args...), modeltest.Show(m))
}

func unlimited(t *rapid.T) *budget.Meter { return budget.NewMeter(t.Context(), budget.Limits{}) }

var byStates = []model.Property{model.Controllable, model.Nonblocking, model.Safe}

// checked returns the outcomes of the properties, on which the diagrams and the plain search must agree.
func checked(t *rapid.T, m *model.Model, properties ...model.Property) *check.Result {
	if !m.Forbids() {
		properties = slices.DeleteFunc(slices.Clone(properties), func(p model.Property) bool { return p == model.Safe })
	}
	var results []*check.Result
	for _, e := range []check.Engine{check.Symbolic, check.Pairs} {
		result, err := check.Run(t.Context(), m, check.Options{Properties: properties, Engine: e})
		if err != nil || result.Verdict() == check.Unknown {
			fail(t, m, "%s: %v, %v", e, result, err)
		}
		results = append(results, result)
	}
	for i, o := range results[0].Outcomes {
		if o.Verdict != results[1].Outcomes[i].Verdict {
			fail(t, m, "%s %s on diagrams, and not in the plain search", o.Property, o.Verdict)
		}
	}
	return results[0]
}

// supremal returns nil for the results that guards cannot say.
func supremal(t *rapid.T, m *model.Model) *synth.Result {
	r, err := synth.Supremal(t.Context(), m, synth.Options{})
	if err != nil && strings.Contains(err.Error(), "no guard can express that") {
		return nil
	}
	if err != nil {
		fail(t, m, "%v", err)
	}
	return r
}

// reached returns the degree to which R reaches each tuple, by the tuples' text.
func reached(m *model.Model) (tuples []model.Tuple, degrees map[string]fd.Degree) {
	t, degrees := m.Tuples(), map[string]fd.Degree{}
	var queue []model.Tuple
	reach := func(x model.Tuple, d fd.Degree) {
		before, known := degrees[fmt.Sprint(x)]
		if d.Leq(before) {
			return
		}
		x = slices.Clone(x)
		if !known {
			tuples = append(tuples, x)
		}
		degrees[fmt.Sprint(x)] = before.Join(d)
		queue = append(queue, x)
	}
	t.Starts(func(x model.Tuple, d fd.Degree) bool {
		reach(x, d)
		return true
	})
	for ; len(queue) > 0; queue = queue[1:] {
		for event := range int32(len(m.Events)) {
			for _, s := range steps(t, queue[0], event, model.Whole) {
				if s.To != nil {
					reach(s.To, degrees[fmt.Sprint(queue[0])].Meet(s.Degree()))
				}
			}
		}
	}
	return tuples, degrees
}

func steps(t *model.Tuples, x model.Tuple, event int32, side model.Side) (all []model.Step) {
	t.Steps(x, event, side, func(s model.Step) bool {
		s.To = slices.Clone(s.To)
		all = append(all, s)
		return true
	})
	return all
}

// sameLanguages returns a string at which the R of two models differ, or nil.
func sameLanguages(t *rapid.T, a, b *model.Model) *lang.Difference {
	for _, l := range []lang.Language{lang.Generated, lang.Marked} {
		difference, err := lang.Equal(t.Context(), explore.Limits{}, l, a, b)
		if err != nil {
			fail(t, a, "%v", err)
		}
		if difference != nil {
			return difference
		}
	}
	return nil
}
