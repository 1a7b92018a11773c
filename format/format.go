// Package format reads and writes model files.
//
// A file's extension picks its format, and any other name is taken for .bfd.
// Files may be compressed with gzip or Zstandard, and may be in any of the
// encodings that editors commonly save. All functions are safe for concurrent
// use.
package format

import (
	"errors"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"bfdverify/internal/format/bfd"
	"bfdverify/internal/text"
	"bfdverify/model"
)

// ErrNotModel is wrapped by the error for a file that has a model's extension
// but is plainly something else, such as a package.json. The error for a
// damaged model never wraps it.
var ErrNotModel = errors.New("not a model")

// An Error is a fault in a file, or a warning about it.
type Error struct {
	Path string
	// Line and Column count from 1, and Column counts characters. Both are 0
	// where the fault has no place, as for a missing file.
	Line, Column int
	Msg          string

	cause error
}

// Error returns "path:line:column: message", or "path: message".
func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Path + ": " + e.Msg
	}
	return e.Path + ":" + strconv.Itoa(e.Line) + ":" + strconv.Itoa(e.Column) + ": " + e.Msg
}

// Unwrap returns the error of the file system or [ErrNotModel], if that is the cause.
func (e *Error) Unwrap() error { return e.cause }

func located(path string, e *text.Error) *Error {
	return &Error{Path: path, Line: e.Line, Column: e.Column, Msg: e.Msg}
}

// A codec is one format. Its read takes decoded text, and returns a valid model
// with exact degrees that shares no memory with the text.
type codec struct {
	read  func(src []byte) (m *model.Model, warnings []*text.Error, err *text.Error)
	write func(w io.Writer, m *model.Model, comment string) error
}

// codecFor returns the format of a file, and whether its name says so.
func codecFor(name string) (c codec, known bool) {
	name, _ = splitCompression(name)
	return codec{bfd.Read, bfd.Write}, strings.EqualFold(filepath.Ext(name), ".bfd")
}

// IsModelName reports whether a file name has the extension of a model format,
// in any letter case and perhaps followed by .gz or .zst.
func IsModelName(name string) bool {
	_, known := codecFor(name)
	return known
}
