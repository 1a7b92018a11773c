// Package naming makes names that any programming language takes out of names that are any text.
package naming

import (
	"strconv"
	"strings"
)

// maxLength bounds an identifier, but for the number that tells it from another.
const maxLength = 56

// Plain returns the ASCII letters and digits of a name, with one underscore for whatever stands
// between them. The result may be empty, or start with a digit.
func Plain(name string) string {
	isOther := func(r rune) bool { return !('a' <= r|0x20 && r|0x20 <= 'z' || '0' <= r && r <= '9') }
	plain := strings.Join(strings.FieldsFunc(name, isOther), "_")
	return strings.TrimRight(plain[:min(len(plain), maxLength)], "_")
}

// A Set hands out identifiers that differ by more than their case. The zero Set is empty.
type Set struct {
	repeats map[string]int // by identifier in lower case: the last number that was added to it
	outer   *Set
}

// Inner returns an empty set that hands out none of the identifiers in s.
func (s *Set) Inner() *Set { return &Set{outer: s} }

func (s *Set) has(key string) bool { return s != nil && (s.repeats[key] > 0 || s.outer.has(key)) }

// New returns [Plain] of a name, with a number after it if that is taken.
func (s *Set) New(name string) string {
	if s.repeats == nil {
		s.repeats = map[string]int{}
	}
	plain := Plain(name)
	key := strings.ToLower(plain)
	result := plain
	for s.has(strings.ToLower(result)) {
		s.repeats[key] = max(s.repeats[key], 1) + 1
		result = plain + "_" + strconv.Itoa(s.repeats[key])
	}
	s.repeats[strings.ToLower(result)] = 1
	return result
}
