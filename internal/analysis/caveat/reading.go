package caveat

// The caveats about a model that is not all that its files say.

import (
	"slices"

	"bfdverify/internal/format/parsed"
	"bfdverify/internal/modelop"
	"bfdverify/model"
)

// OfLanguages returns the caveats of reading that bear on the languages of a model.
func (s Subject) OfLanguages() []Caveat {
	var found list
	for _, assumption := range s.Assumptions {
		found.add(Unconfirmed, "%s", assumption)
	}
	for _, ignored := range s.Ignored {
		found.add(PassedOver, "%s", ignored)
	}
	return found
}

// OfReading returns all the ways in which a model may differ from what its files say.
func (s Subject) OfReading() []Caveat {
	found := list(s.OfLanguages())
	found.disputes(s.Model, s.Disputes)
	for _, override := range s.Overrides {
		found.add(Overridden, "%s", override)
	}
	// For deterministic automata the two ways of judging agree.
	if s.ByStrings != "" && !s.JudgedByStates() && !modelop.Deterministic(s.Automata...) {
		found.add(Overridden, "%s overrules a file that asks to be judged by states; an automaton is nondeterministic, "+
			"so controllable and nonblocking may hold of its strings and fail at its states", s.ByStrings)
	}
	return found
}

// disputes tells of the first few events that are in dispute, each once.
func (l *list) disputes(m *model.Model, disputes []parsed.Dispute) {
	var told []parsed.Dispute
	for _, d := range disputes {
		event := m.EventIndex(d.Event)
		again := func(old parsed.Dispute) bool { return old.Event == d.Event && old.Trait == d.Trait }
		if event < 0 || slices.ContainsFunc(told, again) {
			continue
		}
		if len(told) == parsed.MaxWarnings {
			l.add(DisputedEvent, "further events are in dispute")
			return
		}
		told = append(told, d)
		l.add(DisputedEvent, "%s", d.Describe(d.Trait.Of(m, event)))
	}
}
