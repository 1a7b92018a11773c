package synth

// A policy with finitely many states is a deterministic automaton whose edges have
// its enabling degrees. Composed with the plant, that is the controlled system of the
// paper's Definition 10. Admissibility (Equation 20) becomes an inclusion of marked
// languages, which package check decides.

import (
	"context"
	"strconv"

	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/analysis/decide"
	"bfdverify/internal/engine/flatten"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/support/array"
	"bfdverify/model"
)

// A Policy is any bi-fuzzy supervisor (Definition 8) with finitely many states.
// It starts in state 0, and both methods are pure functions, defined for every
// state that Next can return and every event of the model.
type Policy interface {
	Next(state int, event int32) int
	Enabled(state int, event int32) fd.Degree
}

// tabulate returns a policy's reachable states as an automaton that has an edge
// for each state and event, with the enabling degree, even where that is 0.
func tabulate(ctx context.Context, m *model.Model, p Policy, limits explore.Limits) (*model.Automaton, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	account := budget.NewMeter(ctx, limits).Open()
	defer account.Close()
	a := &model.Automaton{
		Name: "supervisor", Role: model.Requirement, Alphabet: array.Upto(len(m.Events)),
		Initial: []model.Weight{{Degree: fd.One()}}, AllMarked: true,
	}
	states := []int{0}
	numbers := map[int]int32{0: 0}
	for from := 0; from < len(states); from++ {
		a.States = append(a.States, strconv.Itoa(states[from]))
		for _, event := range a.Alphabet {
			next := p.Next(states[from], event)
			to, ok := numbers[next]
			if !ok {
				to = int32(len(states))
				states = append(states, next)
				numbers[next] = to
			}
			a.Edges = append(a.Edges, model.Edge{From: int32(from), Event: event, To: to, Degree: p.Enabled(states[from], event)})
		}
		if err := account.Use(len(states), int64(64*len(states)+32*cap(a.Edges))); err != nil {
			return nil, err
		}
	}
	return a, nil
}

// Controlled returns the plant of m under a policy, as a model whose L_R and
// Lm_R are the languages of the controlled system S/G (Definition 10).
func Controlled(ctx context.Context, m *model.Model, p Policy, limits explore.Limits) (*model.Model, error) {
	a, err := tabulate(ctx, m, p, limits)
	if err != nil {
		return nil, err
	}
	m, err = flatten.Side(m, model.PlantSide, budget.NewMeter(ctx, limits))
	if err != nil {
		return nil, err
	}
	closed := modelop.With(m, modelop.Plants(m), []*model.Automaton{a})
	closed.Epsilon = model.EpsilonOne
	return closed, nil
}

// An Inadmissibility is a string s and an event σ at which a policy enables less
// than the plant can do beyond control.
type Inadmissibility struct {
	String  []int32
	Event   int32
	Needed  fd.Degree // uc(σ) ⊓ L_G(sσ)
	Enabled fd.Degree // S(s)(σ)
}

// Admissible checks Equation 20, uc(σ) ⊓ L_G(sσ) ⊑ S(s)(σ), at all strings and
// events. It returns nil if the policy is admissible for the plant of m.
func Admissible(ctx context.Context, m *model.Model, p Policy, limits explore.Limits) (*Inadmissibility, error) {
	ctx, meter := budget.Share(ctx, limits)
	table, err := tabulate(ctx, m, p, limits)
	if err != nil {
		return nil, err
	}
	m, err = flatten.Side(m, model.PlantSide, meter)
	if err != nil {
		return nil, err
	}
	account := meter.Open()
	defer account.Close()
	if err := account.Use(0, 3*32*int64(len(table.Edges))); err != nil { // markLast adds two edges for each
		return nil, err
	}
	// Both sides become marked languages of sσ.
	uc := &model.Automaton{States: []string{"any"}, Alphabet: table.Alphabet, Initial: table.Initial}
	for e, event := range m.Events {
		uc.Edges = append(uc.Edges, model.Edge{Event: int32(e), Degree: event.Uncontrollable})
	}
	needed := append(modelop.Generated(modelop.Plants(m)...), markLast(uc))
	inclusion := modelop.With(m, modelop.As(model.Plant, markLast(table)), modelop.As(model.Spec, needed...))
	inclusion.Epsilon = model.EpsilonOne
	w, err := decide.Witness(ctx, inclusion, limits, model.MarkedContained)
	if w == nil {
		return nil, err
	}
	last := len(w.String) - 1
	return &Inadmissibility{w.String[:last], w.String[last], w.Left, w.Right}, nil
}

// markLast returns an automaton that marks each string to the degree of the last
// edge that a, which is deterministic and complete, takes on it.
func markLast(a *model.Automaton) *model.Automaton {
	b := *a
	end := modelop.AddState(&b, "end")
	b.AllMarked = false
	b.Marked = []model.Weight{{State: end, Degree: fd.One()}}
	b.Edges = nil
	for _, e := range a.Edges {
		onward, last := e, e
		onward.Degree = fd.One()
		last.To = end
		b.Edges = append(b.Edges, onward, last)
	}
	return &b
}
