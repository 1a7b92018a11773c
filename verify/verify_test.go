package verify_test

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/format"
	"bfdverify/model"
	"bfdverify/verify"
)

const example = "../corpus/paper/example2-controllable.bfd"

func TestWhatCannotBeCheckedIsAResultWithAnError(t *testing.T) {
	ctx, opts := t.Context(), verify.Options{}
	bad := filepath.Join(t.TempDir(), "bad.bfd")
	if err := os.WriteFile(bad, []byte("bfd 1\nnonsense\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	results := map[string]*verify.Result{
		"missing":       verify.Path(ctx, "missing.bfd", opts),
		"malformed":     verify.Path(ctx, bad, opts),
		"folder":        verify.Path(ctx, "../corpus", opts),
		"no file":       verify.File(ctx, nil, opts),
		"no model":      verify.Model(ctx, nil, opts),
		"invalid model": verify.Model(ctx, &model.Model{Automata: []*model.Automaton{nil}}, opts),
		"bad property":  verify.Path(ctx, example, verify.Options{Properties: []model.Property{"tidy"}}),
	}
	for name, r := range results {
		if r.Err == nil || r.Verdict != check.Unknown || r.AsExpected() {
			t.Errorf("%s: %+v", name, r)
		}
	}
	if err := results["missing"].Err; !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	located, ok := errors.AsType[*format.Error](results["malformed"].Err)
	if !ok || located.Line != 2 {
		t.Errorf("a malformed file gives %v", results["malformed"].Err)
	}
}

func TestALimitIsUnknown(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for name, r := range map[string]*verify.Result{
		"states":  verify.Path(t.Context(), example, verify.Options{Engine: check.Pairs, Limits: explore.Limits{MaxStates: 1}}),
		"memory":  verify.Path(t.Context(), example, verify.Options{Limits: explore.Limits{MaxMemory: 1}}),
		"context": verify.Path(ended, example, verify.Options{}),
	} {
		if r.Err != nil || r.Verdict != check.Unknown || r.Reason == "" || r.AsExpected() {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

// There are more models than can wait to be taken, so the workers must be let go.
func TestBreakingOutEndsTheRun(t *testing.T) {
	results := verify.All(t.Context(), []string{"../corpus"}, verify.Options{Limits: explore.Limits{Workers: 4}})
	for range 2 { // the iterator can be used again
		var first *verify.Result
		for r := range results {
			first = r
			break
		}
		if first == nil || !first.AsExpected() {
			t.Fatalf("the first result is %+v", first)
		}
	}
}

func TestARunThatIsCutShortEndsInAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var errs []error
	for _, err := range verify.All(ctx, []string{"../corpus"}, verify.Options{Limits: explore.Limits{Workers: 2}}) {
		cancel()
		errs = append(errs, err)
	}
	if i := slices.Index(errs, context.Canceled); i < 1 || i != len(errs)-1 {
		t.Errorf("the errors are %v", errs)
	}
}
