package synth_test

import (
	"testing"

	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/synth"
)

// Only the upper end of [0.2,0.9] is above the ceiling. So a keeps the degree 0.6, which
// is more than the ceiling itself.
func TestCeilingLowersOnlyWhatIsAboveIt(t *testing.T) {
	m := modeltest.Parse(t, `bfd 1
event a
plant G
  states start fine hot
  initial start
  forbidden hot above [0.5,0.6]
  edge start a fine
  edge start a hot [0.2,0.9]
end
`)
	r, err := synth.Supremal(t.Context(), m, synth.Options{})
	if err != nil {
		t.Fatal(err)
	}
	got := at(r.Model, []int32{0}).Spec
	if got != fdtest.Degree("0.6") {
		t.Errorf("a has the degree %v, want 0.6", got)
	}
}
