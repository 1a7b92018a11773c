package cli

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"bfdverify/internal/batch"
	"bfdverify/internal/budget"
	"bfdverify/internal/output"
	"bfdverify/internal/slurm"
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
}

func newSlurm(shared *sharedFlags) *cobra.Command {
	c := new(slurmCommand)
	cmd := &cobra.Command{
		Use:     "slurm --shards N [flags] [-- CHECK-FLAGS] PATH...",
		Short:   "Check a corpus on a Slurm cluster",
		Long:    slurmHelp,
		Example: slurmExamples,
		RunE: func(cmd *cobra.Command, args []string) error {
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
	f.BoolVar(&c.dryRun, "dry-run", false, "write the scripts and print the sbatch commands, but submit nothing")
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
	check.shard = batch.Shard{Index: 1, Count: c.plan.Shards}
	if err := check.validate(cmd.Flags().Args()); err != nil {
		return err
	}
	for _, path := range cmd.Flags().Args() {
		if _, err := os.Stat(path); err != nil {
			return inFile(path, err)
		}
	}
	return nil
}

func (c *slurmCommand) run(s *session) error {
	program, err := openProgram()
	if err != nil {
		return err
	}
	defer program.Close()
	say := func(format string, args ...any) error {
		_ = s.stream.Print(func(b *bytes.Buffer) { b.WriteString(output.Safe(fmt.Sprintf(format, args...)) + "\n") }) // Flush returns the error
		return s.stream.Flush()
	}
	if err := c.plan.Prepare(s.ctx, program, !c.dryRun); err != nil {
		return err
	}
	if c.dryRun {
		array, merge := c.plan.Commands()
		return cmp.Or(say("%s", array), say("%s", merge))
	}
	jobs, err := c.plan.Submit(s.ctx)
	if err != nil {
		return err
	}
	s.stream.Diagnose(fmt.Sprintf("Submitted the array %s of %d tasks, and their merge %s. The summary will be in %s.",
		jobs.Array, c.plan.Shards, jobs.Merge, filepath.Join(c.plan.Folder, slurm.SummaryFile)))
	if !c.wait {
		return nil
	}
	merged, err := c.plan.Wait(s.ctx, jobs)
	if s.ctx.Err() != nil {
		return &budget.Error{Kind: budget.Interrupted, Detail: "the jobs go on; to end them: scancel " + jobs.Merge + " " + jobs.Array}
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
