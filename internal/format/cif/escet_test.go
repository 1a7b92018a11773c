package cif_test

import (
	"compress/gzip"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"bfdverify/check"
	"bfdverify/format"
	"bfdverify/model"
	"bfdverify/synth"
)

func controlledStates(t *testing.T, m *model.Model) int64 {
	t.Helper()
	r, err := synth.Supremal(t.Context(), m, synth.Options{Count: true})
	if err != nil {
		t.Fatal(err)
	}
	return r.Controlled.Int64()
}

func reachableStates(t *testing.T, m *model.Model) int64 {
	t.Helper()
	r, err := check.Run(t.Context(), m, check.Options{Properties: []model.Property{model.Nonblocking}, Count: true})
	if err != nil {
		t.Fatal(err)
	}
	return r.Reachable.Int64()
}

// The answers to these random models are those of ESCET: the controlled states from its
// synthesis under --forward-reach, or the reachable states from its explorer.
func TestRandomModelsAgainstESCET(t *testing.T) {
	file, err := os.Open("testdata/random.jsonl.gz")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	lines, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	counters := map[string]func(*testing.T, *model.Model) int64{"synthesis": controlledStates, "explorer": reachableStates}
	cases := 0
	for decoder := json.NewDecoder(lines); decoder.More(); cases++ {
		var c struct {
			Name, CIF, By string
			States        int64 `json:"controlled_states"` // absent if the supervisor is empty
		}
		if err := decoder.Decode(&c); err != nil {
			t.Fatal(err)
		}
		t.Run(c.Name, func(t *testing.T) {
			f, err := format.Read("m.cif", []byte(c.CIF), format.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if got := counters[c.By](t, f.Model); got != c.States {
				t.Errorf("%d states, and %d by ESCET's %s:\n%s", got, c.States, c.By, c.CIF)
			}
			if len(caveats(f)) > 0 {
				t.Errorf("a model that ESCET takes has the caveats %q", caveats(f))
			}
		})
	}
	if cases != 264 {
		t.Errorf("read %d cases", cases)
	}
}

func TestControlledStates(t *testing.T) {
	for name, want := range map[string]int64{
		"switch-without-else": 4, "constant-function": 4, "tuple-field": 3,
		// On these ESCET's synthesis errs, as the manual explains.
		"disables-in-location": 3, "overflow-behind-plant-needs": 4, "input-and-plant-invariant": 4, "overflow-and-plant-invariant": 0,
	} {
		f, err := format.ReadFile(filepath.Join("testdata", "counted", name+".cif"), format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := controlledStates(t, f.Model); got != want {
			t.Errorf("%s: got %d, want %d", name, got, want)
		}
	}
}
