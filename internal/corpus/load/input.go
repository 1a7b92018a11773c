package load

import (
	"fmt"

	"bfdverify/fd"
	"bfdverify/format"
	"bfdverify/internal/analysis/caveat"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// An Input is a model as the options ask for it, with what its files say beside.
type Input struct {
	*model.Model
	Path     string
	Grid     string   // the step, if degrees were rounded
	Set      []string // each NAME=DEGREE that has replaced a `let`
	Warnings []string
	Sources  []string // every file that was read, imports too
	Note     string   // what the model is made of, where that is not obvious

	Unmodelled parsed.Unmodelled
}

// Subject returns what the model's caveats are found in.
func (m *Input) Subject() caveat.Subject {
	return caveat.Subject{Model: m.Model, Unmodelled: m.Unmodelled}
}

// Properties returns what to check, given the user's choice.
func (m *Input) Properties(chosen []model.Property) []model.Property {
	if len(chosen) > 0 {
		return chosen
	}
	file := format.File{Model: m.Model, Unmodelled: m.Unmodelled}
	return file.DefaultProperties()
}

// Event returns the position of an event that the user named.
func (m *Input) Event(name string) (int32, error) {
	if i := m.EventIndex(name); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("the model has no event %q%s", name, words.Suggest(name, EventNames(m.Model)))
}

// EventNames returns the names of all of a model's events.
func EventNames(m *model.Model) []string {
	names := make([]string, len(m.Events))
	for i, e := range m.Events {
		names[i] = e.Name
	}
	return names
}

// Spellings returns the names by which text may show the model's degrees. A rounded
// degree is no longer the one that its author wrote.
func (m *Input) Spellings() map[fd.Degree]string {
	if m.Grid != "" {
		return nil
	}
	return m.Unmodelled.Spellings
}
