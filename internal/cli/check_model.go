package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/cespare/xxhash/v2"

	"bfdverify/check"
	"bfdverify/format"
	"bfdverify/internal/analysis/evidence"
	"bfdverify/internal/corpus/batch"
	"bfdverify/internal/corpus/journal"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/limit/memory"
	"bfdverify/internal/property"
	"bfdverify/internal/result/record"
	"bfdverify/internal/support/shell"
)

// A task is the check of one model, which may take more than one attempt.
type task = batch.Task[progress]

// progress is what the attempts at a model have come to.
type progress struct {
	journal.Entry
	key     journal.Key  // under which the entry may be used again
	resumed bool         // the entry is an earlier run's
	listed  int          // violators that have been printed
	stream  *loaded      // a model that cannot be read a second time
	lost    error        // or why it could not be read the first time
	spent   record.Stats // by the last attempt, even if it gave no result
}

// attempt leaves a result in the task, or returns an error.
func (r *checkRun) attempt(ctx context.Context, t *task) error {
	if t.State.resumed { // and displaced all the same
		return nil
	}
	start, watch := time.Now(), newStopwatch(r.stats)
	stats := &t.State.spent
	*stats = record.Stats{}
	held := memory.Lease{Run: r.session.budget}
	defer held.Release()

	ctx, cancel := r.limits.timed(ctx)
	defer cancel()
	data, err := r.contents(t, &held)
	if err != nil {
		return err
	}
	var contents uint64
	if r.resume != nil && t.Kind != batch.Stream {
		contents = xxhash.Sum64(data)
		if t.State.listed == 0 && r.resume.find(t, contents) {
			return r.replay(t)
		}
	}
	stats.Read = watch.lap()
	m, settled, err := r.parse(ctx, t, data, &held)
	stats.Parse = watch.lap()
	if err != nil {
		return err
	}

	opts := r.checkOptions
	opts.Properties = m.properties(opts.Properties)
	checked, err := r.decide(ctx, t, m, opts)
	stats.Check, stats.States, stats.Bytes = watch.lap(), t.Gauge.States.Load(), t.Gauge.PeakMemory.Load()
	if err != nil {
		return err
	}
	path := t.Path
	result, err := punctually(ctx, func() (*record.Result, error) { return r.describe(ctx, path, m, checked) })
	if err != nil {
		return err
	}
	if r.explain {
		if err := r.addExplanations(ctx, result, m); err != nil {
			return err
		}
	}
	if shapes := m.unmodelled.Shapes; shapes.Exact() {
		result.NoteSteps(shapes.Knows)
	}
	if r.explains {
		result.Spell(m.spellings())
	}
	result.Arguments = r.arguments(t, result)
	result.Seconds = float64(time.Since(start).Microseconds()+1) / 1e6 // rounded up, so never 0
	if r.stats {
		stats.Explain, stats.StatesPerSecond = watch.lap(), float64(stats.States)/max(stats.Check, 1e-9)
		stats.BytesPerState = float64(stats.Bytes) / float64(max(checked.States, 1))
		result.Stats = new(*stats)
	}
	t.State.Result, t.State.key = result, noKey
	// Time and memory depend on the machine and the moment, so a rerun may do better.
	if r.resume != nil && settled && ctx.Err() == nil && !result.StoppedBy(budget.Memory) {
		t.State.key = r.resume.key(t, contents, isPortable(&t.State.Entry))
	}
	return nil
}

// addExplanations says where each failed property fails, as far as the time allows.
func (r *checkRun) addExplanations(ctx context.Context, result *record.Result, m *loaded) error {
	return evidence.AddExplanations(result, func(p *property.Definition) (*record.Explanation, error) {
		return punctually(ctx, func() (*record.Explanation, error) { return evidence.Explain(ctx, m.Model, p, r.checkOptions.Limits) })
	})
}

// describe returns the record of a check, with what its verdicts leave unsaid.
func (r *checkRun) describe(ctx context.Context, path string, m *loaded, checked *check.Result) (*record.Result, error) {
	result, err := evidence.NewResult(ctx, path, m.Model, checked, r.explains)
	if err != nil {
		return nil, err
	}
	result.Grid, result.Levels, result.Warnings = m.grid, m.unmodelled.Levels, m.warnings
	if r.all && checked.Incomplete != nil {
		result.Unfinished = append(result.Unfinished, record.Violators)
	}
	if r.checkOptions.Count && checked.Reachable == nil {
		result.Unfinished = append(result.Unfinished, record.Count)
	}
	result.Note = m.noteOn(result, len(r.properties) == 0)
	result.Caveats = m.subject().OfCheck(ctx, r.checkOptions.Limits, checked)
	evidence.ClassifyBlocking(ctx, result, m.Model, checked, r.checkOptions.Limits)
	return result, nil
}

// contents returns the bytes of a file or member, and nil for any other source.
func (r *checkRun) contents(t *task, held *memory.Lease) ([]byte, error) {
	if t.Kind == batch.Stream || r.load.assembled() {
		return nil, nil
	}
	return t.Read(t.Buffer, held.Resize)
}

// parse returns the task's model. It is settled if the data and the task's
// files are known to be all that it was made of.
func (r *checkRun) parse(ctx context.Context, t *task, data []byte, held *memory.Lease) (m *loaded, settled bool, err error) {
	t.State.Files = nil
	switch {
	case t.Kind == batch.Stream:
		// A second reading would take the rest of the stream for the whole model.
		if t.State.stream == nil && t.State.lost == nil {
			t.State.stream, t.State.lost = r.load.read(ctx, t.Path)
		}
		m, err = t.State.stream, t.State.lost
	case r.load.assembled():
		m, settled, err = r.readFiles(ctx, t, "")
	default:
		// Bytes alone cannot import, so a file that fails is read again as a file.
		m, err = r.load.readBytes(ctx, t.Path, data)
		if settled = true; err != nil && t.Kind == batch.File && !errors.Is(err, format.ErrNotModel) && !errors.Is(err, budget.ErrLimit) {
			m, settled, err = r.readFiles(ctx, t, t.Path)
			settled = settled && t.State.Files[0].Sum == xxhash.Sum64(data)
		}
	}
	if err != nil {
		return nil, false, err
	}
	return m, settled, held.ToCheck(m.Model)
}

// decide checks a model, and prints its violators if they are wanted.
func (r *checkRun) decide(ctx context.Context, t *task, m *loaded, opts check.Options) (*check.Result, error) {
	if !r.all {
		return punctually(ctx, func() (*check.Result, error) { return check.Run(ctx, m.Model, opts) })
	}
	// They come in the same order at every attempt, so those of an earlier one
	// are passed over.
	found := 0
	var failed error
	checked, err := check.RunAll(ctx, m.Model, opts, func(w check.Witness) bool {
		if found++; found <= t.State.listed {
			return true
		}
		t.State.listed++
		v := evidence.NewViolator(batch.Printable(t.Path), m.Model, &w)
		if r.resume != nil {
			failed = r.resume.AddViolator(&t.State.Entry, v)
		}
		if failed == nil {
			failed = r.printer.Violator(v)
		}
		return failed == nil
	})
	if failed != nil { // the result cannot be written either, which ends the run
		return nil, fmt.Errorf("the list of violators is incomplete: %w", failed)
	}
	return checked, err
}

// arguments name an uncontrollable or unsafe model to the commands that would repair it.
func (r *checkRun) arguments(t *task, result *record.Result) string {
	if !r.explains || !result.Uncontrollable() && !result.Unsafe() || t.Kind != batch.File {
		return ""
	}
	args := r.load.arguments()
	if !r.load.assembled() {
		args = append(args, shell.Path(t.Path))
	}
	return strings.Join(args, " ")
}
