package check_test

import (
	"fmt"
	"testing"

	"bfdverify/internal/testkit/modeltest"
)

// These models have universal states, left sides that branch, and specs that are their plants lowered.
func TestEnginesAgreeOnComponents(t *testing.T) {
	for _, starved := range []bool{false, true} {
		if starved {
			modeltest.Starve(t, false)
		}
		for _, name := range []string{"full-1-5-point-10", "band-1-7-point-10", "hiddenband-1-4-interval-10", "hiddenfull-2-3-point-5", "band-2-2-tri-5"} {
			for seed := range 4 {
				agree(t, modeltest.Workload(t, name, fmt.Sprint(seed))[0], modeltest.PaperProperties()...)
			}
		}
	}
}
