package archive

// Package zip holds an archive's whole list of entries, some 300 bytes for each.
// So a long list is shown to it a slice at a time: as the same file, ending after
// that slice with end records that name the slice alone.

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"iter"
)

const (
	zipSlice = 8192 // entries

	zipEntrySize, zipEntryMark     = 46, "PK\x01\x02"
	zipEnd64Size, zipEnd64Mark     = 56, "PK\x06\x06"
	zipLocatorSize, zipLocatorMark = 20, "PK\x06\x07"
	zipEndSize, zipEndMark         = 22, "PK\x05\x06"
)

// zipProper returns the archive in a file, without a self-extractor before it,
// or a comment or padding after it. Where it finds no sense, package zip has the last word.
func zipProper(file *io.SectionReader) (*io.SectionReader, error) {
	const maxComment, zip64Size = 1<<16 - 1, zipEnd64Size + zipLocatorSize
	le := binary.LittleEndian
	tail := make([]byte, min(file.Size(), zip64Size+zipEndSize+maxComment))
	tailStart := file.Size() - int64(len(tail))
	if _, err := file.ReadAt(tail, tailStart); err != nil || len(tail) < zipEndSize {
		return file, nil
	}
	i := bytes.LastIndex(tail[:len(tail)-zipEndSize+len(zipEndMark)], []byte(zipEndMark))
	if i < 0 {
		return file, nil
	}
	last, listEnd := tail[i:], tailStart+int64(i)
	disk, stated := uint32(le.Uint16(last[4:])), int64(le.Uint32(last[12:]))+int64(le.Uint32(last[16:]))
	if i >= zip64Size && bytes.HasPrefix(tail[i-zip64Size:], []byte(zipEnd64Mark)) {
		end64 := tail[i-zip64Size:]
		listEnd -= zip64Size
		disk, stated = le.Uint32(end64[16:]), int64(le.Uint64(end64[40:])+le.Uint64(end64[48:]))
	}
	// Offsets count from the archive's start, so this much comes before it.
	prefix := listEnd - stated
	var first [4]byte
	_, _ = file.ReadAt(first[:], 0) // the tail could be read
	switch {
	case disk != 0:
		return nil, errors.New("the archive is damaged, or one part of several; join them with zip -s 0")
	case prefix < 0 || prefix > listEnd:
		return file, nil
	case prefix > 0 && string(first[:]) == zipHeaderMark:
		return nil, errors.New("the archive is damaged or cut off, or several were joined: its list leaves out its first members")
	}
	commentLength := tailStart + int64(i) + zipEndSize - 2 - prefix // where that is, to be read as 0
	proper := spliced{io.NewSectionReader(file, prefix, commentLength), commentLength, bytes.NewReader([]byte{0, 0})}
	return io.NewSectionReader(proper, 0, commentLength+2), nil
}

// zipSlices yields archives that together hold the entries of one. Any archive
// but a sound Zip64 one is yielded as it is.
func zipSlices(whole *io.SectionReader) iter.Seq[*io.SectionReader] {
	return func(yield func(*io.SectionReader) bool) {
		edges, entries := zipEdges(whole)
		if len(edges) < 3 {
			yield(whole)
			return
		}
		for i := 1; i < len(edges); i, entries = i+1, entries-zipSlice {
			end := zipEndRecords(edges[i-1], edges[i], min(entries, zipSlice))
			if !yield(io.NewSectionReader(spliced{whole, edges[i], bytes.NewReader(end)}, 0, edges[i]+int64(len(end)))) {
				return
			}
		}
	}
}

// zipEdges returns the offsets between which the slices lie, or none.
func zipEdges(whole *io.SectionReader) (edges []int64, entries uint64) {
	le := binary.LittleEndian
	var tail [zipEnd64Size + zipLocatorSize + zipEndSize]byte
	end := whole.Size() - int64(len(tail))
	if _, err := whole.ReadAt(tail[:], end); err != nil || string(tail[:4]) != zipEnd64Mark {
		return nil, 0
	}
	entries = le.Uint64(tail[32:])
	size, offset := int64(le.Uint64(tail[40:])), int64(le.Uint64(tail[48:]))
	if offset < 0 || size < 0 || offset+size != end {
		return nil, 0
	}
	list := bufio.NewReaderSize(io.NewSectionReader(whole, offset, size), 64<<10)
	for i := range entries {
		entry, err := list.Peek(zipEntrySize)
		if err != nil || string(entry[:4]) != zipEntryMark {
			return nil, 0
		}
		if i%zipSlice == 0 {
			edges = append(edges, offset)
		}
		// The entry's name, extra field and comment follow it.
		n, _ := list.Discard(zipEntrySize + int(le.Uint16(entry[28:])) + int(le.Uint16(entry[30:])) + int(le.Uint16(entry[32:])))
		offset += int64(n)
	}
	if offset != end {
		return nil, 0
	}
	return append(edges, end), entries
}

// zipEndRecords returns what follows a list of entries that lies between two offsets.
func zipEndRecords(start, end int64, entries uint64) []byte {
	le := binary.LittleEndian
	b := make([]byte, zipEnd64Size+zipLocatorSize+zipEndSize)
	locator, last := b[zipEnd64Size:], b[zipEnd64Size+zipLocatorSize:]
	copy(b, zipEnd64Mark)
	le.PutUint64(b[4:], zipEnd64Size-12)
	le.PutUint64(b[24:], entries)
	le.PutUint64(b[32:], entries)
	le.PutUint64(b[40:], uint64(end-start))
	le.PutUint64(b[48:], uint64(start))
	copy(locator, zipLocatorMark)
	le.PutUint64(locator[8:], uint64(end))
	le.PutUint32(locator[16:], 1) // disks
	copy(last, zipEndMark)
	copy(last[8:], bytes.Repeat([]byte{0xff}, 12)) // for counts, size and offset, see Zip64
	return b
}

// A spliced is one reader up to an offset, and another from there.
type spliced struct {
	head io.ReaderAt
	at   int64
	tail io.ReaderAt
}

func (s spliced) ReadAt(b []byte, offset int64) (n int, err error) {
	if offset < s.at {
		if n, err = s.head.ReadAt(b[:min(int64(len(b)), s.at-offset)], offset); err != nil || n == len(b) {
			return n, err
		}
	}
	more, err := s.tail.ReadAt(b[n:], offset+int64(n)-s.at)
	return n + more, err
}
