package blocking

import (
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/limit/budget"
	"bfdverify/model"
)

// A DeadState is reached to a degree above 0, and can reach no marked state to a
// degree above 0.
type DeadState struct {
	States []int32 // one of each factor
	String []int32 // one that leads to it
}

// FindDead returns a dead state of the composition of the automata, or nil if it
// has none. An error is a limit.
func FindDead(meter *budget.Meter, events []model.Event, automata []*model.Automaton) (*DeadState, error) {
	if len(automata) >= engine.Tuning.ManyAutomata {
		return findDeadOnDiagrams(meter, events, automata)
	}
	factors := make([]*automaton.Automaton, len(automata))
	for i, a := range automata {
		factors[i] = cut(support).of(a, a.Initial)
	}
	account := meter.Open()
	defer account.Close()
	product, err := compose(&account, factors, 0)
	if err != nil {
		return nil, err
	}
	live := product.MarkCoreachable()
	state, path := nearest(product.Automaton, func(q int32) bool { return live.Marked[q] == automaton.Zero })
	if state < 0 {
		return nil, nil
	}
	dead := &DeadState{String: path}
	for i := range factors {
		dead.States = append(dead.States, product.State(state, i))
	}
	return dead, nil
}
