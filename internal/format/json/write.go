package json

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"

	"bfdverify/fd"
	"bfdverify/internal/format/notation"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
	"bfdverify/internal/modelop"
	"bfdverify/internal/support/array"
	"bfdverify/model"
)

// A writer leaves errors to the final Flush.
type writer struct {
	*bufio.Writer
	events  []string          // as they are written
	printer *notation.Printer // if the model has a Logic
}

// Write writes a valid model, with an edge a line.
func Write(out io.Writer, m *model.Model, comment string) error {
	w := &writer{bufio.NewWriterSize(out, 64<<10), text.Spell(m.EventNames(array.Upto(len(m.Events))), quote), nil}
	if m.Logic != nil {
		m = withValidNames(m)
		w.printer = notation.NewPrinter(m)
		if err := checkLogicNames(m.Logic, w.printer.Definitions); err != nil {
			return err
		}
	}
	fmt.Fprintf(w, "{\n  \"bfd\": %d,\n", parsed.Version(m))
	if comment != "" {
		fmt.Fprintf(w, "  \"comment\": %s,\n", quote(comment))
	}
	fmt.Fprintf(w, "  \"epsilon\": \"%v\",\n  \"events\": ", m.Epsilon)
	w.lines("  ", len(m.Events), func(i int) {
		fmt.Fprintf(w, `{"name": %s, "uncontrollable": %s}`, w.events[i], w.notation(m.Events[i].Uncontrollable))
	})
	if m.NonblockingTo != nil {
		fmt.Fprintf(w, ",\n  \"nonblocking_to\": %s", w.notation(*m.NonblockingTo))
	}
	w.observation(m.Observation)
	w.logic(m)
	w.WriteString(",\n  \"automata\": ")
	names := parsed.DistinctNames(m.Automata)
	w.lines("  ", len(names), func(i int) { w.automaton(m.Automata[i], names[i]) })
	var expect []string
	for _, e := range m.Expect {
		verdict := "fails"
		if e.Holds {
			verdict = "holds"
		}
		if member := fmt.Sprintf("%q: %q", e.Property, verdict); !slices.Contains(expect, member) {
			expect = append(expect, member)
		}
	}
	if len(expect) > 0 {
		fmt.Fprintf(w, ",\n  \"expect\": {%s}", strings.Join(expect, ", "))
	}
	w.WriteString("\n}\n")
	return w.Flush()
}

// lines writes an array with an item a line.
func (w *writer) lines(indent string, n int, item func(i int)) {
	w.WriteByte('[')
	separator := ",\n  " + indent
	for i := range n {
		w.WriteString(separator[1-min(i, 1):])
		item(i)
	}
	if n > 0 {
		w.WriteString("\n" + indent)
	}
	w.WriteByte(']')
}

func (w *writer) automaton(a *model.Automaton, name string) {
	const next = ",\n      "
	states, alphabet := text.Spell(a.States, quote), make([]string, len(a.Alphabet))
	for i, e := range a.Alphabet {
		alphabet[i] = w.events[e]
	}
	fmt.Fprintf(w, `{%s"name": %s%s"role": "%v"`, next[1:], quote(name), next, a.Role)
	fmt.Fprintf(w, next+`"states": [%s]`, strings.Join(states, ", "))
	fmt.Fprintf(w, next+`"alphabet": [%s]`, strings.Join(alphabet, ", "))
	fmt.Fprintf(w, next+`"initial": {%s}`, w.weights(a.Initial, states))
	if !a.AllMarked {
		fmt.Fprintf(w, next+`"marked": {%s}`, w.weights(a.Marked, states))
	}
	w.secretAndForbidden(next, a, states)
	w.WriteString(next + `"edges": `)
	edges := parsed.TidyEdges(a.Edges)
	guarded := slices.DeleteFunc(slices.Clone(a.Guarded), func(e model.GuardedEdge) bool { return e.Degree.IsZero() })
	w.lines("      ", len(edges)+len(guarded), func(i int) {
		if i >= len(edges) {
			w.guardedEdge(guarded[i-len(edges)], states)
			return
		}
		e := edges[i]
		line := append(append(append(w.AvailableBuffer(), '['), states[e.From]...), ", "...)
		line = append(append(append(line, w.events[e.Event]...), ", "...), states[e.To]...)
		if e.Degree != fd.One() {
			line = append(append(line, ", "...), w.notation(e.Degree)...)
		}
		w.Write(append(line, ']'))
	})
	w.WriteString("\n    }")
}

func (w *writer) weights(list []model.Weight, states []string) string {
	var members []string
	for _, x := range modelop.Weights(modelop.ByState(len(states), list)) {
		members = append(members, states[x.State]+": "+w.notation(x.Degree))
	}
	return strings.Join(members, ", ")
}

// notation returns a number, a pair or a string.
func (w *writer) notation(d fd.Degree) string {
	if d.IsSloped() {
		return `"` + d.String() + `"`
	}
	switch cuts := d.Cuts(); {
	case len(cuts) > 1:
		return `"` + d.String() + `"`
	case cuts[0].Lo == cuts[0].Hi:
		return cuts[0].Lo.String()
	default:
		return "[" + cuts[0].Lo.String() + ", " + cuts[0].Hi.String() + "]"
	}
}

// quote returns a JSON string, with escapes for what a reader would clean away.
func quote(s string) string {
	survives := text.CleanWord(s) == s
	b := append(make([]byte, 0, len(s)+2), '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b = append(b, '\\', byte(r))
		case r == '\n':
			b = append(b, `\n`...)
		case unicode.IsControl(r) || r > unicode.MaxASCII && !survives:
			for _, unit := range utf16.AppendRune(nil, r) {
				b = fmt.Appendf(b, `\u%04x`, unit)
			}
		default:
			b = append(b, string(r)...)
		}
	}
	return string(append(b, '"'))
}
