package format

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"
)

func TestCIFAsPeopleSaveIt(t *testing.T) {
	clean, err := os.ReadFile("../corpus/formats/garage.cif")
	if err != nil {
		t.Fatal(err)
	}
	want, err := Read("m.cif", clean, Options{})
	if err != nil {
		t.Fatal(err)
	}
	edit := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(string(clean)) }
	for _, src := range []string{
		"\ufeff" + edit(), inUTF16("\ufeff"+edit("\n", "\r\n"), binary.LittleEndian), edit("\n", "\r"), edit(" ", "\u00a0", "-", "−"),
		edit("garage", "caf\xe9"), string(compressed(t, gzipped, clean)),
	} {
		for _, name := range []string{"M.CIF", "-"} {
			data := []byte(src)
			f, err := Read(name, data, Options{})
			if clear(data); err != nil || len(f.Warnings) > 0 || !reflect.DeepEqual(f.Model, want.Model) {
				t.Errorf("%s, %.30q: got %+v, %v", name, src, f, err)
			}
		}
	}
	if _, err := Read("m.bfd", clean, Options{}); !strings.Contains(fmt.Sprint(err), "its name must end in .cif") {
		t.Errorf("under another format's name: %v", err)
	}
	for _, other := range []string{"plant def D(): location; end", "# A crystal\ndata_salt\n_cell_length_a 5.64\n"} {
		if _, err := Read("m.cif", []byte(other), Options{}); !errors.Is(err, ErrNotModel) {
			t.Errorf("%q: got %v", other, err)
		}
	}
}
