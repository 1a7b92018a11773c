package cli

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"bfdverify/fd"
)

// nonblockingFlag is --nonblocking-to: a degree, best, or neither for what the files say.
type nonblockingFlag struct {
	degree    *fd.Degree
	best      bool
	takesBest bool
}

func (f *nonblockingFlag) Type() string { return "D" }

func (f *nonblockingFlag) String() string {
	switch {
	case f.best:
		return "best"
	case f.degree != nil:
		return f.degree.Short()
	}
	return ""
}

func (f *nonblockingFlag) Set(s string) error {
	f.degree, f.best = nil, strings.EqualFold(s, "best")
	if f.best && !f.takesBest {
		return errors.New("only synth supremal takes best; give a degree. Where nonblocking fails, check --explain gives the greatest to which it holds")
	}
	if f.best {
		return nil
	}
	d, err := fd.Parse(s)
	f.degree = &d
	return err
}

func (f *nonblockingFlag) register(cmd *cobra.Command) {
	if !f.takesBest {
		cmd.Flags().Var(f, "nonblocking-to", "ask only that every task can be finished to the degree `D` (default: as the files say, or 1)")
		complete(cmd, "nonblocking-to")
		return
	}
	cmd.Flags().Var(f, "nonblocking-to", "ask only that every task can be finished to the degree `D|best` (default: as the files say, or 1)")
	complete(cmd, "nonblocking-to", "best")
}
