package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"bfdverify/internal/support/scratch"
)

// spoolMemory is how many bytes of records a spool keeps out of its file.
const spoolMemory = 1 << 20

// A spool holds rendered records back. Only their paths stay in memory, and
// those only if they are to be sorted.
type spool struct {
	sorted bool

	mu      sync.Mutex
	file    *scratch.File
	written int64  // bytes in the file
	recent  []byte // the bytes after those
	records []spooled
}

type spooled struct {
	path       string
	start, end int64
}

func (s *spool) add(path string, record []byte) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	start := s.written + int64(len(s.recent))
	s.recent = append(s.recent, record...)
	end := start + int64(len(record))
	last := len(s.records) - 1
	if last >= 0 && s.records[last].start >= s.written && (!s.sorted || s.records[last].path == path) {
		s.records[last].end = end
	} else {
		s.records = append(s.records, spooled{path, start, end})
	}
	if len(s.recent) < spoolMemory {
		return nil
	}
	var err error
	if s.file == nil {
		s.file, err = scratch.New()
	}
	if err == nil {
		_, err = s.file.WriteAt(s.recent, s.written)
	}
	if err != nil {
		return fmt.Errorf("cannot hold the results back: %w", err)
	}
	s.written, s.recent = end, s.recent[:0]
	return nil
}

// drain passes on the records, once.
func (s *spool) drain(write func([]byte) error) error {
	if s.file != nil {
		defer s.file.Discard()
	}
	if s.sorted {
		slices.SortFunc(s.records, func(a, b spooled) int {
			return cmp.Or(strings.Compare(a.path, b.path), cmp.Compare(a.start, b.start))
		})
	}
	var buffer []byte
	for _, r := range s.records {
		size := int(r.end - r.start)
		buffer = slices.Grow(buffer[:0], size)[:size]
		if r.start >= s.written {
			copy(buffer, s.recent[r.start-s.written:])
		} else if _, err := s.file.ReadAt(buffer, r.start); err != nil {
			return fmt.Errorf("cannot read back the results: %w", err)
		}
		if err := write(buffer); err != nil {
			return err
		}
	}
	return nil
}
