package cli

import (
	"bytes"
	"os"

	"github.com/spf13/cobra"

	"bfdverify/format"
	"bfdverify/model"
)

// saveFlags say where a command writes the model that it makes.
type saveFlags struct {
	path string
}

func (f *saveFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&f.path, "output", "o", "", "write the model to `FILE`, in the format of its extension; - is standard output")
}

func (f *saveFlags) toStdout() bool { return f.path == "-" }

// named refuses a missing destination before any work is done.
func (f *saveFlags) named() error {
	if f.path == "" {
		return usagef("name the output with -o FILE, or -o - for standard output")
	}
	return nil
}

// spare refuses a destination that is one of the files that were read.
func (f *saveFlags) spare(m *loaded) error {
	out, err := os.Stat(f.path)
	if err != nil || f.toStdout() {
		return nil
	}
	for _, source := range m.sources {
		if in, err := os.Stat(source); err == nil && os.SameFile(in, out) {
			return usagef("-o %s would replace the input %s", f.path, source)
		}
	}
	return nil
}

func (f *saveFlags) write(s *session, m *model.Model, opts format.WriteOptions) (err error) {
	if !f.toStdout() {
		return format.WriteFile(f.path, m, opts)
	}
	var text bytes.Buffer
	if err := format.Write(&text, "-", m, opts); err != nil {
		return err
	}
	return s.stream.Print(func(b *bytes.Buffer) { b.Write(text.Bytes()) })
}
