package blocking

import (
	"context"

	"bfdverify/internal/analysis/decide"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// A DeadState is reached to a degree above 0, and can reach no marked state to a
// degree above 0.
type DeadState struct {
	States []int32 // one of each factor
	String []int32 // one that leads to it
}

// FindDead returns a dead state of the composition of the automata, or nil if it has none. That
// is a witness against nonblocking, judged by states, in the widest cut. An error is a limit.
func FindDead(ctx context.Context, limits budget.Limits, events []model.Event, automata []*model.Automaton) (*DeadState, error) {
	m := &model.Model{Events: events, Automata: modelop.As(model.Plant, automata...), Epsilon: model.EpsilonComputed, ByStates: true}
	crisp := modelop.Cut(m, support)
	w, err := decide.Witness(ctx, crisp, limits, model.Nonblocking)
	if w == nil {
		return nil, err
	}
	if w.Run != nil {
		return &DeadState{States: w.Run[len(w.String)], String: w.String}, nil
	}
	// The automata are deterministic, so the string leads to one state of each.
	dead := &DeadState{String: w.String}
	reached := crisp.Start().Step(w.String...)
	for i := range automata {
		dead.States = append(dead.States, reached.Vector(i)[0].State)
	}
	return dead, nil
}
