package workload

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
)

func TestRandomMatchesPython(t *testing.T) {
	// random.Random("1/13").getrandbits(32), twice.
	if r := seeded("1/13"); r.word() != 4077232612 || r.word() != 4046668914 {
		t.Error("the generator has changed, and with it every workload")
	}
}

func TestSameAsReferenceScripts(t *testing.T) {
	shared := filepath.Join("..", "..", "..", "shared")
	if _, err := os.Stat(filepath.Join(shared, "workloads.py")); err != nil {
		t.Skip("the reference scripts are not beside this checkout")
	}
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("the reference scripts need python3")
	}
	dir, names := t.TempDir(), []string{"corpus-50", "sparse-13", "faulty-40", "dense-24", "line-3", "learned-40", "weak-30", "marked-64", "marked-100"}
	hard := []string{"full-3-4", "full-1-24", "band-2-9", "hiddenfull-2-6", "hiddenband-1-40", "alarm-3", "spill-3", "relay-4",
		"tanks-3-7", "stock-2-5", "batch-9", "odometer-3-4", "kanban-3"}
	for _, args := range [][]string{
		append([]string{filepath.Join(shared, "cliffs.py"), dir, "7"}, hard...),
		append([]string{filepath.Join(shared, "workloads.py"), dir, "7"}, names...),
		{filepath.Join(shared, "crisp_workloads.py"), "line", "3", filepath.Join(dir, "crispline-3")},
		{filepath.Join(shared, "crisp_workloads.py"), "phil", "3", filepath.Join(dir, "phil-3")},
	} {
		if out, err := exec.Command("python3", args...).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
	}
	for _, name := range slices.Concat(names, hard, []string{"crispline-3", "phil-3"}) {
		files, err := Files(name, "7")
		if err != nil {
			t.Fatal(err)
		}
		for f := range files {
			if want, err := os.ReadFile(filepath.Join(dir, f.Name)); err != nil || string(want) != string(f.Data) {
				t.Fatalf("%s differs (%v):\n%.2000s\nwant:\n%.2000s", f.Name, err, f.Data, want)
			}
		}
	}
}

func TestBadNames(t *testing.T) {
	for _, name := range []string{"sparse", "sparse-0", "sparse-x", "tree-3", "dense-99999", "full-3", "full-3-4-5", "full-3-4-tri-7", "full-3-4-bell-10", "tanks-3-4-tri-10"} {
		if _, err := Files(name, "1"); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}
