package archive

import (
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zip"

	"bfdverify/internal/corpus/bounded"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/support/scratch"
)

// MaxHeld is the size of the largest member of a tar that waits for its reader
// in memory. A larger one waits in a temporary file.
const MaxHeld = 256 << 10

// ErrNotRegular is the error of a pipe, a device or a folder where a file should be.
var ErrNotRegular = errors.New("not a regular file")

// Contents are a member's bytes, which outlast the visit of its entry. They keep
// the archive open until they are closed. The zero value holds nothing.
type Contents struct {
	Err error // why they cannot be read

	// The bytes are in one of these.
	data    []byte
	spilled *spill
	zipped  *zip.File
	size    int64 // of spilled
	archive *Archive
}

// A spill is a member in a temporary file.
type spill struct {
	useCount
	*scratch.File
}

// Take returns the contents of the entry that is being visited, which must be
// closed even after an error. It returns an error only of the archive.
func (a *Archive) Take(e *Entry) (c Contents, err error) {
	c.archive = a
	a.acquire()
	switch {
	case e.Err != nil:
		c.Err = e.Err
	case e.Kind != RegularFile:
		c.Err = ErrNotRegular
	case e.zipped != nil:
		c.zipped = e.zipped
	default:
		err = c.hold(e.body, e.size)
	}
	return c, err
}

// hold takes a member out of its tar. It returns an error only of the archive.
func (c *Contents) hold(r io.Reader, size int64) error {
	c.size = size
	if size > bounded.MaxFile {
		c.Err = bounded.ErrTooLarge
		return nil
	}
	if size <= MaxHeld {
		c.data = make([]byte, size)
		_, err := io.ReadFull(r, c.data)
		return err
	}
	f, err := scratch.New()
	if err != nil {
		c.Err = err
		return nil
	}
	c.spilled = &spill{File: f}
	c.spilled.free = f.Discard
	c.spilled.acquire()
	_, err = io.Copy(f, r)
	if err == nil || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, errTrailing) || errors.Is(err, budget.ErrLimit) {
		return err
	}
	c.Err = fmt.Errorf("cannot copy it to a temporary file: %v", err)
	return nil
}

// Share returns the same contents, to be closed on their own.
func (c *Contents) Share() Contents {
	if c.spilled != nil {
		c.spilled.acquire()
	}
	if c.archive != nil {
		c.archive.acquire()
	}
	return *c
}

// Close frees what the contents hold.
func (c *Contents) Close() {
	if c.spilled != nil {
		c.spilled.release()
	}
	if c.archive != nil {
		c.archive.release()
	}
}

// Read returns the bytes, as [bounded.ReadAll] does.
func (c *Contents) Read(deadline *bounded.Deadline, buffer []byte, admit func(size int64) error) ([]byte, error) {
	switch {
	case c.spilled != nil:
		file := io.NewSectionReader(c.spilled, 0, c.size)
		return bounded.ReadAll(deadline.Reader(file), buffer, file.Size, admit)
	case c.zipped != nil:
		return readZipped(deadline, c.zipped, buffer, admit)
	}
	return c.data, nil
}

func readZipped(deadline *bounded.Deadline, f *zip.File, buffer []byte, admit func(size int64) error) ([]byte, error) {
	r, err := openZipped(f)
	if err != nil {
		return nil, zipFault(f, err)
	}
	defer r.Close()
	size := func() int64 { return int64(min(f.UncompressedSize64, bounded.MaxFile+1)) }
	data, err := bounded.ReadAll(deadline.Reader(r), buffer, size, admit)
	return data, zipFault(f, err)
}
