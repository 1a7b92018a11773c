package batch

import (
	"archive/tar"
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"strings"

	"github.com/cespare/xxhash/v2"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"bfdverify/internal/scratch"
)

const (
	// maxHeld is the size of the largest member of a tar that waits for its
	// worker in memory. A larger one waits in a temporary file.
	maxHeld = 256 << 10
	// maxWindow is what "zstd --long" needs, and zstd's own limit for reading.
	maxWindow = 128 << 20
)

var (
	errEmptyArchive = errors.New("the archive holds no models")
	errZipName      = errors.New("the archive is damaged here (its list has another name for the file)")
)

// IsArchive reports whether a file's name is that of an archive.
func IsArchive(name string) bool {
	name = strings.ToLower(name)
	for _, suffix := range [...]string{".tar.zst", ".tzst", ".tar.gz", ".tgz", ".tar", ".zip"} {
		if strings.HasSuffix(name, suffix) {
			return true
		}
	}
	return false
}

// archive yields the models in an archive, and then any fault of the whole.
func (w *Walker) archive(file string) {
	f, err := os.Open(file)
	if err != nil {
		w.fail(file, err)
		return
	}
	shared := &sharedFile{Closer: f}
	shared.users.Add(1)
	defer shared.release()
	info, err := f.Stat()
	if err == nil {
		before := w.seen
		if contents := io.NewSectionReader(f, 0, info.Size()); strings.EqualFold(path.Ext(file), ".zip") {
			err = w.zip(file, contents, shared)
		} else {
			err = w.tar(file, contents)
		}
		if err == nil && w.seen == before {
			err = errEmptyArchive
		}
	}
	if err != nil && w.ctx.Err() == nil {
		w.fail(file, err)
	}
}

// member returns the source for an entry of an archive, if that is a model.
func (w *Walker) member(archive, name string, mode fs.FileMode) (Source, bool) {
	if mode.IsDir() {
		return Source{}, false
	}
	name = path.Clean("/" + name)
	if !mode.IsRegular() || strings.Contains(name, "/.") || !w.IsModel(path.Base(name)) {
		w.Skipped++
		return Source{}, false
	}
	return Source{Path: archive + name, Name: name[1:], Kind: Member}, true
}

// tar reads the archive twice. Its checksum comes at the end, and a damaged
// member can still read as a model, so none is yielded before that has been
// seen. Of an archive that was only cut off, the whole members are sound.
func (w *Walker) tar(file string, contents *io.SectionReader) error {
	if !w.ListOnly {
		digest, buffer := xxhash.New(), make([]byte, 32<<10)
		err := eachInTar(w.ctx, contents, func(h *tar.Header, r io.Reader) error {
			if w.Shard.Count == 0 {
				return nil
			}
			digest.Reset()
			_, err := io.CopyBuffer(digest, r, buffer)
			w.census.sum += mix(xxhash.Sum64String(path.Clean(h.Name)), digest.Sum64())
			return err
		})
		if errors.Is(err, zstd.ErrWindowSizeExceeded) {
			return errors.New("the archive is damaged, or needs a window of more than 128 MiB; compress it with --long=27 at most")
		} else if err != nil && !errors.Is(err, io.ErrUnexpectedEOF) {
			return fmt.Errorf("the archive is damaged or not a tar file (%v); none of its models was checked", bare(err))
		}
	}
	err := eachInTar(w.ctx, contents, func(h *tar.Header, r io.Reader) error {
		if h.Typeflag == tar.TypeXGlobalHeader {
			return nil
		}
		mode := h.FileInfo().Mode()
		if h.Typeflag == tar.TypeLink {
			mode = fs.ModeSymlink // a second name for a member
		}
		s, ok := w.member(file, h.Name, mode)
		if !ok || !w.wants(&s) {
			return nil
		}
		if !w.ListOnly {
			if err := s.hold(r, h.Size); err != nil {
				return err
			}
		}
		if w.send(s); w.stopped {
			return fs.SkipAll
		}
		return nil
	})
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the archive is cut off; only the models before the cut were checked")
	}
	return err
}

// hold takes a member out of its tar. It returns an error only of the archive.
func (s *Source) hold(r io.Reader, size int64) (err error) {
	switch s.size = size; {
	case size > maxFile:
		s.Err = errTooLarge
	case size <= maxHeld:
		s.data = make([]byte, size)
		_, err = io.ReadFull(r, s.data)
	default:
		if s.spilled, s.Err = scratch.New(); s.Err != nil {
			break
		}
		if _, err = io.Copy(s.spilled, r); errors.Is(err, io.ErrUnexpectedEOF) {
			s.Close()
		} else if err != nil {
			s.Err, err = fmt.Errorf("cannot copy it to a temporary file: %v", err), nil
		}
	}
	return err
}

// eachInTar visits the entries of a tar, compressed or not, until visit returns
// an error or [fs.SkipAll]. It goes on through archives that were concatenated.
func eachInTar(ctx context.Context, contents *io.SectionReader, visit func(*tar.Header, io.Reader) error) error {
	plain, err := decompress(io.NewSectionReader(contents, 0, contents.Size()))
	if err != nil {
		return err
	}
	defer plain.Close()
	stream := &tarStream{ctx: ctx, r: bufio.NewReaderSize(plain, 64<<10)}
	for more := true; more; {
		for r := tar.NewReader(stream); err == nil; {
			var h *tar.Header
			if h, err = r.Next(); h != nil {
				err = visit(h, r)
			}
		}
		switch {
		case err == fs.SkipAll:
			return nil
		case err != io.EOF:
			return err
		case stream.ended: // at an entry's edge, without the blocks of zeros that end a tar
			return io.ErrUnexpectedEOF
		}
		more, err = stream.skipPadding()
	}
	return err
}

// A tarStream stops when its context does, and notes its end.
type tarStream struct {
	ctx   context.Context
	r     *bufio.Reader
	ended bool
}

func (s *tarStream) Read(b []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := s.r.Read(b)
	s.ended = s.ended || n == 0 && err == io.EOF
	return n, err
}

// skipPadding reads past zeros, and reports whether anything follows them.
func (s *tarStream) skipPadding() (more bool, err error) {
	for s.ctx.Err() == nil {
		block, err := s.r.Peek(512)
		if bytes.Count(block, []byte{0}) < len(block) {
			return true, nil
		} else if err == io.EOF {
			return false, nil
		} else if err != nil {
			return false, err
		}
		_, _ = s.r.Discard(len(block)) // they are in the buffer
	}
	return false, s.ctx.Err()
}

// decompress tells the compression from the data, whatever the file is called.
func decompress(r io.Reader) (io.ReadCloser, error) {
	buffered := bufio.NewReaderSize(r, 64<<10)
	switch magic, _ := buffered.Peek(4); {
	case bytes.HasPrefix(magic, []byte("\x1f\x8b")):
		return gzip.NewReader(buffered)
	case string(magic) == "\x28\xb5\x2f\xfd" || bytes.HasSuffix(magic, []byte("\x2a\x4d\x18")): // pzstd starts with a frame to skip
		z, err := zstd.NewReader(buffered, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow), zstd.WithDecoderLowmem(false))
		if err != nil {
			return nil, err
		}
		return z.IOReadCloser(), nil
	}
	return io.NopCloser(buffered), nil
}
