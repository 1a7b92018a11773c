package check_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/explicit"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

var ofStates = []model.Property{model.Controllable, model.Nonblocking}

func mustRun(t *rapid.T, m *model.Model, opts check.Options) *check.Result {
	result, err := check.Run(t.Context(), m, opts)
	if err != nil || result.Verdict() == check.Unknown {
		t.Fatalf("%s: %+v, %v\n%s", opts.Engine, result, err, modeltest.Show(m))
	}
	return result
}

// sameAnswers holds the verdicts, and the lengths of shortest witnesses, against those wanted.
func sameAnswers(t *rapid.T, m *model.Model, got, want *check.Result) {
	for i, o := range got.Outcomes {
		w := want.Outcomes[i]
		if o.Verdict != w.Verdict || o.Witness != nil && o.Witness.Shortest && len(o.Witness.String) != len(w.Witness.String) {
			t.Fatalf("%+v %+v, want %+v %+v\n%s", o, o.Witness, w, w.Witness, modeltest.Show(m))
		}
	}
}

// inBothTunings runs a test on many models with the engines as they are, and again starved:
// then a portfolio of orders is tried, witnesses are traced, and nodes are freed at every chance.
func inBothTunings(t *testing.T, times int, models *rapid.Generator[*model.Model], test func(*rapid.T, *model.Model)) {
	many := func(t *rapid.T) {
		for range times {
			test(t, models.Draw(t, "model"))
		}
	}
	rapid.Check(t, many)
	modeltest.Starve(t, false)
	rapid.Check(t, func(t *rapid.T) {
		engine.Tuning.SkippedHeuristics = rapid.IntRange(0, 4).Draw(t, "first heuristic")
		many(t)
	})
}

func TestSymbolicAgreesWithPairs(t *testing.T) {
	inBothTunings(t, 2, modeltest.Models(), func(t *rapid.T, m *model.Model) {
		opts := check.Options{Properties: []model.Property{model.Controllable, model.Contained, model.MarkedContained, model.Closed, model.Nonblocking}}
		opts.Engine = check.Pairs
		want := mustRun(t, m, opts)
		for _, opts.Engine = range []check.Engine{check.Symbolic, check.Auto} {
			got := mustRun(t, m, opts)
			sameAnswers(t, m, got, want)
			if w := got.Outcomes[4].Witness; w != nil && w.Blamed != nil {
				testBlame(t, m, w)
			}
		}
	})
}

// testBlame checks that the blamed automata block by themselves.
func testBlame(t *rapid.T, m *model.Model, w *check.Witness) {
	alone := &model.Model{Events: m.Events, Epsilon: m.Epsilon}
	for _, i := range w.Blamed {
		a := *m.Automata[i]
		a.Role, alone.Automata = model.Plant, append(alone.Automata, &a)
	}
	if mustRun(t, alone, check.Options{Properties: ofStates[1:], Engine: check.Pairs}).Verdict() != check.Fails {
		t.Fatalf("the automata %v do not block\n%s", w.Blamed, modeltest.Show(m))
	}
}

func testByStates(t *rapid.T, m *model.Model) *check.Result {
	m.ByStates = true
	want := mustRun(t, m, check.Options{Properties: ofStates, Engine: check.Pairs})
	got := mustRun(t, m, check.Options{Properties: ofStates, Engine: check.Symbolic, Count: true})
	sameAnswers(t, m, got, want)
	g, err := explicit.Explore(m, budget.NewMeter(t.Context(), budget.Limits{}))
	if err != nil || got.Reachable.Int64() != int64(g.Len()) {
		t.Fatalf("%v tuples, want %d (%v)\n%s", got.Reachable, g.Len(), err, modeltest.Show(m))
	}
	return got
}

func TestByStatesAgreesWithThePlainSearch(t *testing.T) {
	inBothTunings(t, 5, modeltest.Models(), func(t *rapid.T, m *model.Model) {
		m.ByStates = false
		byStrings := mustRun(t, m, check.Options{Properties: ofStates, Engine: check.Pairs})
		for i, o := range testByStates(t, m).Outcomes {
			if o.Verdict == check.Holds && byStrings.Outcomes[i].Verdict != check.Holds {
				t.Fatalf("%s holds by states, but not by strings\n%s", o.Property, modeltest.Show(m))
			}
		}
	})
}

func TestGuardsAgreeWithThePlainSearch(t *testing.T) {
	holds, late := 0, 0
	inBothTunings(t, 5, modeltest.GuardedModels(), func(t *rapid.T, m *model.Model) {
		for _, o := range testByStates(t, m).Outcomes {
			if o.Witness == nil {
				holds++
			} else if len(o.Witness.String) > 1 {
				late++
			}
		}
	})
	if holds < 100 || late < 20 {
		t.Errorf("only %d properties hold, and %d fail late", holds, late)
	}
}

// After a, the plant may be in a state that is dead, and that alone allows u.
const twoFates = `bfd 1
event a
event u uncontrollable
plant G
  states start good dead
  initial start
  marked start
  marked good
  edge start a good
  edge start a dead 0.7
  edge dead u dead
end
spec R
  states start good dead deaf
  initial start
  marked start
  marked good
  edge start a good
  edge start a dead 0.6
  edge dead u dead
  edge good u good
  edge start a deaf 0.4
end
`

func TestByStatesSeesWhatStringsDoNot(t *testing.T) {
	m := modeltest.Parse(t, twoFates)
	for _, e := range check.EnginesUnderTest {
		for _, m.ByStates = range []bool{false, true} {
			result, err := check.Run(t.Context(), m, check.Options{Properties: ofStates, Engine: e})
			if err != nil {
				t.Fatal(err)
			}
			for i, o := range result.Outcomes {
				w := o.Witness
				if (w != nil) != m.ByStates {
					t.Fatalf("%s, by states %v: %s %s", e, m.ByStates, o.Property, o.Verdict)
				}
				left := []string{"0.4", "0.6"}[i]
				if w != nil && (!slices.Equal(w.String, []int32{0}) || len(w.Run) != 2 || w.Left.Short() != left || w.Right != fd.Degree{}) {
					t.Errorf("%s: %+v, want a run on a with the sides %s and 0", e, w, left)
				}
			}
		}
	}
}
