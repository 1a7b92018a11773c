package cli

import (
	"errors"

	"github.com/spf13/cobra"
)

// judging is --by: "strings", "states", or empty for what the files say.
type judging string

func (j *judging) String() string { return string(*j) }
func (j *judging) Type() string   { return "WAY" }

func (j *judging) Set(s string) error {
	if s != "strings" && s != "states" {
		return errors.New("want strings or states")
	}
	*j = judging(s)
	return nil
}

func (j *judging) register(cmd *cobra.Command) {
	cmd.Flags().Var(j, "by", "judge controllable and nonblocking by `strings|states` (default: as the files say)")
	complete(cmd, "by", "strings", "states")
}

func (j *judging) apply(m *loaded) error {
	if *j == "strings" && m.Logic != nil {
		return errors.New("--by strings: a model with guards or variables is always judged by states")
	}
	if *j == "strings" && m.ByStates {
		m.unmodelled.ByStrings = "--by strings"
	}
	if *j != "" {
		m.ByStates = *j == "states"
	}
	return nil
}
