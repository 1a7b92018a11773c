package batch

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/cespare/xxhash/v2"
	"github.com/klauspost/compress/zip"
	"github.com/klauspost/compress/zstd"

	"bfdverify/internal/budget"
)

func (w *Walker) zip(file string, contents *io.SectionReader, shared *sharedFile) error {
	for slice := range zipSlices(contents) {
		if err := w.zipEntries(file, slice, shared); err != nil || w.stopped {
			return err
		}
	}
	return nil
}

func (w *Walker) zipEntries(file string, contents *io.SectionReader, shared *sharedFile) error {
	r, err := zip.NewReader(contents, contents.Size())
	if r == nil { // a name that is unsafe to unpack is no fault here
		return fmt.Errorf("the archive is damaged, cut off or not a zip file (%v)", bare(err))
	}
	r.RegisterDecompressor(zstd.ZipMethodWinZip, zstd.ZipDecompressor())
	for _, f := range r.File {
		if w.stopped {
			break
		}
		mode := f.Mode()
		if mode&fs.ModeType != fs.ModeSymlink && f.UncompressedSize64 > 0 {
			mode = 0 // some programs store a pipe's mode, or none that makes sense
		}
		s, ok := w.member(file, strings.ReplaceAll(f.Name, `\`, "/"), mode)
		if !ok {
			if name := localName(f, contents); name != f.Name && w.IsModel(name) {
				w.Skipped--
				if s = (Source{Path: file + "/" + name, Name: name, Kind: Member, Err: errZipName}); w.wants(&s) {
					w.send(s)
				}
			}
			continue
		}
		w.census.sum += mix(xxhash.Sum64String(s.Name), uint64(f.CRC32))
		if w.wants(&s) {
			shared.users.Add(1)
			s.zipped, s.archive, s.size = f, shared, int64(min(f.UncompressedSize64, maxFile+1))
			w.send(s)
		}
	}
	return nil
}

// localName returns the copy of an entry's name that precedes its data. No
// checksum covers the list of names, so only this shows that one was damaged.
func localName(f *zip.File, contents io.ReaderAt) string {
	const headerSize, usualExtra = 30, 256
	end, err := f.DataOffset()
	if err != nil || end < 0 {
		return f.Name
	}
	before := make([]byte, min(end, int64(headerSize+len(f.Name)+usualExtra)))
	n, _ := contents.ReadAt(before, end-int64(len(before)))
	if i := bytes.LastIndex(before[:n], []byte("PK\x03\x04")); i >= 0 && i+headerSize+len(f.Name) <= n {
		return string(before[i+headerSize:][:len(f.Name)])
	}
	return f.Name
}

// zipFault puts an error in reading a member into words.
func zipFault(f *zip.File, err error) error {
	switch {
	case err == nil || err == errTooLarge || errors.Is(err, budget.ErrLimit):
		return err
	case f.Flags&1 != 0:
		return errors.New("the archive is encrypted")
	case errors.Is(err, zip.ErrAlgorithm):
		return fmt.Errorf("the archive uses compression method %d; only store, deflate and zstd are read", f.Method)
	}
	return fmt.Errorf("the archive is damaged here (%v)", bare(err))
}
