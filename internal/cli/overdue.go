package cli

// Work stops by itself when it sees that a limit is reached. The functions here
// are for work that cannot look: a blocked read or write, or one long step.

import (
	"context"
	"os"
	"time"

	"bfdverify/internal/limit/budget"
	"bfdverify/internal/limit/memory"
	"bfdverify/internal/support/atomicfile"
)

// How long work has to stop by itself: that on one model of many, then a whole
// command, and then the output and the message of a command that did not. A command
// thus ends within a second. They are variables so that no test need be that quick.
var (
	modelGrace   = 300 * time.Millisecond
	commandGrace = 600 * time.Millisecond
	outputGrace  = 100 * time.Millisecond
	messageGrace = 100 * time.Millisecond
)

type outcome[T any] struct {
	value T
	err   error
}

// launch calls work on a goroutine of its own. A panic in it is an error.
func launch[T any](work func() (T, error)) <-chan outcome[T] {
	done := make(chan outcome[T], 1)
	go func() {
		var o outcome[T]
		defer func() { done <- o }()
		defer budget.Recover(&o.err)
		o.value, o.err = work()
	}()
	return done
}

// waitFor returns what work does, or the limit's error if it is still running
// when ctx has been over for the grace. It is then left to end by itself, so it
// must not write to anything that the caller goes on to use.
func waitFor[T any](ctx context.Context, grace time.Duration, work func() (T, error)) (T, error) {
	done := launch(work)
	select {
	case o := <-done:
		return o.value, o.err
	case <-ctx.Done():
	}
	select {
	case o := <-done:
		return o.value, o.err
	case <-time.After(grace):
		var none T
		return none, budget.RunOf(ctx).Err(ctx)
	}
}

// punctually is waitFor where ctx has a deadline, and otherwise a plain call.
func punctually[T any](ctx context.Context, work func() (T, error)) (T, error) {
	if _, timed := ctx.Deadline(); !timed {
		return work()
	}
	return waitFor(ctx, modelGrace, work)
}

// supervise runs the body of a command. It gives up on a body that outlasts the
// session's context, or that fills the memory when it has only one job to do.
// The process must then exit.
func (s *session) supervise(oneJob bool, body func() error) (abandoned bool, err error) {
	var alarms <-chan struct{}
	if oneJob {
		alarms = memory.Alarms()
	}
	ended := s.ctx.Done()
	var late <-chan time.Time
	done := launch(func() (struct{}, error) { return struct{}{}, body() })
	for err == nil {
		select {
		case o := <-done:
			return false, o.err
		case <-ended:
			ended, late = nil, time.After(commandGrace)
		case <-late:
			err = s.budget.Err(s.ctx)
		case <-alarms:
			if memory.Full() {
				err = budget.ErrFull
			}
		}
	}
	return true, err
}

// abandon prepares to exit without waiting for the body, which err has ended.
func (s *session) abandon(err error) {
	atomicfile.Abandon()
	select {
	case <-launch(func() (struct{}, error) { return struct{}{}, s.stream.Flush() }):
	case <-time.After(outputGrace):
	}
	// Standard error may be the same full pipe, and take no message.
	time.AfterFunc(messageGrace, func() { os.Exit(int(statusOf(err))) })
}
