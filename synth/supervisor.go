package synth

// By the paper's Theorem 1, a supervisor achieves L_R exactly when R is
// controllable, within G and 1 at the empty string, and then L_R(sσ) ⊔ uc(σ) is one.
// The three conditions are checked first. In R determinised, an arc has the degree
// L_R of the strings that end with it, so the table is that automaton.
//
// Where some events are unobservable, R must be observable too, and the table is its
// observer: S(w)(σ) is uc(σ) joined with L_R(tσ) for all t that look like w.

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/analysis/caveat"
	"bfdverify/internal/analysis/supervise"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/dfa"
	"bfdverify/internal/engine/flatten"
	"bfdverify/internal/engine/flatten/fit"
	"bfdverify/internal/engine/observe"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/support/array"
	"bfdverify/model"
)

// Outside is the state of a [Supervisor] after a string that R does not
// generate. There it enables each event to its uncontrollability.
const Outside = -1

// A Supervisor is Theorem 1's supervisor (Equation 28) as a table:
// S(s)(σ) = L_R(sσ) ⊔ uc(σ). It starts in state 0. It is immutable, its steps
// allocate nothing, and it is a [Policy]. An event that it cannot see leaves its
// state as it is, and is enabled as far as any string that looks alike needs.
type Supervisor struct {
	uncontrollable []fd.Degree // by event
	hidden         []bool      // by event
	// edges[start[q]:start[q+1]] are the events that R allows in q, ascending,
	// each with its enabling degree.
	start []int32
	edges []model.Edge

	caveats []check.Caveat
}

// Caveats returns the reasons why the supervisor, though it achieves L_R, may not be what the
// model's author wants: there is no specification, it does not keep out of forbidden states, it
// sees events that a file flags as unobservable, and so on. They are those that the supervisor
// command gives of the model itself. The caveats of reading its files are not among them.
func (s *Supervisor) Caveats() []check.Caveat { return slices.Clone(s.caveats) }

// States returns the number of states, without [Outside].
func (s *Supervisor) States() int { return len(s.start) - 1 }

// edge returns the edge that an event takes from a state.
func (s *Supervisor) edge(state int, event int32) model.Edge {
	leaving := model.Edge{To: Outside, Degree: s.uncontrollable[event]}
	if state == Outside {
		return leaving
	}
	row := s.edges[s.start[state]:s.start[state+1]]
	i, found := slices.BinarySearchFunc(row, event, func(e model.Edge, event int32) int { return cmp.Compare(e.Event, event) })
	if !found {
		return leaving
	}
	return row[i]
}

// Next returns the state after an event.
func (s *Supervisor) Next(state int, event int32) int {
	if state == Outside || s.hidden[event] {
		return state
	}
	return int(s.edge(state, event).To)
}

// Enabled returns the degree to which an event is enabled in a state.
func (s *Supervisor) Enabled(state int, event int32) fd.Degree { return s.edge(state, event).Degree }

// A NoSupervisorError says why no admissible supervisor achieves L_R.
type NoSupervisorError struct {
	// Witness violates controllable, contained or observable. If it is nil, the
	// reason is that AtEmpty, the degree of the empty string in R, is below 1.
	Witness *check.Witness
	AtEmpty fd.Degree
}

func (e *NoSupervisorError) Error() string {
	if e.Witness == nil {
		return fmt.Sprintf("no supervisor exists: the specification has the empty string to degree %s, and every controlled system has it to degree 1", e.AtEmpty.Short())
	}
	return fmt.Sprintf("no supervisor exists: the specification is not %s", e.Witness.Property)
}

// NewSupervisor returns the supervisor under which the plant generates L_R, or
// a [*NoSupervisorError]. It determinises R. The supervisor does not see the events
// of [Unseen]. A model with guards or variables is flattened. The table sees only events, so
// it is an error if the requirements do different things in states that one string leads to.
// Read [Supervisor.Caveats] before you rely on the result.
func NewSupervisor(ctx context.Context, m *model.Model, limits explore.Limits) (_ *Supervisor, err error) {
	defer budget.Recover(&err)
	shared, meter := budget.Share(ctx, limits)
	plain, err := tabulable(shared, m, meter, limits)
	if err != nil {
		return nil, err
	}
	p, r, err := supervising(plain, false, meter)
	if err != nil {
		return nil, err
	}
	s, err := newTable(plain, p.Grid, r, meter)
	if err != nil {
		return nil, err
	}
	s.caveats = caveat.OfSupervisor(ctx, limits, m)
	return s, nil
}

// Unseen returns the events that a supervisor of m cannot see. Flags in other tools'
// files hide none until [model.Observation.FromFlags] is cleared.
func Unseen(m *model.Model) []int32 { return supervise.Unseen(m) }

// tabulable returns plain automata with the languages of a model, if the plant takes exactly
// the steps of R under some table.
func tabulable(ctx context.Context, m *model.Model, meter *budget.Meter, limits explore.Limits) (*model.Model, error) {
	plain, err := fit.Languages(m, meter)
	if err != nil {
		return nil, err
	}
	err = achievable(ctx, plain, limits)
	if err != nil || m.Logic == nil {
		return plain, err
	}
	// The languages have passed, observability included. The states must pass too.
	seen := *m
	seen.Observation = model.Observation{}
	err = achievable(ctx, &seen, limits)
	if err != nil {
		return nil, err
	}
	return plain, flatten.NeedsOnlyEvents(m, meter)
}

// achievable returns a [*NoSupervisorError] unless some supervisor achieves L_R.
func achievable(ctx context.Context, m *model.Model, limits explore.Limits) error {
	refusal, err := supervise.Refute(ctx, m, limits)
	if refusal != nil {
		return (*NoSupervisorError)(refusal)
	}
	return err
}

// supervising packs m, and returns the deterministic automaton whose arcs have the
// degrees that the supervisor must enable. With marks, it has the marking of R too.
func supervising(m *model.Model, marks bool, meter *budget.Meter) (p *automaton.Model, r *automaton.Automaton, err error) {
	p, err = automaton.Pack(m, meter)
	if err != nil {
		return nil, nil, err
	}
	source := *p
	if !marks {
		source.Plants, source.Specs = automaton.Generated(p.Plants), automaton.Generated(p.Specs)
	}
	if len(Unseen(m)) > 0 {
		r, err = observe.Supervisor(&source, array.Flags(p.Events(), Unseen(m)), meter)
	} else {
		r, err = dfa.Determinise(&source, meter, 0)
	}
	if err != nil {
		return nil, nil, err
	}
	if !marks {
		r = r.Generated()
	}
	return p, automaton.Merge(r), nil
}

// newTable returns the supervisor that enables each event to its degree in r, joined
// with its uncontrollability.
func newTable(m *model.Model, grid *fd.Grid, r *automaton.Automaton, meter *budget.Meter) (*Supervisor, error) {
	account := meter.Open()
	defer account.Close()
	if err := account.Use(r.States(), automaton.UnpackedSize(r)); err != nil {
		return nil, err
	}
	s := &Supervisor{hidden: array.Flags(len(m.Events), Unseen(m)), start: r.Start, edges: automaton.Unpack(grid, r).Edges}
	for _, e := range m.Events {
		s.uncontrollable = append(s.uncontrollable, e.Uncontrollable)
	}
	for i, e := range s.edges {
		s.edges[i].Degree = e.Degree.Join(s.uncontrollable[e.Event])
	}
	return s, nil
}
