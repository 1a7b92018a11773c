// Package atomicfile writes files whole or not at all.
package atomicfile

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

const maxLinks = 64

// Write replaces the file at path with what fill writes, through a buffer. If
// fill or the disk fails, the file stays as it was. An existing file keeps its
// permissions, and a symbolic link is followed, not replaced. What cannot be
// replaced (a device, a pipe, /dev/stdout) is written directly.
func Write(path string, fill func(io.Writer) error) error {
	return write(path, fill, func() error { return nil })
}

// WriteBoth is [Write] for two files that belong together. Neither is replaced until both
// are whole on the disk.
func WriteBoth(path string, fill func(io.Writer) error, other string, fillOther func(io.Writer) error) error {
	return write(path, fill, func() error { return Write(other, fillOther) })
}

// write calls ready once nothing is left to do but to put the file in its place.
func write(path string, fill func(io.Writer) error, ready func() error) error {
	target, info, err := resolve(path)
	switch {
	case err != nil:
		return failure(path, err)
	case target == "/dev/stdout" || target == "/dev/fd/1":
		err = buffered(os.Stdout, path, fill)
	case target == "/dev/stderr" || target == "/dev/fd/2":
		err = buffered(os.Stderr, path, fill)
	case info != nil && info.IsDir():
		return failure(path, errors.New("is a folder"))
	case isDescriptor(target) || info != nil && !info.Mode().IsRegular():
		err = writeDirectly(path, fill)
	default:
		return replace(path, target, info, fill, ready)
	}
	if err != nil {
		return err
	}
	return ready()
}

// isDescriptor reports whether path names a file that is already open. Behind
// it may be a regular file, which the shell expects to be appended to.
func isDescriptor(path string) bool {
	return path == "/dev/stdout" || path == "/dev/stderr" ||
		strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
}

// resolve follows symbolic links. The info is nil where there is no file.
func resolve(path string) (string, fs.FileInfo, error) {
	for range maxLinks {
		if isDescriptor(path) {
			return path, nil, nil
		}
		info, err := os.Lstat(path)
		if errors.Is(err, fs.ErrNotExist) {
			return path, nil, nil
		}
		if err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return path, info, err
		}
		link, err := os.Readlink(path)
		if err != nil {
			return "", nil, err
		}
		if !filepath.IsAbs(link) {
			dir, _ := filepath.Split(path)
			link = dir + link // not Join, whose handling of ".." ignores linked folders
		}
		path = link
	}
	return "", nil, errors.New("too many levels of symbolic links")
}

func writeDirectly(path string, fill func(io.Writer) error) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return failure(path, err)
	}
	defer f.Close()
	if err := buffered(f, path, fill); err != nil {
		return err
	}
	return failure(path, f.Close())
}

// replace fills a temporary file beside target, and renames it.
func replace(path, target string, old fs.FileInfo, fill func(io.Writer) error, ready func() error) error {
	mode := fs.FileMode(0o666)
	if old != nil {
		if mode = old.Mode().Perm(); mode&0o222 == 0 {
			return failure(path, fs.ErrPermission)
		}
	}
	dir, _ := filepath.Split(target)
	temp := dir + ".bfdverify-" + strconv.FormatUint(rand.Uint64(), 36) + ".tmp"
	defer Draft(temp)()
	var f *os.File
	err := unlessAbandoned(func() (err error) {
		f, err = os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
		return err
	})
	if err != nil {
		return failure(path, err)
	}
	renamed := false
	defer func() {
		if !renamed {
			f.Close()
			os.Remove(temp)
		}
	}()
	if old != nil {
		_ = f.Chmod(mode) // undoes the umask; some file systems have no permissions
	}
	if err := buffered(f, path, fill); err != nil {
		return err
	}
	if err := f.Sync(); err != nil {
		return failure(path, err)
	}
	if err := f.Close(); err != nil {
		return failure(path, err)
	}
	if err := ready(); err != nil {
		return err
	}
	err = unlessAbandoned(func() error { return os.Rename(temp, target) })
	renamed = err == nil
	return failure(path, err)
}

func buffered(f *os.File, path string, fill func(io.Writer) error) error {
	w := bufio.NewWriterSize(namedWriter{f, path}, 64<<10)
	if err := fill(w); err != nil {
		return err
	}
	return w.Flush()
}

// A namedWriter reports its errors under the name that the user gave.
type namedWriter struct {
	file *os.File
	path string
}

func (w namedWriter) Write(b []byte) (int, error) {
	n, err := w.file.Write(b)
	return n, failure(w.path, err)
}

// failure restates err, which may be nil, as a failure to write path.
func failure(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &fs.PathError{Op: "write", Path: path, Err: err}
}
