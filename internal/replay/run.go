package replay

// By states, a condition is tested after a run, and not after a string: each language
// has the degree of that one run. Where the automata are deterministic, that is the same.

import (
	"cmp"
	"errors"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/modelop"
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

// Continued returns what one more event makes of a run, which has the given languages.
func (w *Walker) Continued(meter *budget.Meter, run []model.Tuple, at model.Languages, event int32) (modelop.Continuation, error) {
	t := w.tuplesUnder(meter)
	if len(run) == 1 { // epsilon one raises the empty string alone
		at.Plant = t.Initial(run[0], model.PlantSide)
		at.Spec = t.Initial(run[0], model.SpecSide)
	}
	return modelop.Continue(w.model, t, run[len(run)-1], at, event), meter.Err()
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
					plant = plant.Join(s.Plant)
					spec = spec.Join(s.Spec)
				}
				return true
			})
			at.Plant = at.Plant.Meet(plant)
			at.Spec = at.Spec.Meet(spec)
		}
		at.PlantMarked = at.Plant.Meet(t.Marked(tuple, model.PlantSide))
		at.SpecMarked = at.Spec.Meet(t.Marked(tuple, model.SpecSide))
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

var errDefined = errors.New("internal error: an overflow does not replay")

// ConfirmUndefined fails unless a run leads to a tuple with an undefined step on an event.
func (w *Walker) ConfirmUndefined(meter *budget.Meter, events []int32, run []model.Tuple, event int32) error {
	along, err := w.Along(meter, model.Whole, events, run)
	if err == nil && modelop.OfferAt(w.model, w.tuples, run[len(events)], event).Undefined.Meet(along[len(events)].Spec).IsZero() {
		return cmp.Or(meter.Err(), errDefined)
	}
	return err
}
