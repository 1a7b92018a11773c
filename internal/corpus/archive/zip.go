package archive

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/klauspost/compress/zip"
	"golang.org/x/text/encoding/charmap"

	"bfdverify/internal/corpus/bounded"
	"bfdverify/internal/limit/budget"
)

// These numbers are from PKWARE's APPNOTE.TXT.
const (
	zipHeaderMark  = "PK\x03\x04"
	zipUnicodePath = 0x7075 // Info-ZIP's extra field
	zipFromUnix    = 3
	zipFromMacOS   = 19
)

// maxPath is the length of the longest name or link that can be unpacked.
const maxPath = 4096

var errZipName = errors.New("the archive is damaged here (its list has another name for the file)")

func (a *Archive) eachInZip(_ *bounded.Deadline, visit func(*Entry) error) error {
	e := new(Entry)
	for list, err := range a.zipLists() {
		if err != nil {
			return err
		}
		for _, f := range list.files {
			*e = zipEntry(f)
			if e.Kind != RegularFile || TopHidden(e.Name) != "" || !a.isModel(e.Name) {
				a.checkName(e, list.contents)
			}
			if err := visit(e); err != nil {
				return err
			}
		}
	}
	return nil
}

// A zipList is a part of an archive's list of entries.
type zipList struct {
	files    []*zip.File
	contents io.ReaderAt
}

// zipLists yields the list in parts. One that comes whole is kept for the next
// reading; the first is over before any member can ask for another.
func (a *Archive) zipLists() iter.Seq2[*zipList, error] {
	return func(yield func(*zipList, error) bool) {
		if a.wholeList != nil {
			yield(a.wholeList, nil)
			return
		}
		contents, err := zipProper(io.NewSectionReader(&readAhead{file: a.contents}, 0, a.contents.Size()))
		if err != nil {
			yield(nil, err)
			return
		}
		for slice := range zipSlices(contents) {
			r, err := zip.NewReader(slice, slice.Size())
			if r == nil { // a name that is unsafe to unpack is no fault here
				yield(nil, fmt.Errorf("the archive is damaged, cut off or not a zip file (%v)", bounded.WithoutPath(err)))
				return
			}
			list := &zipList{r.File, slice}
			if slice == contents {
				a.wholeList = list
			}
			if !yield(list, nil) {
				return
			}
		}
	}
}

func zipEntry(f *zip.File) Entry {
	name := zipName(f, f.Name)
	e := Entry{Name: memberName(name), spelling: f.Name, size: int64(min(f.UncompressedSize64, bounded.MaxFile+1)), zipped: f}
	// Any other mode is a file's: some programs store a pipe's, or none that makes sense.
	switch mode := f.Mode(); {
	case mode.Type() == fs.ModeSymlink:
		e.Kind = SymbolicLink
		e.Target, e.Err = zipLink(f)
	case e.size == 0 && (mode.IsDir() || strings.HasSuffix(name, "/")):
		e.Kind = Directory
	}
	return e
}

func zipLink(f *zip.File) (string, error) {
	r, err := openZipped(f)
	if err != nil {
		return "", zipFault(f, err)
	}
	defer r.Close()
	target, err := io.ReadAll(io.LimitReader(r, maxPath+1))
	return zipName(f, string(target)), zipFault(f, err)
}

// zipName returns an entry's name, or its link's target, in UTF-8 and with
// forward slashes. Many programs write UTF-8 without saying so. Anything else is
// read as code page 437, the format's own, which keeps different names apart.
func zipName(f *zip.File, raw string) string {
	name := unicodePath(f.Extra, raw)
	creator := f.CreatorVersion >> 8
	backslashes := creator != zipFromUnix && creator != zipFromMacOS // separate the parts
	if utf8.ValidString(name) {
		if backslashes {
			return strings.ReplaceAll(name, `\`, "/")
		}
		return name
	}
	var b strings.Builder
	for i, c := range []byte(name) {
		// After a high byte it may be half of a character, as in Shift JIS, GBK and
		// Big5. Left in the name, it cannot make a model seem hidden.
		if c == '\\' && backslashes && (i == 0 || name[i-1] < utf8.RuneSelf) {
			c = '/'
		}
		b.WriteRune(charmap.CodePage437.DecodeByte(c))
	}
	return b.String()
}

// unicodePath returns the name in Info-ZIP's field, if that was made for this
// name, and otherwise the name itself.
func unicodePath(extra []byte, name string) string {
	le := binary.LittleEndian
	for len(extra) >= 4 {
		id, end := le.Uint16(extra), min(4+int(le.Uint16(extra[2:])), len(extra))
		field := extra[4:end] // a version, the name's checksum, and the name in UTF-8
		if id == zipUnicodePath && len(field) > 5 && field[0] == 1 && le.Uint32(field[1:]) == crc32.ChecksumIEEE([]byte(name)) {
			return string(field[5:])
		}
		extra = extra[end:]
	}
	return name
}

// checkName makes an error of an entry that would be passed over only because
// its name in the list was damaged.
func (a *Archive) checkName(e *Entry, contents io.ReaderAt) {
	local := localName(e.zipped, contents)
	name := memberName(zipName(e.zipped, local))
	if local != e.zipped.Name && name != e.Name && a.isModel(name) {
		e.Name, e.Kind, e.Err = name, RegularFile, errZipName
	}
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
	if i := bytes.LastIndex(before[:n], []byte(zipHeaderMark)); i >= 0 && i+headerSize+len(f.Name) <= n {
		return string(before[i+headerSize:][:len(f.Name)])
	}
	return f.Name
}

// zipFault puts an error in reading a member into words.
func zipFault(f *zip.File, err error) error {
	switch {
	case err == nil || err == bounded.ErrTooLarge || errors.Is(err, budget.ErrLimit):
		return err
	case f.Flags&1 != 0:
		return errors.New("the archive is encrypted")
	case errors.Is(err, zip.ErrAlgorithm):
		return fmt.Errorf("the archive uses compression method %d; only store, deflate, bzip2, LZMA, xz and zstd are read", f.Method)
	}
	return fmt.Errorf("the archive is damaged here (%v)", bounded.WithoutPath(err))
}
