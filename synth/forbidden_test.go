package synth

import (
	"testing"

	"bfdverify/internal/testkit/modeltest"
)

// The edge on a is under the ceiling, so it neither threatens q nor may be lost.
func TestAnEdgeUnderTheCeilingIsKept(t *testing.T) {
	m := modeltest.Parse(t, `bfd 2
event a
event b
plant G
  states p q
  initial p
  forbidden q above 0.6
  edge p a q 0.5
  edge p b p
  edge p b q 0.8
end
`)
	r, err := Supremal(t.Context(), m, Options{})
	if err != nil {
		t.Fatal(err)
	}
	for event, want := range []string{"0.5", "0.6"} {
		got := r.Model.Start().Step(int32(event)).Languages().Spec
		if got.Short() != want {
			t.Errorf("%s has the degree %v; want %s", m.Events[event].Name, got, want)
		}
	}
}
