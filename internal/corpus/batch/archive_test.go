package batch

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zip"

	"bfdverify/internal/corpus/archive"
	"bfdverify/internal/corpus/bounded"
)

var kinds = []string{"c.tar", "c.tar.gz", "c.TGZ", "c.tar.zst", "c.zip"}

func read(s Source) (string, error) {
	defer s.Close()
	if s.Err != nil {
		return "", s.Err
	}
	data, err := s.Read(make([]byte, 100), func(int64) error { return nil })
	return string(data), err
}

func pack(t testing.TB, name string, files map[string]string) []byte {
	var b bytes.Buffer
	w, err := archive.NewWriter(&b, name)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		err = errors.Join(err, w.Add(name, []byte(files[name])))
	}
	if err = errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

// unpack returns the members that could be read, and the errors.
func unpack(t *testing.T, path string, archive []byte) (files map[string]string, faults []error) {
	writeFiles(t, map[string]string{path: string(archive)})
	files = map[string]string{}
	for s := range (&Walker{IsModel: isModel}).Walk(t.Context(), []string{path}) {
		if text, err := read(s); err != nil {
			faults = append(faults, err)
		} else if _, twice := files[s.Name]; twice || s.Path != path+"/"+s.Name {
			faults = append(faults, fmt.Errorf("%s is doubled or misnamed", s.Path))
		} else {
			files[s.Name] = text
		}
	}
	return files, faults
}

func someFiles(n int) map[string]string {
	files, r := map[string]string{}, rand.New(rand.NewPCG(1, 2))
	for i := range n {
		for range 30 {
			files[fmt.Sprintf("c/m%02d.bfd", i)] += fmt.Sprintf("edge q%d e q%d 0.%d\n", r.IntN(9), r.IntN(9), r.IntN(999))
		}
	}
	return files
}

func TestArchives(t *testing.T) {
	t.Chdir(t.TempDir())
	want := someFiles(5)
	want["c/large.bfd"], want["c/empty.bfd"], want[strings.Repeat("σ/", 90)+"long.bfd"] = strings.Repeat("x", archive.MaxHeld+1), "", "long"
	files := maps.Clone(want)
	files["c/notes"], files["__MACOSX/c/._m00.bfd"], files["c/.git/x.bfd"], files["./dot.bfd"], files["../up.bfd"] = "", "", "", "dot", "up"
	want["dot.bfd"], want["up.bfd"] = "dot", "up"
	for _, name := range kinds {
		if got, faults := unpack(t, name, pack(t, name, files)); faults != nil || !maps.Equal(got, want) {
			t.Errorf("%s gave %v, %v", name, slices.Sorted(maps.Keys(got)), faults)
		}
		owners, digest := walkShards(t, 3, name)
		if len(owners) != len(want) {
			t.Errorf("the shards of %s hold %d models, want %d", name, len(owners), len(want))
		}
		files["c/m00.bfd"] += " "
		want["c/m00.bfd"] += " "
		unpack(t, name, pack(t, name, files))
		if _, other := walkShards(t, 1, name); other == digest {
			t.Errorf("%s has the same digest with other contents", name)
		}
		if _, faults := unpack(t, name, pack(t, name, map[string]string{"notes": ""})); len(faults) != 1 || faults[0] != errEmptyArchive {
			t.Errorf("%s without models gave %v", name, faults)
		}
	}
}

func TestLongZipIsReadInSlices(t *testing.T) {
	t.Chdir(t.TempDir())
	const entries = 1<<16 + 5 // which takes Zip64
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	for i := range entries {
		w, err := z.CreateHeader(&zip.FileHeader{Name: fmt.Sprint(i, ".bfd")})
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(w, i, ".bfd")
	}
	if err := z.Close(); err != nil {
		t.Fatal(err)
	}
	files, faults := unpack(t, "c.zip", b.Bytes())
	if maps.DeleteFunc(files, func(name, text string) bool { return name != text }); len(files) != entries || faults != nil {
		t.Errorf("%d members were read rightly, with errors %v", len(files), faults)
	}
}

func TestConcatenatedTars(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range kinds[:4] {
		both := slices.Concat(pack(t, name, map[string]string{"a.bfd": "a"}), pack(t, name, map[string]string{"b.bfd": "b"}))
		if got, faults := unpack(t, name, both); faults != nil || len(got) != 2 {
			t.Errorf("%s gave %v, %v", name, got, faults)
		}
	}
}

// Whatever is damaged or cut off, no member is read wrongly, and none is lost
// without an error.
func TestDamagedArchives(t *testing.T) {
	t.Chdir(t.TempDir())
	want, r := someFiles(20), rand.New(rand.NewPCG(3, 4))
	for _, name := range kinds {
		whole := pack(t, name, want)
		for trial := range 120 {
			at := r.IntN(len(whole))
			archive := bytes.Clone(whole)
			switch {
			case name == "c.tar": // which has no checksum, but can end at a member's edge
				archive = archive[:at/256*256]
			case trial%2 == 0:
				archive = archive[:at]
			default:
				archive[at] ^= 1 << r.IntN(8)
			}
			got, faults := unpack(t, name, archive)
			for member, text := range got {
				if original, ok := want[member]; text != original || !ok {
					t.Errorf("%s, damaged at %d, gave a wrong %s", name, at, member)
				}
			}
			if len(got) < len(want) && faults == nil {
				t.Errorf("%s, damaged at %d, lost a model in silence", name, at)
			}
		}
	}
}

func TestReadAsksBeforeItAllocates(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFiles(t, map[string]string{"a.bfd": "0123456789", "huge.bfd": ""})
	asked := int64(0)
	if _, err := (&Source{Path: "a.bfd"}).Read(make([]byte, 4), func(n int64) error { asked = n; return errFull }); err != errFull || asked != 10 {
		t.Errorf("asked for %d bytes, and returned %v", asked, err)
	}
	if err := os.Truncate("huge.bfd", bounded.MaxFile+1); err != nil {
		t.Skip(err)
	}
	if _, err := read(Source{Path: "huge.bfd"}); err != bounded.ErrTooLarge {
		t.Errorf("a huge file gave %v", err)
	}
}

func FuzzArchive(f *testing.F) {
	for i, name := range kinds {
		f.Add(uint8(i), pack(f, name, map[string]string{"a.bfd": "bfd 1\n"}))
	}
	f.Add(uint8(0), tarOf(f, "d/ l->d l/a.bfd=1 b.bfd=>d/a.bfd b.bfd=2 up->.."))
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, kind uint8, data []byte) {
		if files, faults := unpack(t, filepath.Join(dir, kinds[int(kind)%len(kinds)]), data); len(files)+len(faults) == 0 {
			t.Error("neither a model nor an error")
		}
	})
}
