// Package overdue stops waiting for work that has outlasted its limit.
//
// Work stops by itself when it sees that a limit is reached. The functions here
// are for work that cannot look: a blocked read or write, or one long step.
package overdue

import (
	"context"
	"time"

	"bfdverify/internal/limit/budget"
)

// Grace is how long the work on one model of many has to stop by itself. It is a variable
// so that no test need be that quick.
var Grace = 300 * time.Millisecond

// An Outcome is what some work returned.
type Outcome[T any] struct {
	Value T
	Err   error
}

// Launch calls work on a goroutine of its own. A panic in it is an error.
func Launch[T any](work func() (T, error)) <-chan Outcome[T] {
	done := make(chan Outcome[T], 1)
	go func() {
		var o Outcome[T]
		defer func() { done <- o }()
		defer budget.Recover(&o.Err)
		o.Value, o.Err = work()
	}()
	return done
}

// WaitFor returns what work does, or the limit's error if it is still running
// when ctx has been over for the grace. It is then left to end by itself, so it
// must not write to anything that the caller goes on to use.
func WaitFor[T any](ctx context.Context, grace time.Duration, work func() (T, error)) (T, error) {
	done := Launch(work)
	select {
	case o := <-done:
		return o.Value, o.Err
	case <-ctx.Done():
	}
	select {
	case o := <-done:
		return o.Value, o.Err
	case <-time.After(grace):
		var none T
		return none, budget.RunOf(ctx).Err(ctx)
	}
}

// Punctually is WaitFor where ctx has a deadline, and otherwise a plain call.
func Punctually[T any](ctx context.Context, work func() (T, error)) (T, error) {
	if _, timed := ctx.Deadline(); !timed {
		return work()
	}
	return WaitFor(ctx, Grace, work)
}
