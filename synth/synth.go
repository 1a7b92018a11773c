// Package synth finds the best controllable approximations of a specification
// (the paper's Appendix A), and the supervisors that achieve them (Section IV).
//
// The language to approximate is K = Lm_R ⊓ Lm_G. Every result has been
// verified with package check before it is returned. A limit gives an error
// that wraps [explore.ErrLimit].
package synth

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"bfdverify/check"
	"bfdverify/explore"
	"bfdverify/fd"
	"bfdverify/internal/analysis/decide"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/dfa"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/internal/support/array"
	"bfdverify/model"
)

// Options adjusts a synthesis.
type Options struct {
	// PrefixClosed ignores all markings: K is L_R ⊓ L_G.
	PrefixClosed bool
	// Normal makes [Supremal] keep to languages whose prefix closure is normal, so
	// that a supervisor achieves them without seeing the unobservable events.
	Normal bool
	// BestNonblocking makes [Supremal] replace the model's NonblockingTo by the greatest degree
	// that lets the result be 1 at the empty string, if any does. The result's model has it.
	BestNonblocking bool
	Limits          explore.Limits
	// Engine, for [Supremal], is Symbolic for decision diagrams, and Pairs or Cuts for the
	// explicit methods. The zero Engine chooses. Only Auto lets a large result of either
	// kind stay a composition.
	Engine check.Engine
	// Count asks [Supremal] for [Result.Controlled].
	Count bool
}

// A Result is a synthesised specification.
type Result struct {
	// Model has the events and plants of the original, and Spec as its only
	// other automaton. It has epsilon computed if its degree at the empty string
	// is below 1. Where that would lower a plant's languages there, the plant gets
	// one more state to keep them.
	Model *model.Model
	// Spec is nil if the result has stayed a composition, of the specs of Model. See [Options.Engine].
	Spec *model.Automaton
	// Minimised says that Spec is deterministic and has no two states with the
	// same future.
	Minimised bool
	// Normal says that Spec generates a normal language, as was asked. Safe says that
	// the model has forbidden states, and that Spec keeps out of them.
	Normal, Safe bool
	// AtEmpty is the degree to which Spec generates the empty string. At 0 its
	// language is empty, and below 1 no supervisor achieves it.
	AtEmpty fd.Degree
	// Changes holds a few of the shortest strings at which the generated language is not the
	// one asked for. Those of [Supremal] each fall further than their prefixes do. For a large
	// result of guards, or a large K↓, there may be only one, which may not be a shortest.
	Changes []Change
	// LostRun is set where the result has lowered a run of the model, and no string was found
	// to fall with it. Its degrees are those of that run. If it is nil and Changes is empty,
	// the result has all that was asked for.
	LostRun *Change

	// Guards says that the result was too large for an automaton, or is judged by states.
	// Model is then the whole original and one more requirement, Spec, which has one state
	// and guards on its loops. If the result starts in different initial tuples to different
	// degrees, a requirement before Spec has those degrees, and no supervisor achieves it.
	Guards bool
	// FewerStarts says that Model leaves out some of the original's initial tuples.
	FewerStarts bool
	// Controlled, if it was counted, is the number of the original's tuples that the
	// controlled system reaches to a degree above 0.
	Controlled *big.Int

	evenStart *fd.Degree // to which it starts in all its initial tuples, if that is below AtEmpty
}

// A Change is a string whose degree a synthesis has lowered or raised.
type Change struct {
	String        []int32
	Before, After fd.Degree
}

// A synthesis is one run. Its model has G as a factor of R, so that R marks K.
type synthesis struct {
	ctx      context.Context
	limits   explore.Limits
	meter    *budget.Meter
	original *model.Model
	model    *model.Model
	packed   *automaton.Model
	normal   bool           // the result must be normal, and some event is unobservable
	composes bool           // a large K↑ may stay a composition
	refuted  *check.Witness // against K as its own K↑, if that was asked
}

func newSynthesis(ctx context.Context, m *model.Model, opts Options) (s *synthesis, err error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if m.Logic != nil {
		return nil, automaton.ErrGuards
	}
	ctx, meter := budget.Share(ctx, opts.Limits)
	s = &synthesis{ctx: ctx, limits: opts.Limits, meter: meter, original: m}
	s.normal = opts.Normal && len(m.Observation.Unobservable) > 0
	s.model = modelop.With(m, modelop.Plants(m), modelop.As(model.Requirement, specs(m)...))
	if opts.PrefixClosed {
		s.model.Automata = modelop.Generated(s.model.Automata...)
	}
	s.packed, err = automaton.Pack(s.model, s.meter)
	return s, err
}

func specs(m *model.Model) []*model.Automaton {
	return slices.DeleteFunc(slices.Clone(m.Automata), func(a *model.Automaton) bool { return a.Role == model.Plant })
}

// crispDeterministic reports whether the pairs are just the states of the product.
func (s *synthesis) crispDeterministic() bool {
	return s.packed.Crisp() && automaton.Deterministic(s.packed.Factors())
}

func (s *synthesis) witness(m *model.Model, properties ...model.Property) (*check.Witness, error) {
	opts := check.Options{Properties: properties, Limits: s.limits}
	if s.crispDeterministic() { // the product is needed anyway, and one pass over it decides everything
		opts.Engine = check.Pairs
	}
	return decide.With(s.ctx, m, opts)
}

func (s *synthesis) holds(m *model.Model, properties ...model.Property) (bool, error) {
	w, err := s.firstWitness(m, properties...)
	return w == nil && err == nil, err
}

// firstWitness asks for the properties one by one, since any witness against the first that fails will do.
func (s *synthesis) firstWitness(m *model.Model, properties ...model.Property) (*check.Witness, error) {
	asking := *s
	asking.ctx = engine.ForVerdict(s.ctx)
	for _, p := range properties {
		w, err := asking.witness(m, p)
		if w != nil || err != nil {
			return w, err
		}
	}
	return nil, nil
}

// verify fails unless the properties hold.
func (s *synthesis) verify(m *model.Model, properties ...model.Property) error {
	w, err := s.witness(m, properties...)
	return verified(m, w, err)
}

// verified returns the error of a check of a result, if it did not hold.
func verified(m *model.Model, w *check.Witness, err error) error {
	switch {
	case err != nil:
		return fmt.Errorf("the result could not be verified: %w", err)
	case w != nil:
		return fmt.Errorf("internal error: the result fails a check of %s at %q", w.Property, m.EventNames(w.String))
	}
	return nil
}

// against returns the model in which small is to be contained in large at every
// string but the empty one.
func (s *synthesis) against(small, large []*model.Automaton) *model.Model {
	m := modelop.With(s.model, modelop.As(model.Plant, large...), modelop.As(model.Spec, small...))
	m.Epsilon = model.EpsilonOne
	return m
}

// reduced returns a model whose R has the languages of R ‖ G. It leaves G out of
// R where that changes nothing, as for a spec written as a restriction of G.
func (s *synthesis) reduced() (*model.Model, error) {
	if s.original.Composed() {
		return s.model, nil
	}
	alone := modelop.With(s.model, modelop.Plants(s.model), modelop.As(model.Spec, specs(s.model)...))
	within, err := s.holds(alone, model.Contained, model.MarkedContained)
	if !within {
		return s.model, err
	}
	return alone, nil
}

// cheapPairs bounds a determinisation that is only tried for a minimal result.
var cheapPairs = 512

// A search of pairs that is only tried may take about triedWork steps, and is left out if that
// allows fewer than fewestPairs.
const triedWork, fewestPairs = 1 << 24, 8

// affordable returns how many of some pairs such a search may have. In each lane, a pair can take a
// step for each edge of an automaton that branches. Each event caps the vectors of all the others too.
func (s *synthesis) affordable(pairs int, automata ...*model.Automaton) int {
	const stepsPerCap = 16
	steps := 1
	for _, a := range automata {
		ignored := len(s.model.Events) - len(a.Alphabet)
		switch {
		case modelop.Branches(a):
			steps += len(a.Edges) + stepsPerCap*ignored
		case s.packed.Crisp():
			steps += len(a.Alphabet)
		default:
			steps += len(a.Alphabet) + ignored
		}
	}
	if s.packed.Lanes > lanesPerPair { // their tables do not stay in the processor's cache
		steps *= 4
	}
	return min(pairs, triedWork/(steps*s.packed.Lanes))
}

// shrink minimises a if it is deterministic, or can cheaply be made so.
func (s *synthesis) shrink(a *model.Automaton) (_ *model.Automaton, minimised bool, err error) {
	pairs := s.affordable(cheapPairs, a)
	if pairs < min(cheapPairs, fewestPairs) && modelop.Branches(a) {
		return a, false, nil
	}
	p, err := automaton.Pack(modelop.Alone(s.model, a), s.meter)
	if err != nil {
		return nil, false, err
	}
	p.EpsilonOne = false
	d := p.Plants[0]
	if !d.Deterministic() {
		d, err = dfa.Determinise(p, s.meter, max(1, pairs))
	}
	if errors.Is(err, dfa.ErrCostly) {
		return a, false, nil
	}
	if err != nil {
		return nil, false, err
	}
	a, err = automaton.Minimal(p.Grid, d, s.meter)
	return a, true, err
}

// result makes a the spec of a new model.
func (s *synthesis) result(name string, a *model.Automaton, minimised bool) (*Result, error) {
	r := &Result{Spec: modelop.As(model.Spec, a)[0], Minimised: minimised}
	r.Spec.Name = freeName(name, modelop.Plants(s.original))
	r.Model = modelop.With(s.original, modelop.Plants(s.original), []*model.Automaton{r.Spec})
	var marked fd.Degree
	r.AtEmpty, marked = modelop.AtEmpty(a)
	if marked != fd.One() && r.Model.Epsilon == model.EpsilonOne {
		r.Model.Epsilon = model.EpsilonComputed
		for i, plant := range modelop.Plants(s.original) {
			var err error
			r.Model.Automata[i], err = s.markingEmptyString(plant)
			if err != nil {
				return nil, err
			}
		}
	}
	return r, nil
}

// freeName returns a name like the given one that none of the automata has.
func freeName(name string, automata []*model.Automaton) string {
	for slices.ContainsFunc(automata, func(a *model.Automaton) bool { return a.Name == name }) {
		name += "_spec"
	}
	return name
}

// determinised returns a deterministic automaton with the languages that a has by itself,
// under epsilon computed, and the grid of its degrees.
func (s *synthesis) determinised(a *model.Automaton) (*fd.Grid, *automaton.Automaton, error) {
	p, err := automaton.Pack(modelop.Alone(s.model, a), s.meter)
	if err != nil {
		return nil, nil, err
	}
	p.EpsilonOne = false
	d, err := dfa.Determinise(p, s.meter, 0)
	return p.Grid, d, err
}

// markingEmptyString returns a plant that under epsilon computed has the
// languages that a has under epsilon one. An error is a limit.
func (s *synthesis) markingEmptyString(a *model.Automaton) (*model.Automaton, error) {
	if modelop.MarksEmptyString(a) {
		return a, nil
	}
	b, err := s.withAllEvents(a) // the state that marks the empty string must be left by every event
	if err != nil {
		return nil, err
	}
	return modelop.WithEmptyString(b, model.EpsilonOne), nil
}

// withAllEvents returns a with loops on its states for the events that it ignores. An error is a limit.
func (s *synthesis) withAllEvents(a *model.Automaton) (*model.Automaton, error) {
	events := len(s.model.Events)
	edges, err := budget.Make[model.Edge](s.meter, "a loop on each state for each event", len(a.Edges)+len(a.States)*(events-len(a.Alphabet)))
	if err != nil {
		return nil, err
	}
	b := *a
	b.Alphabet = array.Upto(events)
	b.Edges = append(edges[:0], a.Edges...)
	for _, e := range b.Alphabet {
		if a.Has(e) {
			continue
		}
		for q := range int32(len(a.States)) {
			b.Edges = append(b.Edges, model.Edge{From: q, Event: e, To: q, Degree: fd.One()})
		}
	}
	slices.SortFunc(b.Edges, model.CompareEdges)
	return &b, nil
}

// disproof returns any witness against some properties of a model, which are likely to hold.
func (s *synthesis) disproof(m *model.Model, properties ...model.Property) (*check.Witness, error) {
	return decide.Witness(engine.ForProof(s.ctx), m, s.limits, properties...)
}

// prove fails unless some properties of a model hold.
func (s *synthesis) prove(m *model.Model, properties ...model.Property) error {
	w, err := s.disproof(m, properties...)
	return verified(m, w, err)
}
