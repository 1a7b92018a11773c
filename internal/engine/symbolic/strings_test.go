package symbolic_test

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/symbolic"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/replay"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

func TestMain(m *testing.M) { fdtest.Main(m) }

func unlimited() *budget.Meter { return budget.NewMeter(context.Background(), budget.Limits{}) }

func pack(t rapid.TB, m *model.Model) *automaton.Model {
	packed, err := automaton.NewGuarded(m)
	if err != nil {
		t.Fatal(err)
	}
	return packed
}

// inBothTunings runs a test with the engine as it is, and again starved: then each plan
// gets to go first, witnesses are traced, and nodes are freed at every chance.
func inBothTunings(t *testing.T, test func(*rapid.T)) {
	rapid.Check(t, test)
	modeltest.Starve(t, false)
	rapid.Check(t, func(t *rapid.T) {
		engine.Tuning.SkippedHeuristics = rapid.IntRange(0, 5).Draw(t, "first heuristic")
		test(t)
	})
}

// decided returns the witness of an answer, or nil for a proof. It accepts nothing else.
func decided(t rapid.TB, m *model.Model, ask func() (engine.Answer, error)) *engine.Witness {
	answer, err := ask()
	if err != nil || !answer.IsProof() && answer.Witness() == nil {
		t.Fatalf("%+v, %v\n%s", answer, err, modeltest.Show(m))
	}
	return answer.Witness()
}

// agrees holds a question's answer against the oracle's violators, and then its shortening.
func agrees(t *rapid.T, m *model.Model, p model.Property, violators []modeltest.Violator, ask func(engine.Goal) (engine.Answer, error)) {
	goal := engine.Goal{ShorteningBudget: 1 << 24}
	for range 2 {
		w := decided(t, m, func() (engine.Answer, error) { return ask(goal) })
		if (w == nil) != (len(violators) == 0) {
			t.Fatalf("%s: got %+v, want %+v\n%s", p, w, violators, modeltest.Show(m))
		}
		if w == nil {
			return
		}
		_, _, violated, err := replay.NewWalker(m).Sides(unlimited(), p, replay.Claim{String: w.String, Event: w.Event})
		if !violated || err != nil {
			t.Fatalf("%s: %+v does not replay (%v)\n%s", p, w, err, modeltest.Show(m))
		}
		if (w.Shortest || goal.Known != nil) && len(w.String) != len(violators[0].String) {
			t.Fatalf("%s: %+v is longer than %+v\n%s", p, w, violators[0], modeltest.Show(m))
		}
		goal.Known = w
	}
}

func TestStringsAgreeWithOracle(t *testing.T) {
	asked := map[model.Property]int{}
	inBothTunings(t, func(t *rapid.T) {
		m := modeltest.Models().Draw(t, "model")
		want := modeltest.Oracle(m, 60)
		if want == nil {
			return
		}
		packed := pack(t, m)
		e := symbolic.New(m, packed, unlimited())
		defer e.Close()
		test := func(p model.Property, ask func(engine.Goal) (engine.Answer, error)) {
			asked[p]++
			agrees(t, m, p, want.Violators[p], ask)
		}
		test(model.Nonblocking, func(g engine.Goal) (engine.Answer, error) { return e.Nonblocking(false, g) })
		if m.Epsilon == model.EpsilonComputed { // what epsilon one adds is left to the caller
			test(model.Controllable, func(g engine.Goal) (engine.Answer, error) { return e.Controllable(false, g) })
		}
		if len(packed.Plants) == 1 {
			test(model.MarkedContained, func(g engine.Goal) (engine.Answer, error) { return e.Included(packed.Factors(), packed.Plants[0], g) })
		}
	})
	for _, p := range []model.Property{model.Nonblocking, model.Controllable, model.MarkedContained} {
		if asked[p] < 40 {
			t.Errorf("%s was asked of only %d models", p, asked[p])
		}
	}
}

func TestCertificatesShowTheDegreeOfTheBestCompletion(t *testing.T) {
	blocked := 0
	inBothTunings(t, func(t *rapid.T) {
		m := modeltest.Models().Draw(t, "model")
		e := symbolic.New(m, pack(t, m), unlimited())
		defer e.Close()
		sides := func(claim replay.Claim, certify func(replay.Position) (*replay.Certificate, error)) [2]fd.Degree {
			walker := replay.NewWalker(m)
			walker.Certify = certify
			generated, completed, _, err := walker.Sides(unlimited(), model.Nonblocking, claim)
			if err != nil {
				t.Fatalf("at %v: %v\n%s", claim.String, err, modeltest.Show(m))
			}
			return [2]fd.Degree{generated, completed}
		}
		for _, s := range modeltest.Strings(m, 1)[1:] {
			certify := func(at replay.Position) (*replay.Certificate, error) { return e.Certify(at, 0) }
			got, want := sides(replay.Claim{String: s}, certify), sides(replay.Claim{String: s}, nil)
			if got != want {
				t.Fatalf("at %v: %v, want %v\n%s", s, got, want, modeltest.Show(m))
			}
			if want[0] != want[1] {
				blocked++
			}
		}
	})
	if blocked < 20 {
		t.Errorf("only %d strings block", blocked)
	}
}

// A countdown is a context whose time is up once it has been asked so many times.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

// Only the narrowest of three cuts blocks. The time is up at each look at it in turn.
func TestLimitInAnyCutProvesNothing(t *testing.T) {
	m := modeltest.Parse(t, `bfd 1
event a
plant G
  states p q r
  initial p
  marked p
  edge p a q
  edge q a r 0.6
  edge r a p 0.6
  edge r a r 0.3
end
`)
	for looks := int64(0); ; looks++ {
		ctx := &countdown{Context: t.Context()}
		ctx.left.Store(looks)
		e := symbolic.New(m, pack(t, m), budget.NewMeter(ctx, budget.Limits{Workers: 1}))
		answer, err := e.Nonblocking(false, engine.Goal{})
		e.Close()
		w := answer.Witness()
		if looks > 0 && w != nil && slices.Equal(w.String, []int32{0}) {
			return
		}
		if err != nil || !errors.Is(answer.Limit(), budget.ErrLimit) {
			t.Fatalf("after %d looks: %+v, %v", looks, answer, err)
		}
	}
}
