package output

import (
	"bytes"
	"fmt"
	"io"
	"sync"
	"time"
)

// Output waits in a Stream until there is this much of it, or for this long.
const (
	flushSize  = 64 << 10
	flushDelay = 50 * time.Millisecond
)

// A Stream carries records to standard output and diagnostics to standard
// error. Records are written whole, soon, and many to a write. A Stream is safe
// for concurrent use. After a failed write, every call returns that error.
type Stream struct {
	out, diagnostics io.Writer
	scratch          sync.Pool // of *bytes.Buffer

	mu      sync.Mutex
	pending []byte
	timer   *time.Timer // running while something is pending
	err     error
}

// NewStream returns a stream, which must be flushed after its last record.
func NewStream(out, diagnostics io.Writer) *Stream {
	return &Stream{out: out, diagnostics: diagnostics}
}

// Print writes what render puts in the buffer as one record. Rendering holds no
// lock.
func (s *Stream) Print(render func(*bytes.Buffer)) error {
	b, ok := s.scratch.Get().(*bytes.Buffer)
	if !ok {
		b = new(bytes.Buffer)
	}
	defer s.scratch.Put(b)
	b.Reset()
	render(b)

	s.mu.Lock()
	defer s.mu.Unlock()
	s.pending = append(s.pending, b.Bytes()...)
	if len(s.pending) >= flushSize {
		return s.flush()
	}
	if s.timer == nil {
		s.timer = time.AfterFunc(flushDelay, func() { _ = s.Flush() }) // the next call returns the error
	}
	return s.err
}

// Diagnose writes one line to standard error, after the records so far.
func (s *Stream) Diagnose(line string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	_ = s.flush() // the next Print or Flush returns the error
	fmt.Fprintln(s.diagnostics, Safe(line))
}

// Flush writes the pending records.
func (s *Stream) Flush() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.flush()
}

func (s *Stream) flush() error {
	if s.timer != nil {
		s.timer.Stop()
		s.timer = nil
	}
	if s.err == nil && len(s.pending) > 0 {
		if _, err := s.out.Write(s.pending); err != nil {
			s.err = fmt.Errorf("cannot write the results: %w", err)
		}
	}
	s.pending = s.pending[:0]
	return s.err
}
