package load

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/support/shell"
)

// Arguments returns the flags that change a model as it is read, for a shell.
func (o *Options) Arguments() (args []string) {
	for _, p := range o.Parts {
		args = append(args, "--"+p.Role.String(), shell.Path(p.Path))
	}
	if o.Grid != (fd.Value{}) {
		args = append(args, "--grid", o.Grid.String())
	}
	for _, name := range slices.Sorted(maps.Keys(o.Set)) {
		args = append(args, "--set", shell.Word(o.setting(name)))
	}
	for _, u := range o.Uncontrollable {
		event := u.Event
		if strings.ContainsAny(event, ",=()[] ") {
			event = `"` + event + `"`
		}
		args = append(args, "--uncontrollable", shell.Word(event+"="+cmp.Or(u.Shape, u.Degree.Short())))
	}
	if o.NonblockingTo != nil {
		args = append(args, "--nonblocking-to", shell.Word(o.NonblockingTo.Short()))
	}
	if o.By != "" {
		args = append(args, "--by", o.By)
	}
	return append(args, o.observationArguments()...)
}

// observationArguments returns the flags that were given, for a shell.
func (o *Options) observationArguments() (args []string) {
	names := []string{"--unobservable", "--fault", "--secret", "--forbidden"}
	for i, list := range []*Names{&o.Unobservable, &o.Faults, &o.Secret, &o.Forbidden} {
		if list.Given {
			args = append(args, names[i], shell.Word(list.spelt()))
		}
	}
	return args
}

// spelt returns the text that sets the list.
func (l *Names) spelt() string {
	names := slices.Clone(l.Names)
	for i, name := range names {
		if strings.ContainsAny(name, ",()[] ") {
			names[i] = `"` + name + `"`
		}
	}
	return strings.Join(names, ",")
}
