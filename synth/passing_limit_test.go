package synth_test

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
	"bfdverify/synth"
)

// testPassingLimit has the process run out of memory at each look at the limits in turn, and
// at that look alone. That must give a limit, or the same result as ever.
func testPassingLimit(t *testing.T, name string, synthesise func(context.Context) (*model.Model, error)) {
	want, err := synthesise(t.Context())
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	for fullAt := int64(1); ; fullAt++ {
		var looks atomic.Int64
		process := &budget.Run{Full: func() bool { return looks.Add(1) == fullAt }}
		got, err := synthesise(budget.NewContext(t.Context(), process, nil))
		if err != nil && !errors.Is(err, explore.ErrLimit) {
			t.Fatalf("%s, full at look %d: %v", name, fullAt, err)
		}
		if err == nil && modeltest.Show(got) != modeltest.Show(want) {
			t.Fatalf("%s, full at look %d: got\n%s\nwant\n%s", name, fullAt, modeltest.Show(got), modeltest.Show(want))
		}
		if looks.Load() < fullAt {
			return
		}
	}
}

func TestPassingLimitChangesNoResult(t *testing.T) {
	m, alone := modeltest.Workload(t, "line-2", "1")[0], explore.Limits{Workers: 1}
	modelOf := func(r *synth.Result, err error) (*model.Model, error) {
		if err != nil {
			return nil, err
		}
		return r.Model, nil
	}
	for _, engine := range []check.Engine{check.Pairs, check.Symbolic} {
		testPassingLimit(t, string(engine), func(ctx context.Context) (*model.Model, error) {
			return modelOf(synth.Supremal(ctx, m, synth.Options{Engine: engine, Limits: alone}))
		})
	}
	testPassingLimit(t, "infimal", func(ctx context.Context) (*model.Model, error) {
		return modelOf(synth.Infimal(ctx, m, synth.Options{Limits: alone}))
	})
	achievable, err := modelOf(synth.Supremal(t.Context(), m, synth.Options{PrefixClosed: true}))
	if err != nil {
		t.Fatal(err)
	}
	testPassingLimit(t, "reduced", func(ctx context.Context) (*model.Model, error) {
		r, err := synth.Reduce(ctx, achievable, synth.Options{Limits: alone})
		if err != nil {
			return nil, err
		}
		return r.Model, nil
	})
}
