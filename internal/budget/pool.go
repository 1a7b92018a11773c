package budget

import (
	"fmt"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// A Pool counts idle workers, so that one budget serves many small models or a
// single large one. A goroutine that works on a model holds one worker, and
// [Meter.Each] borrows more for a moment when some are idle.
type Pool struct {
	idle atomic.Int64
}

// NewPool returns a pool of n idle workers.
func NewPool(n int) *Pool {
	p := new(Pool)
	p.idle.Store(int64(n))
	return p
}

// poolBeside returns the pool of a computation whose caller is one of the workers.
func poolBeside(workers int) *Pool {
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	return NewPool(workers - 1)
}

// Take makes a worker busy. It does not wait: if all are busy or lent, the pool
// is overdrawn until a loan ends, and lends nothing meanwhile.
func (p *Pool) Take() { p.idle.Add(-1) }

// Put makes a worker idle.
func (p *Pool) Put() { p.idle.Add(1) }

func (p *Pool) borrow() bool {
	for {
		n := p.idle.Load()
		if n <= 0 {
			return false
		}
		if p.idle.CompareAndSwap(n, n-1) {
			return true
		}
	}
}

// Each calls job(i) for each i below n, on the calling goroutine and on as many
// idle workers as there are cores for. It starts no further job after one has
// failed, and returns an error of one that did. A panic in a job is an error.
func (m *Meter) Each(n int, job func(i int) error) error {
	if n == 1 {
		return job(0)
	}
	var (
		next  atomic.Int64
		group errgroup.Group
	)
	run := func(i int) (err error) {
		defer Recover(&err)
		return job(i)
	}
	work := func(recruit func()) error {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			recruit()
			if err := run(i); err != nil {
				next.Store(int64(n))
				return err
			}
		}
		return nil
	}
	room := min(n, runtime.GOMAXPROCS(0)) - 1
	err := work(func() {
		for ; room > 0 && int(next.Load()) < n && m.pool.borrow(); room-- {
			group.Go(func() error {
				defer m.pool.Put()
				return work(func() {})
			})
		}
	})
	if other := group.Wait(); err == nil {
		err = other
	}
	return err
}

// Recover, when deferred, turns a panic into an error.
func Recover(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error: %v", cause)
	}
}
