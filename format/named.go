package format

import (
	"fmt"

	"bfdverify/internal/modelop"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// automatonNamed returns the model whose plant is the automaton of that name, and
// whose events are that automaton's. Where roles share a name, "spec:NAME" and the
// like tell them apart.
func automatonNamed(m *model.Model, name string) (*model.Model, error) {
	var found []*model.Automaton
	var names []string
	for _, a := range m.Automata {
		names = append(names, a.Name)
		if a.Name == name || a.Role.String()+":"+a.Name == name {
			found = append(found, a)
		}
	}
	switch {
	case len(found) == 0:
		return nil, fmt.Errorf("the model has no automaton %s%s", words.Quote(name), words.Suggest(name, names))
	case len(found) > 1:
		return nil, fmt.Errorf("%d automata are named %s: put the role first, as in %s", len(found), words.Quote(name), words.Quote(found[1].Role.String()+":"+name))
	}
	return modelop.OverOwnEvents(m, found[0]), nil
}
