package flatten

// By states, a requirement is judged beside the state that the plant is in. A plain one
// cannot read that state, and knows only the string. So the flat requirement is
// deterministic: its state is the set of the tuples that R can be in. That is exact if, in
// all tuples of a set, the requirements do one and the same to the degrees of G's steps and
// marks. Then relating each tuple to its part in G and the set is a bisimulation in every
// cut, so no verdict changes. A deterministic model always passes.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/logic"
	"bfdverify/internal/modelop"
	"bfdverify/internal/support/array"
	"bfdverify/internal/support/intern"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// ErrNeedsState is wrapped by the error for a model that plain automata cannot stand for.
var ErrNeedsState = errors.New("the requirements need to see the state, and a plain automaton or a table sees only events")

// Model returns a plant and a requirement with the languages of m, and with its verdicts.
func Model(m *model.Model, meter *budget.Meter) (*model.Model, error) {
	if m.Logic == nil {
		return m, nil
	}
	plant, spec, err := exploreBoth(m, meter)
	if err != nil {
		return nil, err
	}
	defer plant.close()
	defer spec.close()
	spec.flag()
	r := newRequirement(plant, spec, meter)
	defer r.account.Close()
	flat := modelop.With(m, []*model.Automaton{plant.Automaton})
	flat.ByStates, flat.Expect = true, m.Expect
	isPlant := len(modelop.Plants(m)) == len(m.Automata) && len(plant.States) == len(spec.States)
	if !isPlant {
		err = r.build()
		flat.Automata = append(flat.Automata, r.Automaton)
	}
	if err != nil {
		return nil, err
	}
	keepFlags(flat, m)
	return flat, nil
}

// keepFlags gives the flat plant an unreachable state where the model has forbidden or secret
// states but reaches none, so that safe and opaque can still be asked.
func keepFlags(flat, m *model.Model) {
	plant := flat.Automata[0]
	if m.Forbids() && !flat.Forbids() {
		plant.Forbidden = []model.Ceiling{{State: modelop.AddState(plant, "forbidden")}}
	}
	if m.HasSecrets() && !flat.HasSecrets() {
		plant.Secret = []int32{modelop.AddState(plant, "secret")}
	}
}

// NeedsOnlyEvents returns an error that wraps [ErrNeedsState] unless a supervisor that knows
// only the string can give a controllable model the steps of R.
func NeedsOnlyEvents(m *model.Model, meter *budget.Meter) error {
	plant, spec, err := exploreBoth(m, meter)
	if err != nil {
		return err
	}
	defer plant.close()
	defer spec.close()
	readsState := func(a *model.Automaton) bool { return a.Role != model.Plant && len(a.Guarded) > 0 }
	failing := func(state int32) bool { return plant.tuples.Tuple(state) == nil }
	if !slices.ContainsFunc(m.Automata, readsState) && !slices.ContainsFunc(array.Upto(len(plant.States)), failing) {
		return nil
	}
	plant.AllMarked, spec.AllMarked = true, true // a table has no marking
	r := newRequirement(plant, spec, meter)
	defer r.account.Close()
	return r.build()
}

// A requirement is the flat one, while it is built.
type requirement struct {
	*model.Automaton
	plant, spec *graph
	inPlant     []int32 // for each state of spec, its state in plant
	// A state has a degree of being marked, of being allowed, and of not being secret.
	marks, ceilings, openness trait

	sets    intern.Table
	reached []model.Edge // by set: the edge that first led to it
	names   names
	account budget.Account
}

// A trait is a degree of each state of R, and the part of it that G accounts for.
type trait struct {
	name        string
	spec, plant []fd.Degree
}

func newRequirement(plant, spec *graph, meter *budget.Meter) *requirement {
	m := spec.source
	r := &requirement{plant: plant, spec: spec, account: meter.Open()}
	marks := func(a *model.Automaton) bool { return a.Role != model.Plant && !a.AllMarked }
	r.Automaton = &model.Automaton{Name: "R", Role: model.Requirement, Alphabet: spec.Alphabet, AllMarked: !slices.ContainsFunc(m.Automata, marks)}
	for state := range int32(len(spec.States)) {
		r.inPlant = append(r.inPlant, plant.tuples.Number(plant.tuples.Generator.Project(spec.tuples.Tuple(state))))
	}
	open := slices.Repeat([]fd.Degree{fd.One()}, len(spec.States))
	for _, state := range spec.Secret {
		open[state] = fd.Degree{}
	}
	r.marks = trait{"marked", modelop.Marking(spec.Automaton), modelop.Marking(plant.Automaton)}
	r.ceilings = r.shared("forbidden", modelop.Ceilings(spec.Automaton))
	r.openness = r.shared("secret", open)
	for state := range int32(len(plant.States)) {
		flagState(plant.Automaton, state, r.ceilings.plant[state], r.openness.plant[state])
	}
	return r
}

// shared leaves to G as much of a trait as its states can tell.
func (r *requirement) shared(name string, spec []fd.Degree) trait {
	plant := slices.Repeat([]fd.Degree{fd.One()}, len(r.plant.States))
	for _, state := range r.inPlant {
		plant[state] = fd.Degree{}
	}
	for i, state := range r.inPlant {
		plant[state] = plant[state].Join(spec[i])
	}
	return trait{name, spec, plant}
}

func flagState(a *model.Automaton, state int32, ceiling, openness fd.Degree) {
	if ceiling != fd.One() {
		a.Forbidden = append(a.Forbidden, model.Ceiling{State: state, Above: ceiling})
	}
	if openness.IsZero() {
		a.Secret = append(a.Secret, state)
	}
}

func (r *requirement) build() error {
	var start []model.Edge
	for _, w := range r.spec.Initial {
		start = append(start, model.Edge{To: w.State, Degree: w.Degree})
	}
	set, degree := targets(start)
	r.number(set, model.Edge{From: -1})
	if !degree.IsZero() {
		r.Initial = []model.Weight{{Degree: degree}}
	}
	for _, w := range r.plant.Initial {
		if r.into(w.State, start) != w.Degree.Meet(degree) {
			return fmt.Errorf("%w: how far the requirements start depends on the state that the plant starts in, such as %s", ErrNeedsState, words.Quote(r.plant.States[w.State]))
		}
	}
	for state := int32(0); int(state) < len(r.States); state++ {
		if err := r.expand(state); err != nil {
			return err
		}
		if err := r.account.Use(len(r.States), r.sets.Size()+r.names.size+48*int64(cap(r.Edges))); err != nil {
			return err
		}
	}
	return r.spec.err()
}

// targets returns the set of states that edges lead to, and the join of their degrees.
func targets(edges []model.Edge) (set []int32, degree fd.Degree) {
	for _, e := range edges {
		set = append(set, e.To)
		degree = degree.Join(e.Degree)
	}
	slices.Sort(set)
	return slices.Compact(set), degree
}

// into returns the degree to which edges of R lead to a state of G.
func (r *requirement) into(plantState int32, edges []model.Edge) (d fd.Degree) {
	for _, e := range edges {
		if r.inPlant[e.To] == plantState {
			d = d.Join(e.Degree)
		}
	}
	r.spec.tuples.Stopped()
	return d
}

func (r *requirement) number(set []int32, by model.Edge) int32 {
	id, added := r.sets.Add(intern.Bytes(set))
	if !added {
		return int32(id)
	}
	name := "empty"
	if len(set) > 0 {
		name = r.spec.States[set[0]]
	}
	if len(set) > 1 {
		name = fmt.Sprintf("%s or %d more", name, len(set)-1)
	}
	r.States = append(r.States, r.names.distinct(name))
	r.reached = append(r.reached, by)
	return int32(id)
}

func (r *requirement) expand(state int32) error {
	if len(r.sets.Key(uint32(state))) == 0 {
		return nil
	}
	set := slices.Clone(intern.Words[int32](r.sets.Key(uint32(state))))
	var own [3]fd.Degree
	for i, t := range []trait{r.marks, r.ceilings, r.openness} {
		for _, x := range set {
			own[i] = own[i].Join(t.spec[x])
		}
		for _, x := range set {
			if t.plant[r.inPlant[x]].Meet(own[i]) != t.spec[x] {
				return r.refusal(state, x, "whether it is "+t.name+" depends on more than the events and the plant's state")
			}
		}
	}
	if !r.AllMarked && !own[0].IsZero() {
		r.Marked = append(r.Marked, model.Weight{State: state, Degree: own[0]})
	}
	flagState(r.Automaton, state, own[1], own[2])
	for _, event := range r.Alphabet {
		var edges []model.Edge
		for _, x := range set {
			edges = append(edges, r.spec.on(x, event)...)
		}
		next, degree := targets(edges)
		for _, x := range set {
			why := r.mismatch(x, event, degree)
			if why != "" && r.spec.tuples.Err() == nil {
				return r.refusal(state, x, words.Quote(r.spec.source.Events[event].Name)+" "+why)
			}
		}
		if len(next) > 0 {
			edge := model.Edge{From: state, Event: event, Degree: degree}
			edge.To = r.number(next, edge)
			r.Edges = append(r.Edges, edge)
		}
	}
	return r.spec.err()
}

// mismatch says why G with an edge of some degree beside it differs from R on an event in
// one of its states. It returns nothing if they agree.
func (r *requirement) mismatch(x, event int32, degree fd.Degree) string {
	m := r.spec.source
	const undefined = "has an undefined step, which must be prevented, but is allowed in another state or by another edge"
	var offered fd.Degree
	for _, e := range r.plant.on(r.inPlant[x], event) {
		offered = offered.Join(e.Degree)
		switch {
		case r.spec.tuples.Err() != nil || r.into(e.To, r.spec.on(x, event)) == e.Degree.Meet(degree):
		case r.plant.tuples.Tuple(e.To) == nil:
			return undefined
		default:
			return "to " + words.Quote(r.plant.States[e.To]) + " is allowed less than in another state or by another edge"
		}
	}
	if offered.IsZero() || m.Logic.Overflow != logic.OverflowFails {
		return ""
	}
	offer := modelop.OfferAt(m, r.spec.tuples.Tuples, r.spec.tuples.Tuple(x), event)
	if !offer.Undefined.IsZero() && !offer.Spec.IsZero() {
		return undefined
	}
	return ""
}

// shownEvents bounds the string that a refusal shows.
const shownEvents = 20

func (r *requirement) refusal(state, x int32, why string) error {
	var events []string
	for e := r.reached[state]; e.From >= 0; e = r.reached[e.From] {
		events = append(events, words.Quote(r.spec.source.Events[e.Event].Name))
	}
	slices.Reverse(events)
	if len(events) > shownEvents {
		events = append(events[:shownEvents], "…")
	}
	when := "at the start"
	if len(events) > 0 {
		when = "after " + strings.Join(events, " ")
	}
	return fmt.Errorf("%w: %s the model can be in the state %s, where %s", ErrNeedsState, when, words.Quote(r.spec.States[x]), why)
}
