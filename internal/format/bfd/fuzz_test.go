package bfd_test

import (
	"encoding/binary"
	"errors"
	"strings"
	"testing"

	"bfdverify/fd"
	"bfdverify/format"
	"bfdverify/internal/testkit/formattest"
	"bfdverify/model"
)

func FuzzRead(f *testing.F) {
	f.Add([]byte(formattest.BFD))
	f.Add([]byte(formattest.InUTF16("\ufeff"+formattest.BFD, binary.LittleEndian)))
	f.Add(formattest.Gzipped(f, []byte(formattest.BFD)))
	f.Add(formattest.Written(f, "m.bfd.zst", formattest.MustRead(f, formattest.BFD)))
	f.Add([]byte("event a controllable tri(0,.5,1)\nplant G\nstates 0 1\ninitial 0\nmatrix a\n0,5;votes([0,1])\n\"1\" 1/0 + .5/1\nend\n" +
		"requirement “R”\nstates \"\\n\",\nalphabet\ninitial \"\\n\" 0\nend\nlevels 2"))
	f.Add([]byte(formattest.Block("0 1", `initial "1" 0.5|marked 0 1/0|edge 0 a 1 1|edge 1 a 0 0`)))
	f.Add([]byte("bfd 3\nlet enough = [.5,.7]\nnonblocking to enough\nplant G\nstates p\ninitial p\nend"))
	f.Add([]byte("bfd 3\nevent a controllable poly(0:0,1/3:1/2,.5:1)\nplant G\nstates p q\ninitial p\nmatrix a [0 poly(0,1:0; 0,2:1); tri(0,.5,1) 1]\nend\n" +
		"spec K\nlanguage poly(.1:1/7,.3:1,1:0)/a + tri(0,.5,.6)/a a\nend"))
	f.Add([]byte("levels 2\n" + formattest.Block("0.5 1 2", "initial 1 tri(0,.5,1)|marked 2 1/0.5")))
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := format.Read("m.bfd", data, format.Options{})
		if err == nil {
			formattest.CheckRoundTrip(t, file.Model)
		} else if _, ok := errors.AsType[*format.Error](err); !ok || strings.ContainsAny(err.Error(), "\n\r\x1b") {
			t.Fatalf("the error %q is not an Error of one printable line", err)
		}
	})
}

func FuzzNames(f *testing.F) {
	f.Add("go on", "“σ”", "a comment\nend")
	f.Fuzz(func(t *testing.T, event, state, comment string) {
		m := &model.Model{Events: []model.Event{{Name: event}}, Automata: []*model.Automaton{{
			Name: state, States: []string{state}, Alphabet: []int32{0}, Edges: []model.Edge{{Degree: fd.One()}},
		}}}
		formattest.CheckRoundTrip(t, m)
		var b strings.Builder
		if err := format.Write(&b, "-", m, format.WriteOptions{Comment: comment}); err != nil {
			t.Fatal(err)
		}
		if got := formattest.MustRead(t, b.String()).Events[0].Name; got != event {
			t.Fatalf("under a comment, %q came back as %q", event, got)
		}
	})
}
