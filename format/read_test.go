package format_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"bfdverify/fd"
	"bfdverify/format"
	"bfdverify/internal/testkit/formattest"
	"bfdverify/model"
)

func TestGrid(t *testing.T) {
	const src = "event a\nplant G\nstates p q\ninitial p\nmarked p 0.04\nedge p a p 0.04\nedge p a q 0.26\nend"
	for _, c := range []struct {
		step    string
		rounded bool
		edges   []model.Edge
	}{
		{"0.1", true, []model.Edge{formattest.Edge(0, 0, 1, "0.3")}},
		{"0.02", false, []model.Edge{formattest.Edge(0, 0, 0, "0.04"), formattest.Edge(0, 0, 1, "0.26")}},
	} {
		step, _ := fd.ParseValue(c.step)
		f, err := format.Read("-", []byte(src), format.Options{Grid: step})
		if err != nil {
			t.Fatal(err)
		}
		if a := f.Model.Automata[0]; f.Rounded != c.rounded || !slices.Equal(a.Edges, c.edges) || a.AllMarked {
			t.Errorf("step %s: got %v and %+v", c.step, f.Rounded, a)
		}
	}
}

func TestCutOff(t *testing.T) {
	for n := range strings.Index(formattest.BFD, "end") + len("end") {
		if _, err := format.Read("m", []byte(formattest.BFD[:n]), format.Options{}); err == nil {
			t.Errorf("read %q", formattest.BFD[:n])
		}
	}
	for _, name := range []string{"m.gz", "m.zst"} {
		data := formattest.Written(t, name, formattest.MustRead(t, formattest.BFD))
		for n := range len(data) {
			if _, err := format.Read(name, data[:n], format.Options{}); err == nil || n >= 4 && !strings.Contains(err.Error(), "archive is cut off") {
				t.Errorf("%d of the %d bytes of %s: %v", n, len(data), name, err)
			}
		}
		data[len(data)-2] ^= 1
		if _, err := format.Read(name, data, format.Options{}); err == nil || !strings.Contains(err.Error(), "damaged") {
			t.Errorf("%s with a wrong checksum: %v", name, err)
		}
	}
}

func TestReadFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "m.bfd")
	if _, err := format.ReadFile(path, format.Options{}); !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), path) != 1 {
		t.Errorf("a missing file: %v", err)
	}
	if _, err := format.ReadFile(dir, format.Options{}); err == nil {
		t.Error("read a folder")
	}
	want := formattest.MustRead(t, formattest.BFD)
	for _, size := range []int{format.MinBuffer - 1, format.MinBuffer, format.MinBuffer + 1, 5 * format.MinBuffer} {
		if err := os.WriteFile(path, []byte(strings.Repeat("\n", size-len(formattest.BFD))+formattest.BFD), 0o666); err != nil {
			t.Fatal(err)
		}
		var readers sync.WaitGroup
		for range 4 {
			readers.Go(func() {
				if f, err := format.ReadFile(path, format.Options{}); err != nil || !reflect.DeepEqual(f.Model, want) {
					t.Errorf("%d bytes: %v", size, err)
				}
			})
		}
		readers.Wait()
	}
}

func TestIsModelName(t *testing.T) {
	for name, want := range map[string]bool{
		"a.bfd": true, "dir/A.BFD": true, "a.bfd.gz": true, "a.Bfd.ZST": true,
		"bfd": false, "a.gz": false, "a.bfd.bak": false, "a.bfd/b": false, "a.bfd.gz.gz": false, "-": false,
	} {
		if format.IsModelName(name) != want {
			t.Errorf("IsModelName(%q) is not %v", name, want)
		}
	}
}
