package check_test

import (
	"errors"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/flatten"
	"bfdverify/internal/engine/symbolic"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

var ofLookAlikes = []model.Property{model.Observable, model.Normal, model.Diagnosable, model.Opaque}

// eachObscured visits small models with guards and unobservable events, the later ones starved.
func eachObscured(t *testing.T, models int, visit func(m, flat *model.Model)) {
	const mostStates = 12
	generators := []*rapid.Generator[*model.Model]{modeltest.Obscured(modeltest.GuardedModels()), modeltest.Obscured(modeltest.ContestedModels())}
	for seed := range models {
		if seed == models/2 {
			modeltest.Starve(t, true)
		}
		m := generators[seed%2].Example(seed)
		flat, err := flatten.Languages(m, budget.NewMeter(t.Context(), budget.Limits{}))
		if err != nil {
			t.Fatal(err)
		}
		if len(flat.Automata[0].States) <= mostStates {
			visit(m, flat)
		}
	}
}

func outcomesOn(t *testing.T, m *model.Model, e check.Engine, properties ...model.Property) []check.Outcome {
	t.Helper()
	result, err := check.Run(t.Context(), m, check.Options{Properties: properties, Engine: e})
	if err != nil {
		t.Fatalf("%s: %v\n%s", e, err, modeltest.Show(m))
	}
	return result.Outcomes
}

// sameDiagnosis allows for a flattened G that stops in a run which R does not have.
func sameDiagnosis(got, flattened *check.Diagnosis) bool {
	if got == nil || flattened == nil {
		return got == flattened
	}
	return got.Ambiguity == flattened.Ambiguity && got.Faultless == flattened.Faultless && (flattened.Stops || !got.Stops)
}

func TestDiagramsAgreeWithFlattening(t *testing.T) {
	eachObscured(t, 600, func(m, flat *model.Model) {
		flattened := outcomesOn(t, m, check.Cuts, ofLookAlikes...)
		oracle := modeltest.ObservedOracle(flat, 50)
		for i, got := range outcomesOn(t, m, check.Symbolic, ofLookAlikes...) {
			want := flattened[i]
			agrees := got.Verdict == want.Verdict && (oracle == nil || oracle.Fails[got.Property] == (got.Verdict == check.Fails))
			if !agrees || got.Verdict == check.Unknown || !sameDiagnosis(got.Diagnosis, want.Diagnosis) {
				t.Fatalf("got %+v, %+v; want %+v, %+v\n%s", got, got.Diagnosis, want, want.Diagnosis, modeltest.Show(m))
			}
		}
	})
}

// The test above would pass if the diagrams always gave up.
func TestConflictsMostlyDecide(t *testing.T) {
	searches := map[model.Property]func(*symbolic.Engine) (engine.Answer, error){
		model.Observable: (*symbolic.Engine).Observable, model.Normal: (*symbolic.Engine).Normal,
	}
	var proofs, candidates, givenUp int
	eachObscured(t, 300, func(m, _ *model.Model) {
		meter := budget.NewMeter(t.Context(), budget.Limits{})
		packed, err := automaton.PackGuarded(m, meter)
		if err != nil {
			t.Fatal(err)
		}
		diagrams := symbolic.New(m, packed, meter)
		defer diagrams.Close()
		for p, search := range searches {
			answer, err := search(diagrams)
			switch {
			case errors.Is(err, symbolic.ErrRunsDiffer):
				givenUp++
			case answer.Witness() != nil:
				candidates++
			case answer.IsProof() && outcomesOn(t, m, check.Cuts, p)[0].Verdict == check.Holds:
				proofs++
			default:
				t.Fatalf("%s: %+v, %v\n%s", p, answer, err, modeltest.Show(m))
			}
		}
	})
	if proofs < 50 || candidates < 50 || givenUp == 0 || givenUp > proofs {
		t.Errorf("%d proofs, %d candidates, and %d given up", proofs, candidates, givenUp)
	}
}

// G may slip to 2, which R rules out, and only from there does it offer go. So no tuple of R has
// a conflict, and yet `slip go` is in G and not in R, while `slip (unseen) go` is in R.
const ruledOutRun = `bfd 2
event slip uncontrollable
event unseen uncontrollable
event go
unobservable unseen
variable n from 0 to 3 initially 0
plant p
  states on
  initial on
  edge on slip on when n = 0 do n := 1
  edge on slip on when n = 0 do n := 2
  edge on unseen on when n = 1 do n := 3
  edge on go on when n >= 2
end
requirement r
  states on
  alphabet slip
  initial on
  edge on slip on when next n = 1
end
`

func TestRunThatOnlyThePlantHas(t *testing.T) {
	m := modeltest.Parse(t, ruledOutRun)
	o := outcomesOn(t, m, check.Symbolic, model.Observable)[0]
	if o.Verdict != check.Fails || strings.Join(m.EventNames(o.Witness.Events()), " ") != "slip go" {
		t.Errorf("got %+v, %+v", o, o.Witness)
	}
}

func TestLargeModelsAreNotListed(t *testing.T) {
	for _, c := range []struct {
		name     string
		property model.Property
	}{{"alarm-12", model.Diagnosable}, {"relay-12", model.Opaque}, {"hiddenband-1-64", model.Opaque}} {
		m := modeltest.Workload(t, c.name, "1")[0]
		result, err := check.Run(t.Context(), m, check.Options{Properties: []model.Property{c.property}, Limits: explore.Limits{MaxStates: 200_000}})
		if err != nil || result.Verdict() != check.Holds {
			t.Errorf("%s: got %+v, %v", c.name, result, err)
		}
	}
}

// Models with many cuts have bands to prove at once, and lanes to settle by halves.
func TestManyCutsAgreeWithListing(t *testing.T) {
	verdicts := map[check.Verdict]int{}
	for _, name := range []string{"hiddenfull-1-3-tri-10", "hiddenband-1-4-interval-100", "hiddenfull-2-2-tri-10"} {
		for seed := range 12 {
			m := modeltest.Workload(t, name, strconv.Itoa(seed))[0]
			want := outcomesOn(t, m, check.Cuts, model.Diagnosable, model.Opaque)
			got := outcomesOn(t, m, check.Symbolic, model.Diagnosable, model.Opaque)
			ambiguity := ambiguityByCuts(t, m)
			if got[0].Diagnosis.Ambiguity != ambiguity || want[0].Diagnosis.Ambiguity != ambiguity || got[1].Verdict != want[1].Verdict {
				t.Fatalf("%s, seed %d: got %+v, want %+v and the ambiguity %v", name, seed, got, want, ambiguity)
			}
			verdicts[got[1].Verdict]++
		}
	}
	if verdicts[check.Holds] == 0 || verdicts[check.Fails] == 0 {
		t.Errorf("opaque had the verdicts %v", verdicts)
	}
}

// ambiguityByCuts joins the degrees of the lassos of all cuts that fail.
func ambiguityByCuts(t *testing.T, m *model.Model) (ambiguity fd.Degree) {
	failing, err := check.FailingCuts(t.Context(), m, model.Diagnosable, explore.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	for _, cut := range failing {
		ambiguity = ambiguity.Join(cut.Witness.Left)
	}
	return ambiguity
}

func TestUnflattenedModelsAreExplained(t *testing.T) {
	modeltest.Starve(t, true)
	eachObscured(t, 60, func(m, _ *model.Model) {
		for _, o := range outcomesOn(t, m, check.Cuts, ofLookAlikes...) {
			failing, err := check.FailingCuts(t.Context(), m, o.Property, explore.Limits{})
			if err != nil || (len(failing) > 0) != (o.Verdict == check.Fails) {
				t.Fatalf("%s %s in the cuts %v: %v\n%s", o.Property, o.Verdict, failing, err, modeltest.Show(m))
			}
		}
	})
}
