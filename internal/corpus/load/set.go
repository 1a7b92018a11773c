package load

import (
	"fmt"
	"maps"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/support/words"
)

// DegreeNames returns the names that the model's files give to degrees, each once, in the
// order of their first `let` lines.
func (m *Input) DegreeNames() (names []string) {
	seen := map[string]bool{}
	for _, let := range m.Unmodelled.Lets {
		if !seen[let.Name] {
			seen[let.Name], names = true, append(names, let.Name)
		}
	}
	return names
}

// CheckDegreeName returns an error unless some `let` line of the model has the name.
func (m *Input) CheckDegreeName(name string) error {
	names := m.DegreeNames()
	if slices.Contains(names, name) {
		return nil
	}
	hint := words.Suggest(name, names)
	switch {
	case len(names) == 0:
		hint = ": it has no `let` line"
	case hint == "":
		hint = ": it names " + words.List(names)
	}
	return fmt.Errorf("the model has no degree named %q%s", name, hint)
}

// noteSet records what --set has replaced.
func (o *Options) noteSet(m *Input) error {
	if len(o.Set) == 0 {
		return nil
	}
	names := m.DegreeNames()
	for _, name := range slices.Sorted(maps.Keys(o.Set)) {
		if slices.Contains(names, name) {
			m.Set = append(m.Set, o.setting(name))
		}
		if m.writtenDifferently(name) {
			m.Warnings = append(m.Warnings, fmt.Sprintf("%s: the files give different degrees to the name %q, and --set replaces them all", m.Path, name))
		}
	}
	if o.Operand {
		return nil
	}
	return o.CheckSet(m)
}

// CheckSet returns an error if --set has a name that none of the models has. In a folder each
// model needs it: one may have that degree under another name, and would then hold unchanged.
func (o *Options) CheckSet(models ...*Input) error {
	var all Input
	for _, m := range models {
		all.Unmodelled.Lets = append(all.Unmodelled.Lets, m.Unmodelled.Lets...)
	}
	for _, name := range slices.Sorted(maps.Keys(o.Set)) {
		if err := all.CheckDegreeName(name); err != nil {
			return fmt.Errorf("--set: %w", err)
		}
	}
	return nil
}

func (m *Input) writtenDifferently(name string) bool {
	written := map[fd.Degree]bool{}
	for _, let := range m.Unmodelled.Lets {
		if let.Name == name {
			written[let.Written] = true
		}
	}
	return len(written) > 1
}

// setting returns the text that --set takes for a name.
func (o *Options) setting(name string) string { return name + "=" + o.Set[name].Short() }
