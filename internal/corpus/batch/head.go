package batch

// The first bytes of a file, which tell its format where its name does not.

import (
	"bytes"
	"io"
	"os"
	"path"
	"path/filepath"

	"bfdverify/internal/corpus/archive"
	"bfdverify/internal/corpus/bounded"
)

// readHead returns the first bytes of a file. What cannot be read has none.
func readHead(open func() (io.ReadCloser, error)) []byte {
	r, err := open()
	if err != nil {
		return nil
	}
	defer r.Close()
	head := make([]byte, headSize)
	n, _ := io.ReadFull(r, head)
	return head[:n]
}

// startsAsModel asks about a file of which stored returns the first bytes as they are stored.
func (w *Walker) startsAsModel(name string, stored func(limit int64) []byte) bool {
	// Zstandard gives nothing of a block until it has all of it.
	const largestBlock = 128<<10 + headSize
	return w.StartsAsModel != nil && w.StartsAsModel(name, func() []byte {
		start := stored(headSize)
		if !archive.IsCompressed(start) {
			return start
		}
		start = stored(largestBlock)
		x := archive.NewDecompressor(bytes.NewReader(start), int64(len(start)), bounded.NewDeadline(w.ctx, 0), bounded.NewTable(w.Budget, "the file's zstd window"))
		defer x.Close()
		return readHead(func() (io.ReadCloser, error) { return io.NopCloser(x), nil })
	})
}

func (w *Walker) fileStartsAsModel(file string) bool {
	return w.startsAsModel(filepath.Base(file), func(limit int64) []byte {
		info, err := os.Stat(file)
		if err != nil || !info.Mode().IsRegular() { // opening a pipe could wait for ever
			return nil
		}
		f, err := os.Open(file)
		if err != nil {
			return nil
		}
		defer f.Close()
		start, _ := io.ReadAll(io.LimitReader(f, limit))
		return start
	})
}

func (w *Walker) memberStartsAsModel(e *archive.Entry, name string) bool {
	return e.Kind == archive.RegularFile && e.Err == nil && w.startsAsModel(path.Base(name), e.Peek)
}
