package evidence

import (
	"context"

	"bfdverify/check"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/limit/memory"
	"bfdverify/internal/property"
	"bfdverify/internal/replay"
	"bfdverify/internal/result/record"
	"bfdverify/model"
)

// stepsOfRun is steps for a witness that was judged by states. The check has replayed
// the same run within its limits, so only a lack of memory stops this, and leaves no steps.
func stepsOfRun(m *model.Model, p *property.Definition, w *check.Witness) (steps []record.Step) {
	ctx := budget.NewContext(context.Background(), &budget.Run{Full: memory.Full}, nil)
	meter := budget.NewMeter(ctx, budget.Limits{})
	walker := replay.NewWalker(m)
	along, err := walker.Along(meter, replay.SideOf(p), w.String, w.Run)
	if err != nil {
		return nil
	}
	n := len(w.String)
	places := placesOf(m, p, w.Run[0])
	for i, languages := range along {
		if i >= keptSteps && i <= n-keptSteps {
			continue
		}
		step := record.Step{Length: i, At: record.Languages(languages), Changes: changes(m, places, w.Run, i)}
		if p.Reads(property.Event) {
			event := w.Event
			if i < n {
				event = w.String[i]
			}
			after, err := walker.Continued(meter, w.Run[:i+1], languages, event)
			if err != nil {
				return nil
			}
			step.Next = &record.Move{Event: m.Events[event].Name, Uncontrollable: after.Forced, After: record.Languages{Plant: after.Plant, Spec: after.Spec}}
		}
		step.Left, step.Right = sides(&step, p, w)
		steps = append(steps, step)
	}
	return steps
}

// lostOutcome returns nil unless a witness with a run and an event is about one outcome.
func lostOutcome(m *model.Model, p *property.Definition, w *check.Witness) *record.LostOutcome {
	meter := budget.NewMeter(context.Background(), budget.Limits{})
	walker := replay.NewWalker(m)
	last := len(w.String)
	along, _ := walker.Along(meter, model.Whole, w.String, w.Run)
	after, _ := walker.Continued(meter, w.Run, along[last], w.Event)
	switch {
	case after.Lost == nil:
		return nil
	case after.Lost.To == nil:
		return &record.LostOutcome{Undefined: replay.Fault(m, w.Run[last], w.Event)}
	}
	step := []model.Tuple{w.Run[last], after.Lost.To}
	return &record.LostOutcome{Sets: append([]record.Setting{}, changes(m, placesOf(m, p, w.Run[last]), step, 1)...)}
}
