package initial

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/flatten/fit"
	"bfdverify/internal/engine/symbolic"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// tries bounds the choices that the plain listing makes, beyond one for each place.
var tries = 1 << 10

// list returns the initial tuples, unless it takes more than so many tries.
func list(m *model.Model, tries int) (all []model.Tuple, complete bool) {
	t := m.Tuples()
	left := tries + len(m.Automata)
	if m.Logic != nil {
		left += len(m.Logic.Variables)
	}
	t.Interrupted = func() bool {
		left--
		return left < 0
	}
	t.Starts(func(x model.Tuple, _ fd.Degree) bool {
		all = append(all, slices.Clone(x))
		return true
	})
	return all, left >= 0
}

// Few reports whether a short search finds that a model has at most so many initial tuples.
func Few(m *model.Model, most int) bool {
	all, complete := list(modelop.WithPlantStarts(m), 16*most)
	return complete && len(all) <= most || fit.Bound(m, true) <= float64(most)
}

// samples returns initial tuples of R that stand for all. An error may be a limit.
func samples(m *model.Model, sampling symbolic.Sampling, meter *budget.Meter) ([]model.Tuple, error) {
	all, complete := list(m, tries)
	if complete && tries > 0 {
		return all, nil
	}
	packed, err := automaton.PackGuarded(m, meter)
	if err != nil {
		return nil, err
	}
	diagrams := symbolic.New(m, packed, meter)
	defer diagrams.Close()
	return diagrams.Samples(sampling)
}

func metered(m *model.Model, meter *budget.Meter) *model.Tuples {
	t := m.Tuples()
	t.Interrupted = meter.Interrupter()
	return t
}

// Degrees returns L_R(ε) and Lm_R(ε) as epsilon computed has them.
func Degrees(m *model.Model, meter *budget.Meter) (generated, marked fd.Degree, err error) {
	if m.Logic == nil {
		computed := *m
		computed.Epsilon = model.EpsilonComputed
		l := computed.Start().Languages()
		return l.Spec, l.SpecMarked, nil
	}
	all, err := samples(m, symbolic.AnyAndMarked, meter)
	generated, marked = degreesOf(m, all)
	return generated, marked, err
}

func degreesOf(m *model.Model, starts []model.Tuple) (generated, marked fd.Degree) {
	t := m.Tuples()
	for _, x := range starts {
		d := t.Initial(x, model.Whole)
		generated = generated.Join(d)
		marked = marked.Join(d.Meet(t.Marked(x, model.Whole)))
	}
	return generated, marked
}

// Least returns the degree up to which a composed model starts wherever its plants do, if that is
// less than it starts at all, and otherwise nil. No supervisor achieves such a model, as none
// chooses the start. An error may be a limit.
func Least(m *model.Model, meter *budget.Meter) (*fd.Degree, error) {
	if !tiesDegreesToStarts(m) {
		return nil, nil
	}
	packed, err := automaton.PackGuarded(m, meter)
	if err != nil {
		return nil, err
	}
	diagrams := symbolic.New(m, packed, meter)
	defer diagrams.Close()
	even, err := diagrams.EvenStart()
	if err != nil || even == fd.One() {
		return nil, err
	}
	all, err := diagrams.Samples(symbolic.AnyAndMarked)
	if err != nil {
		return nil, err
	}
	start, _ := degreesOf(m, all)
	return new(even.Meet(start)), nil
}

// tiesDegreesToStarts reports whether a condition on the initial tuples reads a requirement whose
// initial degrees differ. Otherwise the requirements lower all starts of the plants alike.
func tiesDegreesToStarts(m *model.Model) bool {
	for i, a := range m.Automata {
		differs := func(w model.Weight) bool { return w.Degree != a.Initial[0].Degree }
		if m.Logic != nil && a.Role != model.Plant && slices.ContainsFunc(a.Initial, differs) &&
			modelop.ReadsState(slices.Concat(m.Logic.Initial, m.Logic.Invariants), i) {
			return true
		}
	}
	return false
}

// Any returns an initial tuple of a composed model, or nil if it has none.
func Any(m *model.Model, meter *budget.Meter) (model.Tuple, error) {
	all, err := samples(m, symbolic.AnyAndMarked, meter)
	if len(all) == 0 {
		return nil, err
	}
	return all[0], nil
}

// Stuck looks for a tuple in which a composed model starts to a higher degree than it is
// marked or has a step. It returns the first degree, and the meet of the two. They are
// equal if there is none.
func Stuck(m *model.Model, meter *budget.Meter) (initial, onward fd.Degree, err error) {
	all, err := samples(m, symbolic.Stuck, meter)
	if err != nil {
		return initial, onward, err
	}
	t := metered(m, meter)
	for _, x := range all {
		initial = t.Initial(x, model.Whole)
		onward = t.Marked(x, model.Whole)
		for event := 0; event < len(m.Events) && !initial.Leq(onward); event++ {
			onward = onward.Join(modelop.OfferAt(m, t, x, int32(event)).Spec)
		}
		if !initial.Leq(onward) {
			return initial, initial.Meet(onward), meter.Err()
		}
	}
	return initial, initial, meter.Err()
}

// Uncontrollable returns a violation of uc(σ) ⊓ L_G(σ) ⊑ L_R(σ) in a composed model, or
// nil. That is controllability at the empty string under epsilon one.
func Uncontrollable(m *model.Model, meter *budget.Meter) (*engine.Witness, error) {
	taking, err := samples(m, symbolic.Taking, meter)
	if err != nil {
		return nil, err
	}
	offering, err := samples(modelop.WithPlantStarts(m), symbolic.Offering, meter)
	if err != nil {
		return nil, err
	}
	t := metered(m, meter)
	for i, e := range m.Events {
		if e.Uncontrollable.IsZero() {
			continue
		}
		event := int32(i)
		var allowed fd.Degree
		for _, x := range taking {
			allowed = allowed.Join(t.Initial(x, model.Whole).Meet(modelop.OfferAt(m, t, x, event).Spec))
		}
		for _, x := range offering {
			offered := t.Initial(x, model.PlantSide).Meet(modelop.OfferAt(m, t, x, event).Plant)
			if !offered.Meet(e.Uncontrollable).Leq(allowed) {
				return &engine.Witness{String: []int32{}, Event: event, Run: []model.Tuple{x}, Shortest: true}, meter.Err()
			}
		}
	}
	return nil, meter.Err()
}
