package budget

import "testing"

func TestAKindKnowsItsOwnMessages(t *testing.T) {
	kinds := []Kind{Time, States, Memory, Interrupted}
	for _, kind := range kinds {
		message := (&Error{Kind: kind, Detail: "some detail"}).Error()
		for _, other := range kinds {
			if other.Wrote(message) != (other == kind) {
				t.Errorf("%s is wrong about %q", other, message)
			}
		}
	}
	if Time.Wrote("timeouts.bfd: no such file") {
		t.Error("a name is taken for a limit")
	}
}
