package cli

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/format"
	"bfdverify/synth"
)

// The parts of the models below. A semicolon ends a line.
const (
	twoEvents   = "bfd 2;event a;event u uncontrollable;"
	smallPlant  = "plant G;states p q;initial p;edge p a q;edge q u p;"
	freeRule    = "requirement R;states r;initial r;edge r a r;edge r u r;end;"
	counter     = "variable n from 0 to 1 initially 0;"
	countingUp  = "plant G;states p;initial p;edge p a p do n := n + 1;edge p u p;end;"
	lowRule     = "requirement R;states r;initial r 0.5;edge r a r;edge r u r;end;"
	blockingU   = "requirement R;states r;alphabet a u;initial r;edge r a r;end;"
	computed    = "epsilon computed;"
	plainPlant  = twoEvents + smallPlant + "end;"
	guardsPlant = twoEvents + counter + smallPlant + "end;"
)

// writeLines writes a file whose lines are separated by semicolons.
func writeLines(t *testing.T, name, lines string) string {
	path := filepath.Join(t.TempDir(), name)
	err := os.WriteFile(path, []byte(strings.ReplaceAll(lines, ";", "\n")), 0o666)
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// commandCaveats runs the supervisor command, and returns its status and the texts of its caveats.
func commandCaveats(t *testing.T, path string, flags ...string) (status int, texts []string) {
	cmd := exec.CommandContext(t.Context(), "bfdverify", append([]string{"supervisor", path}, flags...)...)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	err := cmd.Run()
	if cmd.ProcessState == nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(stderr.String()) {
		_, text, found := strings.Cut(line, "caveat: "+path+": ")
		if found {
			texts = append(texts, strings.TrimSpace(text))
		}
	}
	return cmd.ProcessState.ExitCode(), texts
}

// libraryCaveats returns what NewSupervisor gives for a file, which Reduce must give too.
func libraryCaveats(t *testing.T, path string) ([]check.Caveat, error) {
	file, err := format.ReadFile(path, format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	table, err := synth.NewSupervisor(t.Context(), file.Model, explore.Limits{})
	reduced, errReduced := synth.Reduce(t.Context(), file.Model, synth.Options{})
	if (err == nil) != (errReduced == nil) {
		t.Fatalf("NewSupervisor: %v; Reduce: %v", err, errReduced)
	}
	if err != nil {
		return nil, err
	}
	if !slices.Equal(table.Caveats(), reduced.Supervisor.Caveats()) {
		t.Errorf("NewSupervisor: %v; Reduce: %v", table.Caveats(), reduced.Supervisor.Caveats())
	}
	return table.Caveats(), nil
}

func TestLibraryQualifiesASupervisorAsTheCommandDoes(t *testing.T) {
	for _, c := range []struct{ name, lines, kinds string }{
		{"plain.bfd", plainPlant + freeRule, ""},
		{"guards.bfd", guardsPlant + freeRule, ""},
		{"alone.bfd", plainPlant, "no-spec"},
		{"forbidden.bfd", twoEvents + smallPlant + "forbidden q;end;" + freeRule, "forbidden"},
		{"predicate.bfd", guardsPlant + "forbidden when n = 0;" + freeRule, "forbidden"},
		{"overflow.bfd", twoEvents + counter + countingUp + freeRule, "overflow"},
		{"ignored.bfd", twoEvents + "plant G;states p;alphabet u;initial p;edge p u p;end;" + freeRule, "plant-ignores-event"},
		{"empty.bfd", twoEvents + "plant G;states p;initial p 0;edge p a p;edge p u p;end;" + freeRule, "empty-plant"},
		{"nothing.bfd", twoEvents + smallPlant + "end;requirement R;states r;initial r 0;edge r a r;edge r u r;end;", "empty-spec"},
		{"flags.fsm", "1;;p\t1\t1;a\tp\tc\tuo;", "no-spec unobservable"},
	} {
		t.Run(c.name, func(t *testing.T) {
			path := writeLines(t, c.name, c.lines)
			caveats, err := libraryCaveats(t, path)
			var kinds, texts []string
			for _, caveat := range caveats {
				kinds = append(kinds, caveat.Kind)
				texts = append(texts, caveat.Text)
			}
			if err != nil || strings.Join(kinds, " ") != c.kinds {
				t.Fatalf("got %v, %v; want %q", caveats, err, c.kinds)
			}
			for _, flags := range [][]string{nil, {"--table"}, {"--reduce"}} {
				status, told := commandCaveats(t, path, flags...)
				if status != 0 || !slices.Equal(told, texts) {
					t.Errorf("with %v the command exits with %d and tells %q; want %q", flags, status, told, texts)
				}
			}
		})
	}
}

func TestLibraryRefusesASupervisorAsTheCommandDoes(t *testing.T) {
	for name, lines := range map[string]string{
		"uncontrollable":      plainPlant + blockingU,
		"uncontrollable here": guardsPlant + blockingU,
		"not contained":       plainPlant + "spec R;states r;initial r;edge r a r;edge r u r;end;",
		"low start":           plainPlant + computed + lowRule,
		"low start, guards":   guardsPlant + computed + lowRule,
		"unobservable":        twoEvents + "unobservable u;plant G;states p;initial p;edge p a p;edge p u p;end;requirement R;states r s;initial r;edge r u s;edge s u s;edge s a s;end;",
		"undefined step":      twoEvents + counter + "plant G;states p;initial p;edge p a p;edge p u p do n := n + 1;end;" + freeRule,
	} {
		t.Run(name, func(t *testing.T) {
			path := writeLines(t, "m.bfd", lines)
			status, _ := commandCaveats(t, path)
			_, err := libraryCaveats(t, path)
			_, refused := errors.AsType[*synth.NoSupervisorError](err)
			if status != 1 || !refused {
				t.Errorf("the command exits with %d, and the library gives %v", status, err)
			}
		})
	}
}
