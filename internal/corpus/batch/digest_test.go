package batch

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding/unicode"
)

func TestDigestSeesEveryChange(t *testing.T) {
	t.Chdir(t.TempDir())
	filler := strings.Repeat("# filler\n", bufferSize/4)
	var zipped bytes.Buffer
	z := gzip.NewWriter(&zipped)
	fmt.Fprint(z, "import plant ../lib/zipped")
	must(t, z.Close())
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(filler + "import plant ../lib/wide\r\n")
	must(t, err)
	files := map[string]string{
		"c/a.bfd":      "\ufeff  IMPORT spec \"../lib/with space\" as s # why\rimport plant ..\\lib\\outer\n",
		"c/large.bfd":  filler + "import plant ../lib/tür\n",
		"c/legacy.bfd": filler + "import plant ../lib/t\xf6r\n",
		"c/zipped.bfd": zipped.String(),
		"c/tables.bfd": "import degrees ../lib/scores scaled\nplant G\n  import edges ../lib/edges\n",
		"c/wide.bfd":   wide,
		"lib/outer":    "import plant d/inner\n",
		"lib/d/inner":  "import plant ../outer\n",
	}
	for _, name := range []string{"with space", "tür", "tör", "zipped", "wide", "scores", "edges"} {
		files["lib/"+name] = ""
	}
	changed := slices.Sorted(maps.Keys(files))
	for i := range 300 {
		files[fmt.Sprintf("c/m%d.bfd", i)] = ""
	}
	writeFiles(t, files)
	_, before := walkShards(t, 2, "c")
	for _, name := range append(changed, "c/m0.bfd", "c/m150.bfd", "c/m299.bfd") {
		writeFiles(t, map[string]string{name: files[name] + "\n"})
		if _, after := walkShards(t, 1, "c"); after == before {
			t.Errorf("a change to %s goes unseen", name)
		}
		writeFiles(t, map[string]string{name: files[name]})
	}
	if _, after := walkShards(t, 1, "c"); after != before {
		t.Error("the same contents, written again, have another digest")
	}
}

func TestDigestKeepsFilesOfOneNameApart(t *testing.T) {
	t.Chdir(t.TempDir())
	digest := func(a, b string, paths ...string) string {
		writeFiles(t, map[string]string{"a/m.bfd": a, "b/m.bfd": b})
		w := Walker{IsModel: isModel, Shard: Shard{1, 1}}
		_ = slices.Collect(w.Walk(t.Context(), paths))
		corpus, err := w.Corpus()
		must(t, err)
		return corpus
	}
	if digest("1", "2", "a", "b") == digest("2", "1", "a", "b") {
		t.Error("two files were swapped unseen")
	}
	if digest("1", "2", "a", "b") != digest("1", "2", "b", "a") {
		t.Error("the order of the paths changes the digest")
	}
}

func TestDigestOfArchives(t *testing.T) {
	t.Chdir(t.TempDir())
	seen := map[string]string{}
	for _, members := range []string{"a.bfd=1 a.bfd=2", "a.bfd=2 a.bfd=1", "x=1 y=2 a.bfd->x", "x=1 y=2 a.bfd->y", "x=3 y=2 a.bfd->y"} {
		must(t, os.WriteFile("c.tar", tarOf(t, members), 0o666))
		_, digest := walkShards(t, 2, "c.tar")
		if seen[digest] != "" {
			t.Errorf("%s has the digest of %s", members, seen[digest])
		}
		seen[digest] = members
	}
}

func TestChangeDuringAShard(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFiles(t, map[string]string{"a.bfd": "import plant x", "x": "1"})
	w := Walker{IsModel: isModel, Shard: Shard{1, 1}}
	sources := slices.Collect(w.Walk(t.Context(), []string{"a.bfd"}))
	writeFiles(t, map[string]string{"a.bfd": "", "x": "2"})
	if _, err := read(sources[0]); err != errChanged {
		t.Errorf("a model that changed gave %v", err)
	}
	if _, err := w.Corpus(); !errors.Is(err, errChanged) {
		t.Errorf("an import that changed gave %v", err)
	}
}
