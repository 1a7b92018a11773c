package text

import (
	"bytes"
	"strconv"
	"testing"
	"unicode/utf8"
)

func TestDecode(t *testing.T) {
	for src, want := range map[string]string{
		"a\r\nb\rc\r\r\nd\r\re":                 "a\nb\nc\nd\n\ne",
		"\xff\xfe\xc3\x03\x35\xd8\x0e\xdf":      "σ𝜎",
		"\x00a\x00b\x03\xc3":                    "abσ",
		"\xff\xfe\x00\x00\xc3\x03\x00\x00":      "σ",
		"\x00\x00\x00a\x00\x00\x00b":            "ab",
		"\x80\x9f\xe9\xa0\x96\nσ":               "€Ÿé -\nσ",
		"a\u200b\u2009b\ufeff e\u0301 ﬁ q’ ０．５": "a b é fi q' 0.5",
		`„a–b“ "c “d” – \" ’" “e"`:              `"a-b" "c “d” – \" ’" "e"`,
		`"a” b`: `"a" b`,
	} {
		if got, _, err := Decode([]byte(src)); err != nil || string(got) != want {
			t.Errorf("Decode(%q) = %q, %v; want %q", src, got, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00\r\x00"))
	f.Add([]byte("“a”\u00a0\"\\\"\xe9\r\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		before := bytes.Clone(data)
		got, _, _ := Decode(data)
		if !utf8.Valid(got) || bytes.ContainsAny(got, "\r\x00\u00a0\ufeff") || !bytes.Equal(data, before) {
			t.Fatalf("Decode(%q) = %q, and left %q", before, got, data)
		}
	})
}

func TestTable(t *testing.T) {
	var table Table
	for _, n := range []int32{1000, 3, 5000, 100} {
		table.Reset()
		for i := range n {
			if id, added := table.Add(strconv.Itoa(int(i))); id != i || !added {
				t.Fatalf("Add(%d) = %d, %v", i, id, added)
			}
		}
		for i, key := range table.Keys() {
			if id, added := table.Add(key); int(id) != i || added || table.Find(key) != id || table.Find(key+"x") != -1 {
				t.Fatalf("key %q of %d is lost", key, n)
			}
		}
	}
}

func TestShortWord(t *testing.T) {
	var table Table
	table.Reset()
	const letters = "σb!\x7fefghi"
	for n := range len(letters) {
		table.Add(letters[:n])
	}
	table.Add("a\x00")
	for n := range len(letters) {
		for _, end := range []string{" ", "\n", "\t", "\x01"} {
			code, size := ShortWord(letters[:n] + end + "! rest of it")
			if id := table.FindShort(code, size); size != min(n, 8) || int(id) != size {
				t.Errorf("%q before %q has size %d and number %d", letters[:n], end, size, id)
			}
		}
	}
	if id := table.FindShort(ShortWord("a       ")); id != -1 {
		t.Errorf("found a, as %q", table.Keys()[id])
	}
}
