package format

import (
	"bfdverify/internal/format/bfd"
	"bfdverify/internal/format/cif"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
)

// ParseWithin runs a parser by itself, under a meter of the test's.
func ParseWithin(name, src string, meter parsed.Meter) (fault *text.Error) {
	c, known := codecFor(name)
	if !known {
		c = recognise([]byte(src))
	}
	switch c.extension {
	case ".bfd":
		_, fault = bfd.Read([]byte(src), nil, nil, nil, meter)
	case ".cif":
		_, fault = cif.Read(name, []byte(src), nil, meter)
	default:
		_, fault = c.read([]byte(src), meter)
	}
	return fault
}

// Gunzip expands a file's contents, as reading does.
func Gunzip(data []byte) ([]byte, error) { return gzipped.expand(nil, data, maxSize) }

// MinBuffer is the size of the first buffer for a file.
const MinBuffer = minBuffer

// HasMagic reports whether data starts like a kind of file.
var HasMagic = hasMagic
