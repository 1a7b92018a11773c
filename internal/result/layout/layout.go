// Package layout fits text to a width. It only moves words to further lines: it
// drops nothing, and it breaks no command, name or path. A width of 0 is no limit.
package layout

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// Columns returns how wide s is on a terminal. Colour codes take no room.
func Columns(s string) (n int) {
	inCode := false
	for _, r := range s {
		switch {
		case inCode || r == '\x1b':
			inCode = r != 'm'
		case r < utf8.RuneSelf:
			n++
		case isWide(r):
			n += 2
		case !unicode.Is(unicode.Mn, r):
			n++
		}
	}
	return n
}

func isWide(r rune) bool {
	kind := width.LookupRune(r).Kind()
	return kind == width.EastAsianWide || kind == width.EastAsianFullwidth
}

// IsCommand reports whether a line is a command to be pasted: one that is indented
// and starts with the program's name.
func IsCommand(line string) bool {
	return strings.HasPrefix(line, " ") && strings.HasPrefix(strings.TrimLeft(line, " "), "bfdverify ")
}

// Fit wraps each line of text that is too wide, and indents its rest a little further.
func Fit(text string, width int) string {
	var b bytes.Buffer
	b.WriteString(text)
	FitBuffer(&b, 0, width)
	return b.String()
}

// FitBuffer is [Fit] for the text that b holds from an offset on.
func FitBuffer(b *bytes.Buffer, from, width int) {
	if width == 0 {
		return
	}
	for line := range bytes.Lines(b.Bytes()[from:]) {
		if len(line) > width { // no character has more columns than bytes
			break
		}
		from += len(line)
	}
	rest := string(b.Bytes()[from:])
	b.Truncate(from)
	for line := range strings.Lines(rest) {
		text, ended := strings.CutSuffix(line, "\n")
		if len(text) <= width || Columns(text) <= width || IsCommand(text) {
			b.WriteString(line)
			continue
		}
		b.WriteString(hang(text, indentOf(text)+2, width))
		if ended {
			b.WriteByte('\n')
		}
	}
}

func indentOf(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }

// hang wraps a line, and indents all but the first of its parts by so many columns.
func hang(line string, indent, width int) string {
	return strings.Join(wrap(line, width, width-indent), "\n"+strings.Repeat(" ", indent))
}

// Wrap splits a line into parts of at most so many columns. A word that is wider
// has a part to itself.
func Wrap(line string, width int) []string { return wrap(line, width, width) }

// wrap gives the first part so many columns, and the others so many.
func wrap(line string, first, others int) (parts []string) {
	start, end, used, room := 0, 0, 0, first
	for _, piece := range pieces(line, others) {
		n := Columns(piece)
		if used > 0 && used+n > room {
			parts = append(parts, line[start:end])
			start, used, room = end+indentOf(piece), -indentOf(piece), others
		}
		end, used = end+len(piece), used+n
	}
	return append(parts, line[start:end])
}

// pieces splits a line where it may break. Each piece starts with the spaces before
// it. The pieces are phrases, or where those are too wide words, or the terms of a degree.
func pieces(line string, width int) []string {
	// A command within a sentence stands in backquotes, and stays whole.
	tooWide := func(piece string) bool {
		return len(piece) > width && Columns(piece)-indentOf(piece) > width && strings.Count(piece, "`") < 2
	}
	list := appendSplit(make([]string, 0, len(line)/4), line, beforePhrase, true)
	for _, breaksAt := range []func(s string, i int) bool{beforeWord, beforeTerm} {
		if !slices.ContainsFunc(list, tooWide) {
			break
		}
		var finer []string
		for _, piece := range list {
			if tooWide(piece) {
				finer = appendSplit(finer, piece, breaksAt, false)
			} else {
				finer = append(finer, piece)
			}
		}
		list = finer
	}
	return list
}

func appendSplit(list []string, s string, breaksAt func(string, int) bool, keepQuotes bool) []string {
	start := 0
	for i := 0; i < len(s); i++ {
		switch {
		case keepQuotes && (s[i] == '"' || s[i] == '`'):
			i += 1 + strings.IndexByte(s[i+1:], s[i])
		case i > start && breaksAt(s, i):
			list, start = append(list, s[start:i]), i
		}
	}
	return append(list, s[start:])
}

func beforeWord(s string, i int) bool { return s[i] == ' ' && s[i-1] != ' ' }

// beforePhrase keeps "x: 0.5", "s = a" and "0.5 → 2" together. It does the same for
// a remark in brackets that two spaces set off at the end of a line.
func beforePhrase(s string, i int) bool {
	if !beforeWord(s, i) || s[i-1] == ':' && strings.IndexAny(s[i+1:], "01[#") == 0 {
		return false
	}
	if strings.HasSuffix(s, "]") && strings.Contains(s[:i], "  [") {
		return false
	}
	before, after := s[:i], s[i:]
	return !strings.HasSuffix(before, " =") && !strings.HasPrefix(after, " = ") &&
		!strings.HasSuffix(before, " →") && !strings.HasPrefix(after, " → ")
}

// beforeTerm breaks 1/0.6+0.6/0.9 after its plus, votes([0,1],[0,1]) after a vote, and
// poly(0.1:0,0.2:1) after a corner.
func beforeTerm(s string, i int) bool {
	term := strings.HasPrefix(s[i:], "0.") || strings.HasPrefix(s[i:], "1/")
	return s[i-1] == '+' && term || strings.HasSuffix(s[:i], "],") && s[i] == '[' || beforeCorner(s, i)
}

func beforeCorner(s string, i int) bool {
	return s[i-1] == ',' && strings.HasPrefix(strings.TrimLeft(s[i:], "0123456789./"), ":") && strings.Contains(s[:i], "poly(")
}

// Narrowest returns the least width that [Wrap] can keep a line within.
func Narrowest(line string) (n int) {
	for _, piece := range pieces(line, 0) {
		n = max(n, Columns(piece)-indentOf(piece))
	}
	return n
}
