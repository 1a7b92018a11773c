package text

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// An Error is a fault, or a warning, at a position in a text. Lines and columns
// count from 1, and columns count characters.
type Error struct {
	Line, Column int
	Msg          string
	// NotModel says that the text is plainly something other than a model.
	NotModel bool
	// Cause is the error that stopped the reading, if the text is not at fault.
	Cause error
}

func (e *Error) Error() string { return fmt.Sprintf("%d:%d: %s", e.Line, e.Column, e.Msg) }

// Errorf returns an Error at a byte offset of src. It takes time in proportion
// to the offset, which spares readers from counting lines.
func Errorf(src string, offset int, format string, args ...any) *Error {
	before := src[:offset]
	column := utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1
	return &Error{Line: Line(src, offset), Column: column, Msg: fmt.Sprintf(format, args...)}
}

// Line returns the number of the line that holds a byte offset of src.
func Line(src string, offset int) int { return strings.Count(src[:offset], "\n") + 1 }
