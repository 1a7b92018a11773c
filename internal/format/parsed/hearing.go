package parsed

import (
	"bfdverify/model"
)

// A Hearing finds the disputes between whole models, of which the first to have an event
// decides how controllable it is.
type Hearing struct {
	names  []string
	claims map[string]*[2]Claims // by trait
}

// Hear takes in what the next model says of its events.
func (h *Hearing) Hear(path string, m *model.Model, u Unmodelled) {
	if h.claims == nil {
		h.claims = map[string]*[2]Claims{}
	}
	where := "in " + path
	for i, e := range m.Events {
		claims, known := h.claims[e.Name]
		if !known {
			claims = new([2]Claims)
			h.names, h.claims[e.Name] = append(h.names, e.Name), claims
		}
		// What the first model leaves open still takes the place of what a later one says.
		if !known || u.States(int32(i)) {
			claims[Uncontrollability].Add(Claim{Degree: e.Uncontrollable, Where: where})
		}
		// A file without any flags says nothing of this either.
		if u.States(int32(i)) || len(m.Observation.Unobservable) > 0 {
			claims[Unobservability].Add(Claim{Degree: Unobservability.Of(m, int32(i)), Where: where})
		}
	}
}

// Disputes returns the events on which the models disagree.
func (h *Hearing) Disputes() (disputes []Dispute) {
	for _, name := range h.names {
		for trait, claims := range h.claims[name] {
			if len(claims) > 1 {
				disputes = append(disputes, Dispute{Event: name, Trait: Trait(trait), Claims: claims})
			}
		}
	}
	return disputes
}
