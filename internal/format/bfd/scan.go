package bfd

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

// A scanner reads the words of one line at a time.
type scanner struct {
	src      string
	pos, end int // what is left of the line; end is at its line feed
}

// A token is a piece of text and its offset.
type token struct {
	text string
	at   int
}

// A span is a range of offsets, or of positions in a list.
type span struct{ from, to int32 }

func (s span) len() int { return int(s.to - s.from) }

func (s *scanner) errorf(at int, format string, args ...any) *text.Error {
	return text.Errorf(s.src, at, format, args...)
}

func (s *scanner) line(at int) int { return text.Line(s.src, at) }

// nextLine moves to the next line that holds more than a comment.
func (s *scanner) nextLine() bool {
	for s.end+1 < len(s.src) {
		s.pos, s.end = s.end+1, len(s.src)
		if i := strings.IndexByte(s.src[s.pos:], '\n'); i >= 0 {
			s.end = s.pos + i
		}
		if s.more() {
			return true
		}
	}
	return false
}

// skip moves past spaces, and returns the offset.
func (s *scanner) skip() int {
	line, i := s.src[:s.end], s.pos
	for i < len(line) && text.IsSpace(line[i]) {
		i++
	}
	s.pos = i
	return i
}

// more moves past spaces, and reports whether the statement goes on.
func (s *scanner) more() bool {
	i := s.skip()
	return i < s.end && s.src[i] != '#'
}

// word reads up to a space or a comment. It is empty at the end of a statement.
func (s *scanner) word() token {
	s.skip()
	return s.wordHere()
}

// nextWord returns what [scanner.word] would read.
func (s *scanner) nextWord() string {
	line := *s
	return line.word().text
}

func (s *scanner) wordHere() token {
	line, start := s.src[:s.end], s.pos
	i := start
	for i < len(line) && !text.IsSpace(line[i]) && line[i] != '#' {
		i++
	}
	s.pos = i
	return token{line[start:i], start}
}

// rest reads what is left of the statement.
func (s *scanner) rest() token {
	start := s.skip()
	t := s.src[start:s.end]
	if i := strings.IndexByte(t, '#'); i >= 0 {
		t = t[:commentStart(t)]
	}
	for t != "" && text.IsSpace(t[len(t)-1]) {
		t = t[:len(t)-1]
	}
	s.pos = s.end
	return token{t, start}
}

// commentStart returns the position of the first # outside quotes, or len(t).
func commentStart(t string) int {
	for i := 0; i < len(t); i++ {
		switch t[i] {
		case '#':
			return i
		case '"':
			i = text.ClosingQuote(t, i)
		}
	}
	return len(t)
}

func (s *scanner) endOfLine() *text.Error {
	if !s.more() {
		return nil
	}
	extra := s.rest()
	return s.errorf(extra.at, "unexpected %s at the end of the statement (a name with spaces goes in double quotes)", words.Quote(extra.text))
}

// name reads a bare or quoted name.
func (s *scanner) name(what string) (token, *text.Error) {
	switch {
	case !s.more():
		return token{}, s.errorf(s.pos, "%s is missing", what)
	case s.src[s.pos] != '"':
		return s.wordHere(), nil
	}
	name, next, err := s.quoted(s.pos)
	if err != nil {
		return name, err
	}
	s.pos = next
	if next < s.end && !text.IsSpace(s.src[next]) && s.src[next] != '#' && s.src[next] != ',' {
		return name, s.errorf(next, `a space must follow a quoted name; a quote inside one is written \"`)
	}
	return name, nil
}

// listedName reads a name of a list, in which a comma may follow each.
func (s *scanner) listedName() (token, *text.Error) {
	name, err := s.name("a name")
	switch {
	case err != nil:
	case s.src[name.at] != '"':
		if len(name.text) > 1 {
			name.text = strings.TrimSuffix(name.text, ",")
		}
	case s.pos < s.end && s.src[s.pos] == ',':
		s.pos++
	}
	return name, err
}

// newName reads a name that is being declared.
func (s *scanner) newName(what string) (token, *text.Error) {
	name, err := s.name(what)
	if err != nil {
		return name, err
	}
	return name, s.checkBare(name)
}

// checkBare refuses a bare name that is more likely a slip than one name.
func (s *scanner) checkBare(name token) *text.Error {
	if s.src[name.at] == '"' {
		return nil
	}
	for i := range len(name.text) {
		if c := name.text[i]; c == ',' || c == ';' || c == '"' || c == '\'' && i == 0 {
			return s.errorf(name.at+i, "%s holds %q: separate names with spaces, and put a name with punctuation in double quotes", words.Quote(name.text), c)
		}
	}
	return nil
}

// quoted returns the name whose opening quote is at an offset of the line, and
// the offset after it.
func (s *scanner) quoted(at int) (name token, next int, err *text.Error) {
	end := text.ClosingQuote(s.src[:s.end], at)
	if end == s.end {
		return name, 0, s.errorf(at, "the quoted name has no closing quote")
	}
	body := s.src[at+1 : end]
	if !strings.Contains(body, `\`) {
		return token{body, at}, end + 1, nil
	}
	var b []byte
	for body != "" {
		r, multibyte, tail, err := strconv.UnquoteChar(body, '"')
		switch {
		case err != nil:
			return name, 0, s.errorf(end-len(body), `unknown escape in a quoted name: a backslash is written \\`)
		case multibyte:
			b = utf8.AppendRune(b, r)
		default:
			b = append(b, byte(r))
		}
		body = tail
	}
	return token{string(b), at}, end + 1, nil
}
