package output

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"unicode"
	"unicode/utf16"

	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/model"
)

// printJSON prints a struct on one line, with a "type" field before its own.
func printJSON[T any](s *Stream, kind string, record *T) error {
	return s.Print(func(b *bytes.Buffer) {
		b.WriteString(`{"type":"` + kind + `"`)
		brace := b.Len()
		encoder := json.NewEncoder(b)
		encoder.SetEscapeHTML(false)
		if err := encoder.Encode(record); err != nil {
			panic(err) // the records hold nothing that JSON cannot
		}
		b.Bytes()[brace] = ','
		escapeControls(b)
	})
}

// escapeControls escapes the characters that JSON allows raw in a string but a
// terminal would act on.
func escapeControls(b *bytes.Buffer) {
	first := slices.IndexFunc(b.Bytes(), func(c byte) bool { return c > '~' })
	if first < 0 {
		return
	}
	rest := string(b.Bytes()[first:])
	b.Truncate(first)
	for _, r := range rest {
		if r <= '~' || unicode.IsGraphic(r) {
			b.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(b, `\u%04x`, unit)
		}
	}
}

type jsonCheck struct{ stream *Stream }

func (jsonCheck) Explains() bool               { return false }
func (p jsonCheck) Violator(v *Violator) error { return printJSON(p.stream, "violator", v) }
func (p jsonCheck) Result(r *Result) error     { return printJSON(p.stream, "result", r) }
func (p jsonCheck) Summary(s *Summary) error   { return printJSON(p.stream, "summary", s) }

type jsonPairs struct {
	stream *Stream
	sides
}

type pairRecord struct {
	String   []string          `json:"string"`
	Plant    []fd.Degree       `json:"plant,omitzero"`
	Spec     []fd.Degree       `json:"spec,omitzero"`
	Automata []automatonVector `json:"automata,omitzero"`
}

type automatonVector struct {
	Name   string      `json:"name"`
	Role   string      `json:"role"`
	Vector []fd.Degree `json:"vector"`
}

func (p *jsonPairs) Pair(pair explore.Pair) error {
	r := pairRecord{
		String: p.model.EventNames(pair.String),
		Plant:  p.product(pair.State, p.plant),
		Spec:   p.product(pair.State, p.spec),
	}
	if r.Plant == nil || r.Spec == nil {
		for i, a := range p.model.Automata {
			r.Automata = append(r.Automata, automatonVector{a.Name, a.Role.String(), p.product(pair.State, []int{i})})
		}
	}
	return printJSON(p.stream, "pair", &r)
}

func (p *jsonPairs) Summary(s *PairSummary) error { return printJSON(p.stream, "summary", s) }

type jsonStrings struct {
	stream *Stream
	grid   string
}

type stringRecord struct {
	String []string `json:"string"`
	Languages
	Grid string `json:"grid,omitempty"`
}

func (p jsonStrings) String(events []string, l model.Languages) error {
	return printJSON(p.stream, "string", &stringRecord{events, Languages(l), p.grid})
}

func (jsonStrings) Close() error { return nil }
