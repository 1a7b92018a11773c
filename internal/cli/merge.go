package cli

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"bfdverify/internal/merge"
	"bfdverify/internal/output"
)

const mergeHelp = `Join the results of "check --shard I/N" into those of one run, with one summary
and one exit status.

Each FILE is a shard's journal, or what it printed with --format jsonl. A folder
stands for its *.journal files, or if it has none for its *.jsonl files. Nothing
is printed unless every shard is there once and has finished, and all come from
the same corpus, options and version. One run without --shard can be given too,
to print it in another format.`

const mergeExamples = `  bfdverify merge shard-*.jsonl
  bfdverify merge --quiet --report run.html run/
  bfdverify merge --format junit --sorted run/ > results.xml`

func newMerge(shared *sharedFlags) *cobra.Command {
	results := new(resultFlags)
	cmd := &cobra.Command{
		Use:     "merge [flags] FILE...",
		Short:   "Join the results of shards",
		Long:    mergeHelp,
		Example: mergeExamples,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				return usagef("name the shards' journals, or their results in JSON lines")
			}
			return shared.run(cmd, new(limitFlags), func(s *session) error { return runMerge(s, results, paths) })
		},
	}
	results.register(cmd)
	return cmd
}

func runMerge(s *session, results *resultFlags, paths []string) error {
	if err := results.checkReport(); err != nil {
		return err
	}
	var files []string
	for _, path := range paths {
		files = append(files, shardFiles(path)...)
	}
	set, faults := merge.Open(files)
	for _, fault := range faults {
		s.stream.Diagnose("error: " + fault.Error())
	}
	if set == nil {
		return errors.New("the shards were not merged")
	}
	defer set.Close()
	c := results.newCollector(s, false)
	c.summary = set.Summary()
	err := set.Each(func(r *output.Result) error {
		if err := s.ctx.Err(); err != nil {
			return err
		}
		return c.add(r)
	}, c.printer.Violator)
	switch c.summary.Interrupted = s.ctx.Err() != nil; {
	case c.summary.Interrupted:
	case err != nil:
		return err
	case c.summary.Models == 0:
		return errors.New("none of the shards found a model")
	}
	return c.finish(s)
}

// shardFiles returns the files that a folder stands for, or else the path.
func shardFiles(path string) []string {
	entries, _ := os.ReadDir(path) // opening the path will tell what is wrong
	for _, suffix := range []string{".journal", ".jsonl"} {
		var files []string
		for _, entry := range entries {
			if name := entry.Name(); strings.HasSuffix(name, suffix) && !strings.HasPrefix(name, ".") {
				files = append(files, filepath.Join(path, name))
			}
		}
		if files != nil {
			return files
		}
	}
	return []string{path}
}
