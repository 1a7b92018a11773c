package render

import (
	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/property"
	"bfdverify/internal/replay"
	"bfdverify/model"
)

// A Walk is what a simulation goes along: a string, or the one run of a witness.
type Walk interface {
	languages() model.Languages
	// peek returns the languages after an event, which step takes.
	peek(event int32) (model.Languages, error)
	step(event int32) error
	position() position
}

// AlongString returns the walk from a state of a model through any events.
func AlongString(m *model.Model, start model.State) Walk { return &stringWalk{m, start} }

type stringWalk struct {
	model *model.Model
	state model.State
}

func (w *stringWalk) languages() model.Languages { return w.state.Languages() }

func (w *stringWalk) peek(event int32) (model.Languages, error) {
	next := w.state.Step(event)
	return next.Languages(), next.Err()
}

func (w *stringWalk) step(event int32) error {
	w.state = w.state.Step(event)
	return w.state.Err()
}

func (w *stringWalk) position() position { return positionOf(w.model, w.state) }

// AlongRun returns the walk through the run of a witness in a composed model. It takes the
// events of the witness's string, and no others.
func AlongRun(m *model.Model, w *check.Witness, meter *budget.Meter) (Walk, error) {
	p, err := property.Lookup(w.Property)
	if err != nil {
		return nil, err
	}
	walk := &runWalk{model: m, meter: meter, walker: replay.NewWalker(m), run: w.Run}
	walk.along, err = walk.walker.Along(meter, replay.SideOf(p), w.String, w.Run)
	return walk, err
}

type runWalk struct {
	model  *model.Model
	meter  *budget.Meter
	walker *replay.Walker
	run    []model.Tuple
	along  []model.Languages
	at     int
}

func (w *runWalk) languages() model.Languages { return w.along[w.at] }

func (w *runWalk) peek(event int32) (model.Languages, error) {
	c, err := w.walker.Continued(w.meter, w.run[:w.at+1], w.along[w.at], event)
	return model.Languages{Plant: c.Plant, Spec: c.Spec}, err
}

func (w *runWalk) step(int32) error {
	w.at++
	return nil
}

func (w *runWalk) position() position {
	return positionAt(w.model, w.run[w.at:w.at+1], []fd.Degree{w.along[w.at].Spec}, func(int) bool { return false })
}
