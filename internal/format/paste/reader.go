// Package paste finds the cells of a matrix, a vector or a table of strings as other programs
// print them: LaTeX, MATLAB, Python, NumPy, spreadsheets and Markdown. Whatever could change a
// value or its position, and is not understood, is refused.
//
// A [Builder] gathers the lines of one statement into a [Text], and a [Reader] finds the cells
// in that. The degrees in them are for the caller to parse.
package paste

import (
	"fmt"
	"slices"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

// MemoryPerByte is about the memory that one byte of a paste takes while it is read.
const MemoryPerByte = 64

// A Reader reads pastes with the names that a file has declared so far.
type Reader struct {
	Source                  *parsed.Source
	Block                   fmt.Stringer // the automaton, for messages
	States, Events, Degrees *text.Table
	// Quote writes a name as the file would.
	Quote func(name string) string
	// UseEvent hears of each event in a string, and UnknownEvent words the fault of a name that is none.
	UseEvent     func(event int32, at int)
	UnknownEvent func(name string, at int) *text.Error
}

// A Degree is what a cell holds.
type Degree struct {
	Named   int32  // its number among the reader's Degrees, or -1
	Written string // if it is not named
	At      int
}

// Degree returns what a cell holds, without its quotes and brackets.
func (r *Reader) Degree(cell Text) (d Degree, _ *text.Error) {
	if err := r.Source.Step(); err != nil {
		return d, err
	}
	cell = cell.unquoted().trim()
	if strings.HasPrefix(cell.text, "(") && closing(cell.text, 0) == len(cell.text)-1 && strings.Contains(cell.text, "/") {
		cell = cell.slice(1, len(cell.text)-1).trim() // a sum in brackets
	}
	d.Written = strings.ReplaceAll(cell.text, "\n", " ")
	d.At = cell.At()
	d.Named = findLoosely(r.Degrees, d.Written)
	switch {
	case d.Named >= 0:
	case d.Written == "":
		return d, r.Source.Errorf(d.At, "the cell is empty: write 0 for no edge")
	case strings.EqualFold(d.Written, "true"):
		d.Written = "1"
	case strings.EqualFold(d.Written, "false"):
		d.Written = "0"
	case strings.HasSuffix(d.Written, "%"):
		return d, r.Source.Errorf(d.At, "%s is a percentage: write a number from 0 to 1", words.Quote(d.Written))
	case d.Written[0] == '"':
		return d, r.Source.Errorf(d.At, "the quotes of %s do not match", words.Quote(d.Written))
	case len(d.Written) > 1 && d.Written[0] == '0' && text.IsDigit(d.Written[1]):
		return d, r.Source.Errorf(d.At, "the cell %s starts with a needless 0; if it follows a decimal comma, write a point", words.Quote(d.Written))
	}
	return d, nil
}

// findLoosely returns the number of a name, or of the only one that differs from it by the
// way of writing a subscript, or -1.
func findLoosely(names *text.Table, name string) int32 {
	found := names.Find(name)
	if found >= 0 || !text.StartsName(name) {
		return found
	}
	name = looseName(name)
	for i, other := range names.Keys() {
		if looseName(other) != name {
			continue
		}
		if found >= 0 {
			return -1
		}
		found = int32(i)
	}
	return found
}

// looseName returns a name without the ways of writing a subscript, so that x_{1}, x_1
// and x₁ all match x1.
func looseName(name string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '_' || r == '{' || r == '}' || r == ' ':
			return -1
		case '₀' <= r && r <= '₉':
			return '0' + r - '₀'
		}
		return r
	}, name)
}

// AsDegree returns the degree that a name also writes out.
func AsDegree(name string) (fd.Degree, bool) {
	if name == "" || name[0] != '.' && !text.IsDigit(name[0]) {
		return fd.Degree{}, false
	}
	d, err := fd.Parse(name)
	return d, err == nil
}

// Continues reports whether the blanks between the start of a cell and the
// next character lie inside one degree.
func Continues(cell string, next byte) bool {
	if next == '(' && (isCall(cell)) {
		return true
	}
	return next == '+' || next == '/' || strings.HasSuffix(cell, "+") || strings.HasSuffix(cell, "/")
}

// isCall reports whether a word, before a bracket, starts a degree.
func isCall(word string) bool {
	return slices.Contains([]string{"tri", "trap", "poly", "votes", "scaled"}, strings.ToLower(word))
}
