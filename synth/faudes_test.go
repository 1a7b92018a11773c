package synth_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"bfdverify/format"
	"bfdverify/model"
	"bfdverify/synth"
)

// The minimal sizes are libFAUDES's. If BFDVERIFY_FAUDES names a program built on
// it (see docs/performance.md), that also reads each supervisor as written.
func TestSizesOfLibFAUDES(t *testing.T) {
	dir := filepath.Join("..", "..", "shared", "cases", "faudes")
	data, err := os.ReadFile(filepath.Join(dir, "expected.json"))
	if err != nil {
		t.Skip("libFAUDES's cases are not beside this checkout")
	}
	var expected struct {
		Problems []struct {
			Name        string
			Plant, Spec []string
			Marked      int `json:"supcon_min_states"`
			Closed      int `json:"supcon_closed_min_states_all_marked"`
		}
	}
	if err := json.Unmarshal(data, &expected); err != nil || len(expected.Problems) == 0 {
		t.Fatal("no problems: ", err)
	}
	for _, p := range expected.Problems {
		var parts []format.Part
		for _, path := range p.Plant {
			parts = append(parts, format.Part{Path: filepath.Join(dir, path), Role: model.Plant})
		}
		for _, path := range p.Spec {
			parts = append(parts, format.Part{Path: filepath.Join(dir, path), Role: model.Requirement})
		}
		file, err := format.Assemble(parts, format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for closed, want := range map[bool]int{false: p.Marked, true: p.Closed} {
			r, err := synth.Supremal(t.Context(), file.Model, synth.Options{PrefixClosed: closed})
			if err != nil {
				t.Fatalf("%s: %v", p.Name, err)
			}
			if len(r.Spec.States) != want || !r.Minimised {
				t.Errorf("%s, prefix-closed %v: %d states, want %d", p.Name, closed, len(r.Spec.States), want)
			}
			if peer := os.Getenv("BFDVERIFY_FAUDES"); peer != "" {
				path := filepath.Join(t.TempDir(), "supervisor.gen")
				if err := format.WriteFile(path, r.Model, format.WriteOptions{Automaton: r.Spec.Name}); err != nil {
					t.Fatal(err)
				}
				out, err := exec.Command(peer, "read", path).CombinedOutput()
				if err != nil || !strings.HasPrefix(string(out), fmt.Sprintf("states %d transitions %d", want, len(r.Spec.Edges))) {
					t.Errorf("%s: libFAUDES reads %q (%v), want %d states", p.Name, out, err, want)
				}
			}
		}
	}
}
