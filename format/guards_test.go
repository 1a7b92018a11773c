package format_test

import (
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"bfdverify/fd"
	"bfdverify/format"
	"bfdverify/internal/logic"
	"bfdverify/internal/testkit/formattest"
)

func TestGuardsAreCarriedOrRefused(t *testing.T) {
	m := formattest.MustRead(t, formattest.GuardedBFD)
	cut, _ := format.ParseCut("0.5")
	var side strings.Builder // a side is flattened
	err := format.Write(&side, "m.bfd", m, format.WriteOptions{Side: format.PlantSide})
	if err != nil || formattest.MustRead(t, side.String()).Logic != nil {
		t.Errorf("the plant side: %v\n%s", err, &side)
	}
	for name, opts := range map[string]format.WriteOptions{"m.gen": {Cut: &cut}, "m.bfd": {Automaton: "m"}} {
		if err := format.Write(io.Discard, name, m, opts); err == nil || !strings.Contains(err.Error(), "guards") {
			t.Errorf("%s with %+v: %v", name, opts, err)
		}
	}
	step, _ := fd.ParseValue("0.5")
	f, err := format.Read("m.bfd", []byte(formattest.GuardedBFD), format.Options{Grid: step})
	if err != nil || !strings.Contains(string(formattest.Written(t, "-", f.Model)), "1/0.5+0.6/1 when room or") {
		t.Errorf("on a grid: %v", err)
	}

	dir := t.TempDir()
	for name, src := range map[string]string{
		"guarded.bfd": formattest.GuardedBFD, "plain.bfd": "event x\nplant lamp\nstates off on\ninitial off\nedge off x on\nend",
		"host.bfd":  "import plant plain.bfd\nrequirement r\nstates q\ninitial q\nedge q x q when lamp is on\nend",
		"guest.bfd": "import plant guarded.bfd",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(src), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	f, err = format.ReadFile(filepath.Join(dir, "host.bfd"), format.Options{})
	if err != nil || !reflect.DeepEqual(f.Model.Automata[0].Guarded[0].Action.Guard, logic.InState(1, 1)) || f.Model.Automata[1].Name != "lamp" {
		t.Errorf("a guard on an imported automaton: %v", err)
	}
	_, imported := format.ReadFile(filepath.Join(dir, "guest.bfd"), format.Options{})
	_, assembled := format.Assemble([]format.Part{{Path: filepath.Join(dir, "guarded.bfd")}}, format.Options{})
	for _, err := range []error{imported, assembled} {
		if err == nil || !strings.Contains(err.Error(), "guards") {
			t.Errorf("a part of a model with guards: %v", err)
		}
	}
}
