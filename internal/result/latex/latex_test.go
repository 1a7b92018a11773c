package latex

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/internal/analysis/simulate"
	"bfdverify/internal/result/render"
	"bfdverify/internal/testkit/fdtest"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
)

func TestMain(m *testing.M) { fdtest.Main(m) }

func tables(t *testing.T, m *model.Model) string {
	var b bytes.Buffer
	stream := render.NewStream(&b, &b)
	printer, summary := NewPrinter(stream, m), new(render.PairSummary)
	for pair, err := range explore.Pairs(t.Context(), m, explore.Limits{Workers: 1}) {
		if err := errors.Join(err, printer.Pair(pair, simulate.Successors(m, pair.State))); err != nil {
			summary.Reason = err.Error()
			break
		}
		summary.Pairs++
	}
	if err := errors.Join(printer.Summary(summary), stream.Flush()); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestCaptionAgreesWithCheck(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		m := modeltest.Models().Draw(r, "model")
		if _, err := explore.Count(t.Context(), m, explore.Limits{Workers: 1, MaxStates: 100}); err != nil {
			r.Skip("too large")
		}
		result, err := check.Run(t.Context(), m, check.Options{Properties: []model.Property{model.Controllable}})
		if err != nil {
			r.Fatal(err)
		}
		if got := tables(t, m); !strings.Contains(got, "$ "+string(result.Verdict())+".}") {
			r.Fatalf("controllable %s, but the tables are\n%s", result.Verdict(), got)
		}
	})
}

func TestLongDecimalsEndInDots(t *testing.T) {
	got := degree(fdtest.Degree("votes([0.1,0.5], 0.5, 0.5)"))
	if want := `\frac{0.333333\ldots}{0.1}+\frac{1}{0.5}`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDegreesAreSetAsInTheText(t *testing.T) {
	for written, want := range map[string]string{
		"[0.6, 0.85]":                `[0.6,0.85]`,
		"tri(0.7, 0.9, 1)":           `\mathrm{tri}(0.7,0.9,1)`,
		"trap(0, 0.1, 0.2, 0.3)":     `\mathrm{trap}(0,0.1,0.2,0.3)`,
		"poly(0.6:1,0.8:1,0.85:2/3)": `\mathrm{poly}(0.6{:}1,0.8{:}1,0.85{:}2/3)`,
		"1/0.6+0.6/0.9":              `\frac{1}{0.6}+\frac{0.6}{0.9}`,
	} {
		got := strings.ReplaceAll(degree(fdtest.Degree(written)), `\allowbreak `, "")
		if got != want {
			t.Errorf("%s is set as %s, want %s", written, got, want)
		}
	}
}

// TestTypesets sets tables of many pages, with every kind of character in their
// names, and reads the names back from the PDF.
func TestTypesets(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not installed")
	}
	m := modeltest.Parse(t, `bfd 1
event a
event b
event c
plant G
  states p q r s t u v w x
  initial p
  edge p a q tri(0.1,0.5,0.9)
  edge q b r
end`)
	var all strings.Builder
	for r := rune(0); r < 0x400; r++ {
		all.WriteString(text(string(r)) + " $" + text(string(r)) + "$\n")
	}
	m.Events[0].Name, m.Events[1].Name, m.Events[2].Name = `%&#{}\relax`, `<σ>--^^5c中`, "[a_b]"
	m.Automata[0].States[1] = `\end{x}_`
	long := table{caption: "long", columns: []column{{"n", 0.5}}}
	for range 60 * pageLines {
		long.rows = append(long.rows, []string{"row"})
	}
	document := bytes.NewBufferString(`\documentclass[twocolumn]{article}\begin{document}` + "\n" + tables(t, m))
	long.write(document)
	document.WriteString(all.String() + `\end{document}`)

	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "t.tex"), document.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
	run := func(args ...string) string {
		cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
		cmd.Dir = dir
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("%s: %v\n%s", args[0], err, out[max(len(out)-1000, 0):])
		}
		return string(out)
	}
	if log := run("pdflatex", "-halt-on-error", "-no-shell-escape", "-interaction=nonstopmode", "t.tex"); strings.Contains(log, "Float too large") {
		t.Errorf("a table does not fit its page:\n%s", log)
	}
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip("pdftotext is not installed")
	}
	shown := run("pdftotext", "t.pdf", "-")
	for _, want := range []string{`%&#{}\relax`, "<σ>--^^5c[U+4E2D]", `\end{x}`} {
		if !strings.Contains(shown, want) {
			t.Errorf("the PDF lacks %s:\n%.1500s", want, shown)
		}
	}
}
