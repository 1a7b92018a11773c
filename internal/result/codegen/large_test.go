package codegen_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"bfdverify/format"
	"bfdverify/internal/analysis/control"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
	"bfdverify/synth"
)

var steps = flag.Int("steps", 100_000, "how many random steps each large controller takes")

// pythonArcs bounds the arcs that Python goes through for a large model, at about a million a second.
const pythonArcs = 20_000_000

func supremal(t testing.TB, m *model.Model) *model.Model {
	return must(synth.Supremal(t.Context(), m, synth.Options{})).Model
}

func productionCell(t testing.TB) *model.Model {
	path := filepath.FromSlash("../../../../shared/cases/guards/cif/benchmarks/production_cell/production_cell.cif")
	_, err := os.Stat(path)
	if err != nil {
		t.Skip("the reference cases are absent")
	}
	return supremal(t, must(format.ReadFile(path, format.Options{})).Model)
}

// BenchmarkControllers fails unless each controller gives every degree that simulate does. It
// reports the time of a step and of a question in C, and the bytes of the code and of the state.
func BenchmarkControllers(b *testing.B) {
	for _, large := range []struct {
		name  string
		model func(testing.TB) *model.Model
	}{
		{"production_cell", productionCell},
		{"line-100", func(t testing.TB) *model.Model { return supremal(t, modeltest.Workload(t, "line-100", "1")[0]) }},
		{"learned-128", func(t testing.TB) *model.Model { return modeltest.Workload(t, "learned-128", "1")[0] }},
	} {
		b.Run(large.name, func(b *testing.B) {
			m := large.model(b)
			s := &script{model: m, controller: must(control.OfModel(m, meterOf(b)))}
			s.wander(oracleOf(b, m, s.controller), *steps, 1000)
			languages[0].run(b, []*script{s})
			first := *s
			first.commands = s.commands[:min(len(s.commands), pythonArcs*len(m.Events)/max(1, len(s.controller.Arcs)))]
			languages[1].run(b, []*script{&first})
			measure(b, s)
		})
	}
}

// timer replays the steps on its input, with resets for -1, and then again with a question before each.
const timer = `#include <stdio.h>
#include <time.h>
#include "m0.h"
static int events[1 << 22];
int main(void) {
	m0_state s;
	int n = 0;
	volatile double sum = 0;
	while (n < 1 << 22 && scanf("%d", &events[n]) == 1) n++;
	for (int asking = 0; asking < 2; asking++) {
		clock_t start = clock();
		double steps = 0;
		while (clock() - start < CLOCKS_PER_SEC / 2) {
			for (int i = 0; i < n; i++) {
				if (events[i] < 0) { m0_reset(&s); continue; }
				if (asking) sum += m0_enabled(&s, events[i], 1).low;
				if (!m0_step(&s, events[i])) return 1;
				steps++;
			}
		}
		printf("%f ", 1e9 * (clock() - start) / CLOCKS_PER_SEC / steps);
	}
	printf("%zu\n", sizeof s);
	return 0;
}
`

func measure(b *testing.B, s *script) {
	dir := languages[0].write(b, []*script{s})
	save(b, dir, "timer.c", timer)
	execute(b, dir, nil, slices.Concat([]string{"gcc", "-O2", "-c", "m0.c"}, strict)...)
	execute(b, dir, nil, "gcc", "-O2", "-o", "timer", "timer.c", "m0.o")
	var events []byte
	for _, c := range s.commands {
		switch {
		case c.letter == 'r':
			events = fmt.Appendln(events, -1)
		case c.letter == 's' && c.want[0] == 1:
			events = fmt.Appendln(events, c.index)
		}
	}
	var step, both, state, code float64
	must(fmt.Sscan(string(execute(b, dir, events, "./timer")), &step, &both, &state))
	_, sizes, _ := strings.Cut(string(execute(b, dir, nil, "size", "m0.o")), "\n")
	must(fmt.Sscan(sizes, &code))
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(step, "ns/step")
	b.ReportMetric(both-step, "ns/question")
	b.ReportMetric(code, "code-bytes")
	b.ReportMetric(state, "state-bytes")
}
