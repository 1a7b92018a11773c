package record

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

func (b *Beyond) appendJSON(to []byte) []byte {
	if b.Other == nil && b.State == nil {
		return to
	}
	object := AppendValue(nil, b)
	return append(append(to, ','), object[1:len(object)-1]...)
}

// A LostOutcome is the one of an event's outcomes that R lacks, though it takes the event.
type LostOutcome struct {
	// Sets has what the outcome changes. Undefined, in its place, says why it has no target.
	Sets      []Setting `json:"sets,omitzero"`
	Undefined string    `json:"undefined,omitzero"`
}
