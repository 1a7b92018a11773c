package batch

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"sync/atomic"

	"github.com/klauspost/compress/zip"

	"bfdverify/internal/scratch"
)

// maxFile is the size of the largest file that is read.
const maxFile = 1 << 30

var errTooLarge = errors.New("the file holds more than 1 GiB of text, which is the limit")

// A Kind says where a model's bytes are.
type Kind uint8

// The kinds of source.
const (
	File   Kind = iota // a regular file
	Member             // of an archive
	Stream             // standard input, a pipe or a device: it can be read only once
)

// A Source is a model to read, or a path that should have given one.
type Source struct {
	Path string
	// Name is the end of Path that does not depend on where the corpus is: the
	// path below the folder or archive that was named, with forward slashes, or
	// the last element of a file that was named itself.
	Name     string
	Kind     Kind
	Argument int   // which of the walk's paths led here
	Named    bool  // that path is the source itself
	Err      error // why nothing can be read here; it does not repeat Path

	// A member is in one of these.
	data    []byte
	spilled *scratch.File
	zipped  *zip.File
	archive *sharedFile // of zipped
	size    int64       // of spilled or zipped
}

// A sharedFile is closed when its last user is done.
type sharedFile struct {
	io.Closer
	users atomic.Int64
}

func (f *sharedFile) release() {
	if f.users.Add(-1) == 0 {
		f.Close()
	}
}

// Close frees what a member holds.
func (s *Source) Close() {
	if s.spilled != nil {
		s.spilled.Discard()
	}
	if s.archive != nil {
		s.archive.release()
	}
}

// Read returns the contents of a file or member, in the buffer if they fit.
// Before it allocates a larger one it asks admit, whose error it passes on.
func (s *Source) Read(buffer []byte, admit func(size int64) error) (data []byte, err error) {
	known := func() int64 { return s.size }
	switch {
	case s.spilled != nil:
		return readAll(io.NewSectionReader(s.spilled, 0, s.size), buffer, known, admit)
	case s.zipped != nil:
		r, err := s.zipped.Open()
		if err == nil {
			defer r.Close()
			data, err = readAll(r, buffer, known, admit)
		}
		return data, zipFault(s.zipped, err)
	case s.Kind == Member:
		return s.data, nil
	}
	if data, ok := readSmall(s.Path, buffer); ok {
		return data, nil
	}
	f, err := os.Open(s.Path)
	if err != nil {
		return nil, bare(err)
	}
	defer f.Close()
	data, err = readAll(f, buffer, func() int64 {
		info, err := f.Stat()
		if err != nil {
			return 0
		}
		return info.Size()
	}, admit)
	return data, bare(err)
}

// readAll asks for the size only if the buffer is too small, and does not rely
// on it: a file may grow.
func readAll(r io.Reader, buffer []byte, size func() int64, admit func(int64) error) ([]byte, error) {
	for data := buffer[:0]; ; {
		if len(data) == cap(data) {
			next := size()
			if next > maxFile || len(data) > maxFile {
				return nil, errTooLarge
			}
			if next < int64(len(data)) {
				next = min(2*int64(len(data)), maxFile)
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

// bare takes the path off an error of the file system.
func bare(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
