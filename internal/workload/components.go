package workload

// This file has the small nondeterministic models: a ring of components with fuzzy matrices.

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// A grading says what the degrees of a model look like.
type grading struct {
	shape  string // point, interval or tri
	values int    // above 0
}

var hundredths = grading{"point", 100}

// A graded degree is its lower end, its peak and its upper end, in steps of a grading.
type graded [3]int

func (g grading) round(x float64) int { return int(math.RoundToEven(x * float64(g.values))) }

func (g grading) number(steps int) float64 { return float64(steps) / float64(g.values) }

// around returns a degree that reaches up to 0.1 to each side of x. Only 0 stays a number.
func (g grading) around(x float64, widths *random) graded {
	peak := g.round(x)
	if peak == 0 || g.shape == "point" {
		return graded{peak, peak, peak}
	}
	below := g.round(widths.uniform(0, 0.1))
	above := g.round(widths.uniform(0, 0.1))
	return graded{max(peak-below, 0), peak, min(peak+above, g.values)}
}

func (g grading) scaled(d graded, factor float64) graded {
	for i, steps := range d {
		d[i] = g.round(g.number(steps) * factor)
	}
	return d
}

func (g grading) text(d graded) string {
	end := func(i int) string { return strconv.FormatFloat(g.number(d[i]), 'f', -1, 64) }
	switch {
	case d[0] == d[2]:
		return end(1)
	case g.shape == "interval":
		return "[" + end(0) + "," + end(2) + "]"
	}
	return "tri(" + end(0) + "," + end(1) + "," + end(2) + ")"
}

type matrix [][]graded

// highest returns the position of the first degree with the highest peak.
func highest(row []graded) int {
	return slices.Index(row, slices.MaxFunc(row, func(a, b graded) int { return a[1] - b[1] }))
}

// A ring is a kind of model in which neighbouring components share an event.
type ring struct {
	banded bool // the matrices have five diagonals
	peaked bool // each row has a 1, and the spec lowers few entries, but far
	hidden bool // it is controllable, and has unobservable events, a fault and a secret
}

// A ringMaker draws one model.
type ringMaker struct {
	ring
	grading
	r *random
	// The widths are drawn apart, so that the peaks are the same for every shape.
	widths *random
	size   int
	events []string
	uc     map[string]graded
}

func (k ring) generate(r *random, w workload, yield func(File) bool) {
	m := ringMaker{ring: k, grading: w.grading, r: r, widths: seeded(w.seed + "/widths"), size: w.sizes[1], uc: map[string]graded{}}
	count := w.sizes[0]
	var automata []byte
	for i := range count {
		automata = m.appendComponent(automata, i, count)
	}
	b := []byte("bfd 2\n")
	for _, event := range m.events {
		b = fmt.Appendf(b, "event %s uncontrollable %s\n", event, m.text(m.uc[event]))
	}
	if k.hidden {
		b = fmt.Appendf(b, "unobservable %s\nfault a0\n", spaced(numbered("a", count)))
	}
	yield(File{w.name + ".bfd", append(b, automata...)})
}

func (m *ringMaker) appendComponent(b []byte, i, count int) []byte {
	events := []string{"a0", "b0", "c0"}
	if count > 1 {
		events = []string{fmt.Sprint("a", i), fmt.Sprint("s", i), fmt.Sprint("s", (i+1)%count)}
	}
	var plant, spec []matrix
	for range events {
		plant = append(plant, m.plantMatrix())
	}
	for _, rows := range plant {
		spec = append(spec, m.lowered(rows))
	}
	head := []string{"alphabet " + spaced(events), "initial q0", "marked q0 1"}
	for _, q := range m.r.sample(m.size-1, m.size/4) {
		head = append(head, fmt.Sprintf("marked q%d %s", q+1, m.text(m.around(m.r.float(), m.widths))))
	}
	for e, event := range events {
		m.setUncontrollability(event, spec[e])
	}
	plantHead := head
	if m.hidden && i == 0 {
		plantHead = append(slices.Clip(head), fmt.Sprint("secret q", m.size-1))
	}
	states := numbered("q", m.size)
	b = appendBlock(b, fmt.Sprint("plant G", i), states, plantHead, m.tabulated(events, plant))
	return appendBlock(b, fmt.Sprint("spec R", i), states, head, m.tabulated(events, spec))
}

func (m *ringMaker) plantMatrix() matrix {
	const reach = 2 // of a band, to each side of the diagonal
	rows := make(matrix, m.size)
	for from := range rows {
		row := make([]graded, m.size)
		for to := range row {
			switch {
			case !m.banded:
				row[to] = m.around(cube(m.r.float()), m.widths)
			case max(from-to, to-from) <= reach:
				row[to] = m.around(m.r.float(), m.widths)
			}
		}
		if m.peaked {
			row[highest(row)] = graded{m.values, m.values, m.values}
		}
		rows[from] = row
	}
	return rows
}

func (m *ringMaker) lowered(plant matrix) (spec matrix) {
	share, least := 1.0, 0.8
	if m.peaked {
		share, least = 0.1, 0.3
	}
	for _, row := range plant {
		row = slices.Clone(row)
		for to, d := range row {
			if m.r.float() < share {
				row[to] = m.scaled(d, m.r.uniform(least, 1))
			}
		}
		spec = append(spec, row)
	}
	return spec
}

// setUncontrollability draws one, or for a model that is to be controllable takes one that no
// state of the spec falls short of.
func (m *ringMaker) setUncontrollability(event string, spec matrix) {
	uc, known := m.uc[event]
	if !known {
		m.events = append(m.events, event)
		uc = graded{m.values, m.values, m.values}
	}
	if !m.hidden {
		m.uc[event] = m.around(m.r.uniform(0.2, 0.8), m.widths)
		return
	}
	for _, row := range spec {
		for i, end := range row[highest(row)] {
			uc[i] = min(uc[i], end)
		}
	}
	m.uc[event] = uc
}

func (m *ringMaker) tabulated(events []string, matrices []matrix) (lines []string) {
	for e, rows := range matrices {
		lines = append(lines, "matrix "+events[e])
		for _, row := range rows {
			line := []byte("  ")
			for to, d := range row {
				if to > 0 {
					line = append(line, ", "...)
				}
				line = append(line, m.text(d)...)
			}
			lines = append(lines, string(line))
		}
	}
	return lines
}
