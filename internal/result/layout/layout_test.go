package layout

import (
	"strings"
	"testing"
)

func TestFit(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"short\n", "short\n"},
		{"  one two three four five six\n", "  one two three four\n    five six\n"},
		{"it fails there at s = a", "it fails there at\n  s = a"},
		{`the model has "an event" too`, "the model has\n  \"an event\" too"},
		{"see a/path/that/is/wider/than/this now", "see\n  a/path/that/is/wider/than/this\n  now"},
		{"0.5/0.5+1/0.6+1/0.7+0.75/0.8", "0.5/0.5+1/0.6+1/0.7+\n  0.75/0.8"},
		{"  bfdverify synth supremal m.bfd -o OUT.bfd", "  bfdverify synth supremal m.bfd -o OUT.bfd"},
		{"m.bfd: \x1b[32mholds\x1b[0m for now", "m.bfd: \x1b[32mholds\x1b[0m for now"},
		{"so run `scancel 1000001 1000002` now", "so run\n  `scancel 1000001 1000002`\n  now"},
		{"機械 機械 機械 機械 機械", "機械 機械 機械 機械\n  機械"},
	} {
		if got := Fit(c.text, 20); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
		if got := Fit(c.text, 0); got != c.text {
			t.Errorf("with no width, got %q", got)
		}
	}
}

// An unended colour code hides the rest of its line from [Columns], but not the description alone.
func TestHelpMeasuresTheTermByItself(t *testing.T) {
	const term, description = " a\x1b  ", "0123456789 0123456789 0123456789 0123456789"
	want := " a\x1b\n" + strings.Repeat("          0123456789\n", 4)
	if got := Help(term+description+"\n", 1); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// FuzzFit checks that fitting changes only white space.
func FuzzFit(f *testing.F) {
	f.Add("  a \"b c\" `d  [e f]\n\n   x: 1/0.5+0.2/1 → 3  ", uint8(5))
	f.Add("Flags:\n  -j, --jobs N   use so many workers\n", uint8(20))
	f.Fuzz(func(t *testing.T, text string, width uint8) {
		bare := strings.NewReplacer(" ", "", "\n", "").Replace
		for _, got := range []string{Fit(text, int(width)), Help(text, int(width))} {
			if bare(got) != bare(text) {
				t.Errorf("%q became %q", text, got)
			}
		}
	})
}
