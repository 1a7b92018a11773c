package cif_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/format"
	"bfdverify/internal/modelop"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
	"bfdverify/synth"
)

// writtenAndRead returns a model's CIF, and what the reader makes of that.
func writtenAndRead(t *testing.T, m *model.Model) (text string, back *model.Model, err error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "out.cif")
	err = format.WriteFile(path, m, format.WriteOptions{Comment: "one\rtwo\nthree"})
	if err != nil {
		return "", nil, err
	}
	data, _ := os.ReadFile(path)
	file, err := format.ReadFile(path, format.Options{})
	if err != nil {
		t.Fatalf("%v\n%s", err, data)
	}
	return string(data), file.Model, nil
}

// judged returns the verdicts by states, the controlled states, and the languages of short strings.
func judged(t *testing.T, m *model.Model, events func(int32) int32) string {
	var b bytes.Buffer
	properties := []model.Property{model.Controllable, model.Nonblocking}
	if m.Forbids() {
		properties = append(properties, model.Safe)
	}
	result, err := check.Run(t.Context(), m, check.Options{Properties: properties})
	if err != nil {
		t.Fatal(err)
	}
	for _, o := range result.Outcomes {
		if o.Verdict != check.Holds {
			fmt.Fprintln(&b, o.Property, o.Verdict)
		}
	}
	supremal, err := synth.Supremal(t.Context(), m, synth.Options{Count: true, Engine: check.Symbolic})
	if err != nil {
		t.Fatal(err)
	}
	fmt.Fprintln(&b, supremal.Controlled)
	for _, s := range modeltest.Strings(m, 2) {
		at := m.Start()
		for _, event := range s {
			at = at.Step(events(event))
		}
		l := at.Languages()
		fmt.Fprintln(&b, s, l.Spec.Short(), l.SpecMarked.Short())
	}
	return b.String()
}

func sameWhenRead(t *testing.T, m *model.Model) (text string, err error) {
	t.Helper()
	m.Epsilon, m.ByStates, m.Expect = model.EpsilonComputed, true, nil
	text, back, err := writtenAndRead(t, m)
	if err != nil {
		return "", err
	}
	want := judged(t, m, func(event int32) int32 { return event })
	got := judged(t, back, func(event int32) int32 { return back.EventIndex(m.Events[event].Name) })
	if got != want {
		t.Fatalf("the model\n%s\nis written as\n%s\nwhich gives\n%s\nand not\n%s", modeltest.Show(m), text, got, want)
	}
	return text, nil
}

func TestWrittenModelsMeanTheSame(t *testing.T) {
	const models = 300
	written, kept := 0, 0
	for seed := range models {
		m := modelop.Cut(modeltest.GuardedModels().Example(seed), func(d fd.Degree) bool { return !d.IsZero() })
		text, err := sameWhenRead(t, m)
		switch {
		case err == nil:
			written++
			kept += strings.Count(text, "_keeper:")
		case !strings.Contains(err.Error(), "CIF"):
			t.Fatal(err)
		}
	}
	if written < models/3 || kept == 0 {
		t.Errorf("%d of %d models were written, with %d keepers", written, models, kept)
	}
}

const sharedBuffer = `bfd 2
event put
event take
event door uncontrollable
variable n from 0 to 2 initially 0
variable door boolean initially any
plant machine
  states idle busy
  alphabet put
  initial idle
  marked idle
  edge idle put busy when not door
  edge busy put idle do n := n + 1
end
plant robot
  states on
  alphabet take
  initial on
  edge on take on when n > 0 do n := n - 1
end
plant sensor
  states on
  alphabet door
  initial on
  edge on door on when next door != door
end
`

func TestWriteSharedVariablesAndInputs(t *testing.T) {
	text, err := sameWhenRead(t, modeltest.Parse(t, sharedBuffer))
	for _, want := range []string{"input bool door;", "edge put do n := if machine.busy: n + 1 else n end;", "edge take when n_keeper.n > 0;"} {
		if err != nil || !strings.Contains(text, want) {
			t.Errorf("%q is not in\n%s%v", want, text, err)
		}
	}
}

func TestWriteBlockingOverflowAsGuards(t *testing.T) {
	text, err := sameWhenRead(t, modeltest.Parse(t, strings.Replace(sharedBuffer, " when n > 0", "", 1)+"overflow blocks\n"))
	if err != nil || !strings.Contains(text, "edge take when n_keeper.n >= 1;") {
		t.Errorf("%v\n%s", err, text)
	}
}

func TestWriteAnyName(t *testing.T) {
	m := modeltest.Parse(t, sharedBuffer)
	names := []string{"end", "a.b", "a_b", "\n*/ end", "9", "状態", "time", "abs"}
	for i := range names {
		name := func(j int) string { return names[(i+j)%len(names)] }
		m.Events[0].Name, m.Events[1].Name, m.Logic.Variables[0].Name = name(0), name(1), name(0)
		m.Automata[0].Name, m.Automata[0].States = name(1), []string{name(0), name(2)}
		text, back, err := writtenAndRead(t, m)
		if err != nil {
			t.Fatal(err)
		}
		r, err := synth.Supremal(t.Context(), back, synth.Options{Count: true})
		if err != nil || r.Controlled.Int64() != 12 || slices.ContainsFunc([]byte(text), func(c byte) bool { return c > '~' || c == '\r' }) {
			t.Errorf("%v\n%s", err, text)
		}
	}
}

func TestWriteRefusesDegrees(t *testing.T) {
	_, _, err := writtenAndRead(t, modeltest.Parse(t, strings.Replace(sharedBuffer, "on take on", "on take on 0.5", 1)))
	if !errors.Is(err, format.ErrFuzzy) {
		t.Errorf("got %v", err)
	}
}

// ESCET's own synthesis must accept what is written, and count the same controlled states.
func TestESCETReadsWhatIsWritten(t *testing.T) {
	program := os.Getenv("CIFDATASYNTH")
	if program == "" {
		t.Skip("CIFDATASYNTH names no program")
	}
	m := modeltest.Parse(t, sharedBuffer)
	m.Events[0].Name, m.Events[1].Name, m.Automata[0].States = "end", "abs", []string{"9", "n"}
	dir := t.TempDir()
	path := filepath.Join(dir, "model.cif")
	err := format.WriteFile(path, m, format.WriteOptions{})
	if err != nil {
		t.Fatal(err)
	}
	out, err := exec.Command(program, path, "--gui=off", "--forward-reach=yes", "--stats=ctrl-sys-states").CombinedOutput()
	if err != nil || !strings.Contains(string(out), "exactly 12 states") {
		t.Errorf("%v\n%s", err, out)
	}
}
