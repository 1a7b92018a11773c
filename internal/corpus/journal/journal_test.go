package journal

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"bfdverify/internal/limit/budget"
	"bfdverify/internal/result/record"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

const models = 3

// complete finishes a run of the models, each with one violator, and returns how
// many it found in the journal.
func complete(t testing.TB, path string) (found int) {
	j, err := Open(t.Context(), path, new(budget.Run))
	must(t, err)
	summary := new(record.Summary)
	for i := range models {
		key, name := Key{1, uint64(i)}, strconv.Itoa(i)
		e := j.Find(key)
		if e != nil {
			if found++; e.Result.Path != name || e.MaxStates != int64(i) || len(e.Files) != i {
				t.Fatalf("found %+v for model %d", e, i)
			}
			j.Keep(e)
		} else {
			e = &Entry{Result: &record.Result{Path: name, Verdict: record.Fails}, MaxStates: int64(i), Files: slices.Repeat([]File{{`,"result":`, 1 << 63}}, i)}
			must(t, j.AddViolator(e, &record.Violator{Path: name}))
			must(t, j.Add(key, e))
		}
		summary.Add(e.Result)
	}
	must(t, j.Close(summary))
	return found
}

func lastRun(data []byte) (records []string, err error) {
	run, err := LastRun(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	err = run.Each(bytes.NewReader(data),
		func(r *record.Result) error { records = append(records, "r"+r.Path); return nil },
		func(v *record.Violator) error { records = append(records, "v"+v.Path); return nil })
	slices.Sort(records)
	return records, err
}

func written(t testing.TB) (path string, data []byte) {
	path = filepath.Join(t.TempDir(), "j")
	complete(t, path)
	data, err := os.ReadFile(path)
	must(t, err)
	return path, data
}

// Cut off or changed at any byte, a journal is not merged wrongly, and a run
// completes it.
func TestEveryTearAndEveryDamage(t *testing.T) {
	path, whole := written(t)
	want := []string{"r0", "r1", "r2", "v0", "v1", "v2"}
	resume := func(data []byte) int {
		if got, err := lastRun(data); err == nil && !slices.Equal(got, want) {
			t.Fatalf("%s was merged as %v", data, got)
		}
		must(t, errors.Join(os.Remove(path), os.WriteFile(path, data, 0o666)))
		found := complete(t, path)
		after, err := os.ReadFile(path)
		must(t, err)
		if got, err := lastRun(after); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%s was completed to %v, %v", data, got, err)
		}
		return found
	}
	for i := range whole {
		if _, err := lastRun(whole[:i]); !errors.Is(err, ErrUnfinished) {
			t.Fatalf("cut at %d: %v", i, err)
		}
		if found, kept := resume(whole[:i]), bytes.Count(whole[:i], []byte("\"fails\"}}\n")); found != kept {
			t.Fatalf("cut at %d: found %d results, want %d", i, found, kept)
		}
		if i >= len(header) {
			damaged := bytes.Clone(whole)
			if damaged[i] ^= 1; resume(damaged) < models-1 {
				t.Fatalf("damage at %d cost more than one result", i)
			}
		}
	}
}

func TestOtherFilesAreLeftAlone(t *testing.T) {
	path := filepath.Join(t.TempDir(), "j")
	for _, text := range []string{"bfd 1\n", "x", "\n", `{"type":"result"}`, headerStart + "12}\n", headerStart + "1}\r\n"} {
		must(t, os.WriteFile(path, []byte(text), 0o666))
		_, err := Open(t.Context(), path, new(budget.Run))
		if after, _ := os.ReadFile(path); err == nil || string(after) != text {
			t.Errorf("%q became %q, with error %v", text, after, err)
		}
	}
}

func TestOneRunAtATime(t *testing.T) {
	path, _ := written(t)
	j, err := Open(t.Context(), path, new(budget.Run))
	must(t, err)
	if _, err := Open(t.Context(), path, new(budget.Run)); !errors.Is(err, ErrInUse) && !j.Unlocked {
		t.Errorf("the second run got %v", err)
	}
	must(t, j.Close(nil))
	if found := complete(t, path); found != models {
		t.Errorf("found %d results afterwards", found)
	}
}

func TestOpenKeepsToLimits(t *testing.T) {
	const results = 20_000
	path := filepath.Join(t.TempDir(), "j")
	open := func(run *budget.Run) *Journal {
		j, err := Open(t.Context(), path, run)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = j.Close(nil) }) // it may be closed already
		return j
	}
	j := open(new(budget.Run))
	for i := range uint64(results) {
		_ = j.Add(Key{1, i}, &Entry{Result: &record.Result{Path: "m", Verdict: record.Error}}) // Close returns the error
	}
	if err := j.Close(nil); err != nil {
		t.Fatal(err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Open(ended, path, new(budget.Run)); !errors.Is(err, budget.ErrLimit) {
		t.Errorf("an interrupted Open gave %v", err)
	}
	j = open(&budget.Run{MaxMemory: 1 << 20})
	if kept := uint64(results - j.Forgotten); j.Forgotten == 0 || j.Find(Key{1, kept - 1}) == nil || j.Find(Key{1, kept}) != nil {
		t.Errorf("in little memory, %d results were forgotten", j.Forgotten)
	}
	_ = j.Close(nil) // nothing but its start was written
	if j = open(&budget.Run{MaxMemory: 64 << 20}); j.Forgotten > 0 || j.Find(Key{1, results - 1}) == nil {
		t.Errorf("with room for all, %d results were forgotten", j.Forgotten)
	}
}

func FuzzLastRun(f *testing.F) {
	_, whole := written(f)
	f.Add(whole)
	f.Fuzz(func(t *testing.T, data []byte) {
		// With true checksums, the parsers behind them are reached.
		var sealed []byte
		for line := range bytes.Lines(data) {
			if len(sealed) > 0 && len(line) > bodyStart+2 {
				line = endLine(bytes.Clone(line[:len(line)-2]))
			}
			sealed = append(sealed, line...)
		}
		if _, err := lastRun(sealed); err == nil && !bytes.HasPrefix(sealed, []byte(header)) {
			t.Error("it was read without a header")
		}
	})
}
