package check

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"bfdverify/explore"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

// The model has 514 distinct degrees of 1,025 lanes, so its table takes just over 2 MiB.
func TestTableOfDegreesCountsAgainstMaxMemory(t *testing.T) {
	var text strings.Builder
	text.WriteString("event a\nplant g\nstates q0\ninitial q0\n")
	for i := 1; i <= 512; i++ {
		fmt.Fprintf(&text, "states q%d\nedge q0 a q%[1]d 0.%03[1]d/0.1+1/0.5\n", i)
	}
	m := modeltest.Parse(t, text.String()+"end\n")
	tight := explore.Limits{MaxMemory: 2 << 20}
	const want = "max-memory: the table of degrees takes about 2.01 MiB, and does not fit in 2 MiB"
	refused := func(err error) bool { return errors.Is(err, explore.ErrLimit) && err.Error() == want }
	for _, engine := range []Engine{Auto, Pairs, Cuts, Symbolic} {
		result, err := Run(t.Context(), m, Options{Engine: engine, Limits: tight, Count: true})
		if err != nil {
			t.Fatal(err)
		}
		if result.Engine == Auto || result.Reachable != nil || !refused(result.Incomplete) {
			t.Errorf("%s: got %+v", engine, result)
		}
		for _, o := range result.Outcomes {
			if o.Verdict != Unknown || !refused(o.Reason) {
				t.Errorf("%s: got %+v, want %s", engine, o, want)
			}
		}
		result, err = Run(t.Context(), m, Options{Engine: engine, Limits: explore.Limits{MaxMemory: 3 << 20}})
		if err != nil || result.Verdict() != Holds {
			t.Errorf("%s, with room: got %+v, %v", engine, result, err)
		}
	}
	var last error
	for _, last = range Violators(t.Context(), m, Options{Limits: tight}) {
	}
	if !refused(last) {
		t.Errorf("the violators end with %v", last)
	}
	_, err := FailingCuts(t.Context(), m, model.Controllable, tight)
	if !refused(err) {
		t.Errorf("the failing cuts end with %v", err)
	}
}
