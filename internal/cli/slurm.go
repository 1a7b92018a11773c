package cli

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"bfdverify/internal/corpus/batch"
	"bfdverify/internal/corpus/load"
	"bfdverify/internal/corpus/slurm"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/result/label"
)

const slurmHelp = `Check a corpus on a Slurm cluster: submit a job array with a task for each shard,
and a job that merges their results when all have ended. What follows -- is given
to "bfdverify check". The current folder, the corpus and the run's folder must be
on a file system that the nodes share.

Each task keeps a journal in the run's folder, so a task that is requeued goes on
where it was, and so does the whole run if it is submitted again. The merge leaves
there summary.txt, results.jsonl, report.html, and its exit status in "status".`

const slurmExamples = `  bfdverify slurm --shards 32 --dir run corpus/
  bfdverify slurm --shards 200 -j 8 --sbatch=--time=2:00:00 --sbatch=--mem=16G \
      --dir run --wait -- --property controllable --timeout 10m corpus.tar.zst`

type slurmCommand struct {
	plan         slurm.Plan
	wait, dryRun bool
	step         string
}

func newSlurm(shared *sharedFlags) *cobra.Command {
	c := new(slurmCommand)
	cmd := &cobra.Command{
		Use:     "slurm --shards N [flags] [-- CHECK-FLAGS] PATH...",
		Short:   "Check a corpus on a Slurm cluster",
		Long:    slurmHelp,
		Example: slurmExamples,
		RunE: func(cmd *cobra.Command, args []string) error {
			if c.step != "" {
				return shared.run(cmd, new(limitFlags), c.takeStep)
			}
			c.plan.Arguments, c.plan.CPUs = args, int(min(shared.jobs, maxWorkers))
			if err := c.validate(); err != nil {
				return err
			}
			return shared.run(cmd, new(limitFlags), c.run)
		},
	}
	cmd.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return usagef("%v (the flags of check go after --)", flagError(cmd, err))
	})
	f := cmd.Flags()
	f.IntVar(&c.plan.Shards, "shards", 0, "split the corpus among `N` tasks; -j gives each its CPUs")
	f.StringVar(&c.plan.Folder, "dir", "bfdverify-run", "keep the scripts, journals, logs and results in `FOLDER`")
	f.IntVar(&c.plan.AtOnce, "at-once", 0, "run at most `N` tasks at a time")
	f.IntVar(&c.plan.Requeues, "requeues", 5, "let a task that is killed or out of time requeue itself `N` times")
	f.StringArrayVar(&c.plan.Options, "sbatch", nil, "give sbatch this `OPTION`, such as --partition=long (repeatable)")
	f.BoolVar(&c.wait, "wait", false, "wait for the merge, print its summary and exit with its status")
	f.BoolVar(&c.dryRun, "dry-run", false, "write the scripts and print the commands that submit them, but submit nothing")
	f.StringVar(&c.step, "step", "", "take a `STEP` of the commands that --dry-run prints")
	f.Lookup("step").Hidden = true
	completeWith(cmd, "dir", cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs))
	return cmd
}

// validate finds now what every task would fail on, after its wait in the queue.
func (c *slurmCommand) validate() error {
	if p := &c.plan; p.Shards < 1 || p.Shards > batch.MaxShards {
		return usagef("say how many tasks to split the corpus among, such as --shards 16")
	} else if p.AtOnce < 0 || p.Requeues < 0 {
		return usagef("--at-once and --requeues cannot be negative")
	}
	check, cmd := new(checkCommand), new(cobra.Command)
	check.register(cmd)
	new(sharedFlags).register(cmd)
	if err := cmd.ParseFlags(c.plan.Arguments); err != nil {
		return flagError(cmd, err)
	}
	for _, name := range []string{"shard", "journal", "format", "report", "sorted", "fail-fast", "profile"} {
		if cmd.Flags().Changed(name) {
			return usagef("the tasks cannot take --%s; for other formats, run merge on the run's folder", name)
		}
	}
	c.plan.Strict = bool(check.results.strict)
	check.shard = batch.Shard{Index: 1, Count: c.plan.Shards}
	if err := check.validate(cmd.Flags().Args()); err != nil {
		return err
	}
	for _, path := range cmd.Flags().Args() {
		if _, err := os.Stat(path); err != nil {
			return load.InFile(path, err)
		}
	}
	return nil
}

// takeStep does for the commands that --dry-run prints what a submission does
// before and after each sbatch, whose output comes on standard input.
func (c *slurmCommand) takeStep(s *session) error {
	folder := slurm.Folder(c.plan.Folder)
	if c.step == "start" {
		return folder.Start(s.ctx)
	}
	if c.step != "array" && c.step != "merge" {
		return usagef("--step is start, array or merge")
	}
	input := make(chan string, 1)
	go func() {
		printed, _ := io.ReadAll(io.LimitReader(os.Stdin, 1<<20)) // what is cut short names no job
		input <- string(printed)
	}()
	var printed string
	select {
	case printed = <-input:
	case <-s.ctx.Done():
	}
	if c.step == "merge" {
		return interruption(s, folder.MergeQueued(s.ctx, printed))
	}
	array, err := slurm.ParseJob(printed)
	if err == nil {
		err = folder.ArrayQueued(s.ctx, array)
	}
	return interruption(s, err)
}

// interruption gives an error the status of an interrupt, if there was one.
func interruption(s *session, err error) error {
	if err != nil && s.ctx.Err() != nil {
		return &budget.Error{Kind: budget.Interrupted, Detail: "the run was not submitted, but look for a stray job with squeue: " + err.Error()}
	}
	return err
}

func (c *slurmCommand) run(s *session) error {
	program, err := openProgram()
	if err != nil {
		return err
	}
	defer program.Close()
	if err := c.plan.Prepare(s.ctx, program, !c.dryRun); err != nil {
		return interruption(s, err)
	}
	if c.dryRun {
		return s.stream.Print(func(b *bytes.Buffer) {
			for _, line := range c.plan.Commands() {
				b.WriteString(label.Safe(line) + "\n")
			}
		})
	}
	jobs, err := c.plan.Submit(s.ctx)
	if err != nil {
		return interruption(s, err)
	}
	s.stream.Diagnose(fmt.Sprintf("Submitted the array %s of %d tasks, and their merge %s. The summary will be in %s.",
		jobs.Array.ID(), c.plan.Shards, jobs.Merge.ID(), filepath.Join(c.plan.Folder, slurm.SummaryFile)))
	if !c.wait {
		return nil
	}
	merged, err := c.plan.Wait(s.ctx, jobs)
	if s.ctx.Err() != nil {
		return &budget.Error{Kind: budget.Interrupted, Detail: "the jobs go on; to end them: `" + slurm.CancelCommand(jobs.Merge, jobs.Array) + "`"}
	} else if err != nil {
		return err
	}
	summary, err := os.Open(filepath.Join(c.plan.Folder, slurm.SummaryFile))
	if err != nil {
		return err
	}
	defer summary.Close()
	if _, err := io.Copy(os.Stdout, summary); err != nil {
		return err
	}
	return status(merged)
}
