package batch

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"bfdverify/internal/limit/budget"
)

// A task that has taken longTask may be preempted. What it had done is lost,
// and such losses stay within freeLoss and one lossShare'th of all work.
const (
	longTask  = 250 * time.Millisecond
	freeLoss  = 2 * time.Second
	lossShare = 20
)

// A worker holds what one goroutine reuses from task to task.
type worker struct {
	parent context.Context
	pool   *budget.Pool
	buffer []byte
	gauge  budget.Gauge

	mu        sync.Mutex // guards the rest
	ctx       context.Context
	cancel    context.CancelFunc
	source    *Source // nil between attempts
	since     time.Time
	preempted bool
}

// workers are those of a run that have started and not ended.
type workers struct {
	lost atomic.Int64 // nanoseconds of preempted work

	mu  sync.Mutex
	all []*worker
}

func (ws *workers) add(ctx context.Context, run *budget.Run) *worker {
	w := &worker{pool: run.Pool, buffer: make([]byte, bufferSize)}
	w.parent = budget.NewContext(ctx, run, &w.gauge)
	w.ctx, w.cancel = context.WithCancel(w.parent)
	w.pool.Take()
	ws.mu.Lock()
	defer ws.mu.Unlock()
	ws.all = append(ws.all, w)
	return w
}

func (ws *workers) remove(w *worker) {
	w.pool.Put()
	ws.mu.Lock()
	defer ws.mu.Unlock()
	w.cancel()
	ws.all = slices.DeleteFunc(ws.all, func(other *worker) bool { return other == w })
}

func (w *worker) begin(s *Source) context.Context {
	w.gauge.States.Store(0)
	w.gauge.PeakMemory.Store(0)
	w.mu.Lock()
	defer w.mu.Unlock()
	w.source, w.since = s, time.Now()
	return w.ctx
}

// end reports whether the worker's attempt was preempted.
func (ws *workers) end(w *worker) (preempted bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if preempted = w.preempted; preempted {
		ws.lost.Add(int64(time.Since(w.since)))
		w.ctx, w.cancel = context.WithCancel(w.parent)
	}
	w.source, w.preempted = nil, false
	return preempted
}

// preempt cancels the youngest attempt, if even that one is long and the run
// can afford its loss.
func (ws *workers) preempt(elapsed time.Duration) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	var youngest *worker
	for _, w := range ws.all {
		w.mu.Lock()
		defer w.mu.Unlock()
		if w.source == nil || w.preempted || time.Since(w.since) < longTask {
			return
		}
		if w.source.Kind != Stream && (youngest == nil || w.since.After(youngest.since)) {
			youngest = w
		}
	}
	allowed := freeLoss + elapsed*time.Duration(len(ws.all))/lossShare
	if youngest != nil && time.Duration(ws.lost.Load())+time.Since(youngest.since) <= allowed {
		youngest.preempted = true
		youngest.cancel()
	}
}

func (ws *workers) longest() (path string, elapsed time.Duration, states int64) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	for _, w := range ws.all {
		w.mu.Lock()
		if w.source != nil && time.Since(w.since) > elapsed {
			path, elapsed, states = w.source.Path, time.Since(w.since), w.gauge.States.Load()
		}
		w.mu.Unlock()
	}
	return path, elapsed, states
}
