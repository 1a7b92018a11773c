package format

import (
	"errors"
	"io/fs"
	"sync"

	"bfdverify/fd"
	"bfdverify/internal/text"
	"bfdverify/model"
)

const (
	// maxSize bounds a file, both before and after decompression.
	maxSize = 1 << 30
	// maxPooledBuffer is the size of the largest buffer kept for the next file.
	maxPooledBuffer = 8 << 20
)

var errTooLarge = errors.New("the file holds more than 1 GiB of text, which is the limit")

// Options say how to read. The zero Options read a model exactly as written.
type Options struct {
	// Grid, unless it is 0, rounds every degree as [fd.Degree.Round] does.
	Grid fd.Value
}

// A File is a model that has been read.
type File struct {
	// Model is valid. Its edges are in the order of [model.CompareEdges], and
	// none is repeated or has degree 0.
	Model    *model.Model
	Warnings []*Error
	Rounded  bool     // Options.Grid changed some degree
	Sources  []string // every file that was read for the model
	// Note says how the automata of another tool's file were made into a model,
	// where that is not obvious. It is one sentence, or empty.
	Note string
}

var buffers = sync.Pool{New: func() any { return new([]byte) }}

// release gives back a buffer of the pool, which has grown into data.
func release(buffer *[]byte, data []byte) {
	if cap(data) > cap(*buffer) && cap(data) <= maxPooledBuffer {
		*buffer = data
	}
	buffers.Put(buffer)
}

// ReadFile reads the model at path. An error is an [*Error].
func ReadFile(path string, opts Options) (*File, error) {
	buffer := buffers.Get().(*[]byte)
	data, err := load(path, (*buffer)[:0])
	defer release(buffer, data)
	if err != nil {
		cause := err
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			cause = pathErr.Err
		}
		return nil, &Error{Path: path, Msg: cause.Error(), cause: err}
	}
	return Read(path, data, opts)
}

// Read reads a model from the contents of a file. The name picks the format and
// stands in messages; compression is told from the data. The result shares no
// memory with data, which is left unchanged. An error is an [*Error].
func Read(name string, data []byte, opts Options) (*File, error) {
	if len(data) > maxSize {
		return nil, &Error{Path: name, Msg: errTooLarge.Error()}
	}
	if c := sniff(data); c != uncompressed {
		buffer := buffers.Get().(*[]byte)
		var err error
		data, err = c.expand((*buffer)[:0], data, maxSize)
		defer release(buffer, data)
		if err != nil {
			return nil, &Error{Path: name, Msg: err.Error()}
		}
	}
	if kind := foreignKind(data); kind != "" {
		return nil, &Error{Path: name, Msg: "this is " + kind + ", not a model; a model is plain text, or that compressed once with gzip or zstd"}
	}
	src, guess, fault := text.Decode(data)
	if fault != nil {
		return nil, located(name, fault)
	}
	if len(src) > maxSize {
		return nil, &Error{Path: name, Msg: errTooLarge.Error()}
	}
	c, _ := codecFor(name)
	m, warnings, fault := c.read(src)
	if fault != nil {
		if guess != nil {
			fault.Msg += " (the file is not UTF-8, and was read as Windows-1252)"
		}
		return nil, located(name, fault)
	}
	f := &File{Model: m, Sources: []string{name}}
	if guess != nil {
		f.Warnings = append(f.Warnings, located(name, guess))
	}
	for _, w := range warnings {
		f.Warnings = append(f.Warnings, located(name, w))
	}
	f.round(opts.Grid)
	return f, nil
}

func (f *File) round(step fd.Value) {
	if step == (fd.Value{}) {
		return
	}
	f.Model = f.Model.MapDegrees(func(d fd.Degree) fd.Degree {
		rounded := d.Round(step)
		f.Rounded = f.Rounded || rounded != d
		return rounded
	})
}
