package words

import "testing"

func TestNearest(t *testing.T) {
	names := []string{"idle", "busy", "q", "repair", "repaid", "σ1"}
	for word, want := range map[string]string{
		"idel": "idle", "BUSY": "busy", "Q": "q", "repai": "repair", "repaidd": "repaid", "σ2": "σ1", "x": "", "broken": "", "": "",
	} {
		if got, _ := Nearest(word, names); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}
