package cif_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"bfdverify/format"
	"bfdverify/internal/format/cif"
	"bfdverify/internal/testkit/tupletest"
)

func TestImports(t *testing.T) {
	dir := t.TempDir()
	for name, src := range map[string]string{
		"main.cif":      "import \"lib/plant.cif\",\n \"lib/../lib/plant.cif\"; group g: alg bool busy = p.b; end",
		"lib/plant.cif": "import \"../main.cif\", \"rule.cif\"; namespace g;\n" + toggle,
		"lib/rule.cif":  "\n\nrequirement g.u needs not g.busy;",
		"live.cif":      "import \"lib/live.cif\";" + toggle,
		"lib/live.cif":  "\n@@requirement:reachable(true)",
		"noted.cif":     "import \"lib/noted.cif\";" + toggle,
		"lib/noted.cif": "\n@mine const int n = 1;",
		"slip.cif":      "\nimport \"lib/slip.cif\";",
		"lib/slip.cif":  "import \"absent.cif\";",
	} {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(src), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	f, err := format.ReadFile(filepath.Join(dir, "main.cif"), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := tupletest.Behaviour(f.Model); got != "a>* g.c:b; b!" || len(f.Sources) != 3 || f.Model.Automata[1].Name != "line3_of_rule" {
		t.Errorf("got %s from %v, with %s", got, f.Sources, f.Model.Automata[1].Name)
	}
	_, err = format.ReadFile(filepath.Join(dir, "slip.cif"), format.Options{})
	if want := "slip.cif:2:8: in the import " + filepath.Join(dir, "lib", "slip.cif") + ":1:8: cannot import: "; !strings.Contains(fmt.Sprint(err), want) {
		t.Errorf("got %v, want %s", err, want)
	}
	_, err = format.ReadFile(filepath.Join(dir, "live.cif"), format.Options{})
	if want := filepath.Join("lib", "live.cif") + ":2:1: the annotation @@requirement:reachable is not supported"; !strings.Contains(fmt.Sprint(err), want) {
		t.Errorf("got %v, want %s", err, want)
	}
	f, err = format.ReadFile(filepath.Join(dir, "noted.cif"), format.Options{})
	if want := "in " + filepath.Join(dir, "lib", "noted.cif") + `, on line 2, the annotation "@mine"`; err != nil || !strings.Contains(fmt.Sprint(caveats(f)), want) {
		t.Errorf("got %+v, %v, want %s", f, err, want)
	}
}

func TestImportsAreFoundLineByLine(t *testing.T) {
	var finder cif.ImportFinder
	var got []string
	for line := range strings.Lines("svgfile \"no\"; import \"a\", // \"no\";\n /* ; \"no\"\n */ \"b\"; import\n\"c\\\\d\";\nprint \"no\";") {
		got = append(got, finder.Line([]byte(line))...)
	}
	if want := []string{"a", "b", `c\d`}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
