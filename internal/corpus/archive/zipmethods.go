package archive

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"encoding/binary"
	"hash"
	"hash/crc32"
	"io"

	"github.com/klauspost/compress/zip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

// The methods of compression that package zip does not know.
const (
	zipBzip2 = 12
	zipLZMA  = 14
	zipXZ    = 95
)

// openZipped opens a member, whose checksum is compared at its end.
func openZipped(f *zip.File) (io.ReadCloser, error) {
	if f.Method == zip.Store || f.Method == zip.Deflate {
		return f.Open()
	}
	raw, err := f.OpenRaw()
	if err != nil {
		return nil, err
	}
	r := &checked{file: f, sum: crc32.NewIEEE()}
	switch f.Method {
	case zstd.ZipMethodWinZip, zstd.ZipMethodPKWare:
		z := zstd.ZipDecompressor()(raw)
		r.plain, r.closer = z, z
	case zipBzip2:
		r.plain = bzip2.NewReader(raw)
	case zipLZMA:
		r.plain, err = openLZMA(bufio.NewReader(raw), f.UncompressedSize64)
	case zipXZ:
		r.plain, err = xz.ReaderConfig{DictCap: maxWindow}.NewReader(bufio.NewReader(raw))
	default:
		err = zip.ErrAlgorithm
	}
	return r, err
}

// openLZMA turns a zip's header (a version, a length and five bytes of
// properties) into that of an .lzma file (the properties and the size).
func openLZMA(raw *bufio.Reader, size uint64) (io.Reader, error) {
	var start [9]byte
	if _, err := io.ReadFull(raw, start[:]); err != nil {
		return nil, err
	}
	header := binary.LittleEndian.AppendUint64(start[4:], size)
	// No match reaches back further than the member is long.
	window := min(uint64(binary.LittleEndian.Uint32(header[1:])), max(size, lzma.MinDictCap))
	binary.LittleEndian.PutUint32(header[1:], uint32(window))
	return lzma.ReaderConfig{DictCap: maxWindow}.NewReader(bufio.NewReader(io.MultiReader(bytes.NewReader(header), raw)))
}

// A checked reader holds a member to its size and checksum.
type checked struct {
	plain  io.Reader
	closer io.Closer // or nil
	file   *zip.File
	sum    hash.Hash32
	size   uint64
}

func (r *checked) Read(b []byte) (int, error) {
	n, err := r.plain.Read(b)
	r.sum.Write(b[:n])
	r.size += uint64(n)
	if r.size > r.file.UncompressedSize64 || err == io.EOF && (r.size < r.file.UncompressedSize64 || r.sum.Sum32() != r.file.CRC32) {
		return n, zip.ErrChecksum
	}
	return n, err
}

func (r *checked) Close() error {
	if r.closer == nil {
		return nil
	}
	return r.closer.Close()
}
