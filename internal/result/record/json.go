package record

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"unicode"
	"unicode/utf16"
)

// AppendValue appends any record's JSON, by reflection.
func AppendValue[T any](dst []byte, value T) []byte {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		panic(err) // the records hold nothing that JSON cannot
	}
	b.Truncate(b.Len() - 1)
	EscapeControls(&b)
	return append(dst, b.Bytes()...)
}

// AppendMarshalled appends a record's JSON with the escapes of [json.Marshal].
func AppendMarshalled[T any](dst []byte, value T) []byte {
	data, err := json.Marshal(value)
	if err != nil {
		panic(err) // the records hold nothing that JSON cannot
	}
	return append(dst, data...)
}

// EscapeControls escapes the characters that JSON allows raw in a string but a
// terminal would act on.
func EscapeControls(b *bytes.Buffer) {
	first := slices.IndexFunc(b.Bytes(), func(c byte) bool { return c > '~' })
	if first < 0 {
		return
	}
	rest := string(b.Bytes()[first:])
	b.Truncate(first)
	for _, r := range rest {
		if r <= '~' || unicode.IsGraphic(r) {
			b.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(b, `\u%04x`, unit)
		}
	}
}
