package workload

import (
	"fmt"
	"path"
	"slices"
	"strconv"
)

type transition struct{ from, event, to string }

// generator returns a libFAUDES file whose first state is initial and marked.
func generator(name string, controllable []string, transitions ...transition) File {
	b := fmt.Appendf(nil, "<Generator name=%q>\n<Alphabet>\n", path.Base(name))
	events, states := map[string]bool{}, map[string]bool{}
	for _, t := range transitions {
		if !events[t.event] {
			if b, events[t.event] = append(b, t.event...), true; slices.Contains(controllable, t.event) {
				b = append(b, " +C+"...)
			}
			b = append(b, '\n')
		}
	}
	b = append(b, "</Alphabet>\n<States>\n"...)
	for _, t := range transitions {
		for _, q := range []string{t.from, t.to} {
			if !states[q] {
				b, states[q] = append(append(b, q...), '\n'), true
			}
		}
	}
	b = append(b, "</States>\n<TransRel>\n"...)
	for _, t := range transitions {
		b = fmt.Appendf(b, "%s %s %s\n", t.from, t.event, t.to)
	}
	b = fmt.Appendf(b, "</TransRel>\n<InitStates> %s </InitStates>\n<MarkedStates> %[1]s </MarkedStates>\n</Generator>\n", transitions[0].from)
	return File{name + ".gen", b}
}

func crispLine(_ *random, name string, size int, yield func(File) bool) {
	for i := 1; i <= size; i++ {
		n, next := strconv.Itoa(i), strconv.Itoa(i+1)
		machine := generator(fmt.Sprintf("%s/p%02d", name, i), []string{"start" + n, "repair" + n},
			transition{"idle", "start" + n, "busy"}, transition{"busy", "finish" + n, "idle"},
			transition{"busy", "break" + n, "down"}, transition{"down", "repair" + n, "idle"})
		buffer := generator(fmt.Sprintf("%s/s%02d", name, i), []string{"start" + next},
			transition{"empty", "finish" + n, "full"}, transition{"full", "start" + next, "empty"})
		if !yield(machine) || i < size && !yield(buffer) {
			return
		}
	}
}

// philosophers take the left fork, then the right, and cannot be stopped from
// putting both down.
func philosophers(_ *random, name string, size int, yield func(File) bool) {
	for i := 1; i <= size; i++ {
		n, neighbour := strconv.Itoa(i), strconv.Itoa((i+size-2)%size+1)
		philosopher := generator(fmt.Sprintf("%s/p%02d", name, i), []string{"left" + n, "right" + n},
			transition{"think", "left" + n, "one"}, transition{"one", "right" + n, "eat"}, transition{"eat", "put" + n, "think"})
		fork := generator(fmt.Sprintf("%s/s%02d", name, i), []string{"left" + n, "right" + neighbour},
			transition{"free", "left" + n, "held"}, transition{"free", "right" + neighbour, "held"},
			transition{"held", "put" + n, "free"}, transition{"held", "put" + neighbour, "free"})
		if !yield(philosopher) || !yield(fork) {
			return
		}
	}
}

func big(r *random, name string, size int, yield func(File) bool) {
	events := []string{"e0", "e1", "e2", "e3", "e4", "e5", "e6", "e7", "e8", "e9"}
	states := make([]string, size)
	for q := range states {
		states[q] = "q" + strconv.Itoa(q+1)
	}
	var transitions []transition
	for q, from := range states {
		transitions = append(transitions, transition{from, events[0], states[(q+1)%size]})
		for _, event := range events[1:] {
			transitions = append(transitions, transition{from, event, states[r.below(size)]})
		}
	}
	yield(generator(name, events[:5], transitions...))
}
