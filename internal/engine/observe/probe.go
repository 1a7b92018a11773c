package observe

// Whether the composition M reaches a state is a question of controllability too. All its
// automata become plants, and every event controllable. A new, uncontrollable event, the
// probe, loops at the states in question, and a requirement allows it to the degree D
// alone. The plant offers it after s to the join of M(s)[x] over the tuples x with such a
// state. A probe only lowers degrees, so a witness is still one without its probes.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/engine"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// asPlant returns M as a plant whose events are all controllable. The automata are copies.
func asPlant(m *model.Model) *model.Model {
	p := &model.Model{Events: make([]model.Event, len(m.Events)), Epsilon: model.EpsilonComputed}
	for e, event := range m.Events {
		p.Events[e].Name = event.Name
	}
	p.Automata = modelop.Generated(modelop.As(model.Plant, m.Automata...)...)
	for _, a := range p.Automata {
		a.Secret, a.Forbidden = nil, nil
		a.Alphabet, a.Edges = slices.Clip(a.Alphabet), slices.Clip(a.Edges)
	}
	return p
}

// addSwitch adds an automaton of one state, which allows an event to a degree.
func addSwitch(m *model.Model, role model.Role, event int32, allowed fd.Degree) *model.Automaton {
	a := &model.Automaton{
		Role: role, States: []string{""}, Alphabet: []int32{event}, Initial: []model.Weight{{Degree: fd.One()}}, AllMarked: true,
		Edges: []model.Edge{{Event: event, Degree: allowed}},
	}
	m.Automata = append(m.Automata, a)
	return a
}

// addProbe adds an uncontrollable event, and the requirement that allows it to a degree.
func addProbe(m *model.Model, allowed fd.Degree) int32 {
	probe := int32(len(m.Events))
	m.Events = append(m.Events, model.Event{Name: "probe", Uncontrollable: fd.One()})
	addSwitch(m, model.Requirement, probe, allowed)
	return probe
}

// Safe reduces the safety of a model without guards to controllability, with a probe for each automaton and ceiling.
func Safe(m *model.Model) Reduction {
	p := asPlant(m)
	for i, source := range m.Automata {
		a, probes := p.Automata[i], map[fd.Degree]int32{}
		for _, c := range source.Forbidden {
			_, has := probes[c.Above]
			if !has {
				probes[c.Above] = addProbe(p, c.Above)
				a.Alphabet = append(a.Alphabet, probes[c.Above])
			}
			a.Edges = append(a.Edges, model.Edge{From: c.State, Event: probes[c.Above], To: c.State, Degree: fd.One()})
		}
	}
	return Reduction{p, model.Controllable, func(w engine.Witness) engine.Witness {
		decoded := engine.Witness{String: []int32{}, Event: engine.NoEvent, Shortest: w.Shortest}
		for _, e := range w.String {
			if int(e) < len(m.Events) {
				decoded.String = append(decoded.String, e)
			}
		}
		return decoded
	}}
}

// Faultless reduces to controllability the claim that no unobservable fault can occur. A
// witness is a string that ends with one. Here each such fault is its own probe.
func Faultless(m *model.Model) Reduction {
	p := asPlant(m)
	for _, fault := range m.Observation.Faults {
		if m.Observation.Hides(fault) {
			p.Events[fault].Uncontrollable = fd.One()
			addSwitch(p, model.Requirement, fault, fd.Degree{})
		}
	}
	return Reduction{p, model.Controllable, func(w engine.Witness) engine.Witness {
		return engine.Witness{String: append(slices.Clip(w.String), w.Event), Event: engine.NoEvent}
	}}
}
