package initial

import (
	"testing"

	"pgregory.net/rapid"

	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

func TestMain(m *testing.M) { fdtest.Main(m) }

type answers struct {
	generated, marked            fd.Degree
	empty, stuck, uncontrollable bool
}

func ask(t *rapid.T, m *model.Model) (a answers) {
	must := func(err error) {
		if err != nil {
			t.Fatalf("%v\n%s", err, modeltest.Show(m))
		}
	}
	meter := budget.NewMeter(t.Context(), budget.Limits{})
	x, err := Any(m, meter)
	must(err)
	initial, onward, err := Stuck(m, meter)
	must(err)
	w, err := Uncontrollable(m, meter)
	must(err)
	a.generated, a.marked, err = Degrees(m, meter)
	must(err)
	a.empty, a.stuck, a.uncontrollable = x == nil, initial != onward, w != nil
	return a
}

func TestSamplesStandForAllInitialTuples(t *testing.T) {
	defer func(usual int) { tries = usual }(tries)
	rapid.Check(t, func(t *rapid.T) {
		for range 5 {
			m := modeltest.GuardedModels().Draw(t, "model")
			m.Epsilon, tries = model.EpsilonComputed, 1<<30
			all := ask(t, m)
			tries = 0
			sampled, l := ask(t, m), m.Start().Languages()
			if sampled != all || all.generated != l.Spec || all.marked != l.SpecMarked {
				t.Fatalf("%+v, want %+v and %+v\n%s", sampled, all, l, modeltest.Show(m))
			}
		}
	})
}
