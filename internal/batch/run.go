// Package batch finds the models under a list of paths and runs a job on each.
// Both are streamed: nothing is kept for a model once it has been reported.
package batch

import (
	"context"
	"iter"
	"sync"

	"bfdverify/internal/budget"
)

// A Runner does one job for many models, with results of type R.
type Runner[R any] struct {
	// Workers is how many models may be in progress at once.
	Workers int
	// Pool holds the workers that have no model, for the engines to borrow.
	Pool *budget.Pool
	// Work does the job for one model. A panic in it is that model's error.
	Work func(context.Context, Source) (R, error)
	// Report is called once for each source that was started, with the outcome
	// of Work or the source's own error. It runs on the worker's goroutine, so
	// calls overlap. An error from it stops the run.
	Report func(Source, R, error) error
}

// Run works through the sources, in order, until they end or ctx does. Models
// in progress see the cancelled context and are still reported. Run returns
// the cause of an early end.
func (r *Runner[R]) Run(ctx context.Context, sources iter.Seq[Source]) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	pull, stop := iter.Pull(sources)
	defer stop()

	var (
		workers sync.WaitGroup
		mu      sync.Mutex // guards pull and started
		started = 1
		work    func()
	)
	// Each model that is handed out starts one more worker, up to the limit, so
	// a short list does not pay for a large limit.
	next := func() (Source, bool) {
		mu.Lock()
		defer mu.Unlock()
		if ctx.Err() != nil {
			return Source{}, false
		}
		source, ok := pull()
		if ok && started < r.Workers {
			started++
			workers.Go(work)
		}
		return source, ok
	}
	work = func() {
		source, ok := next()
		if !ok {
			return
		}
		r.Pool.Take()
		defer r.Pool.Put()
		for ; ok; source, ok = next() {
			result, err := r.attempt(ctx, source)
			if err := r.Report(source, result, err); err != nil {
				cancel(err)
			}
		}
	}
	work()
	workers.Wait()
	return context.Cause(ctx)
}

func (r *Runner[R]) attempt(ctx context.Context, source Source) (result R, err error) {
	if source.Err != nil {
		return result, source.Err
	}
	defer budget.Recover(&err)
	return r.Work(ctx, source)
}
