package render

import (
	"bytes"

	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/property"
	"bfdverify/internal/result/record"
	"bfdverify/model"
)

// printJSON prints a struct on one line, with a "type" field before its own.
func printJSON[T any](s *Stream, kind string, value *T) error {
	return s.Print(func(b *bytes.Buffer) { writeRecord(b, kind, value) })
}

func writeRecord[T any](b *bytes.Buffer, kind string, value *T) {
	b.WriteString(`{"type":"` + kind + `",`)
	b.Write(record.AppendRecord(nil, value, record.AppendValue)[1:])
	b.WriteByte('\n')
}

// jsonCheck renders a check as JSON lines.
type jsonCheck struct{ details bool }

func (p jsonCheck) needs() needs { return needs{steps: p.details} }

func (jsonCheck) head(*bytes.Buffer, *record.Summary) {}
func (jsonCheck) violator(b *bytes.Buffer, _ *property.Definition, v *record.Violator) {
	writeRecord(b, "violator", v)
}
func (jsonCheck) tail(b *bytes.Buffer, s *record.Summary) { writeRecord(b, "summary", s) }

func (p jsonCheck) result(b *bytes.Buffer, r *record.Result) {
	if p.details {
		d := record.NewDetails(r)
		if d != nil {
			writeRecord(b, "details", d)
		}
	}
	b.Write(r.AppendLine(b.AvailableBuffer()))
}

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
	record.Languages
	Grid string `json:"grid,omitempty"`
}

func (p jsonStrings) String(events []string, l model.Languages) error {
	return printJSON(p.stream, "string", &stringRecord{events, record.Languages(l), p.grid})
}

func (jsonStrings) Close() error { return nil }
