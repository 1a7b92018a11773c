//go:build !unix

package format

import "os"

type file struct{ os *os.File }

func openFile(path string) (file, error) {
	f, err := os.Open(path)
	return file{f}, err
}

func (f file) read(b []byte) (int, error) { return f.os.Read(b) }

// size returns 0 if the size is unknown.
func (f file) size() int64 {
	info, err := f.os.Stat()
	if err != nil {
		return 0
	}
	return info.Size()
}

func (f file) close() { f.os.Close() }
