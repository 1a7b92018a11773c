package bfd_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"bfdverify/fd"
	"bfdverify/format"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/testkit/formattest"
	"bfdverify/model"
)

func TestRead(t *testing.T) {
	want := &model.Model{
		Epsilon: model.EpsilonComputed,
		Events: []model.Event{
			{Name: "start"},
			{Name: "go on", Uncontrollable: fd.One()},
			{Name: "usé", Uncontrollable: formattest.Degree("0.6/0.1+1/0.4")},
		},
		Automata: []*model.Automaton{{
			Name: "machine", States: []string{"idle", "very busy"}, Alphabet: []int32{0, 1, 2},
			Initial: []model.Weight{{Degree: fd.One()}},
			Marked:  []model.Weight{{Degree: formattest.Degree("[0.8,0.9]")}},
			Edges: []model.Edge{
				formattest.Edge(0, 0, 1, "0.9"), formattest.Edge(0, 2, 0, "1"),
				formattest.Edge(1, 1, 0, "1"), formattest.Edge(1, 2, 0, "0.2"), formattest.Edge(1, 2, 1, "1/0.6+0.6/0.9"),
			},
		}},
		Expect: []model.Expectation{{Property: model.MarkedContained, Holds: true}},
	}
	mid := formattest.Degree("1/0.6+0.6/0.9")
	spelled := parsed.Unmodelled{Spellings: parsed.Spellings{mid: "mid"}, Lets: []parsed.Let{{Name: "mid", Degree: mid, Written: mid, Complemented: true}}}
	for range 2 { // the second time from the cache of degrees
		data := []byte(formattest.BFD)
		f, err := format.Read("m.bfd", data, format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		clear(data)
		if !reflect.DeepEqual(f, &format.File{Model: want, Sources: []string{"m.bfd"}, Unmodelled: spelled}) {
			t.Errorf("got %+v:\n%s", f, formattest.Written(t, "-", f.Model))
		}
	}
}

func TestAsPeopleSaveThem(t *testing.T) {
	edit := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(formattest.BFD) }
	want := formattest.MustRead(t, formattest.BFD)
	for name, src := range map[string]string{
		"byte-order mark":  "\ufeff" + formattest.BFD,
		"UTF-16LE":         formattest.InUTF16("\ufeff"+edit("\n", "\r\n"), binary.LittleEndian),
		"UTF-16BE, bare":   formattest.InUTF16(formattest.BFD, binary.BigEndian),
		"Windows-1252":     edit("é", "\xe9", `"go on"`, "\x93go on\x94"),
		"CRLF":             edit("\n", "\r\n"),
		"CR":               edit("\n", "\r"),
		"no last newline":  strings.TrimSpace(formattest.BFD),
		"Ctrl-Z":           formattest.BFD + "\x1a",
		"blank rows":       edit("\n", "\n \t\n"),
		"tabs":             edit("  ", "\t", "edge ", "edge\t"),
		"no-break spaces":  edit(" ", "\u00a0"),
		"from a PDF":       edit("-", "−", `"very busy"`, "“very busy”"),
		"decomposed":       edit("matrix usé", "matrix use\u0301"),
		"capitals":         edit("edge", "EDGE", "plant", "Plant", "computed", "COMPUTED", "holds", "Holds", "end", "End", "uncon", "UNcon"),
		"decimal commas":   edit("0.", "0,"),
		"commas in a list": edit("states idle", "states idle,"),
		"tight let":        edit("mid = ", "mid="),
		"quoted let":       edit("mid", `"so # so"`),
		"escapes":          edit(`edge "very busy"`, `edge "v\x65ry\u0020busy"`),
		"repeated edge":    edit("# back", "\nedge idle usé idle 1.0\nedge idle usé \"very busy\" 0"),
		"gzip":             string(formattest.Written(t, "m.bfd.gz", want)),
		"zstd":             string(formattest.Written(t, "m.bfd.ZST", want)),
	} {
		t.Run(name, func(t *testing.T) {
			if got := formattest.MustRead(t, src); !reflect.DeepEqual(got, want) {
				t.Errorf("got\n%s", formattest.Written(t, "-", got))
			}
		})
	}
}

// TestMatrixRows gives the first row of a matrix, and wants its cells or an error.
func TestMatrixRows(t *testing.T) {
	for _, c := range []struct {
		n         int
		row, want string
	}{
		{3, "0,1,0", "0 1 0"},
		{3, "0.5,0.25,1,", "0.5 0.25 1"},
		{3, "0,1, 1;", "0 1 1"},
		{3, "\t0.5\t\t0 \t1\t", "0.5 0 1"},
		{3, "0.5 half .1 # rest", "0.5 0.5 0.1"},
		{2, "1,\t0", "1 0"},
		{2, "0,1;0,5;;", "0.1 0.5"},
		{2, "0,1\t1,0", "0.1 1"},
		{2, "0,5 0,25", "0.5 0.25"},
		{2, "0,5, 0,1", "0.5 0.1"},
		{2, `"0,5","[0.1, 0.2]"`, "0.5 [0.1,0.2]"},
		{2, "[0,1],[0.5, 0.8]", "[0,1] [0.5,0.8]"},
		{2, "[0,1; 0,2];1", "[0.1,0.2] 1"},
		{2, "1/0.6 + 0.6/0.9,0", "1/0.6+0.6/0.9 0"},
		{2, "1/0.6 + 0.6/0.9\t1 / 0.2", "1/0.6+0.6/0.9 0.2"},
		{2, "0.5/[0.5,0.6) + 1/[0.6,0.7], 1", "0.5/0.5+1/0.6+1/0.7 1"},
		{2, "tri (0.2, 0.2, 0.2) (0.1,0.3]", "0.2 [0.1,0.3]"},
		{1, "0,5", "0.5"},
		{1, "1/0.6 + 0.6/0.9", "1/0.6+0.6/0.9"},
		{1, "0,1", "error: decimal commas"},
		{2, "0,1, 1", "error: decimal commas"},
		{2, "0,5,0,3", "error: decimal commas"},
		{2, "0,5", "error: decimal commas"},
		{2, "0,01", "error: decimal commas"},
		{3, "0,1 0,1", "error: 2 of its 3 cells"},
		{3, "1,,0", "error: the cell is empty"},
		{3, "1\t\t0", "error: 2 of its 3 cells"},
		{2, "0.5 0.5 0.5", "error: more than 2 cells"},
		{2, "0.5 haf", `error: did you mean "half"`},
	} {
		src := fmt.Sprintf("let half = .5\nevent e\nplant G\nstates %s\ninitial a\nmatrix e\n%s\n%send\n",
			"a b c"[:2*c.n-1], c.row, strings.Repeat(strings.Repeat("0 ", c.n)+"\n", c.n-1))
		f, err := format.Read("m", []byte(src), format.Options{})
		if cause, wantError := strings.CutPrefix(c.want, "error: "); wantError || err != nil {
			if !wantError || err == nil || !strings.HasPrefix(err.Error(), "m:7:") || !strings.Contains(err.Error(), cause) {
				t.Errorf("%q: got error %v, want %s", c.row, err, c.want)
			}
			continue
		}
		cells := slices.Repeat([]string{"0"}, c.n)
		for _, e := range f.Model.Automata[0].Edges {
			cells[e.To] = e.Degree.Short()
		}
		if got := strings.Join(cells, " "); got != c.want {
			t.Errorf("%q: got %s, want %s", c.row, got, c.want)
		}
	}
}

func TestErrors(t *testing.T) {
	const head = "event go\nevent stop\nplant G\nstates idle büsy\ninitial idle\n" // five lines
	const second = head + "edge idle go idle\nend\n"
	for _, c := range []struct{ src, position, cause string }{
		{"", "1:1", "no plant"},
		{"bfd 4\nnovelty", "1:5", "format version 4"},
		{"bfd one", "1:5", "not a format version"},
		{"evnet a", "1:1", `did you mean "event"?`},
		{"edge a b c", "1:1", "belongs inside"},
		{"event a\nevent a", "2:7", "declared twice, first on line 1"},
		{"event a b", "1:9", "uncontrollable, controllable"},
		{"event a uncontrolable", "1:9", `did you mean "uncontrollable"?`},
		{`event "a`, "1:7", "no closing quote"},
		{`event "a\q"`, "1:9", "unknown escape"},
		{"event a,b", "1:8", "double quotes"},
		{"let a = 1\nlet a = 1", "2:5", "defined twice"},
		{"let 1 = 0", "1:5", "start with a letter"},
		{"let a 1", "1:7", "`=` is missing"},
		{"let a =", "1:8", "missing"},
		{"levels 0", "1:8", "from 1 to"},
		{"levels 2\nlevels 3", "2:8", "twice"},
		{"epsilon one\nepsilon computed", "2:9", "twice"},
		{"expect controlable holds", "1:8", `did you mean "controllable"?`},
		{"expect closed", "1:14", "verdict is missing"},
		{"expect closed holds\nexpect closed fails", "2:8", "both"},
		{"spec R\nstates a\ninitial a\nend", "1:6", "no plant"},
		{"plant G\nstates a\nend", "1:7", "no `initial` line"},
		{"plant my machine", "1:10", "double quotes"},
		{"event a\n\x00", "2:1", "zero byte"},
		{"event a\x1b[0m", "1:8", "colour"},
		{"\xff\xfea\x00\n\x00b", "2:1", "UTF-16 text is cut off"},
		{head, "5:13", "cut off"},
		{head + "edge idle g", "6:11", "cut off"},
		{head + "spec R\n", "6:1", "needs an `end`"},
		{head + "states idle\n", "6:8", "declared twice"},
		{head + "edge büsy go idel\n", "6:14", `unknown state "idel" in plant "G"; did you mean "idle"?`},
		{head + "edge idle Stop idle\n", "6:11", `did you mean "stop"?`},
		{head + "edge idle go\n", "6:13", "target state is missing"},
		{head + "edge idle go büsy 0.5/0.2\n", "6:19", "not normal"},
		{head + "edge idle go büsy 1/0.1+0.2/0.5+1/0.9\n", "6:25", "not convex"},
		{head + "edge idle go büsy 1.5\n", "6:19", "outside [0, 1]"},
		{head + "edge idle go büsy 1/2\n", "6:21", "not division"},
		{head + "edge idle go büsy high\n", "6:19", `unknown degree "high"`},
		{head + "marked idle büsy\n", "6:13", "one state a line"},
		{head + "initial idle 0.5\nend", "6:9", "0.5 here, and 1 on line 5"},
		{head + "edge idle go idle 0\nedge idle go büsy\nedge idle go idle\nend", "8:1", "1 here, and 0 on line 6"},
		{head + "edge idle go büsy\nmatrix go\n1 0\n0 1\nend", "6:1", "0 in the matrix on line 7"},
		{head + "matrix go\n1 0\n0 1\nedge idle go idle 0\nend", "9:1", "0 here, and 1 on line 7"},
		{head + "matrix go\n1 0\nend\n", "8:1", "1 of its 2 rows"},
		{head + "matrix go\n1 0\n", "6:8", "cut off"},
		{head + "matrix go\n1 0\n0 1\n0 1\n", "9:1", "a row too many"},
		{head + "matrix go\n1 0\n0 1\nmatrix go\n", "9:8", "given twice"},
		{head + "matrix go\n1 0\n0 1\nstates new\n", "9:1", "before the first matrix"},
		{head + "alphabet go go\n", "6:13", "twice"},
		{head + "edge idle stop idle\nalphabet go\nend", "6:11", "not in the alphabet"},
		{second + "plant G\n", "8:7", "defined twice, first on line 3"},
		{second + "requirement R\nstates a\nalphabet\ninitial a\nend", "3:7", `never mentions the event "stop"`},
		{second + "plant H\nstates a\nalphabet\ninitial a\nend", "3:7", "to block it, or one without the event to ignore it"},
	} {
		_, err := format.Read("m.bfd", []byte(c.src), format.Options{})
		if _, ok := errors.AsType[*format.Error](err); !ok || !strings.HasPrefix(err.Error(), "m.bfd:"+c.position+": ") || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%q:\n got %v\nwant %s: ...%s", c.src, err, c.position, c.cause)
		}
	}
}

func TestDefaults(t *testing.T) {
	m := formattest.MustRead(t, "event a\nplant G\nstates q\ninitial q 0\nend\nspec G\nstates q\nalphabet\ninitial q\nmarked q 0\nend\nevent b")
	want := []*model.Automaton{
		{Name: "G", States: []string{"q"}, Alphabet: []int32{0, 1}, AllMarked: true},
		{Name: "G", Role: model.Spec, States: []string{"q"}, Initial: []model.Weight{{Degree: fd.One()}}},
	}
	if !reflect.DeepEqual(m.Automata, want) {
		t.Errorf("got\n%s", formattest.Written(t, "-", m))
	}
}

func TestLevelsHoldForTheWholeFileAndNoOther(t *testing.T) {
	const body = "event a uncontrollable tri(0,0.5,1)\nplant G\nstates q\ninitial q\nend\n"
	for _, c := range []struct {
		src  string
		cuts int
	}{{body, 8}, {"levels 2\n" + body, 2}, {body + "levels 4", 4}, {body, 8}} {
		if got := len(formattest.MustRead(t, c.src).Events[0].Uncontrollable.Cuts()); got != c.cuts {
			t.Errorf("%q: got %d cuts, want %d", c.src, got, c.cuts)
		}
	}
}

func TestWarnings(t *testing.T) {
	f, err := format.Read("m", []byte("plant \xe9\nstates 0 1 2\ninitial 0\nmarked 2 0.5\nmarked 0 1\nend"), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(f.Warnings)
	if !strings.Contains(got, "m:1:7: the file is not UTF-8") || !strings.Contains(got, "m:5:10: 1 is read as a degree") {
		t.Errorf("got %s", got)
	}
}
