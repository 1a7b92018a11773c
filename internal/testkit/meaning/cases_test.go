package meaning

import (
	"fmt"
	"slices"
	"testing"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/internal/analysis/caveat"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
	"bfdverify/synth"
)

var engines = []check.Engine{check.Auto, check.Symbolic, check.Pairs, check.Cuts}

func witnessOn(t *testing.T, e check.Engine, m *model.Model, p model.Property) *check.Witness {
	t.Helper()
	result, err := check.Run(t.Context(), m, check.Options{Properties: []model.Property{p}, Engine: e})
	if err != nil || result.Verdict() == check.Unknown {
		t.Fatalf("%s: %+v, %v", e, result, err)
	}
	return result.Outcomes[0].Witness
}

func TestUndefinedPredicateForbids(t *testing.T) {
	for _, overflow := range []string{"blocks", "fails"} {
		m := modeltest.Parse(t, `bfd 2
overflow `+overflow+`
event down
variable n from 0 to 2 initially 2
plant G
  states p
  initial p
  edge p down p 0.7 when n > 0 do n := n - 1
end
forbidden when 1 div n = 5
`)
		for _, e := range engines {
			w := witnessOn(t, e, m, model.Safe)
			if w == nil || len(w.String) != 2 || !slices.Equal(w.State, model.Tuple{0, 0}) || w.Left.Short() != "0.7" {
				t.Errorf("overflow %s, %s: got %+v, want a run to n = 0", overflow, e, w)
			}
		}
	}
}

// The plant slips to one of two values. The first is the one that the variable has.
const slipping = `bfd 2
event slip %s
variable damage from 0 to 2 initially 1
plant machine
  states on
  initial on
  edge on slip on [0.3,0.6] do damage := 1
  edge on slip on 0.9 do damage := 2
end
requirement gentle
  states on
  initial on
  %s
end
`

func TestRequirementCannotPickAnOutcome(t *testing.T) {
	for _, c := range []struct{ control, edges, left, right string }{
		{"uncontrollable", "edge on slip on when next damage < 2", "0.9", "[0.3,0.6]"},
		{"uncontrollable", "edge on slip on do damage := 2", "[0.3,0.6]", "0"},
		{"", "edge on slip on when next damage < 2", "[0.3,0.6]", "0"},
		{"", "edge on slip on do damage := 2\nedge on slip on 0.5 do damage := 1", "[0.3,0.6]", "[0.3,0.5]"},
		{"", "edge on slip on do damage := 2\nedge on slip on 0.6 do damage := 1", "", ""},
		{"", "edge on slip on do damage := 0", "", ""},
	} {
		m := modeltest.Parse(t, fmt.Sprintf(slipping, c.control, c.edges))
		for _, e := range engines {
			var left, right string
			w := witnessOn(t, e, m, model.Controllable)
			if w != nil {
				left, right = w.Left.Short(), w.Right.Short()
			}
			if left != c.left || right != c.right {
				t.Errorf("%s, %q, %s: got the sides %q and %q", c.control, c.edges, e, left, right)
			}
		}
		tolerances, err := check.Tolerances(t.Context(), m, explore.Limits{})
		if err != nil || (tolerances == nil) != (c.left != "") {
			t.Errorf("%q: got the tolerances %v, %v", c.edges, tolerances, err)
		}
	}
}

// The diagram of the sum would have 10^8 edges.
func TestFewStatesInWideRangesTakeFewNodes(t *testing.T) {
	m := modeltest.Parse(t, `bfd 2
event a uncontrollable
variable x from 0 to 10000 initially 1
variable y from 0 to 10000 initially 2
plant p
  states s
  initial s
  edge s a s when x < 9 do x := x + y
end
forbidden when x = 4
`)
	limits := explore.Limits{MaxMemory: 64 << 20}
	for _, e := range engines {
		result, err := check.Run(t.Context(), m, check.Options{Engine: e, Count: true, Limits: limits})
		if err != nil || result.Verdict() != check.Holds || result.Reachable.Int64() != 5 {
			t.Errorf("%s: %+v, %v", e, result, err)
		}
	}
	caveats := caveat.OfUndefined(t.Context(), limits, m)
	if caveats != nil {
		t.Errorf("got %v", caveats)
	}
}

func TestForbiddenStartCountsOnlyAsFarAsTheModelStarts(t *testing.T) {
	m := modeltest.Parse(t, `bfd 2
plant a
  states p
  initial p
  forbidden p above 0.5
end
plant b
  states q
  initial q 0.4
end
`)
	r, err := synth.Supremal(t.Context(), m, synth.Options{})
	if witnessOn(t, check.Auto, m, model.Safe) != nil || err != nil || r.Changes != nil {
		t.Errorf("got %+v, %v", r, err)
	}
}
