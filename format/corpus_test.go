package format_test

import (
	"path/filepath"
	"testing"

	"bfdverify/format"
	"bfdverify/internal/testkit/formattest"
)

func TestCorpusReadsCleanly(t *testing.T) {
	paths, _ := filepath.Glob("../corpus/*/*.bfd")
	if len(paths) < 20 {
		t.Fatalf("the corpus has %d models", len(paths))
	}
	for _, path := range paths {
		f, err := format.ReadFile(path, format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if len(f.Warnings) > 0 || len(f.Model.Expect) == 0 {
			t.Errorf("%s has warnings %v and expects %v", path, f.Warnings, f.Model.Expect)
		}
		formattest.CheckRoundTrip(t, f.Model)
	}
}
