package archive

import (
	"io"
	"sync/atomic"
)

// A readAhead serves small reads from the block that it read last. Package zip
// makes three for each member, and workers take members that lie side by side.
// It is safe for concurrent use.
type readAhead struct {
	file io.ReaderAt
	last atomic.Pointer[block]
}

// A block is never changed once it has been read.
type block struct {
	offset int64
	data   []byte
}

func (r *readAhead) ReadAt(b []byte, offset int64) (int, error) {
	// A block starts a little early, for the workers that are behind this one.
	const smallRead, behind, blockSize = 4 << 10, 4 << 10, 32 << 10
	if len(b) > smallRead {
		return r.file.ReadAt(b, offset)
	}
	last := r.last.Load()
	if !last.holds(offset, len(b)) {
		last = &block{max(offset-behind, 0), make([]byte, blockSize)}
		n, _ := r.file.ReadAt(last.data, last.offset) // the plain read below tells what is wrong
		last.data = last.data[:n]
		r.last.Store(last)
	}
	if !last.holds(offset, len(b)) {
		return r.file.ReadAt(b, offset)
	}
	return copy(b, last.data[offset-last.offset:]), nil
}

func (b *block) holds(offset int64, size int) bool {
	return b != nil && offset >= b.offset && offset-b.offset <= int64(len(b.data)-size)
}
