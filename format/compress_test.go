package format

import (
	"bytes"
	"testing"
)

func TestExpansionLimit(t *testing.T) {
	text := bytes.Repeat([]byte("# padding\n"), maxUnmeasured/10+100)
	for _, c := range []compression{gzipped, zstandard} {
		data := compressed(t, c, text)
		if got, err := c.expand(nil, data, int64(len(text))); err != nil || !bytes.Equal(got, text) {
			t.Errorf("%s at the limit: %d bytes, %v", c, len(got), err)
		}
		if _, err := c.expand(nil, data, int64(len(text))-1); err != errTooLarge {
			t.Errorf("%s past the limit: %v", c, err)
		}
	}
}
