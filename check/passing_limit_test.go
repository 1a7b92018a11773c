package check_test

import (
	"sync/atomic"
	"testing"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// testPassingLimit has the process run out of memory at one look at the limits alone, as
// when another model then gives its memory back. Unlike a deadline, that leaves nothing for
// a later look to notice. It tries each of the early looks, and ever fewer of the later
// ones. No verdict may change, except to unknown.
func testPassingLimit(t *testing.T, m *model.Model, opts check.Options) {
	t.Helper()
	opts.Limits = explore.Limits{Workers: 1}
	want := run(t, m, opts)
	for fullAt := int64(1); ; fullAt += 1 + fullAt/16 {
		var looks atomic.Int64
		process := &budget.Run{Full: func() bool { return looks.Add(1) == fullAt }}
		got, err := check.Run(budget.NewContext(t.Context(), process, nil), m, opts)
		if err != nil {
			t.Fatalf("%s, full at look %d: %v\n%.2000s", opts.Engine, fullAt, err, modeltest.Show(m))
		}
		for i, o := range got.Outcomes {
			if o.Verdict != check.Unknown && o.Verdict != want.Outcomes[i].Verdict {
				t.Fatalf("%s, full at look %d: %s %s\n%.2000s", opts.Engine, fullAt, o.Property, o.Verdict, modeltest.Show(m))
			}
		}
		if looks.Load() < fullAt {
			return
		}
	}
}

func TestPassingLimitChangesNoVerdict(t *testing.T) {
	test := func(t *testing.T, models int) {
		for seed := range models {
			observed, guarded := modeltest.ObservedModels().Example(seed), modeltest.GuardedModels().Example(seed)
			for _, engine := range engines {
				for _, p := range model.Properties() {
					testPassingLimit(t, observed, check.Options{Properties: []model.Property{p}, Engine: engine})
				}
				for _, p := range []model.Property{model.Controllable, model.Nonblocking} {
					testPassingLimit(t, guarded, check.Options{Properties: []model.Property{p}, Engine: engine})
				}
			}
		}
	}
	test(t, 40)
	modeltest.Starve(t, true)
	test(t, 4)
}

// The violation is at the end of a chain, so the searches look at the limits on their way.
func TestPassingLimitHidesNoLateViolation(t *testing.T) {
	m := modeltest.Parse(t, `bfd 2
event up
event u uncontrollable
variable n from 0 to 600 initially 0
plant G
  states p
  initial p
  edge p up p when n < 600 do n := n + 1
  edge p u p when n = 600
end
requirement R
  states r
  alphabet u
  initial r
  edge r u r 0.5
end
`)
	testPassingLimit(t, m, check.Options{Properties: []model.Property{model.Controllable}, Engine: check.Pairs})
}

// Only the last of many next values lets u occur, so a listing of steps that is cut short misses it.
func TestPassingLimitHidesNoViolationAtTheStart(t *testing.T) {
	m := modeltest.Parse(t, `bfd 2
epsilon one
event u uncontrollable
variable n from 0 to 600 initially 0
plant G
  states p
  initial p
  edge p u p when next n = 600
end
requirement R
  states r
  initial r 0.5
  edge r u r 0.5
end
`)
	for _, engine := range engines {
		testPassingLimit(t, m, check.Options{Properties: []model.Property{model.Controllable}, Engine: engine})
	}
}

// Opacity is one inclusion for each automaton with a secret. Only the first fails.
func TestProofOfOneInclusionHidesNoLimitInAnother(t *testing.T) {
	m := modeltest.Parse(t, `bfd 1
event a
plant told
  states p q
  initial p
  secret q
  edge p a q
end
plant kept
  states p q
  initial p
  secret q
  edge p a p
end
`)
	for _, engine := range engines {
		testPassingLimit(t, m, check.Options{Properties: []model.Property{model.Opaque}, Engine: engine})
	}
}
