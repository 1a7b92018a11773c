package render

import (
	"bytes"
	"encoding/json"
	"io"
	"reflect"
	"strings"
	"testing"

	"bfdverify/fd"
	"bfdverify/internal/property"
	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record"
	"bfdverify/internal/testkit/resulttest"
	"bfdverify/model"
)

func degree(t *testing.T, s string) fd.Degree {
	t.Helper()
	d, err := fd.Parse(s)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func definition(t *testing.T, name model.Property) *property.Definition {
	t.Helper()
	p, err := property.Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestConclusions(t *testing.T) {
	one, half := fd.One(), degree(t, "0.5")
	plain := record.Premises{Composed: false, Spec: one, SpecMarked: one}
	for _, c := range []struct {
		verdicts string // holds, fails, unknown or not checked, for each property in order
		premises record.Premises
		want     []string
	}{
		{"hh---", plain, []string{supervisorExists}},
		{"h----", plain, []string{"without a verdict on contained."}},
		{"h----", record.Premises{Composed: true, Spec: one, SpecMarked: one}, []string{supervisorExists}},
		{"uh---", plain, []string{"without a verdict on controllable."}},
		{"hf---", plain, []string{"does not apply"}},
		{"f----", plain, []string{"Theorem 1: no admissible"}},
		{"hh---", record.Premises{Composed: false, Spec: half, SpecMarked: half}, []string{"L_R(ε) = 1, not 0.5"}},
		{"-h---", plain, nil},
		{"h--hh", plain, []string{nonblockingExists}},
		{"h-h-h", plain, []string{supervisorExists, "without a verdict on closed."}},
		{"hh-h-", plain, []string{supervisorExists, "without a verdict on nonblocking."}},
		{"hh-fu", plain, []string{supervisorExists, "without a verdict on nonblocking."}},
		{"hh-hf", plain, []string{supervisorExists, "R blocks"}},
		{"hh-fh", plain, []string{supervisorExists, "Theorem 2: no admissible"}},
		{"hhffh", plain, []string{supervisorExists, "(marked-contained) fails"}},
		{"hh-hh", record.Premises{Composed: false, Spec: one, SpecMarked: half}, []string{supervisorExists, "Lm_R(ε) = 1, not 0.5"}},
	} {
		r := record.Result{Premises: &c.premises}
		for i, p := range []model.Property{model.Controllable, model.Contained, model.MarkedContained, model.Closed, model.Nonblocking} {
			if v, ok := map[byte]record.Verdict{'h': record.Holds, 'f': record.Fails, 'u': record.Unknown}[c.verdicts[i]]; ok {
				r.Properties.Add(definition(t, p), record.Outcome{Verdict: v})
			}
		}
		got := Conclusions(&r)
		ok := len(got) == len(c.want)
		for i := 0; ok && i < len(got); i++ {
			ok = strings.Contains(got[i], c.want[i])
		}
		if !ok {
			t.Errorf("%s %v: got %q, want %q", c.verdicts, c.premises, got, c.want)
		}
	}
}

// failure returns the explained result of a model with hostile names.
func failure(t *testing.T) *record.Result {
	const event = "\x1b[2J\u009b\u202e\n"
	loop := func(role model.Role, d string) *model.Automaton {
		return &model.Automaton{Role: role, States: []string{"q"}, Alphabet: []int32{0}, AllMarked: true,
			Initial: []model.Weight{{Degree: fd.One()}}, Edges: []model.Edge{{Degree: degree(t, d)}}}
	}
	m := &model.Model{
		Events:   []model.Event{{Name: event, Uncontrollable: fd.One()}},
		Automata: []*model.Automaton{loop(model.Plant, "[0.2,0.8]"), loop(model.Spec, "0.5")},
	}
	return resulttest.Check(t, event, m, model.Properties()...)
}

func TestResultSurvivesJSON(t *testing.T) {
	want, got := failure(t), new(record.Result)
	data, err := json.Marshal(want)
	if err == nil {
		err = json.Unmarshal(data, got)
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%s read back as %+v, %v", data, got, err)
	}
}

func TestNamesStayText(t *testing.T) {
	for _, format := range []Format{Text, JSONL, CSV, JUnit} {
		var b bytes.Buffer
		s := NewStream(&b, &b)
		r := failure(t)
		r.Warnings = []string{r.Path}
		p := NewCheckPrinter(CheckStyle{Format: format}, s)
		if p.Result(r) != nil || p.Summary(new(record.Summary)) != nil || s.Flush() != nil {
			t.Fatal("cannot print")
		}
		if out := b.String(); strings.ContainsAny(out, "\x1b\u009b\u202e") || !strings.Contains(out, `[2J\u009b\u202e\n`) {
			t.Errorf("%s: %q", format, out)
		}
	}
	if got, want := label.Safe("σ é\t\xff"), `σ é\t\xff`; got != want {
		t.Errorf("Safe gave %q, want %q", got, want)
	}
}

type countingWriter struct{ writes, bytes int }

func (w *countingWriter) Write(p []byte) (int, error) {
	w.writes, w.bytes = w.writes+1, w.bytes+len(p)
	return len(p), nil
}

func TestStreamGathersRecords(t *testing.T) {
	const records = 20000
	var w countingWriter
	s := NewStream(&w, io.Discard)
	for range records {
		_ = s.Print(func(b *bytes.Buffer) { b.WriteString("a record\n") }) // Flush reports errors
	}
	if err := s.Flush(); err != nil || w.bytes != 9*records || w.writes > records/10 {
		t.Errorf("%d bytes in %d writes, %v", w.bytes, w.writes, err)
	}
}

func TestSummaryNamesOnlyAKernelThatRan(t *testing.T) {
	for kernel, want := range map[string]string{"": "2 workers]\n", "avx2": "2 workers, avx2 kernel]\n"} {
		s := record.Summary{Workers: 2}
		for _, ran := range []string{kernel, ""} {
			s.Add(&record.Result{Verdict: record.Holds, Kernel: ran})
		}
		var b bytes.Buffer
		new(textCheck).tail(&b, &s)
		if !strings.HasSuffix(b.String(), want) {
			t.Errorf("got %q, want it to end in %q", &b, want)
		}
	}
}
