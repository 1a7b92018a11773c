package codegen_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"bfdverify/fd"
	"bfdverify/format"
	"bfdverify/internal/analysis/control"
	"bfdverify/internal/testkit/modeltest"
	"bfdverify/model"
	"bfdverify/synth"
)

var (
	steps          = flag.Int("steps", 100_000, "how many random steps each large controller takes")
	simulatedSteps = flag.Int("simulated", 1000, "how many of those are held against simulate itself")
)

// pythonArcs bounds the arcs that Python goes through for a large model, at about a million a second.
const pythonArcs = 2_000_000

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

// lazyOracle has the arithmetic of simulate, but does not work out every event at every step.
func lazyOracle(m *model.Model) oracle {
	if m.Logic != nil {
		return newSighted(m)
	}
	o := &remembered{model: m, known: map[string]*visit{}}
	o.start = o.visit(m.Start())
	return o
}

// remembered steps a model of one plant and one spec, and each vector of the spec only once.
type remembered struct {
	model     *model.Model
	known     map[string]*visit
	start, at *visit
}

type visit struct {
	state  model.State
	degree fd.Degree
	next   map[int32]*visit
}

func (o *remembered) visit(s model.State) *visit {
	key := fmt.Sprint(s.Vector(1))
	if o.known[key] == nil {
		o.known[key] = &visit{s, s.Languages().Spec, map[int32]*visit{}}
	}
	return o.known[key]
}

func (o *remembered) after(event int32) *visit {
	if o.at.next[event] == nil {
		o.at.next[event] = o.visit(o.at.state.Step(event))
	}
	return o.at.next[event]
}

func (o *remembered) restart(int)               { o.at = o.start }
func (o *remembered) take(event int32, _ int)   { o.at = o.after(event) }
func (o *remembered) accepts(event int32) bool  { return !o.after(event).degree.IsZero() }
func (o *remembered) possible(event int32) bool { return o.accepts(event) }
func (o *remembered) key() string               { return fmt.Sprintf("%p", o.at) }
func (o *remembered) tuple() model.Tuple        { return nil }

func (o *remembered) enabled(event int32) (fd.Degree, bool) {
	return o.after(event).degree.Join(o.model.Events[event].Uncontrollable), true
}

// BenchmarkControllers fails unless each controller gives every degree that the model does. It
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
			s.wander(oracleOf(b, m, s.controller), min(*steps, *simulatedSteps), 1000)
			first := *s
			first.commands = s.commands[:min(len(s.commands), pythonArcs*len(m.Events)/max(1, len(s.controller.Arcs)))]
			s.wander(lazyOracle(m), *steps, 1000)
			language{"C", ".c", buildC("-O2")}.run(b, []*script{s})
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
