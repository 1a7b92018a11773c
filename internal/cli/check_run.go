package cli

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/format"
	"bfdverify/internal/corpus/batch"
	"bfdverify/internal/format/foreign"
	"bfdverify/internal/format/wmod"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/limit/memory"
	"bfdverify/internal/result/record"
	"bfdverify/internal/result/render"
)

// A checkRun is one run of the check command.
type checkRun struct {
	*checkCommand
	*collector
	session *session
	paths   []string
	walker  batch.Walker
	runner  batch.Runner[progress]
	resume  *resumer // or nil

	included includedFiles

	checkOptions check.Options
	explains     bool // results carry their steps
	failed       atomic.Bool

	// The collector's lock guards these.
	done    int
	origins []origin // by path
	costs   record.RunStats
}

// An origin counts the sources that one path gave.
type origin struct{ models, others int }

var errFailFast = errors.New("stopped at the first faulty model")

func (c *checkCommand) run(s *session, paths []string) (err error) {
	start := time.Now()
	if err := c.results.checkReport(); err != nil {
		return err
	}
	r := &checkRun{checkCommand: c, session: s, paths: paths, origins: make([]origin, len(paths)+1)}
	r.walker = batch.Walker{
		IsModel: format.IsModelName, StartsAsModel: isSupremicaXML, OtherFormat: otherFormat, Shard: c.shard, Budget: s.budget, Timeout: time.Duration(c.limits.timeout),
	}
	r.checkOptions = check.Options{Properties: c.properties, Engine: *c.engine, Limits: c.limits.limits(s), Count: c.count}
	var shard *record.Shard
	if c.shard.Count > 0 {
		shard = &record.Shard{Index: c.shard.Index, Count: c.shard.Count, Options: c.options(true)}
		if shard.Program, err = programVersion(); err != nil {
			return err
		}
	}
	if c.journal != "" {
		if r.resume, err = c.openJournal(s); err != nil {
			return err
		}
	}
	c.results.many = namesMany(paths)
	if c.explain && *c.results.format == render.Text { // one line has no place for it
		c.results.verbose = true
	}
	r.collector = c.results.newCollector(s, shard != nil)
	r.explains = r.printer.Explains() || r.page != nil || r.resume != nil

	if err = r.checkAll(); err == nil && shard != nil && r.summary.Finished() {
		shard.Corpus, err = r.walker.Corpus()
	}
	if err != nil {
		if r.resume != nil {
			_ = r.resume.Close(nil) // the first error is the one to tell
		}
		return err
	}
	r.summarise(shard, time.Since(start))
	if r.resume != nil {
		if err := r.resume.Close(&r.summary); err != nil {
			return err
		}
	}
	// Only one shard holds the result, but none can do its work.
	for _, source := range r.walker.Elsewhere {
		s.stream.Diagnose("error: " + inFile(source.Path, source.Err).Error())
	}
	err = r.finish(s)
	if told, ok := errors.AsType[status](err); ok && told != statusInterrupted && len(r.walker.Elsewhere) > 0 {
		return statusError
	}
	return err
}

// isSupremicaXML tells the models among a folder's .xml files.
func isSupremicaXML(name string, head func() []byte) bool {
	return foreign.Extension(name) == ".xml" && wmod.IsProject(head())
}

// otherFormat names the format of a file that is not read, if that is known.
func otherFormat(name string, head func() []byte) string {
	if foreign.NeedsHead(name) {
		return foreign.Name(name, head())
	}
	return foreign.ByName(name)
}

// checkAll works through the models. An interrupt is not an error.
func (r *checkRun) checkAll() error {
	s := r.session
	r.runner = batch.Runner[progress]{Workers: s.workers, Budget: s.budget, Work: r.work, Starved: starved, Report: r.record}
	if !r.results.quiet && showsProgress() {
		defer showProgress(s, r.count, r.progress)()
	}
	err := r.runner.Run(s.ctx, r.sources())
	r.summary.Interrupted, r.summary.Stopped = s.ctx.Err() != nil, r.failed.Load()
	if err != nil && err != errFailFast && err != context.Cause(s.ctx) {
		return err
	}
	// Whether a file is a model may show only when it is read.
	for i, o := range r.origins[:len(r.paths)] {
		if o.models == 0 && o.others > 0 && r.shard.Count == 0 && r.summary.Finished() {
			t := &task{Source: batch.Source{Path: r.paths[i], Named: true}}
			if err := r.record(t, batch.ErrNoModels); err != nil && err != errFailFast {
				return err
			}
		}
	}
	return nil
}

func (r *checkRun) sources() iter.Seq[batch.Source] {
	if r.load.assembled() {
		return slices.Values([]batch.Source{{Path: r.load.label(), Named: true}})
	}
	walk := r.walker.Walk(r.session.ctx, r.paths)
	if !r.stats {
		return walk
	}
	return func(yield func(batch.Source) bool) {
		watch, spent := newStopwatch(true), 0.0
		for source := range walk {
			if spent += watch.lap(); !yield(source) {
				break
			}
			watch.lap()
		}
		r.mu.Lock()
		defer r.mu.Unlock()
		r.costs.Find = spent + watch.lap()
	}
}

// count walks the paths a second time, so that the first need not be held.
func (r *checkRun) count(ctx context.Context) (n int) {
	walker := batch.Walker{IsModel: format.IsModelName, StartsAsModel: isSupremicaXML, Shard: r.shard, ListOnly: true, Budget: r.session.budget}
	for source := range walker.Walk(ctx, r.paths) {
		source.Close()
		n++
	}
	return max(n, 1)
}

func (r *checkRun) progress() (p render.Progress) {
	if path, elapsed, states := r.runner.Longest(); elapsed >= progressDelay {
		p = render.Progress{Path: path, Elapsed: elapsed, States: states}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	p.Done = r.done
	return p
}

func starved(t *task, err error) bool {
	if limit, ok := errors.AsType[*budget.Error](err); ok {
		return limit.Kind == budget.Memory
	}
	return err == nil && t.State.Result.StoppedBy(budget.Memory)
}

// record takes the outcome of a task: first into the journal, so that whatever
// has been printed is there.
func (r *checkRun) record(t *task, err error) error {
	watch, state := newStopwatch(r.stats), &t.State
	other := errors.Is(err, format.ErrNotModel) && !t.Named
	if err != nil {
		state.Result, state.key, state.resumed = unchecked(t.Path, err), noKey, false
		if r.stats && state.Result.Verdict == record.Unknown {
			state.Result.Stats = new(state.spent)
		}
	}
	result, noModels := state.Result, batch.HoldsNoModels(err)
	result.Path = batch.Printable(result.Path)
	if r.failed.Load() && result.StoppedBy(budget.Interrupted) && !result.Faulty() {
		return nil // --fail-fast cut it short
	}
	if err = nil; !other {
		if r.resume != nil {
			err = r.resume.save(state)
		}
		err = cmp.Or(err, r.add(result))
	}

	r.mu.Lock()
	defer r.mu.Unlock()
	if r.done++; other {
		r.origins[t.Argument].others++
		r.summary.Skipped++
		return nil
	}
	r.origins[t.Argument].models++
	if noModels {
		r.summary.Models--
		r.summary.WithoutModels++
	}
	if state.resumed {
		r.summary.Resumed++
	}
	if r.costs.Output += watch.lap(); result.Stats != nil {
		r.costs.Add(result.Stats)
	}
	if err == nil && r.failFast && r.faulty(result) {
		r.failed.Store(true)
		return errFailFast
	}
	return err
}

// unchecked returns the result for a model that gave an error instead.
func unchecked(path string, err error) *record.Result {
	if errors.Is(err, explore.ErrLimit) {
		reason := strings.TrimPrefix(err.Error(), path+": ")
		return &record.Result{Path: path, Verdict: record.Unknown, Reason: reason}
	}
	return &record.Result{Path: path, Verdict: record.Error, Error: inFile(path, err).Error()}
}

func (r *checkRun) summarise(shard *record.Shard, elapsed time.Duration) {
	s := &r.summary
	s.Seconds, s.Workers, s.Shard = elapsed.Seconds(), r.session.workers, shard
	if r.shard.Index <= 1 { // every shard meets them, and merge adds up
		s.Skipped += r.walker.Skipped
		s.OtherFormats = r.walker.OtherFormats
	}
	if r.stats {
		var heap runtime.MemStats
		runtime.ReadMemStats(&heap)
		s.Stats = &r.costs
		s.Stats.Wall, s.Stats.Slowest = s.Seconds, s.Slowest
		s.Stats.Collections, s.Stats.PeakMemory, s.Stats.MaxMemory = heap.NumGC, memory.Peak(), r.session.maxMemory
	}
}

// A stopwatch times phases. The zero stopwatch costs nothing and reads 0.
type stopwatch struct{ last time.Time }

func newStopwatch(running bool) stopwatch {
	if running {
		return stopwatch{time.Now()}
	}
	return stopwatch{}
}

// lap returns the seconds since the last lap.
func (w *stopwatch) lap() float64 {
	if w.last.IsZero() {
		return 0
	}
	before := w.last
	w.last = time.Now()
	return w.last.Sub(before).Seconds()
}
