package archive

import (
	"archive/tar"
	"errors"
	"io"
	"strings"
	"time"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zip"
	"github.com/klauspost/compress/zstd"
)

// A Writer writes an archive whose bytes depend on its files alone.
type Writer struct {
	create  func(name string, size int64) (io.Writer, error)
	closers []io.Closer
}

// NewWriter starts an archive of the kind that the name's extension tells.
func NewWriter(w io.Writer, name string) (*Writer, error) {
	a, date := new(Writer), time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)
	switch name = strings.ToLower(name); {
	case strings.HasSuffix(name, ".zip"):
		z := zip.NewWriter(w)
		a.closers = []io.Closer{z}
		a.create = func(name string, _ int64) (io.Writer, error) {
			return z.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: date})
		}
		return a, nil
	case strings.HasSuffix(name, "gz"):
		z := gzip.NewWriter(w)
		w, a.closers = z, []io.Closer{z}
	case strings.HasSuffix(name, "zst"):
		z, err := zstd.NewWriter(w)
		if err != nil {
			return nil, err
		}
		w, a.closers = z, []io.Closer{z}
	}
	t := tar.NewWriter(w)
	a.closers = append([]io.Closer{t}, a.closers...)
	a.create = func(name string, size int64) (io.Writer, error) {
		return t, t.WriteHeader(&tar.Header{Name: name, Size: size, Mode: 0o644, ModTime: date})
	}
	return a, nil
}

// Add adds a file, whose name has forward slashes.
func (a *Writer) Add(name string, data []byte) error {
	w, err := a.create(name, int64(len(data)))
	if err == nil {
		_, err = w.Write(data)
	}
	return err
}

// Close ends the archive.
func (a *Writer) Close() (err error) {
	for _, c := range a.closers {
		err = errors.Join(err, c.Close())
	}
	return err
}
