// Package archive reads zip and tar archives, compressed or not, as unpacking
// them would, and writes them. An [Archive] visits its entries in order, a [Tree]
// lays out their names and links, and [Contents] keep a member for later.
package archive

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/klauspost/compress/zip"

	"bfdverify/internal/corpus/bounded"
	"bfdverify/internal/limit/budget"
)

// IsWritable reports whether a file's name is that of an archive which can be
// both read and written.
func IsWritable(name string) bool {
	return hasSuffix(name, ".tar.zst", ".tzst", ".tar.gz", ".tgz", ".tar", ".zip")
}

// IsReadable reports whether a named file is opened as an archive.
func IsReadable(name string) bool {
	return IsWritable(name) || hasSuffix(name, ".tar.bz2", ".tbz2", ".tbz", ".tar.xz", ".txz", ".tar.zstd")
}

// IsAny also knows the archives that are not read.
func IsAny(name string) bool {
	return IsReadable(name) || hasSuffix(name, ".7z", ".rar")
}

func hasSuffix(name string, suffixes ...string) bool {
	name = strings.ToLower(name)
	return slices.ContainsFunc(suffixes, func(suffix string) bool { return strings.HasSuffix(name, suffix) })
}

// A Kind says what unpacking makes of an entry.
type Kind uint8

// The kinds of entry.
const (
	RegularFile Kind = iota
	Directory
	SymbolicLink
	HardLink
	SpecialFile // a pipe or a device
)

// An Entry is a member of an archive, while it is visited.
type Entry struct {
	Number   int    // in the order of the archive
	Name     string // from [memberName]
	spelling string // of the name, in the archive
	Kind     Kind
	Target   string // of a link
	size     int64
	Err      error // why it cannot be read

	body   io.Reader // in a tar
	zipped *zip.File // in a zip
}

// memberName returns where a member is put, below the folder to unpack in.
func memberName(name string) string {
	if fs.ValidPath(name) && name != "." {
		return name
	}
	return path.Clean("/" + name)[1:]
}

// Open returns the bytes of a regular file. In a tar they can be read only once.
func (e *Entry) Open() (io.ReadCloser, error) {
	if e.zipped != nil {
		return openZipped(e.zipped)
	}
	return io.NopCloser(e.body), nil
}

// Peek returns the first bytes of a regular file, and leaves it to be read from its start.
func (e *Entry) Peek(limit int64) []byte {
	r, err := e.Open()
	if err != nil {
		return nil
	}
	defer r.Close()
	start, _ := io.ReadAll(io.LimitReader(r, limit))
	if e.zipped == nil {
		e.body = io.MultiReader(bytes.NewReader(start), e.body)
	}
	return start
}

// An incompleteError ends an archive whose members up to there are sound.
type incompleteError string

func (e incompleteError) Error() string { return string(e) }

// IsIncomplete reports whether the members before an error of [Archive.Each] are sound.
func IsIncomplete(err error) bool {
	_, ok := errors.AsType[incompleteError](err)
	return ok
}

// A useCount frees something when its last user is done.
type useCount struct {
	users atomic.Int64
	free  func()
}

func (c *useCount) acquire() { c.users.Add(1) }

func (c *useCount) release() {
	if c.users.Add(-1) == 0 {
		c.free()
	}
}

// An Archive is open until it is closed and none of its members is in use.
type Archive struct {
	useCount
	path      string
	file      *os.File
	info      fs.FileInfo
	contents  *io.SectionReader
	isZip     bool
	wholeList *zipList // or nil
	isModel   func(name string) bool
	budget    *budget.Run
	ctx       context.Context // ends when the archive is closed
	imports   importStore
}

// Open opens an archive, which must be closed. The run, if not nil, is charged for
// its lists. isModel tells by a base name which members must not be lost in silence.
func Open(ctx context.Context, file string, run *budget.Run, isModel func(name string) bool) (*Archive, error) {
	f, err := os.Open(file)
	if err != nil {
		return nil, err
	}
	info, err := f.Stat()
	if err != nil {
		f.Close()
		return nil, err
	}
	ctx, cancel := context.WithCancel(ctx)
	a := &Archive{path: file, file: f, info: info, contents: io.NewSectionReader(f, 0, info.Size()), budget: run, ctx: ctx}
	a.isModel = func(name string) bool { return isModel(path.Base(name)) }
	a.isZip = isZip(file, a.contents)
	a.free = func() {
		cancel()
		a.imports.close()
		f.Close()
	}
	a.acquire()
	return a, nil
}

// Close ends the opener's use of the archive.
func (a *Archive) Close() { a.release() }

// Path returns the path that was opened.
func (a *Archive) Path() string { return a.path }

// isZip goes by the contents, and by the name where a prefix may hide them.
func isZip(file string, contents io.ReaderAt) bool {
	var start [tarBlock]byte
	_, _ = contents.ReadAt(start[:], 0) // the next read tells what is wrong
	if isTarHeader(start[:]) || compressionOf(start[:]) != uncompressed {
		return false
	}
	return hasSuffix(file, ".zip") || string(start[:4]) == zipHeaderMark
}

// Each visits the entries until visit returns an error. [fs.SkipAll] is none.
func (a *Archive) Each(deadline *bounded.Deadline, visit func(*Entry) error) error {
	each, number := a.eachInTar, 0
	if a.isZip {
		each = a.eachInZip
	}
	err := each(deadline, func(e *Entry) error {
		if err := deadline.Err(); err != nil {
			return err
		}
		deadline.Restart()
		e.Number = number
		number++
		return visit(e)
	})
	if err == fs.SkipAll {
		return nil
	}
	return err
}

// Changed reports whether the file has changed since it was opened.
func (a *Archive) Changed() bool {
	now, err := a.file.Stat()
	return err == nil && (now.Size() != a.info.Size() || !now.ModTime().Equal(a.info.ModTime()))
}

// Hidden is true of .git, of editors' lock files and of macOS's ._ files.
func Hidden(name string) bool { return strings.HasPrefix(name, ".") }

// TopHidden returns a name up to the end of its first hidden part, or "".
func TopHidden(name string) string {
	end := 0
	for part := range strings.SplitSeq(name, "/") {
		end += len(part)
		if Hidden(part) {
			return name[:end]
		}
		end++
	}
	return ""
}
