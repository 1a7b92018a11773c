package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"bfdverify/fd"
	"bfdverify/format"
	"bfdverify/internal/analysis/caveat"
	"bfdverify/internal/corpus/load"
	"bfdverify/internal/format/parsed"
)

// loadFlags say how models are read.
type loadFlags struct {
	grid           gridStep
	set            settings
	uncontrollable overrides
	operand        bool // the model is one of several
	observation    observationFlags
	by             judging
	nonblocking    nonblockingFlag
	parts          []format.Part // in the order of the command line
}

func (f *loadFlags) register(cmd *cobra.Command) {
	cmd.Flags().Var(&f.grid, "grid", "round every degree to multiples of `STEP`, such as 0.01 (default: exact)")
	cmd.Flags().Var(&f.set, "set", "replace the degree of a let line, as `NAME=DEGREE`; may be repeated")
	complete(cmd, "set")
	cmd.Flags().Var(&f.uncontrollable, "uncontrollable", "set the uncontrollability of `EVENT[=DEGREE],...` (1 without a degree)")
	f.observation.register(cmd)
	f.by.register(cmd)
	f.nonblocking.register(cmd)
	f.registerParts(cmd)
	complete(cmd, "grid", "0.1", "0.05", "0.01", "0.001")
	completeWith(cmd, "uncontrollable", func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		return completeList(typed, eventsOf(args))
	})
}

// loaded is a model as the flags ask for it.
type loaded struct {
	load.Input
	undefined []caveat.Caveat // of the guards, once one side has been flattened
}

// options returns what the flags say.
func (f *loadFlags) options() *load.Options {
	o := &f.observation
	return &load.Options{
		Grid: f.grid.Value, Set: parsed.Settings(f.set), Operand: f.operand, Uncontrollable: f.uncontrollable, By: string(f.by), Parts: f.parts,
		NonblockingTo: f.nonblocking.degree,
		Unobservable:  load.Names(o.unobservable), Faults: load.Names(o.faults), Secret: load.Names(o.secret), Forbidden: load.Names(o.forbidden),
	}
}

// read reads a file, standard input, or for the empty path the model that the flags assemble.
func (f *loadFlags) read(ctx context.Context, path string) (*loaded, error) {
	m, err := f.options().Read(ctx, path)
	if errors.Is(err, load.ErrNoPlant) {
		return nil, usageError{err}
	}
	if err != nil {
		return nil, err
	}
	return &loaded{Input: *m}, nil
}

// A gridStep is a value above 0, or unset.
type gridStep struct{ fd.Value }

func (g *gridStep) Type() string { return "STEP" }

func (g *gridStep) Set(s string) (err error) {
	if g.Value, err = fd.ParseValue(s); err == nil && g.Value == (fd.Value{}) {
		return errors.New("the step must be above 0")
	}
	return err
}

// settings replace named degrees. A later one wins.
type settings parsed.Settings

func (s *settings) String() string { return "" }
func (s *settings) Type() string   { return "NAME=DEGREE" }

func (s *settings) Set(text string) error {
	at := strings.LastIndexByte(text, '=') // a quoted name may have one, and no degree has
	name := unquoted(strings.TrimSpace(text[:max(at, 0)]))
	if name == "" {
		return errors.New("want NAME=DEGREE")
	}
	if len(splitOutside(text, '=')) > 2 && len(splitOutside(text, ',')) > 1 {
		return errors.New("want one NAME=DEGREE: repeat --set for several names")
	}
	degree, err := fd.Parse(text[at+1:])
	if err != nil {
		return fmt.Errorf("the degree of %q: %w", name, err)
	}
	if *s == nil {
		*s = settings{}
	}
	(*s)[name] = degree
	return nil
}

// overrides replace the uncontrollability of events. A later one wins.
type overrides []load.Override

func (o *overrides) String() string { return "" }
func (o *overrides) Type() string   { return "list" }

func (o *overrides) Set(s string) error {
	for _, item := range splitOutside(s, ',') {
		parts := splitOutside(item, '=')
		next := load.Override{Event: unquoted(strings.TrimSpace(parts[0])), Degree: fd.One()}
		if next.Event == "" || len(parts) > 2 {
			return errors.New("want EVENT or EVENT=DEGREE, separated by commas")
		}
		if len(parts) == 2 {
			if parsed.IsShape(parts[1]) {
				next.Shape = strings.TrimSpace(parts[1])
			}
			var err error
			if next.Degree, err = fd.Parse(parts[1]); err != nil {
				return fmt.Errorf("the degree of %q: %w", next.Event, err)
			}
		}
		*o = append(*o, next)
	}
	return nil
}

// splitOutside splits s at each separator outside brackets and double quotes.
func splitOutside(s string, separator byte) (parts []string) {
	depth, quoted, start := 0, false, 0
	for i, c := range []byte(s) {
		switch {
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '(' || c == '[':
			depth++
		case c == ')' || c == ']':
			depth--
		case c == separator && depth <= 0:
			parts, start = append(parts, s[start:i]), i+1
		}
	}
	return append(parts, s[start:])
}
