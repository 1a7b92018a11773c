package symbolic

// An event has few degrees, so most cuts give it the same steps. What is built for it is
// remembered by which of its edges take part, which is all that it depends on.

import (
	"encoding/binary"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/mdd"
)

// An eventMemo holds what is known of the events of a space. Relations outlive a collection.
type eventMemo struct {
	relations map[string]mdd.Relation
	defined   map[string]bool // the event has no undefined step
	key       []byte
}

// eventKey names an event with the chosen participants and the edges that they keep.
func (sys cutSystem) eventKey(event int, chosen selection) []byte {
	key := binary.AppendUvarint(sys.events.key[:0], uint64(event))
	for i := range sys.participants[event] {
		p := &sys.participants[event][i]
		if !chosen(p.place) {
			key = append(key, '-')
			continue
		}
		key = append(key, '+')
		part := sys.parts[p.place]
		note := func(d automaton.Degree) {
			switch {
			case d == automaton.One:
			case sys.keeps(part, d):
				key = append(key, '1')
			default:
				key = append(key, '0')
			}
		}
		for _, a := range p.arcs {
			note(a.degree)
		}
		for _, g := range p.guarded {
			note(g.degree)
		}
	}
	sys.Spend(len(key))
	sys.events.key = key
	return key
}

// remembered returns the entry of an event in a table, which build makes if there is none.
func remembered[T mdd.Relation | bool](sys cutSystem, table *map[string]T, event int, chosen selection, build func() T) T {
	const bytesPerEntry = 48
	key := sys.eventKey(event, chosen)
	entry, known := (*table)[string(key)]
	if known {
		return entry
	}
	name := string(key) // build may ask for another key
	entry = build()
	if *table == nil {
		*table = map[string]T{}
	}
	(*table)[name] = entry
	sys.Keep(bytesPerEntry + len(name))
	return entry
}
