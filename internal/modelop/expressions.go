package modelop

import (
	"slices"

	"bfdverify/internal/logic"
	"bfdverify/model"
)

// Expressions returns the predicates of l, and then the guards and updates of the automata.
// It lists a definition only where one of those is that definition.
func Expressions(l *logic.Logic, automata []*model.Automaton) []*logic.Expr {
	all := slices.Concat(l.Initial, l.Marked, l.Invariants, l.Forbidden)
	for _, a := range automata {
		for i := range a.Guarded {
			all = append(all, a.Guarded[i].Action.Expressions()...)
		}
	}
	return all
}
