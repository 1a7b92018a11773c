package text

import (
	"unicode"
	"unicode/utf8"
)

// IsSpace counts control characters as spaces, so no bare name holds one.
func IsSpace(c byte) bool { return c <= ' ' }

// IsDigit reports whether c is a decimal digit.
func IsDigit(c byte) bool { return '0' <= c && c <= '9' }

// SkipSpaces returns the offset of the first byte from s[i] on that is no space, or len(s).
func SkipSpaces(s string, i int) int {
	for i < len(s) && IsSpace(s[i]) {
		i++
	}
	return i
}

// ClosingQuote returns the position of the quote that closes t[open], or len(t).
func ClosingQuote(t string, open int) int {
	for i := open + 1; i < len(t); i++ {
		switch t[i] {
		case '\\':
			i++
		case '"':
			return i
		}
	}
	return len(t)
}

// StartsName reports whether s starts with a letter or an underscore.
func StartsName(s string) bool {
	r, _ := utf8.DecodeRuneInString(s)
	return unicode.IsLetter(r) || r == '_'
}
