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
	"bfdverify/mat"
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

// lazyOracle gives the degrees of simulate, but does not work out every event at every step.
func lazyOracle(m *model.Model) oracle {
	if m.Logic != nil {
		return newSighted(m)
	}
	return newMatrices(m)
}

// matrices steps the spec of a model of one plant and one spec, with package mat.
type matrices struct {
	model     *model.Model
	grid      *fd.Grid
	events    []mat.Dense[uint16]
	start, at mat.Vector[uint16]
}

func newMatrices(m *model.Model) *matrices {
	var degrees []fd.Degree
	m.MapDegrees(func(d fd.Degree) fd.Degree {
		degrees = append(degrees, d)
		return d
	})
	o := &matrices{model: m, grid: must(fd.NewGrid(degrees...))}
	spec := m.Automata[1]
	lanes, states := o.grid.Lanes(), len(spec.States)
	for range m.Events {
		o.events = append(o.events, mat.NewDense[uint16](lanes, states, states))
	}
	ranks := make([]uint16, lanes)
	for _, e := range spec.Edges {
		fd.Pack(o.grid, ranks, e.Degree)
		o.events[e.Event].Set(int(e.From), int(e.To), ranks)
	}
	o.start = mat.NewVector[uint16](lanes, states)
	for _, w := range spec.Initial {
		fd.Pack(o.grid, ranks, w.Degree)
		o.start.Set(int(w.State), ranks)
	}
	return o
}

func (o *matrices) after(event int32) mat.Vector[uint16] {
	next := mat.NewVector[uint16](o.grid.Lanes(), o.at.Len())
	o.events[event].Apply(next, o.at)
	return next
}

func (o *matrices) degree(event int32) fd.Degree {
	height := make([]uint16, o.grid.Lanes())
	o.after(event).Height(height)
	return fd.Unpack(o.grid, height)
}

func (o *matrices) restart(int)               { o.at = o.start }
func (o *matrices) take(event int32, _ int)   { o.at = o.after(event) }
func (o *matrices) accepts(event int32) bool  { return !o.degree(event).IsZero() }
func (o *matrices) possible(event int32) bool { return o.accepts(event) }
func (o *matrices) key() string               { return fmt.Sprint(o.at) }
func (o *matrices) tuple() model.Tuple        { return nil }

func (o *matrices) enabled(event int32) (fd.Degree, bool) {
	return o.degree(event).Join(o.model.Events[event].Uncontrollable), true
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
