//go:build unix

package format

import (
	"io"
	"io/fs"
	"syscall"
)

// A file is a bare descriptor. An os.File costs several more system calls,
// which together take longer than parsing a small model.
type file int

func openFile(path string) (file, error) {
	for {
		fd, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
		if err == nil {
			return file(fd), nil
		}
		if err != syscall.EINTR {
			return 0, &fs.PathError{Op: "open", Path: path, Err: err}
		}
	}
}

func (f file) read(b []byte) (int, error) {
	for {
		switch n, err := syscall.Read(int(f), b); {
		case err == syscall.EINTR:
		case err != nil:
			return 0, err
		case n == 0:
			return 0, io.EOF
		default:
			return n, nil
		}
	}
}

// size returns 0 if the size is unknown.
func (f file) size() int64 {
	var stat syscall.Stat_t
	if syscall.Fstat(int(f), &stat) != nil {
		return 0
	}
	return stat.Size
}

func (f file) close() { syscall.Close(int(f)) }
