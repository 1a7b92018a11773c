package memory

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/klauspost/compress/zstd"

	"bfdverify/internal/budget"
	"bfdverify/model"
)

// A Lease is the part of a run's memory that one model takes, beside its
// searches. It must be released.
type Lease struct {
	Run   *budget.Run
	bytes int64
}

// Resize makes the lease so many bytes, if they fit.
func (l *Lease) Resize(bytes int64) error {
	if !l.Run.Reserve(bytes - l.bytes) {
		detail := fmt.Sprintf("the model itself takes about %.4g MiB, and does not fit in %.4g MiB", float64(bytes)/(1<<20), float64(l.Run.MaxMemory)/(1<<20))
		return &budget.Error{Kind: budget.Memory, Detail: detail}
	}
	l.bytes = bytes
	return nil
}

// Release returns the memory.
func (l *Lease) Release() { _ = l.Resize(0) } // shrinking cannot fail

// What models take, in bytes, for each byte of text while they are parsed, and
// for each edge and state while they are checked.
const (
	perByte  = 4
	perEdge  = 64
	perState = 48
)

// ToParse estimates the memory for parsing a file's contents.
func ToParse(data []byte) int64 { return perByte * textSize(data) }

// textSize goes by what compressed data says of itself, or else by a usual ratio.
func textSize(data []byte) int64 {
	const usualRatio, mostRatio, largest = 10, 1032, 1 << 30
	size := int64(len(data))
	switch {
	case bytes.HasPrefix(data, []byte("\x1f\x8b")) && size > 4:
		// A file that was cut off has anything in its last bytes.
		if stated := int64(binary.LittleEndian.Uint32(data[size-4:])); stated <= mostRatio*size {
			return min(max(stated, size), largest)
		}
	case bytes.HasPrefix(data, []byte("\x28\xb5\x2f\xfd")):
		var header zstd.Header
		if header.Decode(data) == nil && header.HasFCS {
			return max(int64(min(header.FrameContentSize, largest)), size)
		}
	default:
		return size
	}
	return min(usualRatio*size, largest)
}

// ToCheck estimates the memory of a model and of the engines' copy of it.
func ToCheck(m *model.Model) (bytes int64) {
	for _, a := range m.Automata {
		bytes += perEdge*int64(len(a.Edges)) + perState*int64(len(a.States))
	}
	return bytes
}
