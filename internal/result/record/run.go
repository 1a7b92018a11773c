package record

import (
	"context"

	"bfdverify/check"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/property"
	"bfdverify/internal/replay"
	"bfdverify/model"
)

// stepsOfRun is steps for a witness that was judged by states. The check has replayed
// the same run within its limits, so this needs none.
func stepsOfRun(m *model.Model, p *property.Definition, w *check.Witness) (steps []Step) {
	meter, walker := budget.NewMeter(context.Background(), budget.Limits{}), replay.NewWalker(m)
	along, _ := walker.Along(meter, replay.SideOf(p), w.String, w.Run)
	n, places := len(w.String), placesOf(m, p, w.Run[0])
	for i, languages := range along {
		if i >= keptSteps && i <= n-keptSteps {
			continue
		}
		step := Step{Length: i, At: Languages(languages), Changes: changes(m, places, w.Run, i)}
		if p.Reads(property.Event) {
			event := w.Event
			if i < n {
				event = w.String[i]
			}
			after, _ := walker.Continued(meter, w.Run[:i+1], languages, event)
			step.Next = &Move{m.Events[event].Name, after.Forced, Languages{Plant: after.Plant, Spec: after.Spec}}
		}
		step.Left, step.Right = step.sides(p, w)
		steps = append(steps, step)
	}
	return steps
}

// A LostOutcome is the one of an event's outcomes that R lacks, though it takes the event.
type LostOutcome struct {
	// Sets has what the outcome changes. Undefined, in its place, says why it has no target.
	Sets      []Setting `json:"sets,omitzero"`
	Undefined string    `json:"undefined,omitzero"`
}

// lostOutcome returns nil unless a witness with a run and an event is about one outcome.
func lostOutcome(m *model.Model, p *property.Definition, w *check.Witness) *LostOutcome {
	meter, walker := budget.NewMeter(context.Background(), budget.Limits{}), replay.NewWalker(m)
	last := len(w.String)
	along, _ := walker.Along(meter, model.Whole, w.String, w.Run)
	after, _ := walker.Continued(meter, w.Run, along[last], w.Event)
	switch {
	case after.Lost == nil:
		return nil
	case after.Lost.To == nil:
		return &LostOutcome{Undefined: replay.Fault(m, w.Run[last], w.Event)}
	}
	step := []model.Tuple{w.Run[last], after.Lost.To}
	return &LostOutcome{Sets: append([]Setting{}, changes(m, placesOf(m, p, w.Run[last]), step, 1)...)}
}
