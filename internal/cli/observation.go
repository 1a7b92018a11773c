package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"bfdverify/internal/corpus/load"
	"bfdverify/internal/format/foreign"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// observationFlags say what the statements unobservable, fault, secret and forbidden
// would. Each that is given replaces what the files say.
type observationFlags struct {
	unobservable, faults, secret, forbidden nameList
}

func (f *observationFlags) register(cmd *cobra.Command) {
	cmd.Flags().Var(&f.unobservable, "unobservable", "hide just these `EVENT,...` from observers, whatever the files say")
	cmd.Flags().Var(&f.faults, "fault", "take just these `EVENT,...` as faults")
	cmd.Flags().Var(&f.secret, "secret", "take just these `[AUTOMATON.]STATE,...` as secret")
	cmd.Flags().Var(&f.forbidden, "forbidden", "forbid just these `[AUTOMATON.]STATE,...`")
	for _, name := range []string{"unobservable", "fault"} {
		completeWith(cmd, name, func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
			return completeList(typed, eventsOf(args))
		})
	}
	complete(cmd, "secret")
	complete(cmd, "forbidden")
}

// A nameList is a flag that may be repeated, and may list names with commas. The empty
// text lists none.
type nameList load.Names

func (l *nameList) String() string { return "" }
func (l *nameList) Type() string   { return "list" }

func (l *nameList) Set(s string) error {
	l.Given = true
	if s == "" {
		return nil
	}
	for _, name := range splitOutside(s, ',') {
		name = unquoted(strings.TrimSpace(name))
		if name == "" {
			return errors.New("want names separated by commas")
		}
		l.Names = append(l.Names, name)
	}
	return nil
}

// unquoted returns a name without the double quotes around it, if it has them.
func unquoted(name string) string {
	if n := len(name); n >= 2 && name[0] == '"' && name[n-1] == '"' {
		return name[1 : n-1]
	}
	return name
}

// beyondFlags names what a model has that the flags of other tools' files cannot say.
func beyondFlags(m *model.Model) (kinds []string) {
	if len(m.Observation.Faults) > 0 {
		kinds = append(kinds, "faults")
	}
	if m.HasSecrets() {
		kinds = append(kinds, "secret states")
	}
	if m.Forbids() {
		kinds = append(kinds, "forbidden states")
	}
	if modelop.Relaxed(m) {
		kinds = append(kinds, "`nonblocking to` lines")
	}
	return kinds
}

// tellUnwritten says what the format of a file that has been written has no place for.
func tellUnwritten(s *session, path string, m *model.Model) {
	extension, lost := foreign.Extension(path), beyondFlags(m)
	if len(lost) > 0 && (extension == ".gen" || extension == ".fsm") {
		s.stream.Diagnose(fmt.Sprintf("caveat: %s: a %s file has no place for %s; write .bfd or .json to keep them", path, extension, strings.Join(lost, " or ")))
	}
}

// tellDropped says what the operands of an operation have and its result lacks.
func tellDropped(s *session, result *model.Model, operands ...*model.Model) {
	told := beyondFlags(result)
	for _, m := range operands {
		for _, kind := range beyondFlags(m) {
			if !slices.Contains(told, kind) {
				told = append(told, kind)
				s.stream.Diagnose("caveat: the result has the languages, but not the " + kind)
			}
		}
	}
}
