package symbolic_test

import (
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/symbolic"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
	"bfdverify/synth"
)

// onBackwardPlans runs a test on starved engines, whose portfolios start with a backward plan.
func onBackwardPlans(t *testing.T, test func(*rapid.T, *model.Model)) {
	modeltest.Starve(t, false)
	engine.Tuning.SkippedHeuristics = 1
	rapid.Check(t, func(t *rapid.T) {
		for _, models := range []*rapid.Generator[*model.Model]{modeltest.ManyStartsModels(), modeltest.ContestedModels()} {
			m := models.Draw(t, "model")
			m.Epsilon = model.EpsilonComputed
			test(t, m)
		}
	})
}

func synthesised(ctx context.Context, t *rapid.T, m *model.Model, workers int) *synth.Result {
	r, err := synth.Supremal(ctx, m, synth.Options{Limits: explore.Limits{Workers: workers}})
	if err != nil {
		t.Fatalf("%v\n%s", err, modeltest.Show(m))
	}
	return r
}

// The check of a supervisor is told which tuples it keeps to. Here that is a lie, since the
// supervisor then loses a loop, or a guard.
func TestAdviceChangesNoVerdict(t *testing.T) {
	verdicts := map[check.Verdict]int{}
	onBackwardPlans(t, func(t *rapid.T, m *model.Model) {
		advised := symbolic.SharingPlans(t.Context())
		r := synthesised(advised, t, m, 1)
		loops := r.Spec.Guarded
		for i := range 2 * len(loops) {
			r.Spec.Guarded = slices.Clone(loops)
			if i < len(loops) {
				r.Spec.Guarded[i].Action.Guard = nil
			} else {
				r.Spec.Guarded = slices.Delete(r.Spec.Guarded, i-len(loops), i-len(loops)+1)
			}
			for _, p := range []model.Property{model.Controllable, model.Nonblocking} {
				got, err := check.Run(advised, r.Model, check.Options{Properties: []model.Property{p}, Engine: check.Symbolic})
				want, plainErr := check.Run(t.Context(), r.Model, check.Options{Properties: []model.Property{p}, Engine: check.Pairs})
				if err != nil || plainErr != nil || got.Verdict() != want.Verdict() {
					t.Fatalf("%s: got %+v, %v; want %+v, %v\n%s", p, got, err, want, plainErr, modeltest.Show(r.Model))
				}
				verdicts[want.Verdict()]++
			}
		}
	})
	if min(verdicts[check.Holds], verdicts[check.Fails]) < 20 {
		t.Errorf("too few cases: %v", verdicts)
	}
}

func TestGuardsDoNotDependOnTheWorkers(t *testing.T) {
	onBackwardPlans(t, func(t *rapid.T, m *model.Model) {
		alone, shared := synthesised(t.Context(), t, m, 1), synthesised(t.Context(), t, m, 4)
		if modeltest.Show(alone.Model) != modeltest.Show(shared.Model) {
			t.Fatalf("one worker gives\n%s\nand four give\n%s", modeltest.Show(alone.Model), modeltest.Show(shared.Model))
		}
	})
}
