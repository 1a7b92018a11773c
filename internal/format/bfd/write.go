package bfd

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"bfdverify/fd"
	"bfdverify/internal/format/notation"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/paste"
	"bfdverify/internal/format/text"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

const (
	lineWidth      = 100     // at which lists of names are continued
	maxDegreeTexts = 1 << 16 // that a writer remembers
)

// A writer leaves errors to the final Flush.
type writer struct {
	*bufio.Writer
	events  []string // as they are written
	degrees map[fd.Degree]string
	printer *notation.Printer // if the model has a Logic
}

// Write writes a valid model under a comment. Reading it back gives the same
// languages, and the same model but for what the format cannot say: a repeated
// name gets a suffix, repeated entries are joined, and an automaton without
// states gets one that is never reached.
func Write(out io.Writer, m *model.Model, comment string) error {
	w := &writer{Writer: bufio.NewWriterSize(out, 64<<10), degrees: map[fd.Degree]string{}}
	w.WriteString(text.Comment("# ", comment))
	fmt.Fprintf(w, "bfd %d\n", parsed.Version(m))
	if m.ByStates {
		w.WriteString("by states\n")
	}
	if m.Logic != nil {
		w.printer = notation.NewPrinter(m)
		fmt.Fprintf(w, "overflow %v\n", m.Logic.Overflow)
	}
	if m.Epsilon != model.EpsilonOne {
		fmt.Fprintf(w, "epsilon %v\n", m.Epsilon)
	}
	if m.NonblockingTo != nil {
		fmt.Fprintf(w, "nonblocking to %s\n", m.NonblockingTo.Short())
	}
	w.eventList(m.Events)
	w.observation(m.Observation)
	w.variables(m.Logic)
	for i, name := range parsed.DistinctNames(m.Automata) {
		w.automaton(m.Automata[i], quote(name))
	}
	w.predicates(m.Logic)
	if len(m.Expect) > 0 {
		w.WriteByte('\n')
	}
	for _, e := range m.Expect {
		verdict := "fails"
		if e.Holds {
			verdict = "holds"
		}
		fmt.Fprintf(w, "expect %s %s\n", e.Property, verdict)
	}
	return w.Flush()
}

func (w *writer) eventList(events []model.Event) {
	for _, e := range events {
		w.events = append(w.events, e.Name)
	}
	if w.events = spell(w.events); len(events) > 0 {
		w.WriteByte('\n')
	}
	for i, e := range events {
		w.WriteString("event " + w.events[i])
		if e.Uncontrollable.IsZero() {
			w.WriteByte('\n')
		} else {
			w.WriteString(" uncontrollable" + w.ending(e.Uncontrollable))
		}
	}
}

// ending returns the end of a line that gives degree d.
func (w *writer) ending(d fd.Degree) string {
	if d == fd.One() {
		return "\n"
	}
	s, ok := w.degrees[d]
	if !ok {
		if s = " " + d.Short() + "\n"; len(w.degrees) < maxDegreeTexts {
			w.degrees[d] = s
		}
	}
	return s
}

func (w *writer) automaton(a *model.Automaton, name string) {
	states := spell(a.States)
	if len(states) == 0 {
		states = []string{"unreached"}
	}
	alphabet := make([]string, len(a.Alphabet))
	for i, e := range a.Alphabet {
		alphabet[i] = w.events[e]
	}
	fmt.Fprintf(w, "\n%v %s\n", a.Role, name)
	w.list("  states", states)
	w.list("  alphabet", alphabet)
	w.weights("  initial ", a.Initial, states)
	if !a.AllMarked {
		w.weights("  marked ", a.Marked, states)
	}
	w.secretAndForbidden(a, states)
	for _, e := range parsed.TidyEdges(a.Edges) {
		line := append(w.AvailableBuffer(), "  edge "...)
		line = append(append(line, states[e.From]...), ' ')
		line = append(append(line, w.events[e.Event]...), ' ')
		line = append(append(line, states[e.To]...), w.ending(e.Degree)...)
		w.Write(line)
	}
	w.guardedEdges(a, states)
	w.WriteString("end\n")
}

// list writes the names after a keyword, on as many lines as they need.
func (w *writer) list(keyword string, names []string) {
	w.WriteString(keyword)
	width := len(keyword)
	for i, name := range names {
		if width += 1 + len(name); width > lineWidth && i > 0 {
			w.WriteString("\n" + keyword)
			width = len(keyword) + 1 + len(name)
		}
		w.WriteByte(' ')
		w.WriteString(name)
	}
	w.WriteByte('\n')
}

// weights writes at least one line, since none would mean something else.
func (w *writer) weights(keyword string, weights []model.Weight, states []string) {
	weights = modelop.Weights(modelop.ByState(len(states), weights))
	if len(weights) == 0 {
		weights = []model.Weight{{State: int32(max(slices.Index(states, "0"), 0))}}
	}
	var isState map[string]bool
	for _, x := range weights {
		state, ending := states[x.State], w.ending(x.Degree)
		if x.Degree != fd.One() {
			if isState == nil {
				isState = namedLikeDegrees(states)
			}
			// The line must read neither as two states nor as a vector.
			if degree := strings.TrimSpace(ending); isState[degree] && degree != state {
				ending = " " + x.Degree.String() + "\n"
			}
			if len(states) == 2 && isState[state] {
				state = `"` + state + `"`
			}
		}
		w.WriteString(keyword)
		w.WriteString(state)
		w.WriteString(ending)
	}
}

// namedLikeDegrees returns those of the written names that are degrees too.
func namedLikeDegrees(names []string) map[string]bool {
	set := map[string]bool{}
	for _, name := range names {
		if _, ok := paste.AsDegree(name); ok {
			set[name] = true
		}
	}
	return set
}

// spell returns names as they are written: distinct, and quoted where need be.
func spell(names []string) []string {
	names = text.Distinct(names)
	for i, name := range names {
		names[i] = quote(name)
	}
	return names
}

// isPlain reports whether a name has no punctuation that calls for quotes.
func isPlain(name string) bool {
	for _, r := range name {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '.' && r != '-' && !unicode.IsMark(r) {
			return false
		}
	}
	return name != ""
}

// quote returns name in the plainest form that reads back unchanged.
func quote(name string) string { return text.Literal(name, isPlain(name)) }
