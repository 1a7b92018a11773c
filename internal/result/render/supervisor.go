package render

import (
	"bytes"
	"fmt"
	"strconv"

	"bfdverify/fd"
	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record"
	"bfdverify/model"
	"bfdverify/synth"
)

// supervisorState is a row of a supervisor's table.
type supervisorState struct {
	State   int                  `json:"state"`
	Enabled map[string]fd.Degree `json:"enabled"`
	Next    map[string]int       `json:"next"`
}

// A Table is a supervisor whose states are numbered from 0.
type Table interface {
	synth.Policy
	States() int
}

// PrintSupervisor prints a supervisor's table.
func PrintSupervisor(f Format, s *Stream, m *model.Model, supervisor Table) error {
	legend := ", starting in 0. A cell has the degree to which the event is enabled and, if the specification allows it, the next state."
	return supervisorTable{s, m, supervisor, legend}.print(f)
}

// PrintReducedSupervisor prints the table of a reduced supervisor.
func PrintReducedSupervisor(f Format, s *Stream, m *model.Model, r *synth.Reduction) error {
	legend := fmt.Sprintf(", reduced from %d and verified, starting in 0. A cell has the degree to which the event is enabled and, if it can happen, the next state.", r.Before)
	return supervisorTable{s, m, r.Supervisor, legend}.print(f)
}

func (t supervisorTable) print(f Format) error {
	switch f {
	case CSV:
		return t.csv()
	case JSON, JSONL:
		return t.json(f == JSONL)
	}
	return t.text()
}

type supervisorTable struct {
	stream *Stream
	model  *model.Model
	Table
	legend string // follows the number of states
}

func (t supervisorTable) text() error {
	header := []string{"state"}
	for _, e := range t.model.Events {
		header = append(header, label.InText.Name(e.Name))
	}
	p := newPager(t.stream, 1, header...)
	for state := range t.States() {
		row := []string{strconv.Itoa(state)}
		for e := range int32(len(t.model.Events)) {
			cell := p.degree(t.Enabled(state, e))
			next := t.Next(state, e)
			if next != synth.Outside {
				cell += " → " + strconv.Itoa(next)
			}
			row = append(row, cell)
		}
		if err := p.add(row...); err != nil {
			return err
		}
	}
	legend := label.PlainCount(t.States(), "state") + t.legend
	hidden := synth.Unseen(t.model)
	if len(hidden) > 0 {
		legend += " The supervisor does not see " + label.InText.ShortWord(t.model.EventNames(hidden), headlineEvents) + ", so its state stays the same there."
	}
	return p.flush(legend)
}

func (t supervisorTable) csv() error {
	header := []string{"state", "event", "enabled", "next"}
	if t.sloped() {
		header = append(header, "exact")
	}
	err := t.stream.Print(func(b *bytes.Buffer) { writeRow(b, header) })
	inSteps := map[fd.Degree]string{} // a large table has few degrees, and steps are slow to find
	for state := 0; state < t.States() && err == nil; state++ {
		err = t.stream.Print(func(b *bytes.Buffer) {
			for e, event := range t.model.Events {
				enabled := t.Enabled(state, int32(e))
				if inSteps[enabled] == "" { // the short form keeps a spreadsheet from taking 1/1 for a date
					inSteps[enabled] = record.InSteps(enabled)[0].Short()
				}
				row := []string{strconv.Itoa(state), event.Name, inSteps[enabled], "", enabled.Short()}
				next := t.Next(state, int32(e))
				if next != synth.Outside {
					row[3] = strconv.Itoa(next)
				}
				writeRow(b, row[:len(header)])
			}
		})
	}
	return err
}

// sloped reports whether any enabling degree is.
func (t supervisorTable) sloped() bool {
	for state := range t.States() {
		for e := range int32(len(t.model.Events)) {
			if t.Enabled(state, e).IsSloped() {
				return true
			}
		}
	}
	return false
}

func (t supervisorTable) row(state int) *supervisorState {
	row := &supervisorState{State: state, Enabled: map[string]fd.Degree{}, Next: map[string]int{}}
	for e, event := range t.model.Events {
		row.Enabled[event.Name] = t.Enabled(state, int32(e))
		if t.Next(state, int32(e)) != synth.Outside {
			row.Next[event.Name] = t.Next(state, int32(e))
		}
	}
	return row
}

func (t supervisorTable) json(lines bool) (err error) {
	if lines {
		for state := 0; state < t.States() && err == nil; state++ {
			err = printJSON(t.stream, "state", t.row(state))
		}
		return err
	}
	err = t.stream.Print(func(b *bytes.Buffer) { b.WriteString(`{"type":"supervisor","initial":0,"states":[`) })
	for state := 0; state < t.States() && err == nil; state++ {
		err = t.stream.Print(func(b *bytes.Buffer) {
			if state > 0 {
				b.WriteByte(',')
			}
			b.WriteString("\n ")
			b.Write(record.AppendRecord(nil, t.row(state), record.AppendMarshalled))
			record.EscapeControls(b)
		})
	}
	if err != nil {
		return err
	}
	return t.stream.Print(func(b *bytes.Buffer) { b.WriteString("\n]}\n") })
}
