package cli

import (
	"github.com/spf13/cobra"

	"bfdverify/internal/analysis/caveat"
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

// tellCaveats prints caveats where the output has no place for them.
func tellCaveats(s *session, m *loaded, caveats []caveat.Caveat) {
	for _, c := range caveats {
		s.stream.Diagnose("caveat: " + m.Path + ": " + c.Text)
	}
}

// flatten writes out a model with guards, and tells its caveats.
func (m *loaded) flatten(s *session, limits *limitFlags) error {
	caveats, err := m.Flatten(s.ctx, limits.limits(s))
	tellCaveats(s, m, caveats)
	return err
}
