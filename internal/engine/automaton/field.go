package automaton

// A Field is the bits that hold one factor's number in a tuple that is packed into words.
// It lies within one word, and has at most 31 bits.
type Field struct {
	Word         int32
	Shift, Width uint8
}

// Get returns the number in the field.
func (f Field) Get(tuple []uint64) uint32 {
	return uint32(tuple[f.Word]>>(f.Shift&63)) & (1<<(f.Width&31) - 1)
}

// GetNarrow is [Field.Get] for a tuple of at most 32 bits.
func (f Field) GetNarrow(tuple uint32) uint32 {
	return tuple >> (f.Shift & 31) & (1<<(f.Width&31) - 1)
}

// Flip changes the field by exclusive or.
func (f Field) Flip(tuple []uint64, x uint32) { tuple[f.Word] ^= uint64(x) << (f.Shift & 63) }

func (f Field) state(tuple []uint64) int32 { return int32(f.Get(tuple)) }

func (f Field) setState(tuple []uint64, q int32) { f.Flip(tuple, f.Get(tuple)^uint32(q)) }
