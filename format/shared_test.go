package format_test

import (
	"bufio"
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"bfdverify/format"
	"bfdverify/internal/testkit/formattest"
)

// TestSharedCases reads the reference models, which live beside the repository.
func TestSharedCases(t *testing.T) {
	const dir = "../../shared/cases"
	archive, err := os.ReadFile(filepath.Join(dir, "fuzzy.jsonl.gz"))
	if err != nil {
		t.Skipf("the reference cases are absent: %v", err)
	}
	records, err := format.Gunzip(archive)
	if err != nil {
		t.Fatal(err)
	}
	count := 0
	lines := bufio.NewScanner(bytes.NewReader(records))
	for lines.Buffer(nil, 1<<24); lines.Scan(); count++ {
		var record struct{ Model string }
		if err := json.Unmarshal(lines.Bytes(), &record); err != nil {
			t.Fatal(err)
		}
		formattest.CheckRoundTrip(t, formattest.MustRead(t, record.Model))
	}
	paths, _ := filepath.Glob(filepath.Join(dir, "paper", "*.bfd"))
	for _, path := range paths {
		f, err := format.ReadFile(path, format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		formattest.CheckRoundTrip(t, f.Model)
	}
	if count += len(paths); count < 403 {
		t.Errorf("read %d models, want at least 403", count)
	}
}
