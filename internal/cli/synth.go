package cli

import (
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/format"
	"bfdverify/internal/corpus/batch"
	"bfdverify/internal/corpus/load"
	"bfdverify/internal/corpus/run"
	"bfdverify/internal/result/record"
	"bfdverify/internal/result/render"
	"bfdverify/synth"
)

const synthHelp = `Repair a specification so that a supervisor can enforce it. supremal narrows it
as little as it can, until nothing that it forbids is beyond control, no forbidden
state is reached, and a task can always be finished. infimal widens it as little
as it can, to allow all that cannot be prevented.

The summary says whether there is a supervisor, and what has changed. -o writes the
plant with its new specification, for "bfdverify supervisor" to read; a .gen or
.fsm file gets the specification alone. If the result is too large for one
automaton, or the model has guards, it is the whole model with one more
requirement, or for infimal several specs. A result is verified before it is
written, and a failed run leaves an existing file as it was.

Every event is taken to be observable, unless supremal is given --normal.

If the only way to a marked state has a degree below 1, no supervisor can promise
to finish to degree 1. --nonblocking-to D asks only for degree D, and best takes
the greatest D that leaves a supervisor.

Given folders, archives or several models, it says in one line whether each needs
no change, has a supervisor or has none, and -o FOLDER takes the results in the
same tree. The exit status is then that of check, with 1 if a model has none.`

const synthExamples = `  bfdverify synth supremal factory.bfd -o safe.bfd
  bfdverify synth supremal --nonblocking-to best factory.bfd -o safe.bfd
  bfdverify synth supremal --normal --unobservable slip factory.bfd -o blind.bfd
  bfdverify synth supremal -j 16 corpus/ -o supervisors/
  bfdverify synth infimal --prefix-closed factory.bfd -o relaxed.bfd
  bfdverify synth supremal --plant m1.gen --plant m2.gen --requirement buffer.gen -o supervisor.gen`

type synthCommand struct {
	corpusFlags
	kind   string
	save   saveFlags
	engine *check.Engine

	prefixClosed, normal, count bool
}

func newSynth(shared *sharedFlags) *cobra.Command {
	cmd := group("synth", "Repair a specification so that a supervisor can enforce it", synthHelp, synthExamples)
	cmd.AddCommand(
		(&synthCommand{kind: record.Supremal}).command(shared, "Narrow a specification until a supervisor can enforce it"),
		(&synthCommand{kind: record.Infimal}).command(shared, "Widen a specification until a supervisor can enforce it"),
	)
	return cmd
}

// group returns a command that only has subcommands.
func group(name, short, long, examples string) *cobra.Command {
	return &cobra.Command{
		Use: name, Short: short, Long: long, Example: examples,
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true}, // the subcommand is what is wrong
		RunE: func(cmd *cobra.Command, args []string) error {
			var names []string
			for _, sub := range cmd.Commands() {
				names = append(names, sub.Name())
			}
			_, err := oneOf(append(args, "")[0], names)
			return usagef("%s: %v", name, err)
		},
	}
}

func (c *synthCommand) command(shared *sharedFlags, short string) *cobra.Command {
	cmd := &cobra.Command{
		Use: c.kind + " [flags] PATH... [-o OUT]", Short: short, Long: synthHelp, Example: synthExamples,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if c.prefixClosed && cmd.Flags().Changed("nonblocking-to") {
				return usagef("give --prefix-closed or --nonblocking-to, not both: the first ignores the markings")
			}
			if c.takesMany(paths) {
				return c.many(shared, cmd, paths)
			}
			err := c.save.named()
			if err != nil && cmd.Flags().Changed("output") {
				return err
			}
			return shared.runModel(cmd, paths, &c.load, &c.limits, c.one)
		},
	}
	cmd.Flags().BoolVar(&c.prefixClosed, "prefix-closed", false, "ignore the marked states, and so allow a result that blocks")
	c.engine = new(check.Auto)
	if c.kind == record.Supremal {
		cmd.Flags().BoolVar(&c.count, "count", false, "count the states that the controlled system reaches, however many")
		c.engine = choiceFlag(cmd, "engine", "how to compute it; pairs and cuts give an automaton, and take no guards", check.Auto, check.Pairs, check.Cuts, check.Symbolic)
		cmd.Flags().BoolVar(&c.normal, "normal", false, "find a supervisor that neither sees nor prevents unobservable events")
	}
	c.save.register(cmd)
	cmd.Flags().Lookup("output").Usage += "; for many models, a folder"
	c.task = "synth " + c.kind
	c.load.nonblocking.takesBest = c.kind == record.Supremal
	c.corpusFlags.register(cmd)
	return cmd
}

func (c *synthCommand) synthesiser(s *session) *run.Synthesiser {
	return &run.Synthesiser{Kind: c.kind, Options: synth.Options{
		PrefixClosed: c.prefixClosed, Normal: c.normal, BestNonblocking: c.load.nonblocking.best,
		Limits: c.limits.limits(s), Engine: *c.engine, Count: c.count,
	}}
}

// takesMany reports whether the command line asks for a run over a corpus, which a
// pattern of the shell may leave with one model.
func (c *synthCommand) takesMany(paths []string) bool {
	ofRuns := []string{"journal", "shard", "report", "fail-fast", "stats", "sorted", "quiet"}
	tabular := *c.results.format == render.CSV || *c.results.format == render.JUnit
	return run.NamesMany(paths) || c.save.toFolder() || tabular || slices.ContainsFunc(ofRuns, c.flags.Changed)
}

// many synthesises from each model of a corpus, as check checks them.
func (c *synthCommand) many(shared *sharedFlags, cmd *cobra.Command, paths []string) error {
	err := c.validate(paths, c.count)
	if err != nil {
		return err
	}
	writes := c.flags.Changed("output")
	switch {
	case writes && (c.save.path == "" || c.save.toStdout() || format.IsModelName(c.save.path) && !c.save.toFolder()):
		return usagef("with many models, or a flag for many such as --journal, -o takes a folder, not %q", c.save.path)
	case writes && (len(paths) == 0 || slices.Contains(paths, batch.Stdin)):
		return usagef("standard input and an assembled model have no name for a file in %s: give -o a file, such as out.bfd", c.save.path)
	}
	c.results.many = true
	return shared.runMany(cmd, &c.limits, func(s *session) (err error) {
		r := &run.Run{Synthesiser: c.synthesiser(s)}
		r.Check.Limits, r.Timeout = c.limits.limits(s), time.Duration(c.limits.timeout)
		if writes {
			r.Output, err = run.NewTree(c.save.path, paths, render.SynthesisTitle)
		}
		if err != nil {
			return err
		}
		return c.drive(s, r, paths, func() error { return r.Paths(s.ctx, paths) })
	})
}

// one synthesises from one model, and explains the result.
func (c *synthCommand) one(s *session, m *loaded) error {
	err := c.save.spare(m)
	if err != nil {
		return err
	}
	if c.normal {
		noteNothingHidden(s, m, "--normal changes nothing")
	}
	y := c.synthesiser(s)
	if y.Options.Engine == check.Auto && format.HoldsOneAutomaton(c.save.path) && (m.Logic == nil || c.kind == record.Infimal) { // it has no place for guards or factors
		y.Options.Engine = check.Pairs
	}
	ctx := run.ForOneModel(s.ctx)
	result, made, stopped := y.Model(ctx, &m.Input)
	if result == nil && c.save.path != "" {
		return fmt.Errorf("%w; nothing was written", load.InFile(m.Path, stopped))
	}
	if result == nil {
		return load.InFile(m.Path, stopped)
	}
	result.Output, result.Arguments = c.save.path, argumentsFor(m, &c.load)
	if c.kind == record.Supremal && result.Start() != fd.One() {
		result.Blame = blameFor(ctx, m, y.Options, made, result.Synthesis)
	}
	opts := format.WriteOptions{Comment: render.SynthesisTitle(result)}
	if format.HoldsOneAutomaton(c.save.path) {
		opts.Automaton = made.Spec.Name
	}
	if c.save.path != "" {
		err = c.save.write(s, made.Model, opts)
	}
	if err != nil {
		return err
	}
	err = render.PrintSynthesis(s.stream, *c.results.format, result, c.save.toStdout(), c.results.verbose)
	if err != nil {
		return err
	}
	if stopped != nil {
		return fmt.Errorf("%w while counting; the supervisor is complete, and only its count is missing", load.InFile(m.Path, stopped))
	}
	return c.results.strict.status(result.Caveats)
}

// noteNothingHidden tells what follows, if the model has no unobservable event.
func noteNothingHidden(s *session, m *loaded, consequence string) {
	if len(m.Observation.Unobservable) == 0 {
		s.stream.Diagnose("note: " + m.Path + ": every event is observable, so " + consequence + "; hide events with --unobservable EVENT,...")
	}
}
