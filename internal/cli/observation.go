package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"bfdverify/internal/format/foreign"
	"bfdverify/internal/support/shell"
	"bfdverify/internal/support/words"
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

// arguments returns the flags that were given, for a shell.
func (f *observationFlags) arguments() (args []string) {
	names := []string{"--unobservable", "--fault", "--secret", "--forbidden"}
	for i, list := range []*nameList{&f.unobservable, &f.faults, &f.secret, &f.forbidden} {
		if list.given {
			args = append(args, names[i], shell.Word(list.spelt()))
		}
	}
	return args
}

func (f *observationFlags) apply(m *loaded) (err error) {
	o := &m.Observation
	if f.unobservable.given {
		o.FromFlags = false
		o.Unobservable, err = m.eventSet(f.unobservable.names)
		if err != nil {
			return fmt.Errorf("--unobservable: %w", err)
		}
	}
	if f.faults.given {
		o.Faults, err = m.eventSet(f.faults.names)
		if err != nil {
			return fmt.Errorf("--fault: %w", err)
		}
	}
	err = m.replaceStates(f.secret, func(a *model.Automaton, states []int32) { a.Secret = states })
	if err != nil {
		return fmt.Errorf("--secret: %w", err)
	}
	err = m.replaceStates(f.forbidden, forbidOnly)
	if err != nil {
		return fmt.Errorf("--forbidden: %w", err)
	}
	if f.forbidden.given && m.Logic != nil {
		m.Logic.Forbidden = nil
	}
	return nil
}

func forbidOnly(a *model.Automaton, states []int32) {
	a.Forbidden = nil
	for _, q := range states {
		a.Forbidden = append(a.Forbidden, model.Ceiling{State: q})
	}
}

func (m *loaded) eventSet(names []string) (events []int32, err error) {
	for _, name := range names {
		event, err := m.event(name)
		if err != nil {
			return nil, err
		}
		events = append(events, event)
	}
	return ascending(events), nil
}

func ascending(list []int32) []int32 {
	slices.Sort(list)
	return slices.Compact(list)
}

// replaceStates hands each automaton its states among those of a list, if that was given.
func (m *loaded) replaceStates(list nameList, set func(*model.Automaton, []int32)) error {
	if !list.given {
		return nil
	}
	states := map[*model.Automaton][]int32{}
	for _, name := range list.names {
		a, state, err := m.state(name)
		if err != nil {
			return err
		}
		states[a] = append(states[a], state)
	}
	for _, a := range m.Automata {
		set(a, ascending(states[a]))
	}
	return nil
}

// state finds the one state that STATE, AUTOMATON.STATE or ROLE:AUTOMATON.STATE names.
func (m *loaded) state(name string) (owner *model.Automaton, state int32, err error) {
	var meanings []string
	for _, a := range m.Automata {
		full := a.Role.String() + ":" + a.Name + "."
		for _, prefix := range []string{"", a.Name + ".", full} {
			rest, has := strings.CutPrefix(name, prefix)
			if q := slices.Index(a.States, rest); has && q >= 0 {
				owner, state, meanings = a, int32(q), append(meanings, words.Quote(full+rest))
			}
		}
	}
	switch {
	case len(meanings) == 0:
		return nil, 0, fmt.Errorf("the model has no state %q%s", name, words.Suggest(name, m.stateNames()))
	case len(meanings) > 1:
		return nil, 0, fmt.Errorf("%d states are named %q: say which, as in %s or %s", len(meanings), name, meanings[0], meanings[1])
	}
	return owner, state, nil
}

func (m *loaded) stateNames() (names []string) {
	for _, a := range m.Automata {
		for _, state := range a.States {
			names = append(names, state, a.Name+"."+state)
		}
	}
	return names
}

// A nameList is a flag that may be repeated, and may list names with commas. The empty
// text lists none.
type nameList struct {
	names []string
	given bool
}

func (l *nameList) String() string { return "" }
func (l *nameList) Type() string   { return "list" }

func (l *nameList) Set(s string) error {
	l.given = true
	if s == "" {
		return nil
	}
	for _, name := range splitOutside(s, ',') {
		name = unquoted(strings.TrimSpace(name))
		if name == "" {
			return errors.New("want names separated by commas")
		}
		l.names = append(l.names, name)
	}
	return nil
}

// spelt returns the text that sets the list.
func (l *nameList) spelt() string {
	names := slices.Clone(l.names)
	for i, name := range names {
		if strings.ContainsAny(name, ",()[] ") {
			names[i] = `"` + name + `"`
		}
	}
	return strings.Join(names, ",")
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
