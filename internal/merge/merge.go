// Package merge joins the results of the shards of one run.
package merge

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"bfdverify/internal/journal"
	"bfdverify/internal/output"
	"bfdverify/internal/scratch"
)

var errUnfinished = errors.New("the shard is unfinished: it is still running, or was stopped; run it again")

// A part is one finished run.
type part struct {
	name    string
	summary *output.Summary
	each    func(func(*output.Result) error, func(*output.Violator) error) error
}

// A Set is all the shards of one run. It must be closed.
type Set struct {
	parts   []part
	closers []func()
}

// Open reads journals and files of JSON lines, where "-" is standard input. It
// returns a set only if they are finished, belong together, and hold every
// shard once; and otherwise all that is wrong.
func Open(paths []string) (*Set, []error) {
	set := &Set{closers: make([]func(), len(paths))}
	parts, faults := make([][]part, len(paths)), make([]error, len(paths))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, path := range paths {
		group.Go(func() error {
			f, size, closer, err := openInput(path)
			if set.closers[i] = closer; err == nil {
				parts[i], err = readParts(path, f, size)
			}
			if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
				err = pathErr.Err
			}
			if err != nil {
				parts[i], faults[i] = nil, fmt.Errorf("%s: %w", path, err)
			}
			return nil
		})
	}
	_ = group.Wait() // the faults are in their list
	set.parts = slices.Concat(parts...)
	faults = slices.DeleteFunc(faults, func(err error) bool { return err == nil })
	if faults = append(faults, set.check(len(paths))...); len(faults) > 0 {
		set.Close()
		return nil, faults
	}
	return set, nil
}

// openInput opens a file that is read twice, which for a pipe takes a copy.
func openInput(path string) (_ io.ReaderAt, size int64, closer func(), err error) {
	f := os.Stdin
	if path != "-" {
		if f, err = os.Open(path); err != nil {
			return nil, 0, nil, err
		}
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			return f, info.Size(), func() { f.Close() }, nil
		}
		defer f.Close()
	}
	copied, err := scratch.New()
	if err != nil {
		return nil, 0, nil, err
	}
	size, err = io.Copy(copied, f)
	return copied, size, copied.Discard, err
}

func readParts(name string, f io.ReaderAt, size int64) ([]part, error) {
	switch run, err := journal.LastRun(f, size); {
	case errors.Is(err, journal.ErrNotJournal):
		return splitRuns(name, f, size)
	case errors.Is(err, journal.ErrUnfinished):
		return nil, errUnfinished
	case err != nil:
		return nil, err
	default:
		return []part{{name, run.Summary, run.Each}}, nil
	}
}

// check sorts the parts, and returns what keeps them from being one run.
func (s *Set) check(files int) (faults []error) {
	if len(s.parts) == 1 && files == 1 && s.parts[0].summary.Shard == nil {
		return nil // a whole run, to be printed again
	}
	fault := func(format string, args ...any) { faults = append(faults, fmt.Errorf(format, args...)) }
	var first *part
	owners := map[int]string{}
	for i, p := range s.parts {
		shard := p.summary.Shard
		if shard == nil || shard.Index < 1 || shard.Index > shard.Count {
			fault("%s: it is not from a run with --shard", p.name)
			continue
		}
		if first = cmp.Or(first, &s.parts[i]); shard.Count != first.summary.Shard.Count {
			fault("%s is one of %d shards, but %s is one of %d", p.name, shard.Count, first.name, first.summary.Shard.Count)
			continue
		}
		switch model := first.summary.Shard; {
		case owners[shard.Index] != "":
			fault("shard %d/%d is doubled: it is in %s and in %s", shard.Index, shard.Count, owners[shard.Index], p.name)
		case shard.Options != model.Options:
			fault("%s was run with different options (%s) from %s (%s)", p.name, cmp.Or(shard.Options, "none"), first.name, cmp.Or(model.Options, "none"))
		case shard.Program != model.Program:
			fault("%s is from a different version of bfdverify (%s) from %s (%s)", p.name, shard.Program, first.name, model.Program)
		case shard.Corpus != model.Corpus:
			fault("%s is from a different corpus from %s: models were added, removed, renamed or changed in between", p.name, first.name)
		}
		owners[shard.Index] = p.name
	}
	if first != nil {
		if err := missing(owners, first.summary.Shard.Count); err != nil {
			faults = append(faults, err)
		}
	}
	if len(faults) == 0 {
		slices.SortFunc(s.parts, func(a, b part) int { return cmp.Compare(a.summary.Shard.Index, b.summary.Shard.Index) })
	}
	return faults
}

// missing names the first of the shards that have no owner.
func missing(owners map[int]string, count int) error {
	const most = 50
	var names []string
	for i := 1; i <= count && len(names) < most; i++ {
		if owners[i] == "" {
			names = append(names, fmt.Sprintf("%d/%d", i, count))
		}
	}
	switch more := count - len(owners) - len(names); {
	case len(names) == 0:
		return nil
	case len(names) == 1:
		return fmt.Errorf("shard %s is missing", names[0])
	case more > 0:
		return fmt.Errorf("shards %s and %d more are missing", strings.Join(names, ", "), more)
	}
	return fmt.Errorf("shards %s are missing", strings.Join(names, ", "))
}

// Each visits the records, shard by shard. It names the file in an error of its
// own, and passes on that of a visitor.
func (s *Set) Each(result func(*output.Result) error, violator func(*output.Violator) error) error {
	for _, p := range s.parts {
		var visited error
		err := p.each(
			func(r *output.Result) error { visited = result(r); return visited },
			func(v *output.Violator) error { visited = violator(v); return visited })
		if err != nil {
			return cmp.Or(visited, fmt.Errorf("%s: %w", p.name, err))
		}
	}
	return nil
}

// Summary returns a summary to which the results are yet to be added.
func (s *Set) Summary() output.Summary {
	var summary output.Summary
	for _, p := range s.parts {
		if summary.Skipped += p.summary.Skipped; p.summary.Shard != nil {
			summary.Merged++
		}
	}
	return summary
}

// Close closes the files.
func (s *Set) Close() {
	for _, closer := range s.closers {
		if closer != nil {
			closer()
		}
	}
}
