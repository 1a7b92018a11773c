package fsm

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"bfdverify/fd"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
	"bfdverify/internal/modelop"
	"bfdverify/internal/support/array"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// Write writes a valid crisp model of one automaton. The format has no comments,
// one initial state and no alphabet. So several initial states become a new one,
// and events without an edge loop at a state that is never reached.
func Write(out io.Writer, m *model.Model, _ string) error {
	a := m.Automata[0]
	initial, marked := modelop.Weights(modelop.Initial(a)), modelop.Marking(a)
	if len(initial) == 0 {
		_, err := io.WriteString(out, "0\n")
		return err
	}
	if len(initial) > 1 {
		var start fd.Degree
		for _, w := range initial {
			start = start.Join(marked[w.State])
		}
		a = modelop.WithNewStart(a, start)
		initial, marked = a.Initial, modelop.Marking(a)
	}
	events := text.Distinct(m.EventNames(array.Upto(len(m.Events))))
	for _, e := range a.Alphabet {
		if fieldFor(events[e]) != events[e] {
			return fmt.Errorf("an .fsm file cannot hold the event name %s", words.Quote(events[e]))
		}
	}
	states, edges := slices.Clone(a.States), slices.Clip(parsed.TidyEdges(a.Edges))
	if loops := unusedLoops(a, edges, len(events)); len(loops) > 0 {
		states, marked, edges = append(states, "unreached"), append(marked, fd.One()), append(edges, loops...)
	}
	for i, name := range states {
		if states[i] = fieldFor(name); states[i][0] == '(' { // MDESops would take it for a Python tuple
			states[i] = "_" + states[i]
		}
	}
	states = text.Distinct(states)

	w := bufio.NewWriterSize(out, 64<<10)
	fmt.Fprintf(w, "%d\n", len(states))
	flags := flagFields(m)
	block := func(state int32) {
		from := func(e model.Edge, state int32) int { return int(e.From - state) }
		start, _ := slices.BinarySearchFunc(edges, state, from)
		end, _ := slices.BinarySearchFunc(edges, state+1, from)
		w.WriteString("\n" + states[state] + either(marked[state], "\t0\t", "\t1\t") + strconv.Itoa(end-start) + "\n")
		for _, e := range edges[start:end] {
			line := append(append(w.AvailableBuffer(), events[e.Event]...), '\t')
			w.Write(append(append(line, states[e.To]...), flags[e.Event]...))
		}
	}
	block(initial[0].State)
	for state := range int32(len(states)) {
		if state != initial[0].State {
			block(state)
		}
	}
	return w.Flush()
}

// flagFields returns, for each event, the end of the line of a transition.
func flagFields(m *model.Model) []string {
	fields := make([]string, len(m.Events))
	for e, event := range m.Events {
		observable := "o\n"
		if m.Observation.Hides(int32(e)) {
			observable = "uo\n"
		}
		fields[e] = either(event.Uncontrollable, "\tc\t", "\tuc\t") + observable
	}
	return fields
}

func either(d fd.Degree, zero, one string) string {
	if d.IsZero() {
		return zero
	}
	return one
}

// unusedLoops returns, at a new state, a loop for each event without an edge.
func unusedLoops(a *model.Automaton, edges []model.Edge, events int) (loops []model.Edge) {
	used, state := make([]bool, events), int32(len(a.States))
	for _, e := range edges {
		used[e.Event] = true
	}
	for _, e := range a.Alphabet {
		if !used[e] {
			loops = append(loops, model.Edge{From: state, Event: e, To: state, Degree: fd.One()})
		}
	}
	return loops
}

// fieldFor returns the nearest name that reads back as it is written.
func fieldFor(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return '_'
		}
		return r
	}, name)
	// Quotes are left out of the cleaning, since they would shield what follows.
	if bare := strings.ReplaceAll(name, `"`, "'"); text.CleanWord(bare) != bare {
		name = text.CleanWord(bare)
	}
	if name = strings.Trim(name, " "); name == "" {
		return "_"
	}
	return name
}
