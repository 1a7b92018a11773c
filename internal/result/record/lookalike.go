package record

import (
	"slices"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/property"
	"bfdverify/model"
)

// Beyond is what a violation has beyond one string, if its condition reads that.
type Beyond struct {
	// Other looks like the violation's string. If that is an Observation, Other shows it.
	Other       []string `json:"other,omitzero"`
	Observation bool     `json:"observation,omitzero"`
	Loop        []string `json:"loop,omitzero"`
	OtherLoop   []string `json:"other_loop,omitzero"`
	// Unobservable and Faults name those of the violation's events that are.
	Unobservable []string `json:"unobservable,omitzero"`
	Faults       []string `json:"faults,omitzero"`
	// State is where a run ends: the state of each automaton, then the value of each variable.
	// StateOf has their names, and Forbidden those of the automata whose states are forbidden.
	State     []string `json:"state,omitzero"`
	StateOf   []string `json:"state_of,omitzero"`
	Forbidden []string `json:"forbidden,omitzero"`
	// Lost is set where R takes the event there, but not one of its outcomes.
	Lost *LostOutcome `json:"lost_outcome,omitzero"`
}

func newBeyond(m *model.Model, w *check.Witness) (b Beyond) {
	p, err := property.Lookup(w.Property)
	switch {
	case err != nil: // the result that has the witness is refused
		return b
	case w.State != nil:
		b.addState(m, p, w.State)
	case w.Run != nil:
		b.addState(m, p, w.Run[len(w.Run)-1])
	}
	if m.Logic != nil && w.Run != nil && w.Event >= 0 {
		b.Lost = lostOutcome(m, p, w)
	}
	if w.Other == nil {
		return b
	}
	b.Other = m.EventNames(w.Other)
	b.Observation = p.Reads(property.Estimate)
	events := slices.Concat(w.String, w.Other, w.Loop, w.OtherLoop)
	if w.Event >= 0 {
		events = append(events, w.Event)
	}
	slices.Sort(events)
	for _, e := range slices.Compact(events) {
		if m.Observation.Hides(e) {
			b.Unobservable = append(b.Unobservable, m.Events[e].Name)
		}
		if w.Loop != nil && m.Observation.IsFault(e) {
			b.Faults = append(b.Faults, m.Events[e].Name)
		}
	}
	if w.Loop != nil {
		b.Loop, b.OtherLoop = m.EventNames(w.Loop), m.EventNames(w.OtherLoop)
	}
	return b
}

// addState takes the tuple at which a witness ends.
func (b *Beyond) addState(m *model.Model, p *property.Definition, x model.Tuple) {
	for _, place := range placesOf(m, p, x) {
		s := settingAt(m, x, place)
		b.State, b.StateOf = append(b.State, s.Value), append(b.StateOf, s.Name)
		forbids := func(c model.Ceiling) bool { return c.State == x[place] }
		if p.Reads(property.State) && place < len(m.Automata) && slices.ContainsFunc(m.Automata[place].Forbidden, forbids) {
			b.Forbidden = append(b.Forbidden, s.Name)
		}
	}
}

func (b *Beyond) appendJSON(to []byte) []byte {
	if b.Other == nil && b.State == nil {
		return to
	}
	object := AppendValue(nil, b)
	return append(append(to, ','), object[1:len(object)-1]...)
}

// termsOf returns the value of each term of a condition on two finite strings.
func termsOf(m *model.Model, p *property.Definition, w *check.Witness) (terms []fd.Degree) {
	if !p.Reads(property.Other) || p.Reads(property.Loops) {
		return nil
	}
	start := m.Start()
	own, other := start.Step(w.String...), start.Step(w.Other...)
	point := property.Point{At: own.Languages(), Other: other.Languages()}
	if p.Reads(property.Event) {
		point.After, point.OtherAfter = own.Step(w.Event).Languages(), other.Step(w.Event).Languages()
	}
	for _, term := range p.Terms() {
		terms = append(terms, term.At(&point))
	}
	return terms
}

// diagnose adds what is known of the ambiguity.
func (o *Outcome) diagnose(d *check.Diagnosis) {
	if d.Limit == nil {
		o.Ambiguity = new(d.Ambiguity)
		return
	}
	o.LeastAmbiguity, o.Reason = new(d.Ambiguity), d.Limit.Error()
}
