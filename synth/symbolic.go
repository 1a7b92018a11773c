package synth

// This file computes K↑ without the product, with the symbolic engine. Its result is the
// model under one more requirement, of guards. That is checked like any other model, from
// its expressions, and only a small one is then written out as a minimal automaton.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/analysis/blame"
	"bfdverify/internal/analysis/decide"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/dfa"
	"bfdverify/internal/engine/initial"
	"bfdverify/internal/engine/symbolic"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/logic"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// A result of up to smallResult tuples is a minimal automaton. A product that cannot have
// more than tinyProduct goes to the explicit methods at once, and one of up to
// explicitProduct if its result is small. A fuzzy tuple can be reached to many degrees, and
// each is a state. So the result stays guards if its arcs times its lanes pass smallFuzzyResult.
var (
	smallResult      int64 = 1 << 15
	tinyProduct            = 1 << 12
	explicitProduct  int64 = 1 << 21
	smallFuzzyResult       = 1 << 20
)

// A symbolicSynthesis is one run. Its model has G as a factor of R.
type symbolicSynthesis struct {
	*synthesis
	opts Options
	// asked is the model before any automaton was made deterministic, or added as a monitor.
	asked    *model.Model
	byStates bool // and that can differ from by strings
}

// supremalOnDiagrams returns nil if the explicit methods are to be used.
func supremalOnDiagrams(ctx context.Context, m *model.Model, opts Options) (*Result, error) {
	if cmp.Or(opts.Engine, check.Auto) == check.Auto && !m.JudgedByStates() && len(m.Automata) < engine.Tuning.ManyAutomata {
		return nil, nil
	}
	s, err := newSymbolicSynthesis(symbolic.SharingPlans(ctx), m, opts)
	if err != nil {
		return nil, err
	}
	wanted, err := s.wantsDiagrams()
	if !wanted || err != nil {
		return nil, err
	}
	if !s.byStates {
		if err := s.determinise(); err != nil {
			return nil, err
		}
	}
	supervisor, err := s.solve()
	if supervisor == nil {
		return nil, err
	}
	r := s.guarded(supervisor)
	if opts.Normal {
		normal, err := s.isNormal(r)
		if !normal {
			return nil, err
		}
	}
	switch {
	case blame.IsTrial(ctx):
		return &Result{AtEmpty: r.AtEmpty, FewerStarts: r.FewerStarts}, nil
	case !s.byStates && atMost(supervisor.Controlled, smallResult):
		return s.writtenOut(r, supervisor)
	}
	err = s.together(
		func() error { return s.verifyGuarded(unfenced(r, supervisor.Fence)) },
		func() error { return s.keepsEmptyString(r) },
		func() error { return s.listChanges(r, supervisor.Lowered) })
	return r, err
}

// writtenOut verifies a result of few tuples, and makes it a minimal automaton unless its
// degrees make that large and guards can say it.
func (s *symbolicSynthesis) writtenOut(r *Result, supervisor *symbolic.Supervisor) (*Result, error) {
	bounded := !s.packed.Crisp() && s.keepsEmptyString(r) == nil
	var written *Result
	err := s.together(
		func() error { return s.verifyGuarded(r) },
		func() (err error) {
			written, err = s.minimal(r, bounded)
			if errors.Is(err, dfa.ErrCostly) {
				written = nil
				return nil
			}
			return err
		})
	if err != nil || written != nil {
		return written, err
	}
	return r, s.listChanges(r, supervisor.Lowered)
}

func atMost(n *big.Int, bound int64) bool { return n.Cmp(big.NewInt(bound)) <= 0 }

func newSymbolicSynthesis(ctx context.Context, m *model.Model, opts Options) (_ *symbolicSynthesis, err error) {
	s := &symbolicSynthesis{synthesis: &synthesis{ctx: ctx, limits: opts.Limits, meter: budget.NewMeter(ctx, opts.Limits), original: m}, opts: opts}
	if err := m.Validate(); err != nil {
		return nil, err
	}
	// Guards name automata by their positions, so those stay.
	s.model = new(*m)
	s.model.Automata = slices.Clone(m.Automata)
	s.model.Expect = nil
	if opts.Normal {
		s.model.Events = forcingHidden(m)
	}
	for i, a := range m.Automata {
		if a.Role == model.Spec {
			s.model.Automata[i] = modelop.As(model.Requirement, a)[0]
		}
	}
	if opts.PrefixClosed {
		s.model.Automata = modelop.Generated(s.model.Automata...)
	}
	if opts.PrefixClosed && m.Logic != nil {
		s.model.Logic = new(*m.Logic)
		s.model.Logic.Marked = nil
	}
	s.packed, err = automaton.PackGuarded(s.model, s.meter)
	if err != nil {
		return nil, err
	}
	s.asked = s.model
	s.byStates = modelop.StatesMatter(m)
	return s, nil
}

// wantsDiagrams chooses between the symbolic engine and the explicit methods.
func (s *symbolicSynthesis) wantsDiagrams() (bool, error) {
	normal := s.opts.Normal
	switch s.opts.Engine {
	case check.Symbolic:
		if normal {
			return false, errors.New("the symbolic engine cannot synthesise a supervisor that misses events (--normal); choose another engine")
		}
		return true, nil
	case check.Pairs, check.Cuts:
		if s.byStates {
			return false, fmt.Errorf("the %s engine synthesises by strings; a model that is judged by states needs the symbolic one", s.opts.Engine)
		}
		return false, nil
	case "", check.Auto:
	default:
		return false, fmt.Errorf("unknown engine %q", s.opts.Engine)
	}
	factors := s.packed.Factors()
	states := 1
	for _, a := range factors {
		states = min(states*a.States(), tinyProduct+1)
	}
	modular := len(factors) >= engine.Tuning.ManyAutomata && states > tinyProduct && automaton.Deterministic(factors)
	return s.byStates && !normal || modular, nil
}

// determinise replaces each nondeterministic automaton by one that has its languages, so
// that a tuple stands for a string. That loses its forbidden states, so monitors take over.
// They also bound the empty string, where epsilon one would have it above any initial tuple.
func (s *symbolicSynthesis) determinise() (err error) {
	startIsSafe := s.model.Epsilon == model.EpsilonComputed || safeStart(s.model) == fd.One()
	if startIsSafe && automaton.Deterministic(s.packed.Factors()) {
		return nil
	}
	safe, err := s.avoidingForbidden()
	if err != nil {
		return err
	}
	s.model = new(*safe.model)
	s.model.Automata = slices.Clone(s.model.Automata)
	for i, a := range s.model.Automata {
		alone, err := automaton.Pack(modelop.Alone(s.model, a), s.meter)
		if err != nil {
			return err
		}
		if alone.Plants[0].Deterministic() {
			continue
		}
		grid, d, err := s.determinised(a)
		if err != nil {
			return err
		}
		b, err := automaton.Minimal(grid, d.Over(a.Alphabet), s.meter)
		if err != nil {
			return err
		}
		b.Name, b.Role = a.Name, a.Role
		s.model.Automata[i] = b
	}
	for i, a := range s.model.Automata[len(s.asked.Automata):] {
		a.Name = freeName(a.Name, s.model.Automata[:len(s.asked.Automata)+i])
	}
	s.packed, err = automaton.Pack(s.model, s.meter)
	return err
}

// solve returns the supervisor, or nil if the explicit methods will do better.
func (s *symbolicSynthesis) solve() (*symbolic.Supervisor, error) {
	diagrams := symbolic.New(s.model, s.packed, s.meter)
	defer diagrams.Close()
	if s.opts.Normal { // even a small result is cheaper to verify as guards
		return diagrams.Supremal(true)
	}
	if s.byStates || s.opts.Engine == check.Symbolic {
		return diagrams.Supremal(!s.byStates)
	}
	cuts := int64(s.packed.Top()) * int64(s.packed.Lanes) // about the degrees that a tuple can be reached to
	small, err := reachesAtMost(diagrams, smallResult/cuts)
	if err != nil || small {
		return nil, err
	}
	supervisor, err := diagrams.Supremal(true)
	// The explicit methods write a small result out faster, but a trial writes none.
	if err == nil && !blame.IsTrial(s.ctx) && atMost(supervisor.Controlled, smallResult/cuts) {
		small, err = reachesAtMost(diagrams, explicitProduct/cuts)
	}
	if err != nil || small {
		return nil, err
	}
	return supervisor, nil
}

// guarded returns the model under its supervisor.
func (s *symbolicSynthesis) guarded(supervisor *symbolic.Supervisor) *Result {
	r := &Result{Model: new(*s.model), AtEmpty: supervisor.Start, Controlled: supervisor.Controlled, Guards: true, FewerStarts: supervisor.Initial != nil}
	r.Spec = &model.Automaton{Name: freeName("supremal", s.model.Automata), Role: model.Requirement, States: []string{"on"}, Alphabet: supervisor.Alphabet, AllMarked: true}
	if !supervisor.Start.IsZero() {
		r.Spec.Initial = []model.Weight{{Degree: supervisor.Start}}
	}
	for _, loop := range supervisor.Loops {
		if loop.Action.Guard == nil {
			r.Spec.Edges = append(r.Spec.Edges, loop.Edge)
		} else {
			r.Spec.Guarded = append(r.Spec.Guarded, loop)
		}
	}
	r.Model.Events = s.original.Events
	r.Model.Logic = new(logic.Logic)
	if s.model.Logic != nil {
		*r.Model.Logic = *s.model.Logic
	}
	l := r.Model.Logic
	l.Definitions = slices.Concat(l.Definitions, supervisor.Definitions)
	if supervisor.Initial != nil {
		l.Initial = append(slices.Clip(l.Initial), supervisor.Initial)
	}
	if supervisor.Starts != nil {
		weighStarts(r.Model, supervisor.Starts)
		r.evenStart = &supervisor.EvenStart
	}
	r.Model.Automata = append(slices.Clip(r.Model.Automata), r.Spec)
	if r.AtEmpty != fd.One() {
		r.Model.Epsilon = model.EpsilonComputed
	}
	return r
}

// weighStarts gives a model a requirement without events, which starts in a state of its own to
// each of some degrees, and the initial conditions that say where it may.
func weighStarts(m *model.Model, starts []symbolic.Start) {
	a := &model.Automaton{Name: freeName("supremal_start", m.Automata), Role: model.Requirement, AllMarked: true}
	for _, start := range starts {
		state := int32(len(a.States))
		a.States = append(a.States, fmt.Sprint("start", state+1))
		a.Initial = append(a.Initial, model.Weight{State: state, Degree: start.Degree})
		if start.When != nil {
			elsewhere, _ := logic.Apply(logic.Not, logic.InState(int32(len(m.Automata)), state)) // all are truth values
			tie, _ := logic.Apply(logic.Or, elsewhere, start.When)
			m.Logic.Initial = append(slices.Clip(m.Logic.Initial), tie)
		}
	}
	m.Automata = append(slices.Clip(m.Automata), a)
}

// verifyGuarded checks a result. It is within K because it is the model and more.
func (s *symbolicSynthesis) verifyGuarded(r *Result) error {
	properties := []model.Property{model.Controllable, model.Nonblocking}
	if r.Model.Forbids() {
		properties = append(properties, model.Safe)
	}
	if s.asked != s.model && s.asked.Forbids() { // beside the automata whose states those were
		both := *r.Model
		both.Automata = slices.Concat(r.Model.Automata, s.asked.Automata)
		err := s.verifyOn(&both, model.Safe)
		if err != nil {
			return err
		}
	}
	if r.Model.Epsilon == s.model.Epsilon {
		return s.verifyOn(r.Model, properties...)
	}
	// A start below 1 was chosen, and the empty string was marked.
	marking := *r.Model
	marking.Epsilon = model.EpsilonOne
	err := s.verifyOn(&marking, model.Nonblocking)
	if err != nil {
		return err
	}
	return s.verifyOn(r.Model, slices.Delete(properties, 1, 2)...)
}

// keepsEmptyString fails if a result had to give up epsilon one, and its initial tuples do not
// stand in for that.
func (s *symbolicSynthesis) keepsEmptyString(r *Result) error {
	if r.Model.Epsilon == s.model.Epsilon || r.AtEmpty.IsZero() {
		return nil
	}
	_, marked, err := initial.Degrees(r.Model, s.meter)
	if err != nil {
		return err
	}
	start, onward, err := initial.Stuck(r.Model, s.meter)
	if err == nil && (marked != r.AtEmpty || start != onward) {
		return &unmarkedStartError{r.startOfAll()}
	}
	return err
}

func (s *symbolicSynthesis) verifyOn(m *model.Model, properties ...model.Property) error {
	w, err := decide.With(s.ctx, m, check.Options{Properties: properties, Engine: check.Symbolic, Limits: s.limits})
	return verified(m, w, err)
}
