package format_test

import (
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"bfdverify/format"
	"bfdverify/internal/testkit/formattest"
)

func readWithTable(t *testing.T, model, table string) (*format.File, error) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{"m.bfd": model, "t.csv": table, "s.csv": "name;score\nslip;0,2\nslip;0,4\n"} {
		err := os.WriteFile(name, []byte(content), 0o666)
		if err != nil {
			t.Fatal(err)
		}
	}
	return format.ReadFile("m.bfd", format.Options{})
}

// The late `levels` line makes the reader start again.
func TestTablesMeanWhatLinesDo(t *testing.T) {
	const frame = "bfd 3\n%s\nevent a\nevent b\nplant G\n%s\ninitial p\nend\nlevels 2\n"
	want := formattest.MustRead(t, fmt.Sprintf(frame, "let slip = scaled(0.2, 0.4)", "states p é\nedge p a é slip\nedge é b p tri(0,.5,1)"))
	f, err := readWithTable(t, fmt.Sprintf(frame, "import degrees s.csv scaled", "import edges t.csv"),
		"from;event;to;degree\r\np;a;\xe9;slip\r\n\xe9;b;p;tri(0,.5,1)\r\np;a;\xe9;slip\r\np;b;p;0\r\n")
	if err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(f.Model, want) {
		t.Errorf("got %s, want %s", formattest.Outline(f.Model), formattest.Outline(want))
	}
	if !slices.Equal(f.Sources, []string{"m.bfd", "s.csv", "t.csv"}) || len(f.Warnings) != 1 || f.Warnings[0].Path != "t.csv" {
		t.Errorf("the sources are %v, and the warnings %v", f.Sources, f.Warnings)
	}
}

func TestTablesRefused(t *testing.T) {
	block := func(lines string) string { return "event a\nplant G\n" + lines + "\ninitial p\nend\n" }
	plain := block("import edges t.csv")
	for _, c := range [][3]string{
		{plain, "p,b,q,1", `m.bfd:3:14: cannot import: t.csv: row 2, column B ("event"): unknown event "b"`},
		{plain, "p,a,q,slop", `column D ("degree"): unknown degree "slop"`},
		{plain, `p,a,q,"""1"`, "take away its quotes"},
		{plain, "p,a,q,1\np,a,q,0", "row 3, column D (\"degree\"): the edge from \"p\" on \"a\" to \"q\" is given twice"},
		{plain, "p,a,q,1\nQ,a,p,1", "differ only in case"},
		{block("states p\nimport edges t.csv"), "p,a,q,1", `column C ("to"): unknown state "q"`},
		{block("import edges t.csv\nedge p a q 0.5"), "p,a,q,1", "given twice"},
		{block("alphabet\nimport edges t.csv"), "p,a,q,1", "not in the alphabet"},
		{block("import edges t.xlsx"), "", "save the sheet as CSV"},
		{"bfd 2\n" + plain, "p,a,q,1", "needs format version 3"},
		{"import edges t.csv", "", "belongs inside"},
		{"import plant t.csv", "", "`import edges FILE`"},
		{"import degrees s.csv", "", "end this line with `scaled`"},
		{"let slip = 1\nimport degrees s.csv scaled", "", "defined twice, first on line 1"},
	} {
		_, err := readWithTable(t, c[0], "from,event,to,degree\n"+c[1])
		if !strings.Contains(fmt.Sprint(err), c[2]) {
			t.Errorf("%q with %q: got %v, want %q", c[0], c[1], err, c[2])
		}
	}
}
