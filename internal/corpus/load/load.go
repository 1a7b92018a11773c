// Package load reads a model as a command is asked to: from a file, a stream or several
// parts, and with what the options put in the place of the files' own statements.
package load

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"bfdverify/fd"
	"bfdverify/format"
	"bfdverify/internal/format/parsed"
	"bfdverify/model"
)

// Options say how models are read. The zero Options takes each as it is written.
// Messages name an option by the flag that sets it.
type Options struct {
	Grid           fd.Value        // the step to round degrees to, or 0
	Set            parsed.Settings // replace the degrees of `let` lines
	Uncontrollable []Override      // a later one wins
	By             string          // "strings", "states", or empty for what the files say
	NonblockingTo  *fd.Degree      // or nil for what the files say
	Parts          []format.Part   // of the one model to assemble, if any

	// Operand says that the model is one of several, so that it need not have each name of Set.
	// The caller then calls [Options.CheckSet] on them all.
	Operand bool

	// Each of these, if given, replaces what the files say.
	Unobservable, Faults, Secret, Forbidden Names
}

// An Override replaces the uncontrollability of an event.
type Override struct {
	Event  string
	Degree fd.Degree
	Shape  string // its text, if it is a shape: journals hold the flag as it was typed
}

// Names lists events or states. A list may be given, and empty.
type Names struct {
	Names []string
	Given bool
}

// ErrNoPlant is the error of parts that are all specifications.
var ErrNoPlant = errors.New("needs at least one --plant")

// Assembled reports whether the options name a model.
func (o *Options) Assembled() bool { return len(o.Parts) > 0 }

func (o *Options) reading(ctx context.Context) format.Options {
	if len(o.Set) > 0 {
		ctx = parsed.WithSettings(ctx, o.Set)
	}
	return format.Options{Grid: o.Grid}.WithContext(ctx)
}

// Read reads a file, standard input, or for the empty path the model that the
// options assemble. Its errors name the path.
func (o *Options) Read(ctx context.Context, path string) (*Input, error) {
	if path == "" && o.Assembled() {
		return o.readAssembled(ctx)
	}
	file, err := readFile(ctx, path, o.reading(ctx))
	if err != nil {
		return nil, InFile(path, err)
	}
	return o.Apply(path, file)
}

// ReadBytes reads a model whose file is in memory.
func (o *Options) ReadBytes(ctx context.Context, name string, data []byte) (*Input, error) {
	file, err := format.Read(name, data, o.reading(ctx))
	if err != nil {
		return nil, err
	}
	return o.Apply(name, file)
}

// readAssembled reads the model that the options name. Its path is a label.
func (o *Options) readAssembled(ctx context.Context) (*Input, error) {
	if !slices.ContainsFunc(o.Parts, func(p format.Part) bool { return p.Role == model.Plant }) {
		return nil, fmt.Errorf("--%v %w", o.Parts[0].Role, ErrNoPlant)
	}
	file, err := format.Assemble(o.Parts, o.reading(ctx))
	if err != nil {
		return nil, err
	}
	return o.Apply(o.Label(), file)
}

// Label names the assembled model by its files.
func (o *Options) Label() string {
	paths := make([]string, len(o.Parts))
	for i, p := range o.Parts {
		paths[i] = p.Path
	}
	return strings.Join(paths, " + ")
}

// Apply applies the options to a model that has been read.
func (o *Options) Apply(path string, file *format.File) (*Input, error) {
	m := &Input{Model: file.Model, Path: path, Sources: file.Sources, Note: file.Note, Unmodelled: file.Unmodelled}
	for _, w := range file.Warnings {
		m.Warnings = append(m.Warnings, w.Error())
	}
	if err := o.noteSet(m); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	rounded, said := file.Rounded, o.demands(m.Model)
	for _, u := range o.Uncontrollable {
		event, err := m.Event(u.Event)
		if err != nil {
			return nil, fmt.Errorf("%s: --uncontrollable: %w", path, err)
		}
		degree := m.Unmodelled.Round(u.Degree, o.Grid)
		m.Events[event].Uncontrollable, rounded = degree, rounded || degree != u.Degree
	}
	if err := o.applyBy(m); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if err := o.applyObservation(m); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	o.noteErased(m, said)
	if len(o.Uncontrollable) > 0 {
		m.Model = m.Unmodelled.LimitShapes(m.Model)
	}
	if o.applyNonblocking(m) || rounded {
		m.Grid = o.Grid.String()
	}
	return m, nil
}

func (o *Options) applyBy(m *Input) error {
	if o.By == "strings" && m.Logic != nil {
		return errors.New("--by strings: a model with guards or variables is always judged by states")
	}
	if o.By == "strings" && m.ByStates {
		m.Unmodelled.ByStrings = "--by strings"
	}
	if o.By != "" {
		m.ByStates = o.By == "states"
	}
	return nil
}

// InFile makes an error start with the path, once.
func InFile(path string, err error) error {
	if _, ok := errors.AsType[*format.Error](err); ok || strings.HasPrefix(err.Error(), path+":") {
		return err
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok && pathErr.Path == path {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}
