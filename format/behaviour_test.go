package format

import (
	"strings"
	"testing"

	"bfdverify/internal/testkit/tupletest"
)

// checkBehaviours is checkReadings for a behaviour, which the start of each warning
// follows after ~, and the start of each assumption after ?.
func checkBehaviours(t *testing.T, name string, readings []reading) {
	t.Helper()
	for _, r := range readings {
		f, err := Read(name, []byte(r.src), Options{})
		if err != nil {
			_, message, _ := strings.Cut(err.Error(), ": ")
			if got := strings.TrimPrefix(err.Error(), name+":"); r.want == "" || !strings.HasPrefix(got, r.want) && !strings.HasPrefix(message, r.want) {
				t.Errorf("%.600s\n got %s\nwant %s", r.src, got, r.want)
			}
			continue
		}
		if err := f.Model.Validate(); err != nil {
			t.Fatal(err)
		}
		got := tupletest.Behaviour(f.Model)
		for _, w := range f.Warnings {
			got += " ~" + w.Msg
		}
		for _, assumption := range f.Unmodelled.Assumptions {
			got += " ?" + assumption
		}
		if got != r.want && !(strings.ContainsAny(r.want, "~?") && strings.HasPrefix(got, r.want)) {
			t.Errorf("%.600s\n got %s\nwant %s", r.src, got, r.want)
		}
	}
}
