package check_test

import (
	"slices"
	"testing"

	"bfdverify/check"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// Epsilon one makes L_R 1 at the empty string, and R allows u to 0.5. The plant offers u
// in the last of more initial tuples than are listed one by one.
func TestViolationInTheLastOfManyStarts(t *testing.T) {
	m := modeltest.Parse(t, `bfd 2
epsilon one
event u uncontrollable
variable n from 0 to 5000 initially any value
plant G
  states p
  initial p
  edge p u p when n = 5000
end
requirement R
  states r
  initial r 0.5
  edge r u r
end
`)
	for _, engine := range check.EnginesUnderTest {
		o := run(t, m, check.Options{Properties: []model.Property{model.Controllable}, Engine: engine}).Outcomes[0]
		w := o.Witness
		if w == nil || len(w.String) > 0 || !slices.Equal(w.Run[0], model.Tuple{0, 0, 5000}) || w.Right.Short() != "0.5" {
			t.Errorf("%s: %s with %+v, want a violation at the empty string with n = 5000", engine, o.Verdict, w)
		}
	}
}
