package budget

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// timeSlice is how long a task keeps a worker while another waits for one.
const timeSlice = 10 * time.Millisecond

// callsPerLook is how many checkpoints share one look at the clock, which costs a
// small model more than its other limits do.
const callsPerLook = 4

// Interleave calls task(i) for each i below n, so that a long task starves no
// short one, even on one worker. It returns the error of the first task that has
// one; a panic in a task is an error.
//
// The tasks start one after another on the caller's goroutine, which costs nothing
// if they are quick. Once a time slice has passed they run side by side, on as
// many workers as the pool lends, and take turns if those are too few. A turn ends
// in a call of [Meter.Err], so a task must not hold a lock during one.
//
// A task may call Interleave. The inner tasks then take their turns with all the others.
func (m *Meter) Interleave(n int, task func(i int) error) error {
	switch n {
	case 0:
		return nil
	case 1:
		return runTask(task, 0)
	}
	if m.scheduler == nil {
		m.scheduler = &scheduler{pool: m.pool, workers: 1, start: time.Now()}
		m.scheduler.due.Store(int64(timeSlice))
		defer func() { m.scheduler = nil }()
	}
	return m.scheduler.run(&batch{task: task, tasks: n, failed: n})
}

func runTask(task func(i int) error, i int) (err error) {
	defer Recover(&err)
	return task(i)
}

// A scheduler shares workers among the tasks of a call of Interleave, and of those within it.
// Workers are interchangeable: each running goroutine stands for one, and may pass it on.
type scheduler struct {
	pool  *Pool
	start time.Time
	due   atomic.Int64  // the time since the start at which the slice ends
	calls atomic.Uint32 // of checkpoint

	mu      sync.Mutex      // guards the rest, and the batches
	open    []*batch        // those with a task that has not started
	waiting []chan struct{} // goroutines that have passed their worker on
	workers int
}

// A batch is the tasks of one call of Interleave.
type batch struct {
	task                  func(i int) error
	tasks, started, ended int
	failed                int // the first task with an error
	err                   error
	caller                chan struct{} // once it waits for the last task's worker
}

// run works on a batch's tasks until all have started, and waits for them to end. The
// caller has a worker before and after, but none while it waits.
func (s *scheduler) run(b *batch) error {
	s.mu.Lock()
	s.open = append(s.open, b)
	for b.started < b.tasks {
		i := s.claim(b)
		s.mu.Unlock()
		err := runTask(b.task, i)
		s.mu.Lock()
		b.end(i, err)
	}
	if b.ended == b.tasks {
		s.mu.Unlock()
		return b.err
	}
	b.caller = make(chan struct{})
	s.release()
	s.mu.Unlock()
	<-b.caller
	return b.err
}

// claim returns a task that has not started.
func (s *scheduler) claim(b *batch) int {
	b.started++
	if b.started == b.tasks {
		s.open = slices.DeleteFunc(s.open, func(other *batch) bool { return other == b })
	}
	return b.started - 1
}

func (b *batch) end(i int, err error) {
	b.ended++
	if err != nil && i < b.failed {
		b.failed, b.err = i, err
	}
}

func (s *scheduler) wanted() bool { return len(s.open) > 0 || len(s.waiting) > 0 }

// work runs a task on a goroutine of its own, and then gives up its worker. The batch's
// caller runs a task until it waits, so it waits if this one is the last to end.
func (s *scheduler) work(b *batch, i int) {
	err := runTask(b.task, i)
	s.mu.Lock()
	defer s.mu.Unlock()
	b.end(i, err)
	if b.ended == b.tasks {
		close(b.caller)
	} else {
		s.release()
	}
}

// release passes a worker on, or back to the pool if no task needs it.
func (s *scheduler) release() {
	if s.wanted() {
		s.passOn()
		return
	}
	s.workers--
	s.pool.Put()
}

// passOn gives a worker to a task that has not started, or else to the one that
// has waited longest.
func (s *scheduler) passOn() {
	if len(s.open) > 0 {
		b := s.open[0]
		go s.work(b, s.claim(b))
		return
	}
	close(s.waiting[0])
	s.waiting = s.waiting[1:]
}

// checkpoint ends the caller's turn if the time slice has passed and someone
// needs its worker.
func (s *scheduler) checkpoint() {
	if s.calls.Add(1)%callsPerLook != 0 {
		return
	}
	now := int64(time.Since(s.start))
	if now < s.due.Load() {
		return
	}
	s.mu.Lock()
	s.due.Store(now + int64(timeSlice))
	for s.wanted() && s.workers < runtime.GOMAXPROCS(0) && s.pool.borrow() {
		s.workers++
		s.passOn()
	}
	switch {
	case s.workers > 1 && s.pool.overdrawn():
		s.workers--
		s.pool.Put()
	case s.wanted():
		s.passOn()
	default:
		s.mu.Unlock()
		return
	}
	turn := make(chan struct{})
	s.waiting = append(s.waiting, turn)
	s.mu.Unlock()
	<-turn
}
