package cli

import (
	"os"
	"time"

	"bfdverify/internal/limit/budget"
	"bfdverify/internal/limit/memory"
	"bfdverify/internal/limit/overdue"
	"bfdverify/internal/support/atomicfile"
)

// How long a command has to stop by itself, which is longer than [overdue.Grace], and
// then the output and the message of a command that did not. A command
// thus ends within a second. They are variables so that no test need be that quick.
var (
	commandGrace = 600 * time.Millisecond
	outputGrace  = 100 * time.Millisecond
	messageGrace = 100 * time.Millisecond
)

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
	done := overdue.Launch(func() (struct{}, error) { return struct{}{}, body() })
	for err == nil {
		select {
		case o := <-done:
			return false, o.Err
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
	case <-overdue.Launch(func() (struct{}, error) { return struct{}{}, s.stream.Flush() }):
	case <-time.After(outputGrace):
	}
	// Standard error may be the same full pipe, and take no message.
	time.AfterFunc(messageGrace, func() { os.Exit(int(statusOf(err))) })
}
