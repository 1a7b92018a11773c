package synth

import (
	"context"
	"errors"
	"strings"
	"testing"

	"bfdverify/explore"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// R refuses the uncontrollable u after a a.
const badResult = `bfd 1
event a
event u uncontrollable
plant G
  states p q r
  initial p
  edge p a q
  edge q a r 0.8
  edge r u p
end
requirement R
  states p q r
  alphabet a u
  initial p
  edge p a q
  edge q a r
  edge r u p 0.5
end
`

// verifications returns the errors of both ways to verify that a result is controllable.
func verifications(t *testing.T, ctx context.Context, source string, limits explore.Limits) map[string]error {
	m := modeltest.Parse(t, source)
	explicit, err := newSynthesis(ctx, m, Options{Limits: limits})
	if err != nil {
		t.Fatal(err)
	}
	symbolic, err := newSymbolicSynthesis(ctx, m, Options{Limits: limits})
	if err != nil {
		t.Fatal(err)
	}
	return map[string]error{"explicit": explicit.verify(m, model.Controllable), "symbolic": symbolic.verifyGuarded(&Result{Model: m})}
}

func TestGoodResultIsVerified(t *testing.T) {
	for way, err := range verifications(t, t.Context(), strings.Replace(badResult, "0.5", "0.8", 1), explore.Limits{}) {
		if err != nil {
			t.Errorf("%s: %v", way, err)
		}
	}
}

func TestBadResultIsNotVerified(t *testing.T) {
	for way, err := range verifications(t, t.Context(), badResult, explore.Limits{}) {
		if err == nil || errors.Is(err, explore.ErrLimit) || !strings.Contains(err.Error(), `controllable at ["a" "a"]`) {
			t.Errorf("%s: got %v, want a fault that names the witness", way, err)
		}
	}
}

func TestStarvedCheckVerifiesNothing(t *testing.T) {
	for way, err := range verifications(t, t.Context(), badResult, explore.Limits{MaxStates: 1}) {
		if !errors.Is(err, explore.ErrLimit) {
			t.Errorf("%s: got %v, want a limit", way, err)
		}
	}
}
