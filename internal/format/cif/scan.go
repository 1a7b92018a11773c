package cif

import (
	"strings"
	"unicode/utf8"

	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	keyword             // or punctuation
	identifier
	reference // a name with a dot or a ^ in it
	integer
	fraction
	quoted
	annotation
)

// A token's text is without the $ that escapes a keyword, and without quotes.
type token struct {
	kind tokenKind
	text string
	at   int
}

func (t token) is(word string) bool { return t.kind == keyword && t.text == word }

func (t token) isName() bool { return t.kind == identifier || t.kind == reference }

func (t token) String() string {
	if t.kind == endOfFile {
		return "the end of the file"
	}
	return words.Quote(t.text)
}

// isKeyword is true of the words that give a file its structure. CIF reserves more, such
// as the names of functions, but older versions did not, and no reading depends on them.
func isKeyword(word string) bool {
	switch word {
	case "alg", "alphabet", "and", "automaton", "bool", "case", "const", "cont", "controllable", "def", "dict", "disables",
		"disc", "dist", "div", "do", "edge", "elif", "else", "end", "enum", "equation", "event", "false", "func", "goto",
		"group", "if", "import", "in", "initial", "input", "int", "invariant", "list", "location", "marked", "mod",
		"monitor", "namespace", "needs", "not", "now", "or", "plant", "print", "printfile", "real", "requirement",
		"sample", "self", "set", "string", "sub", "supervisor", "svgcopy", "svgfile", "svgin", "svgmove", "svgout",
		"switch", "tau", "time", "true", "tuple", "type", "uncontrollable", "urgent", "void", "when", "while":
		return true
	}
	return false
}

// A scanner splits a file into tokens.
type scanner struct {
	*file
	pos int
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' }

// peek returns the byte so far ahead, or 0.
func (s *scanner) peek(ahead int) byte {
	if s.pos+ahead < len(s.Text) {
		return s.Text[s.pos+ahead]
	}
	return 0
}

func (s *scanner) startsWord(ahead int) bool {
	return isLetter(s.peek(ahead)) || s.peek(ahead) == '$' && isLetter(s.peek(ahead+1))
}

func (s *scanner) token() token {
	s.skipSpace()
	s.check(s.Step())
	at := s.pos
	switch c := s.peek(0); {
	case at == len(s.Text):
		return token{at: s.End()}
	case s.startsWord(0), (c == '.' || c == '^') && s.startsWord(1):
		return s.name()
	case text.IsDigit(c):
		return s.number()
	case c == '"':
		return s.quoted()
	case c == '@':
		for s.peek(0) == '@' || isLetter(s.peek(0)) || text.IsDigit(s.peek(0)) || s.peek(0) == ':' && isLetter(s.peek(1)) {
			s.pos++
		}
		return token{annotation, s.Text[at:s.pos], at}
	}
	for _, mark := range [...]string{"<=>", ":=", "<=", ">=", "!=", "=>", ".."} {
		if strings.HasPrefix(s.Text[at:], mark) {
			s.pos += len(mark)
			return token{keyword, mark, at}
		}
	}
	if strings.IndexByte(",;:'!?~*/<=>+-{}()[]", s.Text[at]) < 0 {
		c, _ := utf8.DecodeRuneInString(s.Text[at:])
		s.position(at).fail("the character %q has no meaning in CIF outside a comment", c)
	}
	s.pos++
	return token{keyword, s.Text[at:s.pos], at}
}

func (s *scanner) skipSpace() {
	for s.pos < len(s.Text) {
		switch rest := s.Text[s.pos:]; {
		case rest[0] <= ' ':
			s.pos++
		case strings.HasPrefix(rest, "//"):
			comment, _, _ := strings.Cut(rest, "\n")
			s.pos += len(comment)
		case strings.HasPrefix(rest, "/*"):
			comment, _, closed := strings.Cut(rest[2:], "*/")
			if !closed {
				s.position(s.pos).fail("the comment has no */: is the file cut off?")
			}
			s.pos += len(comment) + len("/**/")
		default:
			return
		}
	}
}

func (s *scanner) name() token {
	t := token{kind: identifier, at: s.pos}
	if !s.startsWord(0) {
		t.kind = reference
		s.pos++
	}
	for {
		s.pos++
		for isLetter(s.peek(0)) || text.IsDigit(s.peek(0)) {
			s.pos++
		}
		if s.peek(0) != '.' || !s.startsWord(1) {
			break
		}
		t.kind = reference
		s.pos++
	}
	t.text = s.Text[t.at:s.pos]
	if isKeyword(t.text) {
		t.kind = keyword
	}
	t.text = strings.ReplaceAll(t.text, "$", "")
	return t
}

func (s *scanner) number() token {
	t := token{kind: integer, at: s.pos}
	digitsFrom := func(ahead int) {
		for s.pos += ahead; text.IsDigit(s.peek(0)); {
			s.pos++
		}
	}
	digitsFrom(0)
	if s.peek(0) == '.' && text.IsDigit(s.peek(1)) {
		t.kind = fraction
		digitsFrom(1)
	}
	signed := s.peek(1) == '+' || s.peek(1) == '-'
	if s.peek(0)|0x20 == 'e' && (text.IsDigit(s.peek(1)) || signed && text.IsDigit(s.peek(2))) {
		t.kind = fraction
		digitsFrom(2)
	}
	t.text = s.Text[t.at:s.pos]
	return t
}

func (s *scanner) quoted() token {
	at := s.pos
	contents, rest, closed := cutString(s.Text[at:])
	if !closed {
		s.position(at).fail("the string has no closing quote")
	}
	s.pos = len(s.Text) - len(rest)
	return token{quoted, contents, at}
}

// fileName undoes the one escape that the name of a file may have.
func fileName(contents string) string { return strings.ReplaceAll(contents, `\\`, `\`) }

// cutString splits a text that starts with a quote. It undoes no escape.
func cutString(s string) (contents, rest string, closed bool) {
	for i := 1; i < len(s) && s[i] != '\n'; i++ {
		switch s[i] {
		case '\\':
			i++
		case '"':
			return s[1:i], s[i+1:], true
		}
	}
	return "", "", false
}
