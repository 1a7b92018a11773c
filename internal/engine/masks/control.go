package masks

// Controllability asks whether a spec takes each uncontrollable event that the plants do, after the
// strings of all of them and of the other specs. So the spec is on both sides. The pivot follows its single
// runs, and at a violation every run is in a state that lacks the event.

import (
	"slices"

	"bfdverify/internal/engine"
	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/modular"
)

// A control is what the two directions have in common. Its factors are the plants.
type control struct {
	inclusion
	specs    []*matrices // the others
	refusals []refusal
}

// A refusal is an uncontrollable event, with the states of the spec that lack it.
type refusal struct {
	event   int32
	lacking mask
}

func (s *Solver) control(q modular.Question) question {
	plants := nearestFirst(q.Left, q.Right)
	specs := slices.DeleteFunc(nearestFirst(q.Others, q.Right), func(a *automaton.Automaton) bool { return a == q.Right })
	build := func(how reading) control {
		in := inclusion{Solver: s, pivot: s.matrices(q.Right, how), factors: s.each(plants, how), right: s.matrices(q.Right, how|onRight)}
		return control{inclusion: in, specs: s.each(specs, how)}
	}
	forwards := &forwardControl{control: build(generated)}
	return question{forwards.violation, later(func() direction {
		backwards := &backwardControl{build(generated | reversed), forwards.right}
		backwards.shadowed = true
		return backwards.violation
	})}
}

// findRefusals looks at the spec as it is read forwards, and returns all the states that lack some event.
func (q *control) findRefusals(b band, spec *matrices) (lacking mask) {
	q.refusals = q.refusals[:0]
	for _, event := range spec.source.Alphabet {
		if q.fates[q.model.Uncontrollable[event]] >= b.widest.least {
			r := refusal{event, q.in(b.narrowest, spec).lacking(event)}
			q.refusals = append(q.refusals, r)
			lacking |= r.lacking
		}
	}
	return lacking
}

// rejectingEither is rejecting, for the strings that the plants and the other specs must have.
func (q *control) rejectingEither(c cut, ofPlants, ofSpecs []int32) *matrices {
	plant := q.firstRejecting(q.factors, &q.system, c, ofPlants)
	if plant != nil {
		return plant
	}
	return q.firstRejecting(q.specs, &q.system, c, ofSpecs)
}

func (q *control) isPlant(f *field) bool { return slices.Contains(q.factors, f.matrices) }

type forwardControl struct {
	control
	unsafe mask // the states that reach one which lacks an event
}

func (q *forwardControl) violation(t turn) (*engine.Witness, error) {
	lacking := q.findRefusals(t.band, q.right)
	if lacking == 0 {
		return nil, nil
	}
	q.enter(t.band)
	q.unsafe = q.pivot.reaching(lacking)
	return q.refine(&q.system, q, t)
}

func (q *forwardControl) run(t turn) (*engine.Witness, error) {
	return q.search.run(&q.system, q.system.roots(q.events(), false), q, t)
}

func (q *forwardControl) rejecting(c cut, w *engine.Witness) *matrices {
	return q.rejectingEither(c, append(slices.Clip(w.String), w.Event), w.String)
}

func (q *forwardControl) worthwhile(n *node) mask { return q.inclusion.worthwhile(n) & q.unsafe }

func (q *forwardControl) violated(n *node) (int32, bool) {
	for _, r := range q.refusals {
		refused := n.pivot&r.lacking != 0 && q.system.right[0].of(n)&^r.lacking == 0
		if refused && q.plantsTake(n, r.event) {
			return r.event, true
		}
	}
	return 0, false
}

func (q *forwardControl) plantsTake(n *node, event int32) bool {
	for i := range q.system.left {
		f := &q.system.left[i]
		if f.after(f.of(n), event) == 0 && q.isPlant(f) {
			return false
		}
	}
	return true
}

// A backwardControl reads the event that is refused, and then the string from its end. After that first
// step, which only the plants and the right side take, it is an inclusion of mirror images.
type backwardControl struct {
	control
	spec *matrices // as it is read forwards
}

func (q *backwardControl) violation(t turn) (*engine.Witness, error) {
	q.findRefusals(t.band, q.spec)
	q.enter(t.band)
	w, err := q.refine(&q.system, q, t)
	if w != nil {
		w.Event, w.String = w.String[0], w.String[1:]
		slices.Reverse(w.String)
	}
	return w, err
}

func (q *backwardControl) run(t turn) (*engine.Witness, error) {
	var roots []root
	for _, r := range q.refusals {
		n := node{pivot: q.pivot.initial & r.lacking}
		q.system.right[0].put(&n, q.right.after(q.right.initial, r.event))
		for i := range q.system.left {
			f := &q.system.left[i]
			states := f.initial
			if q.isPlant(f) {
				states = f.after(states, r.event)
			}
			f.put(&n, states)
		}
		roots = append(roots, root{n, link{parent: -1, event: r.event}})
	}
	return q.search.run(&q.system, roots, q, t)
}

func (q *backwardControl) rejecting(c cut, w *engine.Witness) *matrices {
	return q.rejectingEither(c, w.String, w.String[1:])
}
