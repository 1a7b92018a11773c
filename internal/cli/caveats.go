package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"bfdverify/format"
	"bfdverify/internal/analysis/caveat"
	"bfdverify/internal/result/record"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// strictFlag is --strict.
type strictFlag bool

func (f *strictFlag) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar((*bool)(f), "strict", false, "exit with status 2 if an answer has a caveat")
}

// status returns what ends a command that has printed an answer and its caveats.
func (f strictFlag) status(caveats []caveat.Caveat) error {
	if f && len(caveats) > 0 {
		return statusError
	}
	return nil
}

func (m *loaded) subject() caveat.Subject {
	return caveat.Subject{Model: m.Model, Unmodelled: m.unmodelled}
}

// tellCaveats prints caveats where the output has no place for them.
func tellCaveats(s *session, m *loaded, caveats []caveat.Caveat) {
	for _, c := range caveats {
		s.stream.Diagnose("caveat: " + m.path + ": " + c.Text)
	}
}

// properties returns what to check, given the user's choice.
func (m *loaded) properties(chosen []model.Property) []model.Property {
	if len(chosen) > 0 {
		return chosen
	}
	file := format.File{Model: m.Model, Unmodelled: m.unmodelled}
	return file.DefaultProperties()
}

// noteOn returns the model's note, and tells of automata that mark no state.
func (m *loaded) noteOn(result *record.Result, byDefault bool) string {
	var names []string
	for _, a := range m.Automata {
		if !a.AllMarked && len(a.Marked) == 0 {
			names = append(names, a.Name)
		}
	}
	var note string
	switch {
	case names == nil:
		return m.note
	case result.Properties.Get(model.Nonblocking) != nil:
		note = "No state is marked in " + words.List(names) + "."
	case byDefault:
		note = "No state is marked, so nonblocking is checked only with --property nonblocking."
	}
	return strings.TrimSpace(m.note + " " + note)
}
