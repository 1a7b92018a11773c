package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/spf13/cobra"

	"bfdverify/fd"
	"bfdverify/format"
	"bfdverify/internal/analysis/caveat"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/shape"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// loadFlags say how models are read.
type loadFlags struct {
	grid           gridStep
	uncontrollable overrides
	observation    observationFlags
	by             judging
	parts          []format.Part // in the order of the command line
}

func (f *loadFlags) register(cmd *cobra.Command) {
	cmd.Flags().Var(&f.grid, "grid", "round every degree to multiples of `STEP`, such as 0.01 (default: exact)")
	cmd.Flags().Var(&f.uncontrollable, "uncontrollable", "set the uncontrollability of `EVENT[=DEGREE],...` (1 without a degree)")
	f.observation.register(cmd)
	f.by.register(cmd)
	f.registerParts(cmd)
	complete(cmd, "grid", "0.1", "0.05", "0.01", "0.001")
	completeWith(cmd, "uncontrollable", func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		return completeList(typed, eventsOf(args))
	})
}

// loaded is a model as the flags ask for it.
type loaded struct {
	*model.Model
	path     string
	grid     string // the step, if degrees were rounded
	warnings []string
	sources  []string // every file that was read, imports too
	note     string   // what the model is made of, where that is not obvious

	unmodelled parsed.Unmodelled
	undefined  []caveat.Caveat // of the guards, once one side has been flattened
}

// read reads a file, standard input, or for the empty path the model that the
// flags assemble. Its errors name the path.
func (f *loadFlags) read(ctx context.Context, path string) (*loaded, error) {
	if path == "" && f.assembled() {
		return f.readAssembled(ctx)
	}
	file, err := readFile(ctx, path, f.options().WithContext(ctx))
	if err != nil {
		return nil, inFile(path, err)
	}
	return f.apply(path, file)
}

// readBytes reads a model whose file is in memory.
func (f *loadFlags) readBytes(ctx context.Context, name string, data []byte) (*loaded, error) {
	file, err := format.Read(name, data, f.options().WithContext(ctx))
	if err != nil {
		return nil, err
	}
	return f.apply(name, file)
}

func (f *loadFlags) options() format.Options { return format.Options{Grid: f.grid.Value} }

// apply applies the flags to a model that has been read.
func (f *loadFlags) apply(path string, file *format.File) (*loaded, error) {
	m := &loaded{Model: file.Model, path: path, sources: file.Sources, note: file.Note, unmodelled: file.Unmodelled}
	for _, w := range file.Warnings {
		m.warnings = append(m.warnings, w.Error())
	}
	rounded, said := file.Rounded, f.demands(m.Model)
	for _, o := range f.uncontrollable {
		event, err := m.event(o.event)
		if err != nil {
			return nil, fmt.Errorf("%s: --uncontrollable: %w", path, err)
		}
		degree := o.degree.Round(f.grid.Value)
		m.shaped().Admit(degree, o.shape != "")
		m.Events[event].Uncontrollable, rounded = degree, rounded || degree != o.degree
	}
	if err := f.by.apply(m); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if err := f.observation.apply(m); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	f.noteErased(m, said)
	if len(f.uncontrollable) > 0 {
		if f.grid.Value != (fd.Value{}) {
			m.unmodelled.Shapes.Obstruct(parsed.Rounded)
		}
		fitShapes([]*loaded{m})
	}
	if rounded {
		m.grid = f.grid.String()
	}
	return m, nil
}

// inFile makes an error start with the path, once.
func inFile(path string, err error) error {
	if _, ok := errors.AsType[*format.Error](err); ok || strings.HasPrefix(err.Error(), path+":") {
		return err
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok && pathErr.Path == path {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}

// event returns the position of an event that the user named.
func (m *loaded) event(name string) (int32, error) {
	if i := m.EventIndex(name); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("the model has no event %q%s", name, words.Suggest(name, eventNames(m.Model)))
}

func eventNames(m *model.Model) []string {
	names := make([]string, len(m.Events))
	for i, e := range m.Events {
		names[i] = e.Name
	}
	return names
}

// A gridStep is a value above 0, or unset.
type gridStep struct{ fd.Value }

func (g *gridStep) Type() string { return "STEP" }

func (g *gridStep) Set(s string) (err error) {
	if g.Value, err = fd.ParseValue(s); err == nil && g.Value == (fd.Value{}) {
		return errors.New("the step must be above 0")
	}
	return err
}

// overrides replace the uncontrollability of events. A later one wins.
type overrides []override

type override struct {
	event  string
	degree fd.Degree
	shape  string // its text, if it is a tri or a trap
}

func (o *overrides) String() string { return "" }
func (o *overrides) Type() string   { return "list" }

func (o *overrides) Set(s string) error {
	for _, item := range splitOutside(s, ',') {
		parts := splitOutside(item, '=')
		next := override{event: unquoted(strings.TrimSpace(parts[0])), degree: fd.One()}
		if next.event == "" || len(parts) > 2 {
			return errors.New("want EVENT or EVENT=DEGREE, separated by commas")
		}
		if len(parts) == 2 {
			if shape.IsWritten(parts[1]) {
				next.shape = strings.TrimSpace(parts[1])
			}
			var err error
			if next.degree, err = fd.Parse(parts[1]); err != nil {
				return fmt.Errorf("the degree of %q: %w", next.event, err)
			}
		}
		*o = append(*o, next)
	}
	return nil
}

// splitOutside splits s at each separator outside brackets and double quotes.
func splitOutside(s string, separator byte) (parts []string) {
	depth, quoted, start := 0, false, 0
	for i, c := range []byte(s) {
		switch {
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '(' || c == '[':
			depth++
		case c == ')' || c == ']':
			depth--
		case c == separator && depth <= 0:
			parts, start = append(parts, s[start:i]), i+1
		}
	}
	return append(parts, s[start:])
}
