package formattest

import (
	"fmt"
	"strings"
	"testing"

	"bfdverify/format"
	"bfdverify/internal/testkit/tupletest"
	"bfdverify/model"
)

// CheckBehaviours is [CheckReadings] for a behaviour, which the start of each warning
// follows after ~, and the start of each assumption after ?.
func CheckBehaviours(t *testing.T, name string, readings []Reading) {
	t.Helper()
	for _, r := range readings {
		f, err := format.Read(name, []byte(r.Src), format.Options{})
		if err != nil {
			_, message, _ := strings.Cut(err.Error(), ": ")
			if got := strings.TrimPrefix(err.Error(), name+":"); r.Want == "" || !strings.HasPrefix(got, r.Want) && !strings.HasPrefix(message, r.Want) {
				t.Errorf("%.600s\n got %s\nwant %s", r.Src, got, r.Want)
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
		if got != r.Want && !(strings.ContainsAny(r.Want, "~?") && strings.HasPrefix(got, r.Want)) {
			t.Errorf("%.600s\n got %s\nwant %s", r.Src, got, r.Want)
		}
	}
}

// Outline puts a model of one automaton on a line: its events, with ! for an
// uncontrollable one; its states, with > for initial and * for marked; its edges.
func Outline(m *model.Model) string {
	a, mark := m.Automata[0], func(d string, sign string) string {
		return map[string]string{"0": "", "1": sign}[d] + map[bool]string{true: sign + d}[d != "0" && d != "1"]
	}
	var words []string
	for _, e := range a.Alphabet {
		words = append(words, m.Events[e].Name+mark(m.Events[e].Uncontrollable.Short(), "!"))
	}
	states := append([]string(nil), a.States...)
	for _, w := range a.Initial {
		states[w.State] += mark(w.Degree.Short(), ">")
	}
	for _, w := range a.Marked {
		states[w.State] += mark(w.Degree.Short(), "*")
	}
	if a.AllMarked {
		states = append(states, "(all*)")
	}
	words = append(append(append(words, "|"), states...), "|")
	for _, e := range a.Edges {
		words = append(words, a.States[e.From]+"."+m.Events[e.Event].Name+"."+a.States[e.To]+strings.TrimSuffix(mark(e.Degree.Short(), "="), "="))
	}
	return strings.Join(words, " ")
}

// A Reading is a text and what comes of it: an outline followed by the start of
// each warning, or the start of the error.
type Reading = struct{ Src, Want string }

// CheckReadings reads each text as a file of that name.
func CheckReadings(t *testing.T, name string, readings []Reading) {
	t.Helper()
	for _, r := range readings {
		f, err := format.Read(name, []byte(r.Src), format.Options{})
		got := strings.TrimPrefix(fmt.Sprint(err), name+":")
		ok := strings.HasPrefix(got, r.Want)
		if err == nil {
			got = Outline(f.Model)
			for _, w := range f.Warnings {
				got += " ~" + strings.TrimPrefix(w.Error(), name+":")
			}
			ok = got == r.Want || strings.Contains(r.Want, " ~") && strings.HasPrefix(got, r.Want)
		}
		if !ok {
			t.Errorf("%.300s\n got %s\nwant %s", r.Src, got, r.Want)
		}
	}
}

// WantRefused checks that the error for a .bfd text names a cause.
func WantRefused(t *testing.T, src, cause string) {
	t.Helper()
	_, err := format.Read("m.bfd", []byte(src), format.Options{})
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("%s\n got %v\nwant %s", src, err, cause)
	}
}
