package check

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/pairs"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// tamper returns the rule of a property, which the test may change until it ends.
func tamper(t *testing.T, p model.Property) *rule {
	r, err := ruleFor(p)
	if err != nil {
		t.Fatal(err)
	}
	before := *r
	t.Cleanup(func() { *r = before })
	return r
}

func wantInternalError(t *testing.T, m *model.Model, p model.Property, e Engine, message string) {
	t.Helper()
	result, err := Run(t.Context(), m, Options{Properties: []model.Property{p}, Engine: e})
	if result != nil || err == nil || errors.Is(err, explore.ErrLimit) || !strings.Contains(err.Error(), message) {
		t.Errorf("%s, %s: got %+v and %v, want an error with %q", p, e, result, err, message)
	}
}

func TestEveryRuleAgreesWithOracle(t *testing.T) {
	if len(rules) != len(model.Properties()) {
		t.Errorf("there are %d rules for %d properties", len(rules), len(model.Properties()))
	}
	rules := rules[:len(modeltest.PaperProperties())] // the others have an oracle of their own
	searched := map[model.Property]map[Verdict]bool{}
	for _, r := range rules {
		searched[r.property] = map[Verdict]bool{}
	}
	for seed := range 200 {
		m := modeltest.Models().Example(seed)
		answer := modeltest.Oracle(m, 100)
		if answer == nil {
			continue
		}
		packed, err := automaton.New(m)
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range rules {
			want := Holds
			if len(answer.Violators[r.property]) > 0 {
				want = Fails
			}
			if !r.byConstruction(packed) {
				searched[r.property][want] = true
			}
			for _, e := range EnginesUnderTest {
				result, err := Run(t.Context(), m, Options{Properties: []model.Property{r.property}, Engine: e})
				if err != nil || len(result.Outcomes) != 1 || result.Verdict() != want {
					t.Fatalf("%s, %s: got %+v and %v, want %s\n%s", r.property, e, result, err, want, modeltest.Show(m))
				}
			}
		}
	}
	// This also fails for a new property that the oracle does not know.
	for p, verdicts := range searched {
		if !verdicts[Holds] || !verdicts[Fails] {
			t.Errorf("the searches for %s were only tested on %v", p, verdicts)
		}
	}
}

func TestPropertyWithoutRuleIsAnError(t *testing.T) {
	m := modeltest.Paper(t, "example2")
	for _, p := range modeltest.PaperProperties() {
		for name, damage := range map[string]func(*rule){
			"no row":      func(r *rule) { r.property = "another" },
			"no shortcut": func(r *rule) { r.byConstruction = nil },
			"no cuts":     func(r *rule) { r.byCuts = nil },
			"no pairs":    func(r *rule) { r.atPair, r.wholeGraph = nil, false },
		} {
			t.Run(name, func(t *testing.T) {
				damage(tamper(t, p))
				for _, e := range EnginesUnderTest {
					wantInternalError(t, m, p, e, "no rule")
				}
			})
		}
	}
}

// flawless has every property, and none by construction.
const flawless = `bfd 1
event a uncontrollable
plant G
  states p
  initial p
  marked p
  edge p a p
end
spec R
  states p q
  initial p
  marked p
  marked q
  edge p a q
  edge q a p
end
`

func TestFalseWitnessIsRefused(t *testing.T) {
	m := modeltest.Parse(t, flawless)
	for _, p := range modeltest.PaperProperties() {
		event := int32(engine.NoEvent)
		if p == model.Controllable {
			event = 0
		}
		r := tamper(t, p)
		r.byConstruction = func(*automaton.Model) bool { return false }
		r.byCuts = func(*query) (engine.Answer, error) {
			return engine.Refuted(engine.Witness{String: []int32{0}, Event: event, Shortest: true}), nil
		}
		r.wholeGraph = false
		r.atPair = func(events []int32, _ *automaton.Model, _ pairs.Cursor) []int32 { return append(events, event) }
		for _, e := range []Engine{Pairs, Cuts} {
			wantInternalError(t, m, p, e, "does not replay")
		}
		for w, err := range Violators(t.Context(), m, Options{Properties: []model.Property{p}}) {
			if err == nil {
				t.Errorf("%+v was listed", w)
			}
		}
	}
}

func TestAnswerThatProvesNothingIsRefused(t *testing.T) {
	m := modeltest.Paper(t, "example2")
	r := tamper(t, model.Controllable)
	honest := r.byCuts
	r.byCuts = func(*query) (engine.Answer, error) { return engine.Answer{}, nil }
	wantInternalError(t, m, model.Controllable, Cuts, "gave no answer")
	r.byCuts = func(*query) (engine.Answer, error) { return engine.Stopped(errors.New("no limit")), nil }
	wantInternalError(t, m, model.Controllable, Cuts, "no limit")
	// A proof of what a confirmed witness has refuted.
	r.byCuts = func(q *query) (engine.Answer, error) {
		if q.goal.Known != nil {
			return engine.Proved(), nil
		}
		answer, err := honest(q)
		answer.Witness().Shortest = false
		return answer, err
	}
	wantInternalError(t, m, model.Controllable, Cuts, "internal error")
}

func TestViolatorsLetsPanicThrough(t *testing.T) {
	calls := 0
	defer func() {
		if cause := recover(); cause != "the caller's" || calls != 1 {
			t.Errorf("recovered %v after %d calls", cause, calls)
		}
	}()
	for range Violators(t.Context(), modeltest.Paper(t, "example2"), Options{}) {
		calls++
		panic("the caller's")
	}
}

// lateFault returns a model that is plainly contained. Its spec runs a counter for
// each prime below 50, and refuses an event only when all are at their last position.
func lateFault() *model.Model {
	const tick, fault = 0, 1
	plant := &model.Automaton{
		States: []string{"any"}, Alphabet: []int32{tick, fault}, Initial: []model.Weight{{Degree: fd.One()}}, AllMarked: true,
		Edges: []model.Edge{{Event: tick, Degree: fd.One()}, {Event: fault, Degree: fd.One()}},
	}
	spec := *plant // its first state follows a fault
	spec.Role, spec.Initial = model.Spec, nil
	for _, period := range []int32{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47} {
		first := int32(len(spec.States))
		spec.Initial = append(spec.Initial, model.Weight{State: first, Degree: fd.One()})
		for i := range period {
			spec.States = append(spec.States, fmt.Sprint(i, "/", period))
			spec.Edges = append(spec.Edges, model.Edge{From: first + i, Event: tick, To: first + (i+1)%period, Degree: fd.One()})
			if i < period-1 {
				spec.Edges = append(spec.Edges, model.Edge{From: first + i, Event: fault, Degree: fd.One()})
			}
		}
	}
	return &model.Model{Events: []model.Event{{Name: "tick"}, {Name: "fault", Uncontrollable: fd.One()}}, Automata: []*model.Automaton{plant, &spec}}
}

// The easy property interrupts the run once it has its answer. Were it to wait for the
// hard one, which comes first, the run would end at its deadline instead.
func TestHardPropertyStarvesNoEasyOne(t *testing.T) {
	for _, workers := range []int{1, 2} {
		t.Run(fmt.Sprint(workers), func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), hangGuard)
			defer cancel()
			easy := tamper(t, model.Contained)
			honest := easy.byCuts
			easy.byCuts = func(q *query) (engine.Answer, error) {
				defer cancel()
				return honest(q)
			}
			result, err := Run(ctx, lateFault(), Options{Limits: explore.Limits{Workers: workers}})
			if err != nil {
				t.Fatal(err)
			}
			limit, _ := errors.AsType[*budget.Error](result.Outcomes[0].Reason)
			if limit == nil || limit.Kind != budget.Interrupted || result.Outcomes[1].Verdict != Holds {
				t.Errorf("got %+v", result.Outcomes)
			}
		})
	}
}

func TestVerdictsComeBeforeShortening(t *testing.T) {
	shortening := make(chan bool, 2*len(rules))
	for _, p := range []model.Property{model.Controllable, model.Contained} {
		r := tamper(t, p)
		honest := r.byCuts
		r.byCuts = func(q *query) (engine.Answer, error) {
			shortening <- q.goal.Known != nil
			answer, err := honest(q)
			if w := answer.Witness(); w != nil && p == model.Controllable {
				w.Shortest = false
			}
			return answer, err
		}
	}
	opts := Options{Properties: []model.Property{model.Controllable, model.Contained}, Engine: Cuts}
	if _, err := Run(t.Context(), modeltest.Paper(t, "example2"), opts); err != nil {
		t.Fatal(err)
	}
	close(shortening)
	var got []bool
	for s := range shortening {
		got = append(got, s)
	}
	if !slices.Equal(got, []bool{false, false, true}) {
		t.Errorf("whether each search was for a shorter witness: %v", got)
	}
}
