package synth_test

import (
	"testing"

	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/synth"
)

// Each condition lowers a string only after the other has. R allows c a b to 0.4, so c h a b,
// which looks alike, falls to 0.4. Then c h a can be completed only to 0.4, so c a falls
// too, and with it c. The strings of d are not touched.
func TestNormalityAndBlockingTakeTurns(t *testing.T) {
	m := modeltest.Parse(t, `bfd 1
event a
event b
event c
event d
event h
unobservable h
plant G
  states start fork veiled seen unseen done d1 d2 d3 d4
  initial start
  marked start
  marked veiled 0.4
  marked seen
  marked done
  marked d4
  edge start c fork
  edge fork h veiled 0.7
  edge fork a seen
  edge veiled a unseen
  edge seen b done
  edge unseen b done
  edge start d d1
  edge d1 d d2
  edge d2 d d3
  edge d3 d d4
end
requirement R
  states plain hid
  alphabet b h
  initial plain
  edge plain h hid
  edge plain b plain 0.4
  edge hid b hid
end
`)
	r, err := synth.Supremal(t.Context(), m, synth.Options{Normal: true})
	if err != nil {
		t.Fatal(err)
	}
	for first, want := range map[string]string{"c": "0.4", "d": "1"} {
		got := at(r.Model, modeltest.Events(m, []string{first})).Spec
		if got != fdtest.Degree(want) {
			t.Errorf("%s has the degree %v, want %s", first, got, want)
		}
	}
}
