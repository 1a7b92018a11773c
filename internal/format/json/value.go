package json

import (
	"encoding/json"
	"iter"
	"strings"
)

// A value is a piece of valid JSON and its offset. The zero value is absent.
// Values are cut out of the text as they are needed, so keys may come in any
// order and there is no tree in memory.
type value struct {
	raw string
	at  int
}

func (v value) starts(c byte) bool { return v.raw != "" && v.raw[0] == c }
func (v value) isString() bool     { return v.starts('"') }
func (v value) isArray() bool      { return v.starts('[') }
func (v value) isObject() bool     { return v.starts('{') }
func (v value) isNumber() bool     { return v.starts('-') || v.raw != "" && v.raw[0]-'0' <= 9 }
func (v value) isAbsent() bool     { return v.raw == "" || v.raw == "null" }

// isUnset also counts [], with which MATLAB fills the fields of a struct array
// that were never set.
func (v value) isUnset() bool {
	return v.isAbsent() || v.isArray() && strings.TrimSpace(v.raw[1:]) == "]"
}

// text returns a string's characters, or any other value as it is written.
func (v value) text() string {
	if !v.isString() {
		return v.raw
	}
	if strings.IndexByte(v.raw, '\\') < 0 {
		return v.raw[1 : len(v.raw)-1]
	}
	var s string
	_ = json.Unmarshal([]byte(v.raw), &s) // it is valid
	return s
}

// inside yields what an array or an object holds, keys and values alike.
func (v value) inside(yield func(value) bool) {
	for i := 1; i < len(v.raw)-1; {
		if c := v.raw[i]; c <= ' ' || c == ',' || c == ':' {
			i++
			continue
		}
		n := length(v.raw[i:])
		if !yield(value{v.raw[i : i+n], v.at + i}) {
			return
		}
		i += n
	}
}

// items yields the elements of an array. Any other value is taken for an array
// of one, as MATLAB writes that.
func (v value) items(yield func(value) bool) {
	if v.isArray() {
		v.inside(yield)
	} else if !v.isAbsent() {
		yield(v)
	}
}

// count returns the number of items.
func (v value) count() (n int) {
	for range v.items {
		n++
	}
	return n
}

// first returns the first item, which may be absent.
func (v value) first() value {
	for item := range v.items {
		return item
	}
	return value{}
}

// members yields the keys and the values of an object.
func (v value) members() iter.Seq2[value, value] {
	return func(yield func(value, value) bool) {
		var key value
		for item := range v.inside {
			if key.raw == "" {
				key = item
			} else if !yield(key, item) {
				return
			} else {
				key = value{}
			}
		}
	}
}

// member returns the value of a key, which may be absent.
func (v value) member(name string) value {
	if v.isObject() {
		for key, member := range v.members() {
			if key.text() == name {
				return member
			}
		}
	}
	return value{}
}

// length returns the length of the value at the start of s, which is inside an
// array or an object.
func length(s string) int {
	if s[0] != '"' && s[0] != '[' && s[0] != '{' {
		i := 1
		for s[i] > ' ' && s[i] != ',' && s[i] != ']' && s[i] != '}' {
			i++
		}
		return i
	}
	for i, depth := 0, 0; ; i++ {
		switch s[i] {
		case '"':
			for i++; s[i] != '"'; i++ {
				if s[i] == '\\' {
					i++
				}
			}
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		}
		if depth == 0 {
			return i + 1
		}
	}
}
