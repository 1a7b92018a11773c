package simulate

import (
	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/property"
	"bfdverify/internal/replay"
	"bfdverify/internal/result/record"
	"bfdverify/model"
)

// A walk is what a simulation goes along: a string, or the one run of a witness.
type walk interface {
	languages() model.Languages
	// peek returns the languages after an event, which step takes.
	peek(event int32) (model.Languages, error)
	step(event int32) error
	// state also returns the tuples that the model can be in, if it is followed by tuples.
	state() (record.ModelState, []model.Tuple)
}

// A stringWalk goes from a state of a model through any events.
type stringWalk struct {
	model *model.Model
	at    model.State
}

func (w *stringWalk) languages() model.Languages { return w.at.Languages() }

func (w *stringWalk) peek(event int32) (model.Languages, error) {
	next := w.at.Step(event)
	return next.Languages(), next.Err()
}

func (w *stringWalk) step(event int32) error {
	w.at = w.at.Step(event)
	return w.at.Err()
}

func (w *stringWalk) state() (record.ModelState, []model.Tuple) { return describe(w.model, w.at) }

// alongRun returns the walk through the run of a witness in a composed model. It takes the
// events of the witness's string, and no others.
func alongRun(m *model.Model, w *check.Witness, meter *budget.Meter) (walk, error) {
	p, err := property.Lookup(w.Property)
	if err != nil {
		return nil, err
	}
	run := &runWalk{model: m, meter: meter, walker: replay.NewWalker(m), run: w.Run}
	run.along, err = run.walker.Along(meter, replay.SideOf(p), w.String, w.Run)
	return run, err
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

func (w *runWalk) state() (record.ModelState, []model.Tuple) {
	stage := stageAt(w.run[w.at])
	return describeTuples(w.model, stage, []fd.Degree{w.along[w.at].Spec}), stage.Tuples
}
