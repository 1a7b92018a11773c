package replay

// By states, a condition is tested after a run, and not after a string: each language
// has the degree of that one run. Where the automata are deterministic, that is the same.

import (
	"cmp"
	"errors"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/logic"
	"bfdverify/internal/property"
	"bfdverify/model"
)

var errRun = errors.New("internal error: a run has the wrong number of tuples")

// tuplesUnder returns the plain composition, which stops when the meter does.
func (w *Walker) tuplesUnder(meter *budget.Meter) *model.Tuples {
	if w.tuples == nil {
		w.tuples = w.model.Tuples()
	}
	w.tuples.Interrupted = meter.Interrupter()
	return w.tuples
}

// SideOf returns the automata that take part in a run against a property. One that looks
// for a completion is about R alone.
func SideOf(p *property.Definition) model.Side {
	if p.Reads(property.Completion) {
		return model.SpecSide
	}
	return model.Whole
}

// Continued returns L_G and L_R of a run, which has the given languages, and one more event.
func (w *Walker) Continued(meter *budget.Meter, run []model.Tuple, at model.Languages, event int32) (model.Languages, error) {
	t := w.tuplesUnder(meter)
	if len(run) == 1 { // epsilon one raises the empty string alone
		at.Plant, at.Spec = t.Initial(run[0], model.PlantSide), t.Initial(run[0], model.SpecSide)
	}
	return OfferAt(w.model, t, run[len(run)-1], event).After(w.model, at, event), meter.Err()
}

// Along returns the languages of a run of one side at each of its tuples. Those of the
// other side mean nothing.
func (w *Walker) Along(meter *budget.Meter, side model.Side, events []int32, run []model.Tuple) ([]model.Languages, error) {
	if len(run) == 0 {
		return nil, errRun
	}
	t := w.tuplesUnder(meter)
	start := model.Languages{Plant: t.Initial(run[0], model.PlantSide), Spec: t.Initial(run[0], model.SpecSide)}
	along, err := w.follow(meter, side, start, events, run)
	if w.model.Epsilon == model.EpsilonOne {
		along[0] = model.Languages{Plant: fd.One(), PlantMarked: fd.One(), Spec: fd.One(), SpecMarked: fd.One()}
	}
	return along, err
}

// follow is Along from the given degrees of the first tuple. It returns at least those.
func (w *Walker) follow(meter *budget.Meter, side model.Side, at model.Languages, events []int32, run []model.Tuple) ([]model.Languages, error) {
	if len(run) != len(events)+1 {
		return []model.Languages{{}}, errRun
	}
	t := w.tuplesUnder(meter)
	along := make([]model.Languages, len(run))
	for i, tuple := range run {
		if i > 0 {
			var plant, spec fd.Degree
			t.Steps(run[i-1], events[i-1], side, func(s model.Step) bool {
				if slices.Equal(s.To, tuple) {
					plant, spec = plant.Join(s.Plant), spec.Join(s.Spec)
				}
				return true
			})
			at.Plant, at.Spec = at.Plant.Meet(plant), at.Spec.Meet(spec)
		}
		at.PlantMarked, at.SpecMarked = at.Plant.Meet(t.Marked(tuple, model.PlantSide)), at.Spec.Meet(t.Marked(tuple, model.SpecSide))
		along[i] = at
	}
	return along, meter.Err()
}

func (w *Walker) sameOnSpecSide(a, b model.Tuple) bool {
	composed := w.model.Composed()
	for i := range a {
		if a[i] != b[i] && (composed || w.model.Automata[i].Role != model.Plant) {
			return false
		}
	}
	return true
}

// An Offer is how far an event can follow in a tuple.
type Offer struct {
	// Plant is the degree to which G can take it, and Spec that to which R can.
	Plant, Spec fd.Degree
	// Undefined is the degree to which the whole model has an undefined step on it.
	Undefined fd.Degree
}

// OfferAt returns the offer of an event in a tuple.
func OfferAt(m *model.Model, t *model.Tuples, x model.Tuple, event int32) (o Offer) {
	overflowFails := m.Logic != nil && m.Logic.Overflow == logic.OverflowFails
	t.Steps(x, event, model.PlantSide, func(s model.Step) bool {
		if s.To != nil || overflowFails {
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

// After returns L_G and L_R of a run that is continued by the offered event. Where an
// overflow fails, an undefined step that a supervisor cannot prevent counts as one that G
// takes and R refuses, whatever other steps there are.
func (o Offer) After(m *model.Model, run model.Languages, event int32) model.Languages {
	overflowFails := m.Logic != nil && m.Logic.Overflow == logic.OverflowFails
	if overflowFails && !run.Spec.Meet(o.Undefined).Meet(m.Events[event].Uncontrollable).IsZero() {
		return model.Languages{Plant: run.Plant.Meet(o.Undefined)}
	}
	return model.Languages{Plant: run.Plant.Meet(o.Plant), Spec: run.Spec.Meet(o.Spec)}
}

var errDefined = errors.New("internal error: an overflow does not replay")

// ConfirmUndefined fails unless a run leads to a tuple with an undefined step on an event.
func (w *Walker) ConfirmUndefined(meter *budget.Meter, events []int32, run []model.Tuple, event int32) error {
	along, err := w.Along(meter, model.Whole, events, run)
	if err == nil && OfferAt(w.model, w.tuples, run[len(events)], event).Undefined.Meet(along[len(events)].Spec).IsZero() {
		return cmp.Or(meter.Err(), errDefined)
	}
	return err
}
