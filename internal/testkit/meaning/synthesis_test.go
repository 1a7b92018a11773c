package meaning

import (
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/engine/flatten"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
	"bfdverify/synth"
)

func TestWhereCheckHoldsSynthesisChangesNothing(t *testing.T) {
	met := tally{}
	onModels(t, 4, func(t *rapid.T, m *model.Model) {
		holds := checked(t, m, byStates...).Verdict() == check.Holds
		r := supremal(t, m)
		if r == nil && holds {
			fail(t, m, "the model holds, and its synthesis is refused")
		}
		if r == nil {
			return
		}
		unchanged := r.Changes == nil && r.LostRun == nil
		if unchanged != holds || holds && r.FewerStarts {
			fail(t, m, "check holds: %v; but the changes are %v and %v", holds, r.Changes, r.LostRun)
		}
		if checked(t, r.Model, byStates...).Verdict() != check.Holds {
			fail(t, m, "the result fails:\n%s", modeltest.Show(r.Model))
		}
		if !holds {
			return
		}
		met["holds under epsilon "+m.Epsilon.String()]++
		before, _ := reached(m)
		after, _ := reached(r.Model)
		difference := sameLanguages(t, m, r.Model)
		if difference != nil || len(before) != len(after) {
			fail(t, m, "%d tuples become %d, and the languages differ at %+v", len(before), len(after), difference)
		}
	})
	met.demand(t, 50, "holds under epsilon one", "holds under epsilon computed")
}

func TestFlatteningKeepsTheVerdictsAndTheSupremalLanguage(t *testing.T) {
	met := tally{}
	onModels(t, 4, func(t *rapid.T, m *model.Model) {
		flat, err := flatten.Model(m, unlimited(t))
		if errors.Is(err, flatten.ErrNeedsState) {
			return
		}
		if err != nil || flat.Forbids() != m.Forbids() {
			fail(t, m, "%v", err)
		}
		ofFlat := checked(t, flat, byStates...)
		for i, o := range checked(t, m, byStates...).Outcomes {
			if o.Verdict != ofFlat.Outcomes[i].Verdict {
				fail(t, m, "%s %s, but not when flattened", o.Property, o.Verdict)
			}
		}
		r, flatResult := supremal(t, m), supremal(t, flat)
		if r == nil || flatResult == nil {
			return
		}
		difference := sameLanguages(t, r.Model, flatResult.Model)
		if difference != nil {
			fail(t, m, "the results differ at %+v:\n%s\n%s", difference, modeltest.Show(r.Model), modeltest.Show(flatResult.Model))
		}
		if r.Changes != nil && !r.AtEmpty.IsZero() {
			met["restricted under epsilon "+m.Epsilon.String()]++
		}
	})
	met.demand(t, 10, "restricted under epsilon one", "restricted under epsilon computed")
}

// testChanges holds the changes of a result against the degrees of all short strings.
func testChanges(t *rapid.T, m *model.Model, r *synth.Result, met tally) {
	before := func(s []int32) fd.Degree {
		l := m.Start().Step(s...).Languages()
		return l.Spec.Meet(l.Plant)
	}
	after := func(s []int32) fd.Degree { return r.Model.Start().Step(s...).Languages().Spec }
	falls := func(s []int32) bool {
		if len(s) == 0 {
			return after(s) != before(s)
		}
		return after(s) != before(s).Meet(after(s[:len(s)-1]))
	}
	longest := 0
	for _, c := range r.Changes {
		if c.Before != before(c.String) || c.After != after(c.String) || !falls(c.String) {
			fail(t, m, "%+v is listed, but goes from %v to %v", c, before(c.String), after(c.String))
		}
		longest = len(c.String)
		if slices.ContainsFunc(r.Changes, func(d synth.Change) bool {
			return len(d.String) < longest && slices.Equal(d.String, c.String[:len(d.String)])
		}) {
			met["falls further than a prefix"]++
		}
	}
	// Strings that lead to the same states are listed once, so one of the same fall stands for them.
	for _, s := range modeltest.Strings(m, 3) {
		alike := func(c synth.Change) bool {
			return len(c.String) <= len(s) && c.Before == before(s) && c.After == after(s)
		}
		if falls(s) && (len(r.Changes) < 5 || len(s) < longest) && !slices.ContainsFunc(r.Changes, alike) {
			fail(t, m, "%v falls from %v to %v, and the list is %+v", s, before(s), after(s), r.Changes)
		}
	}
	if r.LostRun != nil {
		met["only a run is lost"]++
	}
}

func TestEachListedChangeIsTrueAndNoShortOneIsMissing(t *testing.T) {
	met := tally{}
	rapid.Check(t, func(t *rapid.T) {
		for range 3 {
			m := modeltest.Models().Draw(t, "model")
			testChanges(t, m, supremal(t, m), met)
		}
	})
	onModels(t, 4, func(t *rapid.T, m *model.Model) {
		r := supremal(t, m)
		if r != nil {
			testChanges(t, m, r, met)
		}
	})
	met.demand(t, 5, "falls further than a prefix", "only a run is lost")
}

func TestDiagramsKeepNondeterministicAutomataOutOfForbiddenStates(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := modeltest.ObservedModels().Draw(t, "model")
		want := supremal(t, m)
		got, err := synth.Supremal(t.Context(), m, synth.Options{Engine: check.Symbolic})
		if err != nil {
			fail(t, m, "%v", err)
		}
		difference := sameLanguages(t, got.Model, want.Model)
		if difference != nil {
			fail(t, m, "the results differ at %+v", difference)
		}
		testChanges(t, m, got, tally{})
	})
}
