package cli

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/format"
	"bfdverify/internal/batch"
	"bfdverify/internal/output"
	"bfdverify/mat"
	"bfdverify/model"
)

const checkHelp = `Each PATH is a model, a folder to search
for models, or - for standard input. G is the plant, R the specification, and a
property must be true of every string s and event σ:

  controllable      L_R(s) ⊓ uc(σ) ⊓ L_G(sσ) ⊑ L_R(sσ)
  contained         L_R(s) ⊑ L_G(s)
  marked-contained  Lm_R(s) ⊑ Lm_G(s)
  closed            Lm_R(s) = L_R(s) ⊓ Lm_G(s)
  nonblocking       L_R(s) = pr(Lm_R)(s)

The default is controllable and contained; nonblocking too if the model marks
states, and then closed if R is made of specs alone; and all that it expects.

Exit status: 0 every property holds or matches its expect line; 1 one does not;
2 bad usage or a bad model; 3 a limit left one undecided; 130 interrupted.`

const checkExamples = `  bfdverify -j 16 corpus/
  bfdverify check --property controllable,nonblocking factory.bfd
  bfdverify check --all --uncontrollable fail,wear=0.4 factory.bfd
  bfdverify check --format jsonl --timeout 30s --max-memory 8G corpus/ > results.jsonl`

type checkCommand struct {
	load       loadFlags
	limits     limitFlags
	properties propertyList
	engine     *check.Engine
	format     *output.Format
	all        bool
	explain    bool
}

func newCheck(shared *sharedFlags) *cobra.Command {
	c := new(checkCommand)
	cmd := &cobra.Command{
		Use:     "check [flags] PATH...",
		Short:   "Decide the properties of models (the default command)",
		Long:    "Decide the properties of models, and explain each failure by a witness.\n\n" + checkHelp,
		Example: checkExamples,
		Args:    cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if len(paths) == 0 && !c.load.assembled() {
				return usagef("name a model, a folder of models, or - for standard input")
			}
			if len(paths) > 0 && c.load.assembled() {
				return usagef("give paths or --plant, --spec and --requirement, not both")
			}
			if c.all && *c.engine == check.Cuts {
				return usagef("--all lists state pairs, which --engine cuts does not visit; leave out one of the two")
			}
			return shared.run(cmd, &c.limits, func(s *session) error { return c.run(s, paths) })
		},
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault),
	}
	cmd.Flags().Var(&c.properties, "property", "check the properties `NAME,...` instead of the model's defaults")
	completeWith(cmd, "property", func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		return completeList(typed, words(model.Properties()))
	})
	cmd.Flags().BoolVar(&c.all, "all", false, "list every state pair that violates a property")
	cmd.Flags().BoolVar(&c.explain, "explain", false, "say in which cuts a property fails, and how uncontrollable each event could be")
	c.engine = choiceFlag(cmd, "engine", "how to decide the properties", check.Auto, check.Pairs, check.Cuts)
	c.format = formatFlag(cmd)
	c.load.register(cmd)
	c.limits.register(cmd)
	return cmd
}

func (c *checkCommand) run(s *session, paths []string) error {
	start := time.Now()
	printer := output.NewCheckPrinter(*c.format, s.stream)
	options := check.Options{Properties: c.properties, Engine: *c.engine, Limits: c.limits.limits(s)}
	var mu sync.Mutex // guards summary
	summary := &output.Summary{Workers: s.workers, Kernel: mat.Kernel()}
	walker := batch.Walker{IsModel: format.IsModelName}
	runner := batch.Runner[*output.Result]{
		Workers: s.workers,
		Pool:    s.pool,
		Work: func(ctx context.Context, source batch.Source) (*output.Result, error) {
			return c.checkOne(ctx, source.Path, options, printer)
		},
		Report: func(source batch.Source, r *output.Result, err error) error {
			if errors.Is(err, format.ErrNotModel) && !slices.Contains(paths, source.Path) {
				mu.Lock()
				defer mu.Unlock()
				summary.Skipped++
				return nil
			}
			if err != nil {
				r = unchecked(source.Path, err)
			}
			mu.Lock()
			summary.Add(r)
			mu.Unlock()
			return printer.Result(r)
		},
	}
	sources := walker.Walk(paths)
	if c.load.assembled() {
		sources = slices.Values([]batch.Source{{Path: c.load.label()}})
	}
	err := runner.Run(s.ctx, sources)
	summary.Interrupted = s.ctx.Err() != nil
	if err != nil && !summary.Interrupted {
		return err
	}
	summary.Skipped, summary.Seconds = summary.Skipped+walker.Skipped, time.Since(start).Seconds()
	if err := printer.Summary(summary); err != nil {
		return err
	}
	return summaryStatus(summary)
}

func (c *checkCommand) checkOne(ctx context.Context, path string, options check.Options, printer output.CheckPrinter) (*output.Result, error) {
	start := time.Now()
	name := path
	if c.load.assembled() {
		name = ""
	}
	m, err := c.load.read(ctx, name)
	if err != nil {
		return nil, err
	}
	ctx, cancel := c.limits.timed(ctx)
	defer cancel()
	var checked *check.Result
	if c.all {
		// The stream keeps a failed write, which then ends the run.
		checked, err = check.RunAll(ctx, m.Model, options, func(w check.Witness) bool {
			return printer.Violator(output.NewViolator(path, m.Model, &w)) == nil
		})
	} else {
		checked, err = check.Run(ctx, m.Model, options)
	}
	if err != nil {
		return nil, err
	}
	r := output.NewResult(path, m.Model, checked, printer.Explains())
	if c.explain {
		if err := r.Explain(ctx, m.Model, options.Limits); err != nil {
			return nil, err
		}
	}
	if printer.Explains() && r.Uncontrollable() && path != batch.Stdin && name != "" {
		r.Arguments = output.ShellPath(path)
	}
	seconds := float64(time.Since(start).Microseconds()+1) / 1e6 // rounded up, so never 0
	r.Seconds, r.Grid, r.Warnings, r.Note = seconds, m.grid, m.warnings, m.note
	return r, nil
}

// unchecked returns the result for a model that gave an error instead.
func unchecked(path string, err error) *output.Result {
	if errors.Is(err, explore.ErrLimit) {
		reason := strings.TrimPrefix(err.Error(), path+": ")
		return &output.Result{Path: path, Verdict: check.Unknown, Reason: reason}
	}
	return &output.Result{Path: path, Verdict: output.Error, Error: inFile(path, err).Error()}
}

// A propertyList is a flag that may be repeated, and may list names with commas.
type propertyList []model.Property

func (l *propertyList) String() string { return strings.Join(words(*l), ",") }
func (l *propertyList) Type() string   { return "list" }

func (l *propertyList) Set(s string) error {
	for name := range strings.SplitSeq(s, ",") {
		p, err := oneOf(name, model.Properties())
		if err != nil {
			return err
		}
		if !slices.Contains(*l, p) {
			*l = append(*l, p)
		}
	}
	return nil
}
