// Package control describes a supervisor as a [controller.Controller]. It does not ask whether
// the supervisor achieves L_R: package supervise does.
//
// Theorem 1's supervisor enables σ to L_R(sσ) ⊔ uc(σ), so a controller follows the factors of R
// side by side, and needs no product. Read control.go first, then moves.go for guards,
// inputs.go for what events do not determine, and scale.go for degrees.
package control

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine/initial"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/logic"
	"bfdverify/internal/result/record/controller"
	"bfdverify/internal/support/array"
	"bfdverify/model"
)

// A Table is a supervisor that starts in state 0. An event that it rules out has a negative next state.
type Table interface {
	States() int
	Next(state int, event int32) int
	Enabled(state int, event int32) fd.Degree
}

type builder struct {
	controller.Controller
	model   *model.Model
	meter   *budget.Meter
	numbers map[fd.Degree]controller.Degree
	// constrained says of each place whether an invariant reads it.
	constrained []bool
}

func newBuilder(m *model.Model, meter *budget.Meter) *builder {
	b := &builder{model: m, meter: meter, numbers: map[fd.Degree]controller.Degree{}}
	b.degree(fd.Degree{})
	b.Start = b.degree(fd.One())
	for _, e := range m.Events {
		b.Events = append(b.Events, controller.Event{Name: e.Name, Uncontrollable: b.degree(e.Uncontrollable)})
	}
	return b
}

func (b *builder) degree(d fd.Degree) controller.Degree {
	number, known := b.numbers[d]
	if !known {
		number = controller.Degree(len(b.Degrees))
		b.numbers[d] = number
		b.Degrees = append(b.Degrees, d)
	}
	return number
}

func (b *builder) finish() (_ *controller.Controller, err error) {
	b.Scale, err = newScale(b.Degrees, b.meter)
	if err != nil {
		return nil, err
	}
	return &b.Controller, nil
}

// OfTable returns the controller that follows a table, and does not see the hidden events.
func OfTable(m *model.Model, t Table, form controller.Form, hidden []int32, meter *budget.Meter) (*controller.Controller, error) {
	b := newBuilder(m, meter)
	b.Form = form
	b.Partial = len(hidden) > 0
	states := logic.Variable{Name: "supervisor", Type: logic.Type{Kind: logic.Integer}, Max: int32(t.States() - 1)}
	b.Places = []controller.Place{{Variable: states, Role: "table"}}
	for event, unseen := range array.Flags(len(m.Events), hidden) {
		var edges []model.Edge
		for q := range t.States() {
			to, d := t.Next(q, int32(event)), t.Enabled(q, int32(event))
			if to >= 0 && !d.IsZero() {
				edges = append(edges, model.Edge{From: int32(q), To: int32(to), Degree: d})
			}
		}
		b.Events[event].Hidden = unseen
		b.Events[event].Factors = []controller.Factor{b.deterministic(0, edges)}
	}
	return b.finish()
}

// OfModel returns the controller that follows the automata of R, and sees every event. With guards
// it also sees the tuple. It fails, by name, if a requirement makes a choice of its own.
func OfModel(m *model.Model, meter *budget.Meter) (*controller.Controller, error) {
	b := newBuilder(m, meter)
	start, _, err := initial.Degrees(m, meter)
	if err != nil {
		return nil, err
	}
	b.Start = b.degree(start)
	if m.Logic == nil {
		b.addAutomata()
	} else {
		err = b.addGuarded()
	}
	if err != nil {
		return nil, err
	}
	return b.finish()
}

// addAutomata follows each factor of R by itself, as the paper's Lemma 1 allows. The height of a
// vector never rises, so the degree of the run keeps it for the events that the vector ignores.
func (b *builder) addAutomata() {
	composed := b.model.Composed()
	for _, a := range b.model.Automata {
		if a.Role == model.Plant && !composed {
			continue
		}
		edges := map[int32][]model.Edge{}
		for _, e := range a.Edges {
			edges[e.Event] = append(edges[e.Event], e)
		}
		if len(a.Initial) != 1 || slices.ContainsFunc(a.Alphabet, func(event int32) bool { return branches(edges[event]) }) {
			b.addVector(a, edges)
			continue
		}
		place := len(b.Places)
		b.Places = append(b.Places, placeOf(a))
		b.Places[place].Start = a.Initial[0].State
		for _, event := range a.Alphabet {
			b.addFactor(event, b.deterministic(place, edges[event]))
		}
	}
}

func (b *builder) addFactor(event int32, f controller.Factor) {
	b.Events[event].Factors = append(b.Events[event].Factors, f)
}

func placeOf(a *model.Automaton) controller.Place {
	states := logic.Type{Kind: logic.Enumeration, Names: a.States}
	return controller.Place{Variable: logic.Variable{Name: a.Name, Type: states, Max: max(0, int32(len(a.States)-1))}, Role: a.Role.String()}
}

// branches reports whether two of the edges leave one state.
func branches(edges []model.Edge) bool {
	left := map[int32]bool{}
	for _, e := range edges {
		if left[e.From] {
			return true
		}
		left[e.From] = true
	}
	return false
}

// maxListed is the number of plain edges on an event that read better as tests than as a lookup.
const maxListed = 8

// deterministic returns the factor of some edges of a place, no two of which leave one state.
func (b *builder) deterministic(place int, edges []model.Edge) controller.Factor {
	p := &b.Places[place]
	f := controller.Factor{Of: []controller.Member{{Role: p.Role, Name: p.Name}}}
	if len(edges) > maxListed {
		f.Lookup = &controller.Lookup{Place: place, First: len(b.Successors)}
		row := make([]controller.Successor, p.Values())
		for _, e := range edges {
			row[e.From] = controller.Successor{To: e.To, Degree: b.degree(e.Degree)}
		}
		b.Successors = append(b.Successors, row...)
		return f
	}
	for _, e := range edges {
		move := controller.Move{When: b.isIn(int32(place), e.From), Degree: b.degree(e.Degree)}
		if e.To != e.From {
			move.Updates = []logic.Update{{Variable: int32(place), Value: logic.Literal(p.Type, e.To)}}
		}
		f.Moves = append(f.Moves, move)
	}
	return f
}

// isIn returns the test that an automaton is in a state.
func (b *builder) isIn(place, state int32) *logic.Expr {
	p := &b.Places[place]
	if p.Values() == 1 {
		return logic.Truth(true)
	}
	return test(logic.Equal, logic.ValueOf(place, p.Type), logic.Literal(p.Type, state))
}

func (b *builder) addVector(a *model.Automaton, edges map[int32][]model.Edge) {
	first := 0
	for _, v := range b.Vectors {
		first += len(v.Start)
	}
	v := controller.Vector{Name: a.Name, Role: a.Role.String(), First: first, Start: make([]controller.Degree, max(1, len(a.States)))}
	for _, w := range a.Initial {
		v.Start[w.State] = b.degree(w.Degree.Join(b.Degrees[v.Start[w.State]]))
	}
	b.Vectors = append(b.Vectors, v)
	for _, event := range a.Alphabet {
		matrix := &controller.Matrix{FirstState: first, EndState: first + len(v.Start), FirstArc: len(b.Arcs)}
		for _, e := range edges[event] {
			b.Arcs = append(b.Arcs, controller.Arc{From: first + int(e.From), To: first + int(e.To), Degree: b.degree(e.Degree)})
		}
		matrix.EndArc = len(b.Arcs)
		b.addFactor(event, controller.Factor{Of: []controller.Member{{Role: v.Role, Name: v.Name}}, Matrix: matrix})
	}
}
