package format

import (
	"bytes"
	"encoding/binary"
	"io"
	"testing"
	"unicode/utf16"
)

func compressed(t testing.TB, c compression, text []byte) []byte {
	t.Helper()
	var b bytes.Buffer
	err := c.compress(&b, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

func inUTF16(s string, order binary.AppendByteOrder) string {
	var b []byte
	for _, u := range utf16.Encode([]rune(s)) {
		b = order.AppendUint16(b, u)
	}
	return string(b)
}
