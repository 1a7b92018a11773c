package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"bfdverify/check"
	"bfdverify/format"
	"bfdverify/internal/analysis/caveat"
	"bfdverify/internal/analysis/evidence"
	"bfdverify/internal/analysis/supervise"
	"bfdverify/internal/corpus/load"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/result/codegen"
	"bfdverify/internal/result/record"
	"bfdverify/internal/result/render"
	"bfdverify/synth"
)

const supervisorHelp = `Print the supervisor that makes the plant do exactly what the specification
allows. It enables each event as far as the specification allows it next, and
never less than the event is uncontrollable. It is a table: for each state, the
degree to which each event is enabled and the state that follows. It starts in
state 0. An event with no next state leaves the specification; from then on only
what is uncontrollable is enabled.

If the model has unobservable events, the supervisor does not see them. With
--reduce it is a smaller one that controls this plant alike, which -o writes as
a model.

For a model with guards or variables it prints, for each event, the conditions
under which it is enabled. --table writes the states out instead. The table of a
nondeterministic specification can be exponentially large. The text then gives
rules too, which are as short as the model; --rules asks for them in any case.

With -o OUT.c, OUT.py or OUT.st it writes a controller that runs: C99 with a
header, a Python module, or a function block in Structured Text.

If no supervisor can enforce the specification, it says what goes wrong and the
exit status is 1. "bfdverify synth" repairs such a specification.`

const supervisorExamples = `  bfdverify supervisor safe.bfd
  bfdverify supervisor --format csv safe.bfd > table.csv
  bfdverify supervisor safe.bfd -o controller.c
  bfdverify supervisor --unobservable slip --reduce safe.bfd -o small.bfd`

type supervisorCommand struct {
	load     loadFlags
	limits   limitFlags
	save     saveFlags
	strict   strictFlag
	observed observedFlag
	verbose  failureFlag
	format   *render.Format
	reduce   bool
	table    bool
	rules    bool
}

func newSupervisor(shared *sharedFlags) *cobra.Command {
	c := new(supervisorCommand)
	cmd := &cobra.Command{
		Use: "supervisor [flags] MODEL", Short: "Print the supervisor that achieves a specification",
		Long: supervisorHelp, Example: supervisorExamples,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := c.checkOutput(cmd); err != nil {
				return err
			}
			return shared.runModel(cmd, args, &c.load, &c.limits, c.run)
		},
	}
	c.format = choiceFlag(cmd, "format", "how to print the table", render.Text, render.CSV, render.JSON, render.JSONL)
	cmd.Flags().BoolVar(&c.reduce, "reduce", false, "merge states as far as this plant cannot tell the difference")
	cmd.Flags().BoolVar(&c.table, "table", false, "print the table of states, even if it is large or the model has guards")
	cmd.Flags().BoolVar(&c.rules, "rules", false, "print the supervisor event by event, and build no table")
	c.observed.register(cmd)
	c.verbose.register(cmd)
	c.save.register(cmd)
	cmd.Flags().Lookup("output").Usage = "write a controller to `OUT` (.c, .py or .st), or with --reduce a model; - is standard output"
	c.load.register(cmd)
	c.limits.register(cmd)
	c.strict.register(cmd)
	return cmd
}

func (c *supervisorCommand) checkOutput(cmd *cobra.Command) error {
	switch {
	case c.rules && (c.table || c.reduce || *c.format == render.CSV || cmd.Flags().Changed("output")):
		return usagef("--rules builds no table and writes no file: leave it out, or --table, --reduce, --format csv and -o")
	case !cmd.Flags().Changed("output"):
		return nil
	case c.writesCode() && cmd.Flags().Changed("format"):
		return usagef("-o %s writes a controller, and prints nothing: leave out --format", c.save.path)
	case c.writesCode():
		return codegen.CheckName(c.save.path)
	case !c.reduce:
		return usagef("-o writes a reduced supervisor: add --reduce, or send the table to a file with >; for a controller, end the name in .c, .py or .st")
	case *c.format == render.CSV:
		return usagef("-o writes a model, not a table: leave out -o or --format csv")
	}
	return c.save.named()
}

func (c *supervisorCommand) run(s *session, m *loaded) (err error) {
	if err := c.save.spare(m); err != nil {
		return err
	}
	c.observed.apply(m)
	if c.writesCode() && !c.needsTable(m) {
		return c.writeAutomata(s, m)
	}
	seesAll := len(synth.Unseen(m.Model)) == 0
	if c.rules && !seesAll {
		return load.InFile(m.Path, errors.New(`rules follow every event, and the model has unobservable ones: leave out --rules, or give --unobservable ""`))
	}
	if c.wantsRules(m) || m.Logic == nil && seesAll && !c.reduce && !c.writesCode() {
		return c.print(s, m)
	}
	var table *synth.Supervisor
	var reduced *synth.Reduction
	if c.reduce { // a table has no marking to keep
		reduced, err = synth.Reduce(s.ctx, m.Model, synth.Options{PrefixClosed: c.save.path == "" || c.writesCode(), Limits: c.limits.limits(s)})
	} else {
		table, err = synth.NewSupervisor(s.ctx, m.Model, c.limits.limits(s))
	}
	if none, ok := errors.AsType[*synth.NoSupervisorError](err); ok {
		return refuse(c.verbose.style(*c.format, m, &c.load), s, m, none.Error(), none.Witness)
	}
	if load.NeedsState(err) && seesAll {
		err = fmt.Errorf("%w; without --table, --reduce and --format csv you get the supervisor that reads the state", err)
	}
	if err != nil && c.save.path != "" {
		err = fmt.Errorf("%w; nothing was written", err)
	}
	if err != nil {
		return load.InFile(m.Path, err)
	}
	noteRounding(s, m)
	if c.reduce {
		table = reduced.Supervisor
	}
	caveats := m.Subject().WithFiles(table.Caveats())
	tellCaveats(s, m, caveats)
	switch {
	case c.writesCode():
		err = c.writeTable(s, m, table, caveats)
	case c.save.path != "":
		err = c.write(s, m, reduced)
	case c.reduce:
		err = render.PrintReducedSupervisor(*c.format, s.stream, m.Model, reduced)
	default:
		err = render.PrintSupervisor(*c.format, s.stream, m.Model, table)
	}
	return cmp.Or(err, c.strict.status(caveats))
}

// needsTable reports whether the automata of R will not do as the supervisor. They follow
// every event, and their guards read the state, which one that misses events does not know.
func (c *supervisorCommand) needsTable(m *loaded) bool {
	return c.table || c.reduce || *c.format == render.CSV || len(synth.Unseen(m.Model)) > 0
}

// wantsRules reports whether the supervisor is printed as rules, whatever the size of its table.
func (c *supervisorCommand) wantsRules(m *loaded) bool {
	return c.rules || m.Logic != nil && !c.needsTable(m)
}

// confirm refuses a model unless R is its supervisor, and tells the caveats.
func (c *supervisorCommand) confirm(s *session, m *loaded) ([]caveat.Caveat, error) {
	refusal, err := supervise.Refute(s.ctx, m.Model, c.limits.limits(s))
	if err != nil {
		return nil, load.InFile(m.Path, err)
	}
	if refusal != nil {
		return nil, refuse(c.verbose.style(*c.format, m, &c.load), s, m, refusal.Reason(), refusal.Witness)
	}
	noteRounding(s, m)
	caveats := m.Subject().WithFiles(caveat.OfSupervisor(s.ctx, c.limits.limits(s), m.Model))
	tellCaveats(s, m, caveats)
	return caveats, nil
}

// print prints the supervisor that sees every event.
func (c *supervisorCommand) print(s *session, m *loaded) error {
	caveats, err := c.confirm(s, m)
	if err != nil {
		return err
	}
	table, err := c.tabulate(s, m)
	if err != nil {
		return load.InFile(m.Path, err)
	}
	if table != nil {
		err = render.PrintSupervisor(*c.format, s.stream, m.Model, table)
	} else {
		overflows := func(c caveat.Caveat) bool { return c.Kind == caveat.Overflow || c.Kind == caveat.OverflowUnknown }
		err = render.PrintRules(*c.format, s.stream, supervise.Rules(m.Model, slices.ContainsFunc(caveats, overflows)))
	}
	return cmp.Or(err, c.strict.status(caveats))
}

// tabulate returns nil if rules are to be printed. They take the place of a large table only in
// text: a program that reads another format gets the form that it asked for.
func (c *supervisorCommand) tabulate(s *session, m *loaded) (*supervise.Table, error) {
	if c.wantsRules(m) {
		return nil, nil
	}
	meter := budget.NewMeter(s.ctx, c.limits.limits(s))
	table, err := supervise.NewTable(m.Model, true, meter)
	if !errors.Is(err, supervise.ErrLarge) {
		return table, err
	}
	note := "note: " + m.Path + ": the specification's states can have too many mixes of degrees for a quick table"
	if *c.format == render.Text && !c.table {
		s.stream.Diagnose(note + ", so the supervisor is given as rules; --table lists it all the same, and -o OUT.c writes it as code")
		return nil, nil
	}
	s.stream.Diagnose(note + ", so this may take long; --rules needs no table, and nor does -o OUT.c")
	return supervise.NewTable(m.Model, false, meter)
}

func (c *supervisorCommand) write(s *session, m *loaded, r *synth.Reduction) error {
	summary := render.NewReduction(m.Path, c.save.path, r)
	opts := format.WriteOptions{Comment: summary.Title()}
	if format.HoldsOneAutomaton(c.save.path) {
		opts.Automaton = r.Spec.Name
	}
	if err := c.save.write(s, r.Model, opts); err != nil {
		return err
	}
	return summary.Print(*c.format, s.stream, c.save.toStdout())
}

// refuse says why there is no supervisor, and returns what ends the command.
func refuse(style render.RefusalStyle, s *session, m *loaded, reason string, w *check.Witness) (err error) {
	refusal := &record.Refusal{Path: m.Path, Reason: reason}
	if w != nil {
		inText := style.Format != render.JSON && style.Format != render.JSONL
		refusal.Refutation, err = evidence.NewRefutation(m.Model, w, inText)
	}
	if err != nil {
		return err
	}
	err = render.PrintRefusal(style, s.stream, refusal)
	if err != nil {
		return err
	}
	return statusUnexpected
}

// failureFlag is -v where it bears only on a failure that is shown.
type failureFlag bool

func (f *failureFlag) register(cmd *cobra.Command) {
	cmd.Flags().BoolVarP((*bool)(f), "verbose", "v", false, "print all that is known of a failure, with the formulas")
}

func (f failureFlag) style(format render.Format, m *loaded, reading *loadFlags) render.RefusalStyle {
	return render.RefusalStyle{Format: format, Verbose: bool(f), Arguments: argumentsFor(m, reading)}
}

// observedFlag is --observed.
type observedFlag bool

func (f *observedFlag) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar((*bool)(f), "observed", false, "hide from the supervisor the events that other tools' files flag as unobservable")
}

func (f observedFlag) apply(m *loaded) {
	if f {
		m.Observation.FromFlags = false
	}
}

// noteRounding tells of --grid where the output has no place for it.
func noteRounding(s *session, m *loaded) {
	if m.Grid != "" {
		s.stream.Diagnose("note: " + m.Path + ": degrees rounded to multiples of " + m.Grid)
	}
}
