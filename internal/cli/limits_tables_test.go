//go:build linux

package cli

import (
	"fmt"
	"strings"
	"testing"
)

// numberedLines repeats a format for each number from first to last. It names that number as [1], and the next as [2].
func numberedLines(format string, first, last int) string {
	var b strings.Builder
	for i := first; i <= last; i++ {
		fmt.Fprintf(&b, format+"\n", i, i+1)
	}
	return b.String()
}

// tableLimitModels returns small files, each of which needs a table of several times testMemory.
func tableLimitModels() map[string]string {
	manyLevels := strings.ReplaceAll(numberedLines("0.%03[1]d/0.%03[1]d+", 1, 999), "\n", "") + "1/1"
	const refusing = "requirement r\nalphabet u\nstates s\ninitial s\nend\n"
	return map[string]string{
		"degrees-by-lanes.bfd": "event a\nplant g\n" + numberedLines("states q%[1]d", 0, 4095) + "initial q0\nmarked q1\n" +
			numberedLines("edge q0 a q%[1]d 0.%05[1]d/0.1+1/0.5", 1, 4095) + "end\n",
		"states-by-lanes.bfd": "event a\nevent h\nunobservable h\nplant g\nalphabet a h\n" + numberedLines("states q%[1]d", 0, 20000) +
			"initial q0\nmarked q20000\nedge q0 a q1 " + manyLevels + "\n" + numberedLines("edge q%[1]d a q%[2]d", 1, 19999) + "end\n",
		"automata-by-lanes.bfd": "event a\nplant g\nstates q\ninitial q\nedge q a q " + manyLevels + "\nend\n" +
			numberedLines("plant p%[1]d\nstates q\ninitial q\nedge q a q\nend", 1, 1000),
		"events-by-lanes.bfd": numberedLines("event e%[1]d", 0, 10000) + "plant g\nstates q\ninitial q\nedge q e0 q " + manyLevels + "\n" +
			numberedLines("edge q e%[1]d q", 1, 10000) + "end\n",
		"states-by-events.bfd": "event u uncontrollable\n" + numberedLines("event e%[1]d uncontrollable", 0, 2999) + "plant g\n" +
			numberedLines("states q%[1]d", 0, 3000) + "initial q0\nedge q0 u q0\n" + numberedLines("edge q%[1]d e%[1]d q%[2]d", 0, 2999) + "end\n" + refusing,
	}
}

func TestLargeTablesAreRefusedBeforeTheyAreMade(t *testing.T) {
	if underRaceDetector() {
		return
	}
	const degrees = "the table of degrees takes about 128 MiB"
	trials := map[string]trial{}
	for line, says := range map[string]string{
		"check degrees-by-lanes.bfd":                           degrees,
		"check --engine symbolic --count degrees-by-lanes.bfd": degrees,
		"check --all degrees-by-lanes.bfd":                     degrees,
		"explore degrees-by-lanes.bfd":                         degrees,
		"supervisor degrees-by-lanes.bfd":                      degrees,
		"synth supremal degrees-by-lanes.bfd":                  degrees,
		"synth infimal degrees-by-lanes.bfd":                   degrees,
		"op minimise degrees-by-lanes.bfd -o out.bfd":          degrees,
		"op parallel degrees-by-lanes.bfd -o out.bfd":          degrees,
		"check --engine cuts states-by-lanes.bfd":              "the search does not fit",
		"op closure states-by-lanes.bfd -o out.bfd":            "the search does not fit",
		"op project states-by-lanes.bfd -o out.bfd":            "a degree for each state takes about 152.5 MiB",
		"explore --count automata-by-lanes.bfd":                "a copy of each automaton for each lane takes about",
		"explore --count events-by-lanes.bfd":                  "the search does not fit",
		"simulate --unobservable e1 events-by-lanes.bfd e0":    "a degree for each event takes about 76.26 MiB",
		"synth infimal states-by-events.bfd":                   "an edge from each state for each uncontrollable event takes about",
	} {
		column := limitColumns["memory"]
		column.says += says
		trials[line] = trial{limitColumn: column, line: line, bounded: true}
	}
	runTrials(t, trials)
}
