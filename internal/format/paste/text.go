package paste

import (
	"strings"

	"bfdverify/internal/format/text"
)

// A Text is a paste: text that was copied from another program, with the offset
// in the source of each of its bytes and of its end.
type Text struct {
	text    string
	offsets []int32
}

// What is left of the markup of a LaTeX matrix. No other paste holds a control character
// but tabs and line feeds.
const (
	matrixBegin = "\x01"
	matrixEnd   = "\x02"
	rowBreak    = "\x03"
)

// maxDepth bounds the nesting of brackets and fractions.
const maxDepth = 32

func (s Text) slice(from, to int) Text { return Text{s.text[from:to], s.offsets[from : to+1]} }
func (s Text) from(i int) Text         { return s.slice(i, len(s.text)) }

// At returns the offset at which the text starts.
func (s Text) At() int { return int(s.offsets[0]) }

func (s Text) String() string { return s.text }

func (s Text) trim() Text { return s.trimAll(" \t\n") }

func (s Text) trimAll(cutset string) Text {
	s = s.from(len(s.text) - len(strings.TrimLeft(s.text, cutset)))
	return s.slice(0, len(strings.TrimRight(s.text, cutset)))
}

// split cuts the paste at each separator outside double quotes, and trims the parts.
func (s Text) split(separator byte) (parts []Text) {
	start := 0
	for i := 0; i < len(s.text); i++ {
		switch s.text[i] {
		case '"':
			i = text.ClosingQuote(s.text, i)
		case separator:
			parts = append(parts, s.slice(start, i).trim())
			start = i + 1
		}
	}
	return append(parts, s.from(start).trim())
}

// unquoted returns the paste without the quotes around it, if it has any.
func (s Text) unquoted() Text {
	n := len(s.text)
	if n >= 2 && (s.text[0] == '"' || s.text[0] == '\'') && strings.IndexByte(s.text[1:], s.text[0]) == n-2 {
		return s.slice(1, n-1)
	}
	return s
}

// closing returns the position of the bracket that closes s[open], or len(s). Any kind
// closes any other, as in the interval [0.5, 0.6).
func closing(s string, open int) int {
	depth := 0
	for i := open; i < len(s); i++ {
		switch s[i] {
		case '"':
			i = text.ClosingQuote(s, i)
		case '[', '(', '{':
			depth++
		case ']', ')', '}':
			depth--
		}
		if depth == 0 {
			return min(i, len(s))
		}
	}
	return len(s)
}

// A Builder makes a [Text].
type Builder struct {
	text    []byte
	offsets []int32
}

// put adds text that stands for what is at an offset.
func (b *Builder) put(text string, at int) {
	b.text = append(b.text, text...)
	for range len(text) {
		b.offsets = append(b.offsets, int32(at))
	}
}

func (b *Builder) done(end int) Text {
	return Text{string(b.text), append(b.offsets, int32(end))}
}

// AddLine adds a line of the source that starts at an offset, without its comment. It
// returns how many bytes that leaves.
func (b *Builder) AddLine(line string, at int) int {
	percent := strings.IndexByte(line, '%')
	if percent == 0 || percent > 0 && isComment(line, percent) {
		line = line[:percent]
	}
	for i, c := range []byte(line) {
		if c < ' ' && c != '\t' {
			c = ' '
		}
		b.text = append(b.text, c)
		b.offsets = append(b.offsets, int32(at+i))
	}
	b.put("\n", at+len(line))
	return len(line)
}

// Text returns the lines, which end at an offset, without the markup of LaTeX.
func (b *Builder) Text(end int) Text { return withoutLaTeX(b.done(end)).trim() }

// extend adds text with the offsets that it has.
func (b *Builder) extend(text string, offsets []int32) {
	b.text = append(b.text, text...)
	b.offsets = append(b.offsets, offsets[:len(text)]...)
}

// isComment reports whether the % at line[i] starts a comment of MATLAB or LaTeX. After a
// digit it is a percentage, and dropping it would make 1% a degree of 1.
func isComment(line string, i int) bool {
	before := strings.TrimRight(line[:i], " ")
	isPercentage := before != "" && text.IsDigit(before[len(before)-1]) && (len(before) == i || strings.TrimSpace(line[i+1:]) == "")
	return !isPercentage && line[i-1] != '\\' && strings.Count(before, `"`)%2 == 0
}

// withoutLabel drops the start of "A = [1 0; 0 1]".
func withoutLabel(s Text) Text {
	for i := 0; i < len(s.text); i++ {
		switch c := s.text[i]; {
		case c == '=':
			return s.from(i + 1).trim()
		case c == '\n' || c < ' ' && c != '\t' || i == 0 && (text.IsDigit(c) || strings.ContainsRune(`[("`, rune(c))):
			return s
		case c == '[' || c == '(' || c == '{':
			i = closing(s.text, i)
		}
	}
	return s
}

// withoutEnding drops the punctuation after a matrix, and reports whether that transposes it.
func withoutEnding(s Text) (_ Text, transposed bool) {
	end := strings.LastIndexAny(s.text, "])}"+matrixEnd)
	if end < 0 {
		return s, false
	}
	if strings.HasSuffix(s.text[:end+1], "^{T}") {
		end -= len("^{T}")
	}
	switch strings.Trim(s.text[end+1:], " \t\n,;."+rowBreak) {
	case "":
		return s.slice(0, end+1).trim(), false
	case "'", "T", "^T", "^{T}", "ᵀ":
		return s.slice(0, end+1).trim(), true
	}
	return s, false
}
