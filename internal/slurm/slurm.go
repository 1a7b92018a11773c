// Package slurm submits a sharded check to Slurm: a job array, and a merge that
// waits for it. All scheduling is Slurm's.
package slurm

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"bfdverify/internal/atomicfile"
	"bfdverify/internal/journal"
	"bfdverify/internal/output"
)

var (
	//go:embed task.sh
	taskScript string
	//go:embed merge.sh
	mergeScript string
)

// SummaryFile is where the merge leaves its text, in the run's folder.
const SummaryFile = "summary.txt"

// jobsFile lists the jobs last submitted, and marks a folder as a run's.
const jobsFile = "bfdverify-jobs"

// A Plan is a run to submit.
type Plan struct {
	Folder    string
	Shards    int
	CPUs      int      // for each task; 0 leaves them to Slurm
	AtOnce    int      // tasks; 0 for no limit
	Requeues  int      // that a task may ask for
	Options   []string // for sbatch
	Arguments []string // for check

	run string // Folder, made absolute
}

// Jobs are the ids of a run's jobs.
type Jobs struct{ Array, Merge string }

func (p *Plan) file(name string) string { return filepath.Join(p.run, name) }

// Prepare fills the run's folder. The tasks run a copy of the program, so that
// a rebuild cannot change it halfway. For a run that is to be submitted, it also
// removes what could be taken for that run's results.
func (p *Plan) Prepare(ctx context.Context, program io.Reader, submit bool) (err error) {
	if _, err := exec.LookPath("sbatch"); err != nil && submit {
		return errors.New("sbatch was not found; run this where Slurm's commands are, such as on a login node")
	}
	if p.run, err = filepath.Abs(p.Folder); err != nil {
		return err
	}
	if err := p.claim(ctx); err != nil {
		return err
	}
	if submit {
		if err := p.reset(); err != nil {
			return err
		}
	}
	head := "#!/bin/sh\n# Written by bfdverify slurm.\nrun=" + output.ShellWord(p.run) + "\nshards=" + strconv.Itoa(p.Shards) + "\n"
	task := head + "requeues=" + strconv.Itoa(p.Requeues) + "\nset -- --jobs \"${SLURM_CPUS_ON_NODE:-1}\" " + command(p.Arguments) + "\n"
	for name, contents := range map[string]io.Reader{
		"bfdverify": program, "task.sh": strings.NewReader(task + taskScript), "merge.sh": strings.NewReader(head + mergeScript),
	} {
		if err := p.write(name, contents); err != nil {
			return err
		}
		info, err := os.Stat(p.file(name))
		if err != nil {
			return err
		}
		if err := os.Chmod(p.file(name), info.Mode()|info.Mode()&0o444>>2); err != nil { // who may read may run
			return err
		}
	}
	return nil
}

func (p *Plan) write(name string, contents io.Reader) error {
	return atomicfile.Write(p.file(name), func(w io.Writer) error {
		_, err := io.Copy(w, contents)
		return err
	})
}

// claim takes a folder that is new, empty, or that of a run whose jobs have ended.
func (p *Plan) claim(ctx context.Context) error {
	if strings.Contains(p.run, `\`) {
		return errors.New("the path of the run's folder holds a backslash, which Slurm drops from the names of logs")
	}
	if err := os.MkdirAll(p.run, 0o777); err != nil {
		return err
	}
	earlier, err := os.ReadFile(p.file(jobsFile))
	if errors.Is(err, fs.ErrNotExist) {
		if entries, _ := os.ReadDir(p.run); len(entries) > 0 {
			return fmt.Errorf("%s holds other files; name a new folder with --dir, or that of an earlier run", p.Folder)
		}
		return p.write(jobsFile, strings.NewReader(""))
	}
	if ids := strings.Fields(string(earlier)); len(ids) > 0 {
		if active, err := queued(ctx, ids); err != nil {
			return err
		} else if active {
			return fmt.Errorf("the run in %s is still in the queue; wait for it, or end it: scancel %s", p.Folder, command(ids))
		}
	}
	return err
}

// reset removes the results, and marks the journals unfinished: a task that
// never starts must not leave its last run to be merged into this one.
func (p *Plan) reset() error {
	for _, name := range []string{"status", SummaryFile, "results.jsonl", "report.html"} {
		if err := os.Remove(p.file(name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	entries, err := os.ReadDir(p.run)
	for _, entry := range entries {
		var index int
		if _, err := fmt.Sscanf(entry.Name(), "shard-%d.journal", &index); err != nil || !strings.HasSuffix(entry.Name(), ".journal") {
			continue
		}
		if index > p.Shards {
			return fmt.Errorf("%s holds a run of more than %d shards; keep to that number, or name a new folder", p.Folder, p.Shards)
		}
		j, err := journal.Open(p.file(entry.Name()))
		if err == nil {
			err = j.Close(nil)
		}
		if err != nil {
			return err
		}
	}
	return err
}

func command(args []string) string {
	words := make([]string, len(args))
	for i, arg := range args {
		words[i] = output.ShellWord(arg)
	}
	return strings.Join(words, " ")
}

// sbatch returns a command line. The user's options override the defaults, but
// not what the run relies on.
func (p *Plan) sbatch(script, log string, defaults, fixed []string) []string {
	logs := filepath.Join(strings.ReplaceAll(p.run, "%", "%%"), log)
	return slices.Concat([]string{"sbatch", "--output=" + logs, "--open-mode=append", "--requeue"},
		defaults, p.Options, fixed, []string{"--parsable", "--nodes=1", "--ntasks=1", p.file(script)})
}

func (p *Plan) arrayCommand() []string {
	defaults, array := []string{"--job-name=bfdverify", "--signal=B:USR1@30"}, "--array=1-"+strconv.Itoa(p.Shards)
	if p.Requeues == 0 {
		defaults = defaults[:1]
	}
	if p.CPUs > 0 {
		defaults = append(defaults, "--cpus-per-task="+strconv.Itoa(p.CPUs))
	}
	if p.AtOnce > 0 {
		array += "%" + strconv.Itoa(p.AtOnce)
	}
	return p.sbatch("task.sh", "shard-%a.log", defaults, []string{array})
}

// mergeCommand waits for the tasks to end in any way, so that a shard that did
// not finish is named, and the merge does not stay in the queue for ever.
func (p *Plan) mergeCommand(array string) []string {
	return p.sbatch("merge.sh", "merge.log", []string{"--job-name=bfdverify-merge"}, []string{"--dependency=afterany:" + array})
}

// Commands returns the two commands that submit the run, for a shell.
func (p *Plan) Commands() (array, merge string) {
	const mark = "bfdverify-array-id"
	return "array=$(" + command(p.arrayCommand()) + ")", strings.Replace(command(p.mergeCommand(mark)), mark, `'"${array%%;*}"'`, 1)
}

// Submit submits a run that has been prepared: both jobs, or neither.
func (p *Plan) Submit(ctx context.Context) (jobs Jobs, err error) {
	ctx = context.WithoutCancel(ctx)
	if jobs.Array, err = submit(ctx, p.arrayCommand()); err != nil {
		return jobs, err
	}
	if jobs.Merge, err = submit(ctx, p.mergeCommand(jobs.Array)); err != nil {
		if _, failed := call(ctx, "scancel", jobs.Array); failed != nil {
			return jobs, fmt.Errorf("%w; the array %s is still in the queue (%v)", err, jobs.Array, failed)
		}
		return jobs, fmt.Errorf("%w; the array %s was cancelled", err, jobs.Array)
	}
	return jobs, p.write(jobsFile, strings.NewReader(jobs.Merge+" "+jobs.Array+"\n"))
}

func submit(ctx context.Context, args []string) (id string, err error) {
	out, err := call(ctx, args...)
	if err != nil {
		return "", err
	}
	// A site's wrapper may print more before the last line, "ID" or "ID;CLUSTER".
	id, _, _ = strings.Cut(out[strings.LastIndexByte(out, '\n')+1:], ";")
	if _, err := strconv.ParseUint(id, 10, 64); err != nil {
		return "", fmt.Errorf("sbatch gave no job id, but %q", out)
	}
	return id, nil
}

func call(ctx context.Context, args ...string) (string, error) {
	var diagnostics bytes.Buffer
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Stderr = &diagnostics
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed (%w): %s", args[0], err, strings.Join(strings.Fields(diagnostics.String()), " "))
	}
	return strings.TrimSpace(string(out)), nil
}

// queued reports whether any of the jobs has yet to end. It lists all the user's
// jobs, since to ask for one that Slurm has forgotten is an error.
func queued(ctx context.Context, ids []string) (bool, error) {
	out, err := call(ctx, "squeue", "--me", "--noheader", "--format=%F")
	return slices.ContainsFunc(strings.Fields(out), func(id string) bool { return slices.Contains(ids, id) }), err
}

// Wait returns the exit status of the merge, once there is one.
func (p *Plan) Wait(ctx context.Context, jobs Jobs) (int, error) {
	// The file is looked for often, and the busy controller asked seldom. A shared
	// file system may show the file a while after the job has left the queue.
	const look, looksPerQuestion, patience = 500 * time.Millisecond, 30, 4
	for looks, absent := 1, 0; absent < patience; looks++ {
		if text, err := os.ReadFile(p.file("status")); err == nil {
			return strconv.Atoi(strings.TrimSpace(string(text)))
		}
		select {
		case <-ctx.Done():
			return 0, ctx.Err()
		case <-time.After(look):
		}
		if looks%looksPerQuestion == 0 {
			if active, err := queued(ctx, []string{jobs.Merge}); active {
				absent = 0
			} else if err == nil {
				absent++
			}
		}
	}
	return 0, fmt.Errorf("the merge %s ended without a result; see %s", jobs.Merge, filepath.Join(p.Folder, "merge.log"))
}
