package gen

import (
	"strings"

	"bfdverify/internal/format/markup"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

type kind uint8

const (
	end    kind = iota // of the file, or of an empty element
	bare               // a word, which may be a number
	quoted             // a name
	option             // +...+
	tag
)

// A scanner looks at one token at a time. After a fault it sees only the end.
type scanner struct {
	markup.Scanner
	kind kind
	text string     // of a word or an option, without entities
	at   int        // of the token
	tag  markup.Tag // if the token is one
	err  *text.Error
	// plain says that no word needs more than cutting out of the text.
	plain bool
}

// fail keeps the first fault.
func (s *scanner) fail(err *text.Error) {
	if err != nil && s.err == nil {
		s.err, s.kind, s.Pos = err, end, len(s.Text)
	}
}

func (s *scanner) failf(at int, format string, args ...any) {
	if s.err == nil {
		s.fail(s.Errorf(at, format, args...))
	}
}

// next moves to the next token.
func (s *scanner) next() {
	for src := s.Text; ; {
		s.fail(s.Step())
		i := s.Pos
		for i < len(src) && src[i] <= ' ' {
			i++
		}
		if s.at, s.Pos = i, i; i == len(src) {
			s.kind = end
			return
		}
		switch c := src[i]; c {
		case '%':
			s.skipLine()
		case '<':
			var err *text.Error
			s.tag, err = s.Tag()
			if s.kind = tag; err != nil || s.tag.Kind != markup.Aside {
				s.fail(err)
				return
			}
			if strings.HasPrefix(src[i:], "<![") {
				s.kind, s.text = quoted, src[i+len("<![CDATA["):max(s.Pos-len("]]>"), i+len("<![CDATA["))]
				return
			}
		case '>':
			s.failf(i, "a stray >; in a name, write &gt;")
		case '"', '\'', '+':
			s.delimited(c)
			return
		default:
			for i < len(src) && src[i] > ' ' && src[i]|2 != '>' { // neither < nor >
				i++
			}
			if s.kind, s.text, s.Pos = bare, src[s.at:i], i; !s.plain {
				s.text = plainName(s.text)
			}
			return
		}
	}
}

// delimited reads a quoted name or an option.
func (s *scanner) delimited(delimiter byte) {
	body, _, closed := strings.Cut(s.Text[s.at+1:], string(delimiter))
	switch {
	case delimiter == '+' && (!closed || strings.ContainsAny(body, "\n<")):
		s.failf(s.at, "the option has no closing +; a name that starts with + goes in quotes")
	case !closed || strings.IndexByte(body, '\n') >= 0 && strings.IndexByte(body, '<') >= 0:
		s.failf(s.at, "the name has no closing quote")
	case delimiter == '+':
		s.kind, s.text, s.Pos = option, body, s.at+len(body)+2
	default:
		if s.kind, s.text, s.Pos = quoted, body, s.at+len(body)+2; !s.plain {
			s.text = plainName(body)
		}
	}
}

// plainName replaces entities. Since libFAUDES's names are ASCII, a typographic
// dash is a word processor's doing even between quotes.
func plainName(s string) string { return markup.Unescape(text.CleanWord(s)) }

func (s *scanner) skipLine() {
	if i := strings.IndexByte(s.Text[s.Pos:], '\n'); i >= 0 {
		s.Pos += i
	} else {
		s.Pos = len(s.Text)
	}
}

// seekTag moves to the next < outside comments, through text of any kind.
func (s *scanner) seekTag() {
	for inQuotes := false; s.Pos < len(s.Text); {
		switch c := s.Text[s.Pos]; {
		case c == '<':
			return
		case c == '%' && !inQuotes && (s.Pos == 0 || s.Text[s.Pos-1] <= ' ' || s.Text[s.Pos-1] == '>'):
			s.skipLine()
		default:
			inQuotes = c != '\n' && inQuotes != (c == '"')
			s.Pos++
		}
	}
}

// opens reports whether the token begins an element.
func (s *scanner) opens() bool { return s.kind == tag && s.tag.Kind != markup.Close }

func (s *scanner) isWord() bool { return s.kind == bare || s.kind == quoted }

// skip moves past the element that the token begins.
func (s *scanner) skip() {
	s.fail(s.Skip(s.tag, s.seekTag))
	s.next()
}

// content reads the element that the token begins. It calls item, which must
// move on or fail, at each token inside.
func (s *scanner) content(item func()) {
	open := s.tag
	if s.next(); open.Kind == markup.Empty {
		return
	}
	for s.kind != end && (s.kind != tag || s.tag.Kind != markup.Close) {
		item()
	}
	switch {
	case s.err != nil:
	case s.kind == end:
		s.fail(s.Unclosed(open))
	default:
		s.fail(s.Closes(s.tag, open))
		s.next()
	}
}

// attribute returns an attribute of the tag that is the token.
func (s *scanner) attribute(name string) (string, bool) {
	value, ok := s.Raw(name)
	if !s.plain {
		value = plainName(value)
	}
	return value, ok
}

// unexpected reports a token that has no place where it stands.
func (s *scanner) unexpected(want string) {
	switch s.kind {
	case end:
		s.failf(s.End(), "the file is cut off where %s belongs", want)
	case tag:
		s.failf(s.at, "%v stands where %s belongs", s.tag, want)
	default:
		s.failf(s.at, "%s stands where %s belongs", words.Quote(s.Text[s.at:s.Pos]), want)
	}
}
