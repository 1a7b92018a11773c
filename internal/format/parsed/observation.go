package parsed

import (
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// FlagUnobservable notes the events that another tool's file flags as unobservable.
func (f *File) FlagUnobservable(flagged func(event int) bool) {
	o := &f.Model.Observation
	for e := range f.Model.Events {
		if flagged(e) {
			o.Unobservable, o.FromFlags = append(o.Unobservable, int32(e)), true
		}
	}
}

// observe takes in the unobservable events and the faults of a part, whose events have
// the given numbers. An event is either if any file says so: the files of
// specifications are often saved with no flags at all.
func (g *merger) observe(p Part, numbers []int32) {
	m, where := p.File.Model, "in "+p.Path
	// A file that hides no event leaves the matter open, unless it flags each edge of a plant.
	if len(m.Observation.Unobservable) > 0 || p.File.Flags == OnEdges && p.Role == model.Plant {
		for _, e := range p.Events() {
			g.rulings[numbers[e]].said[Unobservability].Add(Claim{Degree: Unobservability.Of(m, e), Where: where})
		}
	}
	g.Observation = modelop.Observing(g.Observation, p.File.Model.Observation, numbers)
}
