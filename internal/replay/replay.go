// Package replay evaluates the properties at given strings with the plain
// degree arithmetic of package model. It imports no engine, and confirms their
// witnesses. Only the plain search by states shares that arithmetic with it.
package replay

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/limit/memory"
	"bfdverify/internal/property"
	"bfdverify/model"
)

// A Walker finds the states after strings, and reuses the prefix that a string
// shares with the one before.
type Walker struct {
	// Certify, if not nil, is asked for the evidence for pr(Lm_R). If there is none, the
	// product is searched, which can be done only for a string.
	Certify func(Position) (*Certificate, error)

	model   *model.Model
	start   func() model.State
	tuples  *model.Tuples
	events  []int32
	states  []model.State // after each prefix of events
	closure *closure
	point   property.Point
	err     error // the first limit that a state has met
}

// NewWalker returns a walker for a valid model.
func NewWalker(m *model.Model) *Walker { return NewWalkerFrom(m, m.Start) }

// NewWalkerFrom is [NewWalker] with a source of the model's start state, which walkers may
// share. It is not asked unless a string is walked.
func NewWalkerFrom(m *model.Model, start func() model.State) *Walker {
	return &Walker{model: m, start: start}
}

// Start returns the state at the empty string. It and its successors stop once the process is
// out of memory, so ask each for its [model.State.Err]. They do not stop for time, which would
// lose a witness that has been found.
func Start(m *model.Model) model.State {
	return m.StartWithin(func(int) error {
		if memory.Full() {
			return budget.ErrFull
		}
		return nil
	})
}

// step is [model.State.Step], and keeps a limit for [Walker.Sides] to return. Every step of a
// walker goes through it, since a state that was stopped reads as 0.
func (w *Walker) step(from model.State, events ...int32) model.State {
	to := from.Step(events...)
	if w.err == nil {
		w.err = to.Err()
	}
	return to
}

// remembered bounds the prefix that a walker keeps states for.
const remembered = 64

// After returns the state after a string.
func (w *Walker) After(s []int32) model.State {
	if w.states == nil {
		w.states = []model.State{w.start()}
	}
	n := 0
	for n < len(s) && n < len(w.events) && s[n] == w.events[n] {
		n++
	}
	w.events, w.states = w.events[:n], w.states[:n+1]
	w.states = slices.Grow(w.states, min(len(s), remembered)-n)
	for ; n < min(len(s), remembered); n++ {
		w.events = append(w.events, s[n])
		w.states = append(w.states, w.step(w.states[n], s[n]))
	}
	return w.step(w.states[n], s[n:]...)
}

// A Claim is where an engine says that a condition is violated.
type Claim struct {
	String []int32
	Event  int32 // the σ of a condition that has one
	// Shortest says that no shorter string violates the condition. Replay cannot confirm that.
	Shortest bool
	// Run, for a condition that is judged by states, has the tuple before each event of the
	// string, and the one after the last.
	Run []model.Tuple
	// These are for the conditions that read them. For an observation, Other is a string that shows it.
	Other, Loop, OtherLoop []int32
	State                  model.Tuple
}

// A location is where a claim's string or run leads.
type location struct {
	Position
	languages model.Languages
	state     model.State // after a string
}

// Sides returns the two sides of a property's condition at a claim, and whether the
// condition is violated there.
func (w *Walker) Sides(meter *budget.Meter, name model.Property, c Claim) (left, right fd.Degree, violated bool, err error) {
	p, err := property.Of(w.model, name)
	if err != nil {
		return left, right, false, err
	}
	err = w.moveTo(meter, p, c)
	if w.err != nil {
		w.events, w.states = nil, nil // they hold the memory
		err = w.err
	}
	if err != nil {
		return left, right, false, err
	}
	left, right = p.Sides(&w.point)
	return left, right, !p.Relation.Holds(left, right), nil
}

// moveTo fills the walker's point with what a condition reads.
func (w *Walker) moveTo(meter *budget.Meter, p *property.Definition, c Claim) error {
	at, err := w.locate(meter, p, c)
	if err != nil {
		return err
	}
	w.point = property.Point{At: at.languages}
	if p.Reads(property.Event) {
		err = w.follows(meter, &at, c.Event)
	}
	if p.Reads(property.Completion) && err == nil {
		w.point.Searched, err = w.completion(meter, &at)
	}
	if p.Reads(property.Beyond) && err == nil {
		err = w.compare(meter, p, c)
	}
	return err
}

func (w *Walker) locate(meter *budget.Meter, p *property.Definition, c Claim) (at location, err error) {
	if c.Run == nil {
		at.state = w.After(c.String)
		at.languages = at.state.Languages()
		return at, w.err
	}
	along, err := w.Along(meter, SideOf(p), c.String, c.Run)
	if err != nil {
		return at, err
	}
	at.Run, at.languages = c.Run, along[len(along)-1]
	return at, nil
}

// follows fills the point with the degrees after one more event.
func (w *Walker) follows(meter *budget.Meter, at *location, event int32) error {
	if at.Run == nil {
		w.point.After = w.step(at.state, event).Languages()
		w.point.Uncontrollable = w.model.Events[event].Uncontrollable
		return nil
	}
	c, err := w.Continued(meter, at.Run, at.languages, event)
	w.point.After = model.Languages{Plant: c.Plant, Spec: c.Spec}
	w.point.Uncontrollable = c.Forced
	return err
}

// completion returns pr(Lm_R).
func (w *Walker) completion(meter *budget.Meter, at *location) (fd.Degree, error) {
	if w.Certify != nil {
		at.fillPosition(len(w.model.Automata))
		at.Completed = func(c Completion) (fd.Degree, error) { return w.markedAfter(meter, at, c) }
		certificate, err := w.Certify(at.Position)
		if err != nil {
			return fd.Degree{}, err
		}
		if certificate != nil {
			return w.completed(meter, at, certificate)
		}
	}
	if at.Run != nil {
		return fd.Degree{}, ErrCertificate
	}
	if w.closure == nil {
		w.closure = newClosure(w.model)
	}
	return w.closure.at(meter, at.state, at.languages.SpecMarked)
}

// fillPosition fills in the position.
func (at *location) fillPosition(automata int) {
	at.Degree = at.languages.Spec
	at.Vectors = make([][]model.Weight, automata)
	if at.Run == nil {
		for i := range at.Vectors {
			at.Vectors[i] = at.state.Vector(i)
		}
		return
	}
	end := at.Run[len(at.Run)-1]
	for i := range at.Vectors {
		at.Vectors[i] = []model.Weight{{State: end[i], Degree: at.Degree}}
	}
	at.Values = end[automata:]
}
