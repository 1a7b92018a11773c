package memory

import (
	"bytes"

	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// A Lease is the part of a run's memory that one model takes, beside its
// searches. It must be released. Without a run, everything fits.
type Lease struct {
	Run   *budget.Run
	bytes int64
}

// Resize makes the lease so many bytes, if they fit.
func (l *Lease) Resize(bytes int64) error {
	if l.Run != nil && !l.Run.Reserve(bytes-l.bytes) {
		return budget.TooLarge("the model itself", bytes, l.Run.MaxMemory)
	}
	l.bytes = bytes
	return nil
}

// Grow adds to the lease, if that fits.
func (l *Lease) Grow(bytes int64) error { return l.Resize(l.bytes + bytes) }

// Size returns the bytes of the lease.
func (l *Lease) Size() int64 { return l.bytes }

// Release returns the memory.
func (l *Lease) Release() { _ = l.Resize(0) } // shrinking cannot fail

// What models take, in bytes, for each byte of text while they are parsed, and
// for each edge and state while they are checked.
const (
	perByte  = 4
	perEdge  = 64
	perState = 48
)

// ToHoldText resizes the lease for so many bytes of text, and for parsing them.
func (l *Lease) ToHoldText(size int64) error { return l.Resize(perByte * size) }

// GrowToParse adds an estimate for parsing a text, without the text itself.
func (l *Lease) GrowToParse(text []byte) error {
	need := (perByte - 1) * int64(len(text))
	// A cell of a matrix may be an edge in two bytes. Counting them takes time,
	// which is spent only where they could take much of the memory.
	most := perEdge * int64(len(text)) / 2
	if l.Run != nil && l.Run.MaxMemory > 0 && most > l.Run.MaxMemory/16 &&
		(bytes.Contains(text, []byte("atri")) || bytes.Contains(text, []byte("ATRI"))) {
		need = max(need, perEdge*cells(text))
	}
	return l.Grow(need)
}

// cells counts the words other than 0, outside edge statements.
func cells(text []byte) (n int64) {
	separates := func(r rune) bool { return r <= ' ' || r == ',' || r == ';' || r == '[' || r == ']' }
	for line := range bytes.Lines(text) {
		if bytes.HasPrefix(bytes.TrimSpace(line), []byte("edge ")) {
			n++
			continue
		}
		for word := range bytes.FieldsFuncSeq(line, separates) {
			if len(bytes.Trim(word, "0.")) > 0 {
				n++
			}
		}
	}
	return n
}

// ToCheck resizes the lease to the [SizeOf] a model.
func (l *Lease) ToCheck(m *model.Model) error { return l.Resize(SizeOf(m)) }

// SizeOf estimates the bytes of a model and of the engines' copy.
func SizeOf(m *model.Model) (bytes int64) {
	for _, a := range m.Automata {
		bytes += perEdge*int64(len(a.Edges)+2*len(a.Guarded)) + perState*int64(len(a.States))
	}
	return bytes
}
