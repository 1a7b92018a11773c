package format

import (
	"fmt"
	"io"

	"bfdverify/internal/atomicfile"
	"bfdverify/model"
)

// WriteOptions say how to write.
type WriteOptions struct {
	// Comment goes at the head of the file. It may have several lines.
	Comment string
}

// WriteFile writes a model as [Write] does, whole or not at all: after an error
// an existing file is as it was.
func WriteFile(path string, m *model.Model, opts WriteOptions) error {
	return atomicfile.Write(path, func(w io.Writer) error { return Write(w, path, m, opts) })
}

// Write writes a valid model in the format and the compression that the name's
// extensions call for. What is read back has the same languages. It is the same
// model too, except that repeated names get a suffix, repeated edges are joined,
// and an automaton without states gets one that is never reached.
func Write(w io.Writer, name string, m *model.Model, opts WriteOptions) error {
	if err := m.Validate(); err != nil {
		return fmt.Errorf("write %s: %w", name, err)
	}
	c, _ := codecFor(name)
	_, packing := splitCompression(name)
	return packing.compress(w, func(w io.Writer) error { return c.write(w, m, opts.Comment) })
}
