package release

import (
	"bytes"
	"flag"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	moduleRoot = "../../.."
	releases   = "testdata/releases"
	next       = "testdata/next"

	// The parts of a pin.
	apiFile  = "api.txtar"
	runsFile = "runs.txt"
	filesDir = "files"
)

var newPin = flag.String("pin", "", "first pin today's code as the release of this `name`")

func TestReleases(t *testing.T) {
	dependOnSources(t)
	programs := t.TempDir()
	outputOf(t, moduleRoot, "go", "build", "-buildvcs=false", "-ldflags=-s -w", "-overlay", patientOverlay(t), "-o", programs, "./cmd/...")
	api := declarations(t, moduleRoot)
	if *newPin != "" {
		writePin(t, filepath.Join(releases, *newPin), programs, api)
	}

	pins, err := os.ReadDir(releases)
	must(t, err)
	if len(pins) == 0 {
		t.Fatal("no release is pinned")
	}
	for _, entry := range pins {
		pin := filepath.Join(releases, entry.Name())
		t.Run(entry.Name()+"/api", func(t *testing.T) {
			changes := incompatibleChanges(t, readFile(t, filepath.Join(pin, apiFile)), api)
			if changes != "" {
				t.Errorf("the exported API has incompatible changes:\n%s", changes)
			}
		})
		t.Run(entry.Name()+"/programs", func(t *testing.T) { compareRuns(t, pin, programs) })
	}
}

// compareRuns repeats a pin's runs on a copy of its files, and demands every fact.
func compareRuns(t *testing.T, pin, programs string) {
	w := workspace{programs, copyOf(t, filepath.Join(pin, filesDir))}
	for _, r := range readRuns(t, filepath.Join(pin, runsFile)) {
		w.demand(t, r)
	}
}

// writePin records today's code in a new folder.
func writePin(t *testing.T, pin, programs string, api []byte) {
	if _, err := os.Stat(pin); err == nil {
		t.Fatalf("%s exists, and a pin is never recorded again", pin)
	}
	files := t.TempDir()
	must(t, os.CopyFS(filepath.Join(files, "corpus"), os.DirFS(filepath.Join(moduleRoot, "corpus"))))
	must(t, os.CopyFS(filepath.Join(files, "models"), os.DirFS(filepath.Join(next, "models"))))
	must(t, os.Mkdir(filepath.Join(files, "stored"), 0o777))
	for _, r := range readRuns(t, filepath.Join(next, "stored.txt")) {
		workspace{programs, files}.demand(t, r)
	}

	w := workspace{programs, copyOf(t, files)}
	runs := readRuns(t, filepath.Join(next, runsFile))
	for i, r := range runs {
		runs[i].facts = w.demand(t, r)
	}
	if t.Failed() {
		t.FailNow()
	}
	must(t, os.CopyFS(filepath.Join(pin, filesDir), os.DirFS(files)))
	must(t, os.WriteFile(filepath.Join(pin, runsFile), formatRuns(runs), 0o666))
	must(t, os.WriteFile(filepath.Join(pin, apiFile), api, 0o666))
}

// dependOnSources makes "go test" forget its cached result when the product
// changes. It knows which files a test looked at, but not what a build read.
func dependOnSources(t *testing.T) {
	must(t, filepath.WalkDir(moduleRoot, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && (entry.Name() == ".git" || entry.Name() == "testdata") {
			return fs.SkipDir
		}
		_, err = os.Lstat(path)
		return err
	}))
}

// outputOf runs a program in dir and returns its standard output.
func outputOf(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Stderr = dir, &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, &stderr)
	}
	return strings.TrimSpace(string(out))
}

func without(facts, others []string) []string {
	return slices.DeleteFunc(slices.Clone(facts), func(fact string) bool { return slices.Contains(others, fact) })
}

// list indents the first facts, one to a line.
func list(facts []string) string {
	const most = 20
	if len(facts) > most {
		facts = append(facts[:most:most], "...")
	}
	return "\t" + strings.Join(facts, "\n\t")
}

func copyOf(t *testing.T, dir string) string {
	to := t.TempDir()
	must(t, os.CopyFS(to, os.DirFS(dir)))
	return to
}

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
