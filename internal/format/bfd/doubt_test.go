package bfd_test

import (
	"regexp"
	"strings"
	"testing"

	"bfdverify/fd"
	"bfdverify/format"
	"bfdverify/internal/testkit/formattest"
	"bfdverify/model"
)

func TestLinesWithTwoReadings(t *testing.T) {
	const ambiguous = ": the line is ambiguous"
	formattest.CheckReadings(t, "m.bfd", []formattest.Reading{
		{formattest.Block("1 2", "initial 1 0"), "4:9" + ambiguous + ": for the state \"1\" to degree 0, write `initial \"1\" 0`; for a vector of degrees, write `initial [1 0]`, or `initial 1 1` and `initial 2 0` on a line each"},
		{formattest.Block("0 1 2", "initial 0 1"), "4:9" + ambiguous + ": for the state \"0\" to degree 1, write `initial 0`; for two states, write `initial 0` and `initial 1` on a line each"},
		{formattest.Block("1 2", "initial 1 0.5"), "4:9" + ambiguous},
		{formattest.Block("1 2", "initial 1 1"), "4:9" + ambiguous},
		{formattest.Block("1 2", "initial 1 [0.2, 0.4]"), "4:9" + ambiguous},
		{formattest.Block("1", "initial 1 0|states 2"), "4:9" + ambiguous},
		{"bfd 1\n" + formattest.Block("0 1", "alphabet a|  initial 0 1"), "6:11" + ambiguous},
		{formattest.Block("1 2", "initial 1|marked 1 0"), "5:8" + ambiguous},
		{formattest.Block("1 2 3", "initial 1|marked 3|marked 2 1"), "6:8" + ambiguous},
		{formattest.Block("0 1 2 3", "initial 1|marked 2 1|marked 3 0"), "5:8" + ambiguous},
		{formattest.Block("0 1 2", `initial "0" "1"`), "4:9" + ambiguous},
		{formattest.Block("low high", "let high = 0.9|initial low high"), "5:9" + ambiguous},
		{formattest.Block("0 1 2", "initial 0|edge 0 a 2 1"), "5:12" + ambiguous + ", since 1 is a state too: for the degree, write `edge 0 a 2 1/1`; for two targets, write `edge 0 a 2` and `edge 0 a 1` on a line each"},
		{formattest.Block("0 1 2", "initial 0|edge 0 a 1|edge 1 a 2 0|edge 2 a 0 1"), "6:12" + ambiguous},
		{formattest.Block("1 2 3", "initial 1 0 0"), "4:11: "},
		{formattest.Block("p q", "initial 0.9 0.1"), "a | p>0.9 q>0.1 (all*) |"},

		{formattest.Block("1 2", `initial "1" 0.5`), "a | 1>0.5 2 (all*) |"},
		{formattest.Block("1 2", "initial 1 0.9|initial 2 0.1"), "a | 1>0.9 2>0.1 (all*) |"},
		{formattest.Block("1 2", "initial 2 0.5"), "a | 1 2>0.5 (all*) |"},
		{formattest.Block("1 2 3", "initial 1 0.5|marked 1 0"), "a | 1>0.5 2 3 |"},
		{formattest.Block("0 1", "initial 0 1|initial 1 0|marked 0 0"), "a | 0> 1 |"},
		{formattest.Block("0 1 2 3", "initial 0|marked 2 1|marked 3 1"), "a | 0> 1 2* 3* |"},
		{formattest.Block("0 1 2", "initial 0 1.0|marked 1 1"), "a | 0> 1* 2 |"},
		{formattest.Block("0 1 2", "initial 0|edge 0 a 2 1|edge 2 a 1 0"), "a | 0> 1 2 (all*) | 0.a.2"},
		{formattest.Block("0 1 2", "initial 0|edge 0 a 2 1|edge 2 a 1|edge 1 a 0 0.5"), "a | 0> 1 2 (all*) | 0.a.2 1.a.0=0.5 2.a.1"},
	})
}

// Each way that a message offers must itself be free of doubt.
func TestOfferedLinesAreAccepted(t *testing.T) {
	offered, refused := regexp.MustCompile("`([^`]*)`"), 0
	for _, states := range []string{"0 1", "1 0", "1 2", "0 1 2", "0.5 1"} {
		for _, state := range strings.Fields(states) {
			for _, degree := range []string{"0", "1", "0.5", "[0.2,0.4]"} {
				_, err := format.Read("m.bfd", []byte(formattest.Block(states, "initial "+state+" "+degree)), format.Options{})
				if err == nil {
					continue
				}
				refused++
				for way := range strings.SplitSeq(err.Error(), "; ") {
					var lines []string
					for _, match := range offered.FindAllStringSubmatch(way, -1) {
						lines = append(lines, match[1])
					}
					if f, err := format.Read("m.bfd", []byte(formattest.Block(states, strings.Join(lines, "|"))), format.Options{}); err != nil || len(f.Warnings) > 0 {
						t.Errorf("states %s, %s: %+v, %v", states, way, f, err)
					}
				}
			}
		}
	}
	if refused == 0 {
		t.Error("no line was refused")
	}
}

// These are the lines in doubt that release 1's writer stored.
func TestStoredLinesKeepTheirMeaning(t *testing.T) {
	stored := func(states, lines string) string {
		return "bfd 1\n\nevent a\n\nplant G\n  states " + states + "\n  alphabet a\n  " + strings.ReplaceAll(lines, "|", "\n  ") + "\nend\n"
	}
	const warning = ": the line is read as one state and its degree, but has another reading"
	formattest.CheckReadings(t, "m.bfd", []formattest.Reading{
		{stored("1 2", "initial 1|marked 1 0|edge 1 a 2"), "a | 1> 2 | 1.a.2 ~9:10" + warning},
		{stored("1 2", "initial 1 0"), "a | 1 2 (all*) | ~8:11" + warning},
		{stored("0 1", "initial 0 0.5"), "a | 0>0.5 1 (all*) | ~8:11" + warning},
		{stored("0 1", "initial 1 1/0.6+0.6/0.9"), "a | 0 1>1/0.6+0.6/0.9 (all*) | ~8:11" + warning},
		{stored(`"p q" 0.5 r`, `initial "p q" 0.5|edge r a r 0.5`), "a | p q>0.5 0.5 r (all*) | r.a.r=0.5 ~8:11" + warning},
		{stored("1 0", "initial 0 0|marked 0 0"), "a | 1 0 |"},
	})
}

func TestWrittenLinesHaveOneReading(t *testing.T) {
	half, _ := fd.Parse("0.5")
	interval, _ := fd.Parse("[0.2,0.4]")
	for _, states := range [][]string{{"0", "1"}, {"1", "0"}, {"1", "2"}, {"0.5", "1"}, {"0", "0.5", "p q"}, {"0.5", "1/0.5"}, {"[0.2,0.4]", "1"}} {
		for state := range int32(len(states)) {
			for _, d := range []fd.Degree{half, interval, fd.One()} {
				formattest.CheckRoundTrip(t, &model.Model{Events: []model.Event{{Name: "a"}}, Automata: []*model.Automaton{{
					Name: "G", States: states, Alphabet: []int32{0},
					Initial: []model.Weight{{State: state, Degree: d}},
					Edges:   []model.Edge{{To: state, Degree: d}},
				}}})
			}
		}
	}
}
