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
