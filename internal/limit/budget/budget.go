// Package budget meters what a computation may use: time, states, memory and
// workers.
package budget

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"sync/atomic"

	"golang.org/x/sys/cpu"
)

// Limits bounds one computation. A zero field sets no bound.
type Limits struct {
	Workers   int   // goroutines at most; 0 means GOMAXPROCS
	MaxStates int64 // states, pairs or nodes that one search may store
	MaxMemory int64 // bytes that the searches may hold at once
}

// ErrLimit is wrapped by every error that leaves a question undecided.
var ErrLimit = errors.New("limit reached")

// A Kind names the limit that was reached.
type Kind string

// The kinds of limit.
const (
	Time        Kind = "timeout"
	States      Kind = "max-states"
	Memory      Kind = "max-memory"
	Interrupted Kind = "interrupted"
)

// An Error reports that a limit was reached.
type Error struct {
	Kind   Kind
	Detail string
}

func (e *Error) Error() string { return string(e.Kind) + ": " + e.Detail }

// Unwrap returns [ErrLimit].
func (e *Error) Unwrap() error { return ErrLimit }

// KindOf returns the kind of the limit that an error wraps, or "" if it wraps none.
func KindOf(err error) Kind {
	limit, isLimit := errors.AsType[*Error](err)
	if !isLimit {
		return ""
	}
	return limit.Kind
}

// Wrote reports whether a stored message starts with that of an [Error] of this kind.
// Where the error itself is at hand, use [KindOf].
func (k Kind) Wrote(message string) bool {
	rest, found := strings.CutPrefix(message, string(k))
	return found && strings.HasPrefix(rest, ": ")
}

// OutOfRoom reports whether an error is a limit on states or on memory. Another method may
// then still fit, whereas time that has run out has done so for all.
func OutOfRoom(err error) bool {
	kind := KindOf(err)
	return kind == States || kind == Memory
}

// TooLarge returns the error for a thing of so many bytes that a bound on memory has refused.
func TooLarge(what string, bytes, bound int64) *Error {
	size := fmt.Sprintf("%s takes about %.4g MiB", what, mebibytes(bytes))
	if bytes > bound {
		return &Error{Memory, fmt.Sprintf("%s, and does not fit in %.4g MiB", size, mebibytes(bound))}
	}
	return &Error{Memory, fmt.Sprintf("%s, and less than that is left of %.4g MiB", size, mebibytes(bound))}
}

func mebibytes(bytes int64) float64 { return float64(bytes) / (1 << 20) }

// A Run is what the computations of one process share. It reaches them through
// the context. Its zero value sets no bound.
type Run struct {
	// Pool lends the workers that no model is using. If nil, each computation
	// has its own Limits.Workers.
	Pool *Pool
	// MaxMemory bounds the bytes that all computations hold together.
	MaxMemory int64
	// Demand, if not nil, hears of each reservation before it is used.
	Demand func(bytes int64)
	// Full, if not nil, reports whether the process is out of memory whatever
	// the reservations say. It is asked at every look at the limits.
	Full func() bool

	_      cpu.CacheLinePad // every worker writes what follows, and reads what is above
	memory atomic.Int64
}

// Reserve takes bytes from the run's memory, or returns them if negative. It
// reports false, and takes nothing, if they do not fit.
func (r *Run) Reserve(bytes int64) bool { return r.reserve(bytes) || reclaim() && r.reserve(bytes) }

func (r *Run) reserve(bytes int64) bool {
	if r.memory.Add(bytes) > r.MaxMemory && bytes > 0 && r.MaxMemory > 0 {
		r.memory.Add(-bytes)
		return false
	}
	if bytes > 0 && r.Demand != nil {
		r.Demand(bytes)
	}
	return true
}

// A Gauge shows a computation's progress to other goroutines.
type Gauge struct {
	States     atomic.Int64 // stored so far, by all searches
	PeakMemory atomic.Int64 // the most bytes held at once
}

type contextKey struct{}

type scope struct {
	run   *Run
	gauge *Gauge
	outer *Meter // of the call that this computation is a part of, or nil
}

func scopeOf(ctx context.Context) scope {
	s, _ := ctx.Value(contextKey{}).(scope)
	return s
}

// RunOf returns the run that the context draws on, or nil.
func RunOf(ctx context.Context) *Run { return scopeOf(ctx).run }

// NewContext makes the computations under it draw on run and report to gauge.
// Either may be nil.
func NewContext(ctx context.Context, run *Run, gauge *Gauge) context.Context {
	return context.WithValue(ctx, contextKey{}, scope{run: run, gauge: gauge})
}

// A Meter holds one computation to its limits. It is safe for concurrent use.
type Meter struct {
	scope
	ctx       context.Context
	limits    Limits
	pool      *Pool
	scheduler *scheduler   // during Interleave
	memory    atomic.Int64 // held by this computation and its parts

	interruption atomic.Pointer[error] // the limit at which an Interrupter has cut work short
}

// NewMeter starts metering a computation. Under a context from [Share] it is a
// part of that call: it has the call's workers, its memory counts against the
// call's, and its searches store no more states than the call allows one.
func NewMeter(ctx context.Context, limits Limits) *Meter {
	m := &Meter{scope: scopeOf(ctx), ctx: ctx, limits: limits}
	switch {
	case m.outer != nil:
		m.pool = m.outer.pool
		m.limits.MaxStates = int64(min(m.MaxStates(), m.outer.MaxStates()))
	case m.run != nil && m.run.Pool != nil:
		m.pool = m.run.Pool
	default:
		m.pool = poolBeside(limits.Workers)
	}
	return m
}

// Context returns the context that the meter was started under.
func (m *Meter) Context() context.Context { return m.ctx }

// Share starts metering a call that is made of several computations. Those that
// run under the returned context are held to the limits together.
func Share(ctx context.Context, limits Limits) (context.Context, *Meter) {
	m := NewMeter(ctx, limits)
	return context.WithValue(ctx, contextKey{}, scope{m.run, m.gauge, m}), m
}

// Err reports whether time is up, the computation was cancelled, or the process
// is out of memory.
// Within [Meter.Interleave] it may first wait while another task has its turn.
func (m *Meter) Err() error {
	if m.scheduler != nil {
		m.scheduler.checkpoint()
	}
	interruption := m.interruption.Load()
	if interruption != nil {
		return *interruption
	}
	return m.run.Err(m.ctx)
}

// Interrupted reports whether [Meter.Err] has an error. The meter then keeps that error: a
// lack of memory can pass, and what was cut short must not be taken for whole.
func (m *Meter) Interrupted() bool {
	err := m.Err()
	if err != nil {
		m.interruption.Store(new(err))
	}
	return err != nil
}

// Interrupter returns [Meter.Interrupted] for one goroutine's inner loop. It looks only at
// every 256th call.
func (m *Meter) Interrupter() func() bool {
	calls := 0
	return func() bool {
		calls++
		return calls%256 == 0 && m.Interrupted()
	}
}

// Err is [Meter.Err] for work that has no meter. The run may be nil.
func (r *Run) Err(ctx context.Context) error {
	switch err := ctx.Err(); {
	case err != nil && errors.Is(err, context.DeadlineExceeded):
		return &Error{Time, "the time limit was reached"}
	case err != nil:
		return &Error{Interrupted, "stopped before it was decided"}
	case r != nil && r.Full != nil && r.Full():
		return ErrFull
	}
	return nil
}

// ErrFull is the error of a process that is out of memory.
var ErrFull = &Error{Memory, "the run has used all the memory that it may"}

// maxStates keeps the states of one search within 32-bit numbers.
const maxStates = math.MaxInt32 - 1<<26

// MaxStates returns how many states one search may store.
func (m *Meter) MaxStates() int {
	if m.limits.MaxStates > 0 {
		return int(min(m.limits.MaxStates, maxStates))
	}
	return maxStates
}

// BoundsStates reports whether the caller has set a limit on states.
func (m *Meter) BoundsStates() bool { return m.MaxStates() < maxStates }

// An Account holds the share of one search. It is for one goroutine at a time.
type Account struct {
	meter  *Meter
	bytes  int64
	states int
}

// Open returns an empty account, which must be closed.
func (m *Meter) Open() Account { return Account{meter: m} }

// Meter returns the meter that the account was opened with.
func (a *Account) Meter() *Meter { return a.meter }

// Use declares that the search holds, or is about to hold, so many states and
// bytes in all. It fails if that, or the time, is past a limit.
func (a *Account) Use(states int, bytes int64) error {
	m := a.meter
	if m.gauge != nil && states > a.states {
		m.gauge.States.Add(int64(states - a.states))
	}
	a.states = states
	if states > m.MaxStates() {
		return &Error{States, fmt.Sprintf("the search needs more than %d states", m.MaxStates())}
	}
	if err := a.Hold(bytes); err != nil {
		return err
	}
	return m.Err()
}

// Hold is [Account.Use] for memory alone. It ends no turn, so its caller may hold a lock.
func (a *Account) Hold(bytes int64) error {
	m, more := a.meter, bytes-a.bytes
	if more == 0 {
		return nil
	}
	limit, fits := m.take(more)
	if !fits {
		return &Error{Memory, fmt.Sprintf("the search does not fit in %.4g MiB", mebibytes(limit))}
	}
	a.bytes = bytes
	return nil
}

// take is hold, with a second try once garbage has been returned.
func (m *Meter) take(more int64) (limit int64, fits bool) {
	limit, fits = m.hold(more)
	if !fits && reclaim() {
		return m.hold(more)
	}
	return limit, fits
}

// hold takes bytes from the meter, the calls that it is a part of and the run,
// or from none of them. If they do not fit, it returns the limit that they pass.
func (m *Meter) hold(more int64) (limit int64, fits bool) {
	held := m.memory.Add(more)
	switch {
	case more > 0 && m.limits.MaxMemory > 0 && held > m.limits.MaxMemory:
		limit = m.limits.MaxMemory
	case m.outer != nil:
		limit, fits = m.outer.hold(more)
	case m.run != nil:
		limit = m.run.MaxMemory
		fits = m.run.reserve(more)
	default:
		fits = true
	}
	if !fits {
		m.memory.Add(-more)
	} else if m.gauge != nil && held > m.gauge.PeakMemory.Load() {
		m.gauge.PeakMemory.Store(held)
	}
	return limit, fits
}

// Close returns the account's memory.
func (a *Account) Close() { _ = a.Hold(0) } // shrinking cannot fail
