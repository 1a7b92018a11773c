package load

import (
	"context"
	"fmt"
	"maps"
	"os"

	"bfdverify/internal/corpus/batch"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/limit/overdue"
)

// A Source is a model that can be read again and again, with other degrees for its names.
type Source struct {
	options Options
	path    string
	stdin   []byte
	files   map[string]os.FileInfo // as they were after the first reading
}

// Open is [Options.Read] for a model that is to be read again.
func (o *Options) Open(ctx context.Context, path string) (*Source, *Input, error) {
	s := &Source{options: *o, path: path, files: map[string]os.FileInfo{}}
	if path == batch.Stdin {
		var err error
		s.stdin, err = overdue.WaitFor(ctx, 0, func() ([]byte, error) { return stdinText(ctx) })
		if err != nil {
			return nil, nil, InFile(path, err)
		}
	}
	m, err := s.With(ctx, nil)
	if err != nil || path == batch.Stdin {
		return s, m, err
	}
	for _, file := range m.Sources {
		info, err := os.Stat(file)
		if err != nil {
			return nil, nil, InFile(file, err)
		}
		if !info.Mode().IsRegular() {
			return nil, nil, fmt.Errorf("%s: this can be read only once: save it as a file, or give it on standard input", file)
		}
		s.files[file] = info
	}
	return s, m, nil
}

// With reads the model with more settings. It fails if a file has changed since the first reading.
func (s *Source) With(ctx context.Context, more parsed.Settings) (*Input, error) {
	o := s.options
	o.Set = parsed.Settings{}
	maps.Copy(o.Set, s.options.Set)
	maps.Copy(o.Set, more)
	if s.path == batch.Stdin {
		return o.ReadBytes(ctx, s.path, s.stdin)
	}
	m, err := o.Read(ctx, s.path)
	for file, before := range s.files {
		now, failed := os.Stat(file)
		if failed != nil || now.Size() != before.Size() || !now.ModTime().Equal(before.ModTime()) {
			return nil, fmt.Errorf("%s has changed while the command ran", file)
		}
	}
	return m, err
}
