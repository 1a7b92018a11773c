package paste_test

import (
	"strings"
	"testing"

	"bfdverify/format"
	"bfdverify/internal/testkit/formattest"
	"bfdverify/model"
)

func withLanguage(text string) string {
	return "event a\nevent b\nplant G\nstates q\ninitial q\nend\nspec K\nlanguage" + text + "\nend\n"
}

// languages are ways to write one K, which is not prefix-closed.
var languages = []string{
	" 1/ε + 0.3/a + 0.6/ab + [0.2,0.7]/aab", " K = 1/eps + 0.3/a +\n 0.6/a b + [0.2, 0.7]/a·a·b", ` \frac{1}{\epsilon} + \frac{0.3}{a} + \frac{0.6}{ab} + \frac{[0.2,0.7]}{aab}.`,
	` {"": 1, "a": 0.3, "ab": 0.6, "a a b": (0.2, 0.7)}`,
	"\nε 1\na 0.3\na b 0.6\na a b [0.2, 0.7]", "\nstring\tdegree\naab\t1/0.2 + 1/0.7\n\"\"\t1\na\t0,3\na b\t0,6\nb\t0", "\ns,K(s)\neps,1\na,0.3\na,b,0.6\na.a.b,\"[0.2,0.7]\"",
	"\nε = 1\na = 0.3\nab: 0.6\na, a, b [0.2,0.7]", "\n| s | K |\n|--|--|\n| ε | 1 |\n| a | 0.3 |\n| a b | 0.6 |\n| aab | [0.2,0.7] |",
	"\n\\begin{tabular}{cc} $\\varepsilon$ & 1 \\\\ $a$ & 0.3 \\\\ $ab$ & 0.6 \\\\ $aab$ & [0.2,0.7] \\end{tabular}",
}

func languagesAt(m *model.Model, events string) model.Languages {
	state := m.Start()
	for _, name := range strings.Fields(events) {
		state = state.Step(m.EventIndex(name))
	}
	return state.Languages()
}

func TestFiniteLanguage(t *testing.T) {
	want := map[string][2]string{ // K and pr(K)
		"": {"1", "1"}, "a": {"0.3", "[0.6,0.7]"}, "a b": {"0.6", "0.6"}, "a a": {"0", "[0.2,0.7]"}, "a a b": {"[0.2,0.7]", "[0.2,0.7]"}, "b": {"0", "0"}, "a b a": {"0", "0"},
	}
	for _, text := range languages {
		m := formattest.MustRead(t, "epsilon computed\n"+withLanguage(text))
		formattest.CheckRoundTrip(t, m)
		for s, degrees := range want {
			l := languagesAt(m, s)
			if got := [2]string{l.SpecMarked.Short(), l.Spec.Short()}; got != degrees {
				t.Errorf("%s\nat %q: got %v, want %v", text, s, got, degrees)
			}
		}
	}
}

func TestRefusedLanguages(t *testing.T) {
	for text, cause := range map[string]string{
		"":                     "has no string",
		"\na 0.3\na c 0.2":     `10:3: unknown event "c"`,
		"\na 0.3\na":           "not a string with its degree",
		"\na b":                `unknown degree "b"`,
		"\nab 0.3\na b 0.4":    "given twice with different degrees, first on line 9",
		" 0.3/a\nstates q":     "cannot stand beside `language`",
		" 0.3/a\nlanguage 1/b": "one `language`",
		" 0.3/ab\nalphabet a":  "not in the alphabet",
	} {
		formattest.WantRefused(t, withLanguage(text), cause)
	}
	formattest.WantRefused(t, "event aa\n"+withLanguage(" 1/aab"), "more than one way")
	f, err := format.Read("m.bfd", []byte(withLanguage(" 0.5/ε")), format.Options{})
	if err != nil || len(f.Warnings) != 1 || !strings.Contains(f.Warnings[0].Msg, "epsilon computed") {
		t.Errorf("a degree of ε that does not count: got %+v, %v", f, err)
	}
}

func TestAMistypedFirstRowIsNoHeading(t *testing.T) {
	formattest.WantRefused(t, withLanguage("\nc True\na b True"), `unknown event "c"`)
	formattest.WantRefused(t, "let very_high = 0.9\n"+withLanguage("\nc veryhigh\na b veryhigh"), `unknown event "c"`)
}

func TestADegreeOfTheEmptyStringThatDoesNotCount(t *testing.T) {
	formattest.CheckRemarks(t, "m.bfd", []formattest.Reading{
		{withLanguage(" 0.5/ε"), "on line 8, the degree of the empty string is passed over"},
		{withLanguage(" 0.5/ε") + "epsilon computed", ""},
		{withLanguage(" 1/ε"), ""},
	})
}
