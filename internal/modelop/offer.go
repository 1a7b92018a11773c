package modelop

// This file says in plain arithmetic what a supervisor can do in a tuple. It sees the tuple,
// and enables or disables whole events. So R is controllable by states only if the plant,
// with each event enabled as far as R takes it or no supervisor can stop it, takes exactly
// the steps of R, to their degrees. Package symbolic says the same on diagrams.

import (
	"bfdverify/fd"
	"bfdverify/internal/logic"
	"bfdverify/model"
)

// An Offer is how far an event can follow in a tuple.
type Offer struct {
	// Plant is the degree to which G can take it, and Spec that to which R can.
	Plant, Spec fd.Degree
	// Undefined is the degree to which the whole model has an undefined step on it.
	Undefined fd.Degree
}

func overflowFails(m *model.Model) bool {
	return m.Logic != nil && m.Logic.Overflow == logic.OverflowFails
}

// OfferAt returns the offer of an event in a tuple.
func OfferAt(m *model.Model, t *model.Tuples, x model.Tuple, event int32) (o Offer) {
	t.Steps(x, event, model.PlantSide, func(s model.Step) bool {
		if s.To != nil || overflowFails(m) {
			o.Plant = o.Plant.Join(s.Plant)
		}
		return true
	})
	t.Steps(x, event, model.SpecSide, func(s model.Step) bool {
		if s.To != nil {
			o.Spec = o.Spec.Join(s.Spec)
		} else {
			o.Undefined = o.Undefined.Join(s.Spec)
		}
		return true
	})
	return o
}

// A Continuation is a run and one more event, as controllability judges it.
type Continuation struct {
	// Plant and Spec are its degrees in G and in R.
	Plant, Spec fd.Degree
	// Forced is the degree to which no supervisor that achieves R holds it back.
	Forced fd.Degree
	// Lost, if not nil, is an outcome that R takes less than it must, since it takes the
	// event for the sake of another. The degrees are then those of this one outcome.
	Lost *model.Outcome
}

// Violates reports whether the plant goes further than R does, after a run of some degree in R.
func (c Continuation) Violates(run fd.Degree) bool {
	return !run.Meet(c.Forced).Meet(c.Plant).Leq(c.Spec)
}

// Continue returns what an event makes of a run that ends in a tuple with the given
// languages. Where it can violate controllability, the result does.
func Continue(m *model.Model, t *model.Tuples, x model.Tuple, run model.Languages, event int32) Continuation {
	offer := OfferAt(m, t, x, event)
	uc := m.Events[event].Uncontrollable
	whole := Continuation{Plant: run.Plant.Meet(offer.Plant), Spec: run.Spec.Meet(offer.Spec), Forced: uc}
	if m.Logic == nil { // plain automata follow each of the plant's outcomes alike
		return whole
	}
	var undefined model.Outcome
	if overflowFails(m) {
		undefined.Plant = offer.Undefined
	}
	if offer.Spec.IsZero() {
		fault := Continuation{Plant: run.Plant.Meet(undefined.Plant), Forced: uc}
		if fault.Violates(run.Spec) {
			return fault
		}
		return whole
	}
	if whole.Violates(run.Spec) && undefined.Plant.IsZero() {
		return whole
	}
	enabled := uc.Join(whole.Spec)
	for _, o := range append([]model.Outcome{undefined}, t.Outcomes(x, event)...) {
		one := Continuation{Plant: run.Plant.Meet(o.Plant), Spec: run.Spec.Meet(Followed(o)), Forced: enabled, Lost: &o}
		if one.Violates(run.Spec) {
			return one
		}
	}
	return whole
}

// Followed returns the degree to which R takes an outcome.
func Followed(o model.Outcome) (d fd.Degree) {
	for _, s := range o.Steps {
		d = d.Join(s.Degree())
	}
	return d
}

// Entangled says, for each event of a model with guards, whether a requirement's edge may fit
// some of the other automata's edges and not others. It cannot unless it writes a variable
// that another automaton writes too, or changes something that an invariant reads. A guard
// that reads a next value counts as writing it.
func Entangled(m *model.Model) []bool {
	n := len(m.Automata)
	inInvariants := make([]bool, n+len(m.Logic.Variables))
	logic.Leaves(func(leaf *logic.Expr) {
		if leaf.Op != logic.Constant {
			inInvariants[leaf.Place(n)] = true
		}
	}, m.Logic.Invariants...)

	entangled := make([]bool, len(m.Events))
	writers := map[[2]int32]*model.Automaton{} // by event and variable: one requirement that writes it
	for i, a := range m.Automata {
		if isPlant(a) {
			continue
		}
		for _, event := range a.Alphabet {
			entangled[event] = entangled[event] || inInvariants[i]
		}
		for _, e := range a.Guarded {
			for _, variable := range e.Action.Writes() {
				writers[[2]int32{e.Event, variable}] = a
				entangled[e.Event] = entangled[e.Event] || inInvariants[n+int(variable)]
			}
		}
	}
	for i := 0; i < n && len(writers) > 0; i++ {
		for _, e := range m.Automata[i].Guarded {
			for _, variable := range e.Action.Writes() {
				writer := writers[[2]int32{e.Event, variable}]
				entangled[e.Event] = entangled[e.Event] || writer != nil && writer != m.Automata[i]
			}
		}
	}
	return entangled
}
