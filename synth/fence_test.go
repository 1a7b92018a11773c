package synth_test

import (
	"testing"

	"bfdverify/internal/format/notation"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/synth"
)

func TestGuardsAreFalseInForbiddenTuples(t *testing.T) {
	const tank = `bfd 2
event pump
event rise uncontrollable
variable level from 0 to 5 initially 0
variable leak boolean initially false
plant tank
  states off on
  alphabet pump rise
  initial off
  edge off pump on
  edge on rise off do level := level + 1
end
forbidden when level > 3
`
	for more, want := range map[string]string{
		"":                      "level <= 2",
		"forbidden when leak\n": "level <= 2 and not leak",
		"variable hot boolean initially false\nvariable dry boolean initially false\nforbidden when leak or hot or dry\n": "level <= 2 and permitted",
	} {
		r, err := synth.Supremal(t.Context(), modeltest.Parse(t, tank+more), synth.Options{})
		if err != nil {
			t.Fatal(err)
		}
		loops := r.Model.Automata[len(r.Model.Automata)-1].Guarded
		got := notation.NewPrinter(r.Model).Expr(loops[0].Action.Guard)
		if len(loops) != 1 || got != want {
			t.Errorf("with %q: %d loops, the first when %s; want one when %s", more, len(loops), got, want)
		}
	}
}
