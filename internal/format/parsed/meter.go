package parsed

import (
	"strings"

	"bfdverify/internal/format/text"
)

// A Meter holds a reader to the limits of its caller. An error of either method
// ends the reading, and is the Cause of the reader's fault. A reader that is
// given a nil Meter has no limits but those of its format.
type Meter interface {
	// Err reports whether reading must stop. It is called about once a
	// millisecond, and not at all for a small file.
	Err() error
	// Reserve asks for memory that is out of proportion to the text, such as the
	// states of a range, before it is allocated. The requests add up.
	Reserve(bytes int64) error
}

// StepsPerPoll is how many steps a reader takes between two calls of [Meter.Err].
const StepsPerPoll = 1 << 12

// Step counts a small piece of work, such as a line, a token or a cell, and
// returns a fault if reading must stop.
func (s *Source) Step() *text.Error {
	s.steps++
	if s.steps < StepsPerPoll {
		return nil
	}
	return s.Poll()
}

// Poll returns a fault if reading must stop. It is for work that is not small.
func (s *Source) Poll() *text.Error {
	if s.meter != nil && s.stopped == nil {
		s.stopped = s.meter.Err()
	}
	if s.stopped == nil {
		s.steps = 0
	}
	return s.Outcome(nil)
}

// Reserve asks the meter for memory, and polls it.
func (s *Source) Reserve(bytes int64) *text.Error {
	if s.meter != nil && s.stopped == nil {
		s.stopped = s.meter.Reserve(bytes)
	}
	return s.Poll()
}

// Outcome returns the fault with which a reader ends: the meter's if that has
// stopped it, since any other may be only an effect of stopping.
func (s *Source) Outcome(fault *text.Error) *text.Error {
	if s.stopped != nil {
		return &text.Error{Msg: s.stopped.Error(), Cause: s.stopped}
	}
	return fault
}

// MayPassShapeLimit reports whether a text has room for more shapes than
// [MaxShapeCuts] allows. Each has a bracket, which JSON may write as an escape.
func MayPassShapeLimit(src string, levels int) bool {
	return strings.Count(src, "(")+strings.Count(src, `\u0028`) > MaxShapeCuts/ShapeCuts(levels)
}

// ShapeBytes returns about what a shape takes: each of its cuts, and each corner of a poly.
func ShapeBytes(text string, levels int) int64 {
	const perCut, perCorner = 256, 512
	return perCut*int64(ShapeCuts(levels)) + perCorner*int64(strings.Count(text, ":"))
}
