package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/format"
	"bfdverify/internal/analysis/caveat"
	"bfdverify/internal/corpus/load"
	"bfdverify/internal/result/render"
	"bfdverify/model"
	"bfdverify/synth"
)

const synthHelp = `Replace a specification by the best controllable one. K is Lm_R ⊓ Lm_G, or with
--prefix-closed L_R ⊓ L_G. The output has the same events and plants and one
spec. It is verified before it is written, and a failed run leaves an existing
file as it was. A .gen or .fsm file gets the spec alone. Where K↑ is too large
for an automaton, or the model has guards, the output is the whole model and one
more requirement, of guards. Without -o only the summary is printed.

supremal keeps the plant out of forbidden states. It takes every event as
observable, unless --normal is given.

One degree below 1 on the only way to a marked state makes K↑ sub-normal, and then
no supervisor achieves it. --nonblocking-to D asks only that every task can be
finished to degree D, and best takes the greatest D that leaves a supervisor.`

const synthExamples = `  bfdverify synth supremal factory.bfd -o safe.bfd
  bfdverify synth supremal --nonblocking-to best factory.bfd -o safe.bfd
  bfdverify synth supremal --normal --unobservable slip factory.bfd -o blind.bfd
  bfdverify synth infimal --prefix-closed factory.bfd -o relaxed.bfd
  bfdverify synth supremal --plant m1.gen --plant m2.gen --requirement buffer.gen -o supervisor.gen`

type synthCommand struct {
	load         loadFlags
	limits       limitFlags
	save         saveFlags
	format       *render.Format
	prefixClosed bool
	count        bool
	engine       *check.Engine
	normal       bool
	strict       strictFlag
	name         string
	synthesise   func(context.Context, *model.Model, synth.Options) (*synth.Result, error)
}

func newSynth(shared *sharedFlags) *cobra.Command {
	cmd := group("synth", "Synthesise the best controllable specification", synthHelp, synthExamples)
	cmd.AddCommand(
		(&synthCommand{name: "supremal", synthesise: synth.Supremal}).command(shared, "K↑, the largest controllable part of K"),
		(&synthCommand{name: "infimal", synthesise: synth.Infimal}).command(shared, "K↓, the least prefix-closed controllable language that holds K"),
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
		Use: c.name + " [flags] MODEL [-o OUT]", Short: short, Long: short + ".\n\n" + synthHelp, Example: synthExamples,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := c.save.named(); err != nil && cmd.Flags().Changed("output") {
				return err
			}
			if c.prefixClosed && cmd.Flags().Changed("nonblocking-to") {
				return usagef("give --prefix-closed or --nonblocking-to, not both: the first ignores the markings")
			}
			return shared.runModel(cmd, args, &c.load, &c.limits, c.run)
		},
	}
	cmd.Flags().BoolVar(&c.prefixClosed, "prefix-closed", false, "ignore the markings: take K as L_R ⊓ L_G")
	c.engine = new(check.Auto)
	if c.name == "supremal" {
		cmd.Flags().BoolVar(&c.count, "count", false, "count the states that the controlled system reaches, however many")
		c.engine = choiceFlag(cmd, "engine", "how to compute it; pairs and cuts give an automaton, and take no guards", check.Auto, check.Pairs, check.Cuts, check.Symbolic)
		cmd.Flags().BoolVar(&c.normal, "normal", false, "make the result normal too, for a supervisor that sees no unobservable event")
	}
	c.format = formatFlag(cmd)
	c.strict.register(cmd)
	c.save.register(cmd)
	c.load.nonblocking.takesBest = c.name == "supremal"
	c.load.register(cmd)
	c.limits.register(cmd)
	return cmd
}

func (c *synthCommand) run(s *session, m *loaded) error {
	if err := c.save.spare(m); err != nil {
		return err
	}
	if c.normal {
		noteNothingHidden(s, m, "--normal changes nothing")
	}
	wanted := synth.Options{PrefixClosed: c.prefixClosed, Normal: c.normal, Limits: c.limits.limits(s), Engine: *c.engine, Count: c.count}
	wanted.BestNonblocking = c.load.nonblocking.best
	if wanted.Engine == check.Auto && format.HoldsOneAutomaton(c.save.path) && m.Logic == nil { // it has no place for guards
		wanted.Engine = check.Pairs
	}
	result, err := c.synthesise(s.ctx, m.Model, wanted)
	var uncounted error
	if result != nil && c.count && result.Controlled == nil && statusOf(err) == statusLimit {
		uncounted, err = err, nil
	}
	if err != nil && c.save.path != "" {
		return fmt.Errorf("%w; nothing was written", load.InFile(m.Path, err))
	}
	if err != nil {
		return load.InFile(m.Path, err)
	}
	summary := render.NewSynthesis(c.name, m.Path, c.save.path, m.Grid, result)
	summary.Best = wanted.BestNonblocking
	if c.count && uncounted == nil {
		summary.Controlled = result.Controlled.String()
	}
	summary.Caveats = m.Subject().OfSynthesis(s.ctx, c.limits.limits(s), c.synthesis(result))
	if c.name == "supremal" && result.AtEmpty != fd.One() {
		summary.Blame = blameFor(s, m, &c.load, wanted, result)
	}
	opts := format.WriteOptions{Comment: summary.Title()}
	if format.HoldsOneAutomaton(c.save.path) {
		opts.Automaton = result.Spec.Name
	}
	if c.save.path != "" {
		err = c.save.write(s, result.Model, opts)
	}
	if err != nil {
		return err
	}
	if err := summary.Print(*c.format, s.stream, c.save.toStdout()); err != nil {
		return err
	}
	if uncounted != nil {
		return fmt.Errorf("%w while counting; the supervisor is complete, and only its count is missing", load.InFile(m.Path, uncounted))
	}
	return c.strict.status(summary.Caveats)
}

// synthesis returns what the caveats need to know of a result.
func (c *synthCommand) synthesis(r *synth.Result) *caveat.Synthesis {
	return &caveat.Synthesis{
		Model: r.Model, Spec: r.Spec, AtEmpty: r.AtEmpty,
		Minimised: r.Minimised, Normal: r.Normal, Safe: r.Safe, Guards: r.Guards, FewerStarts: r.FewerStarts,
		Changed: len(r.Changes) > 0, Marked: !c.prefixClosed, Supremal: c.name == "supremal",
	}
}

// noteNothingHidden tells what follows, if the model has no unobservable event.
func noteNothingHidden(s *session, m *loaded, consequence string) {
	if len(m.Observation.Unobservable) == 0 {
		s.stream.Diagnose("note: " + m.Path + ": every event is observable, so " + consequence + "; hide events with --unobservable EVENT,...")
	}
}
