// Package bounded reads files within a run's limits on time and memory.
package bounded

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"time"

	"bfdverify/internal/limit/budget"
)

const (
	// MaxFile is the size of the largest file that is read.
	MaxFile = 1 << 30
	// readGrace is added to the time that a file may take to read, so that a very
	// short limit on models does not cost a whole archive.
	readGrace = 250 * time.Millisecond
	// maxRead is the most that is read between two looks at a deadline.
	maxRead = 4 << 20
	// freeTable is the size of a table that the program's own memory has room for.
	freeTable = 1 << 20
)

// ErrTooLarge is the error of a file of more than [MaxFile] bytes.
var ErrTooLarge = errors.New("the file holds more than 1 GiB of text, which is the limit")

// A Deadline ends reading at an interrupt, or when one file has taken too long.
type Deadline struct {
	ctx     context.Context
	timeout time.Duration // or 0
	end     time.Time
}

// NewDeadline starts the clock. A timeout of 0 is none.
func NewDeadline(ctx context.Context, timeout time.Duration) *Deadline {
	d := &Deadline{ctx: ctx, timeout: timeout}
	d.Restart()
	return d
}

// Restart starts the clock for the next file.
func (d *Deadline) Restart() {
	if d.timeout > 0 {
		d.end = time.Now().Add(d.timeout).Add(readGrace)
	}
}

// Err returns the limit that was reached, or nil.
func (d *Deadline) Err() error {
	switch err := d.ctx.Err(); {
	case err == context.DeadlineExceeded, d.timeout > 0 && time.Now().After(d.end):
		return &budget.Error{Kind: budget.Time, Detail: "the time limit was reached while a file was read"}
	case err != nil:
		return &budget.Error{Kind: budget.Interrupted, Detail: "stopped before it was read"}
	}
	return nil
}

// Reader returns a reader that stops at the deadline.
func (d *Deadline) Reader(r io.Reader) io.Reader { return timedReader{r, d} }

type timedReader struct {
	io.Reader
	deadline *Deadline
}

func (r timedReader) Read(b []byte) (int, error) {
	if err := r.deadline.Err(); err != nil {
		return 0, err
	}
	return r.Reader.Read(b[:min(len(b), maxRead)])
}

// A Table charges something that grows to the run's memory. It must be released.
type Table struct {
	run            *budget.Run // or nil
	name           string
	size, reserved int64
}

// NewTable returns an empty table. Its name is for the error of a limit.
func NewTable(run *budget.Run, name string) *Table { return &Table{run: run, name: name} }

// Add charges more bytes, unless they do not fit.
func (t *Table) Add(bytes int) error {
	const step = 64 << 10
	t.size += int64(bytes)
	more := t.size - freeTable - t.reserved
	if more <= 0 || t.run == nil {
		return nil
	}
	if !t.run.Reserve(more + step) {
		t.size -= int64(bytes)
		return &budget.Error{Kind: budget.Memory, Detail: fmt.Sprintf("%s does not fit in %.4g MiB", t.name, float64(t.run.MaxMemory)/(1<<20))}
	}
	t.reserved += more + step
	return nil
}

// Run returns the run that is charged, or nil.
func (t *Table) Run() *budget.Run { return t.run }

// Release gives back all that was charged.
func (t *Table) Release() {
	if t.reserved > 0 {
		t.run.Reserve(-t.reserved)
	}
	t.size, t.reserved = 0, 0
}

// ReadAll reads into the buffer, and asks admit before it allocates a larger one.
// It asks for the size only if the buffer is too small, and does not rely
// on it: a file may grow.
func ReadAll(r io.Reader, buffer []byte, size func() int64, admit func(int64) error) ([]byte, error) {
	for data := buffer[:0]; ; {
		if len(data) == cap(data) {
			next := size()
			if next > MaxFile || len(data) > MaxFile {
				return nil, ErrTooLarge
			}
			if next < int64(len(data)) {
				next = min(2*int64(len(data)), MaxFile)
			}
			if err := admit(next); err != nil {
				return nil, err
			}
			data = append(make([]byte, 0, next+1), data...)
		}
		n, err := r.Read(data[len(data):cap(data)])
		if data = data[:len(data)+n]; err == io.EOF {
			return data, nil
		} else if err != nil {
			return nil, err
		}
	}
}

// WithoutPath takes the path off an error of the file system.
func WithoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
