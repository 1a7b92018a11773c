package archive

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"

	"bfdverify/internal/corpus/bounded"
	"bfdverify/internal/limit/budget"
)

const (
	// maxWindow is what "zstd --long" needs, and zstd's own limit for reading.
	maxWindow = 128 << 20
	// usualWindow is the most that zstd uses up to level 19, and xz by default.
	usualWindow = 8 << 20
)

var (
	errTrailing = errors.New("something else follows the compressed data")
	errWindow   = errors.New("the archive is damaged, or needs a window of more than 128 MiB; compress it with --long=27 at most")
)

type compression uint8

const (
	uncompressed compression = iota
	gzipped
	zstandard
	bzipped
	xzipped
)

// compressionOf tells the compression from the data, whatever the file is called.
func compressionOf(start []byte) compression {
	switch {
	case len(start) < 4:
	case string(start[:2]) == "\x1f\x8b":
		return gzipped
	case string(start[:4]) == "\x28\xb5\x2f\xfd", start[0]&0xf0 == 0x50 && string(start[1:4]) == "\x2a\x4d\x18": // pzstd starts with a frame to skip
		return zstandard
	case len(start) >= 10 && string(start[:3]) == "BZh" && string(start[4:10]) == "1AY&SY":
		return bzipped
	case bytes.HasPrefix(start, []byte("\xfd7zXZ\x00")):
		return xzipped
	}
	return uncompressed
}

// IsCompressed reports whether data that starts so is compressed.
func IsCompressed(start []byte) bool { return compressionOf(start) != uncompressed }

// A Decompressor reads compressed streams that follow each other, with any zeros
// between and after them: tar programs pad what they write to a pipe or a tape.
type Decompressor struct {
	file     *io.SectionReader
	buffered *bufio.Reader
	deadline *bounded.Deadline
	window   *bounded.Table // zstd's, beyond the usual

	kind   compression
	stream io.Reader // or nil between two
	gzip   gzip.Reader
	zstd   *zstd.Decoder
}

// NewDecompressor returns a reader that must be closed. It passes on a file that is
// not compressed.
func NewDecompressor(contents io.ReaderAt, size int64, deadline *bounded.Deadline, window *bounded.Table) *Decompressor {
	x := &Decompressor{file: io.NewSectionReader(contents, 0, size), deadline: deadline, window: window}
	x.buffered = bufio.NewReaderSize(deadline.Reader(x.file), int(min(size, 64<<10)))
	start, _ := x.buffered.Peek(10)
	kind := compressionOf(start)
	if kind == uncompressed {
		x.stream = x.buffered
		return x
	}
	// Padding shorter than a magic number would read as a stream that was cut off,
	// so it is made longer. A stream that was cut off after a zero still fails.
	var last [1]byte
	if n, _ := contents.ReadAt(last[:], size-1); n == 1 && last[0] == 0 && (kind == zstandard || kind == bzipped) {
		const longestMagic = 4
		x.file = io.NewSectionReader(spliced{contents, size, bytes.NewReader(make([]byte, longestMagic))}, 0, size+longestMagic)
		x.buffered.Reset(deadline.Reader(x.file))
	}
	return x
}

// Close frees the decoder.
func (x *Decompressor) Close() {
	if x.zstd != nil {
		x.zstd.Close()
	}
	x.window.Release()
}

func (x *Decompressor) Read(b []byte) (int, error) {
	for {
		if err := x.deadline.Err(); err != nil {
			return 0, err
		}
		if x.stream == nil {
			if err := x.nextStream(); err != nil {
				return 0, err
			}
		}
		n, err := x.stream.Read(b)
		if err == nil || x.kind == uncompressed {
			return n, err
		}
		if err = x.endStream(err); err != nil || n > 0 {
			return n, err
		}
	}
}

// endStream returns nil if a decoder's error only says that its stream is over.
// The decoders of zstd and bzip2 find that out by reading on for another.
func (x *Decompressor) endStream(err error) error {
	var readAhead int64
	switch {
	case err == io.EOF:
	case errors.Is(err, zstd.ErrMagicMismatch):
		readAhead = 4
	case err == bzip2.StructuralError("bad magic value in continuation file"):
		readAhead = 2
	case isWindowFault(err) && x.sureWindow() < maxWindow:
		return &budget.Error{Kind: budget.Memory, Detail: fmt.Sprintf("the window of its compression is over the %d MiB that there is room for", x.sureWindow()>>20)}
	case isWindowFault(err):
		return errWindow
	default:
		return err
	}
	if readAhead > 0 {
		if _, err := x.file.Seek(-readAhead-int64(x.buffered.Buffered()), io.SeekCurrent); err != nil {
			return err
		}
		x.buffered.Reset(x.deadline.Reader(x.file))
	}
	x.stream = nil
	return nil
}

func (x *Decompressor) nextStream() error {
	for zeros := 1; zeros > 0; {
		ahead, err := x.buffered.Peek(max(x.buffered.Buffered(), 1))
		if err != nil {
			return err
		}
		zeros, _ = x.buffered.Discard(len(ahead) - len(bytes.TrimLeft(ahead, "\x00")))
	}
	start, _ := x.buffered.Peek(min(zstd.HeaderMaxSize, x.buffered.Size()))
	switch x.kind = compressionOf(start); x.kind {
	case gzipped:
		if err := x.gzip.Reset(x.buffered); err != nil {
			return err
		}
		x.gzip.Multistream(false)
		x.stream = &x.gzip
	case bzipped:
		x.stream = bzip2.NewReader(x.buffered)
	case xzipped: // it reads on through padding and further streams by itself
		r, err := xz.ReaderConfig{DictCap: int(x.sureWindow())}.NewReader(x.buffered)
		if err != nil {
			return err
		}
		x.stream = r
	case zstandard:
		return x.startZstd(start)
	default:
		return errTrailing
	}
	return nil
}

// sureWindow returns the longest window that fits without being charged.
func (x *Decompressor) sureWindow() uint64 {
	if run := x.window.Run(); run != nil && run.MaxMemory > 0 {
		return min(maxWindow, max(usualWindow, uint64(run.MaxMemory/8)))
	}
	return maxWindow
}

func isWindowFault(err error) bool {
	_, ofXZ := errors.AsType[*lzma.ErrDictSize](err)
	return ofXZ || errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded)
}

// startZstd charges a long window, of which the decoder holds two. The first
// frame's header gives its size; later frames are held to the same, or to what
// surely fits.
func (x *Decompressor) startZstd(start []byte) (err error) {
	if x.zstd == nil {
		window := x.sureWindow()
		var header zstd.Header
		if header.Decode(start) == nil {
			stated := header.WindowSize
			if header.SingleSegment {
				stated = header.FrameContentSize
			}
			if usualWindow < stated && stated <= maxWindow {
				if err := x.window.Add(2 * int(stated)); err != nil {
					return err
				}
				window = max(window, stated)
			}
		}
		x.zstd, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(window), zstd.WithDecoderLowmem(false))
		if err != nil {
			return err
		}
	}
	x.stream = x.zstd
	return x.zstd.Reset(x.buffered)
}
