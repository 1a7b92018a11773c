package bfd

import (
	"cmp"
	"slices"
	"strings"

	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// file returns the result, once the whole text has been read.
func (p *parser) file() (*parsed.File, *text.Error) {
	if len(p.blocks)+len(p.imports) == 0 {
		return nil, p.errorf(len(strings.TrimRight(p.src, "\n")), "the file has no plant: it is empty, or cut off before its first block")
	}
	if err := p.checkAlphabets(); err != nil {
		return nil, err
	}
	if err := cmp.Or(p.fourth.fault(), p.checkNonblockingVersion(), p.checkTableVersion()); err != nil {
		return nil, err
	}
	if err := p.reserveAlphabets(); err != nil {
		return nil, err
	}
	f := &parsed.File{Model: p.build(), Warnings: p.source.Warnings(), Spellings: p.spellings(), Lets: p.namedDegrees()}
	if p.usedShape {
		f.Levels = p.levels
	}
	switch {
	case p.count(model.Plant) > 0:
	case len(p.blocks) > 0:
		f.NoPlant = p.errorf(p.blocks[0].at, "the file has %s but no plant", &p.blocks[0])
	default:
		f.NoPlant = p.errorf(p.imports[0].at, "the file imports a %v but has no plant", p.imports[0].Role)
	}
	if err := p.observe(f.Model); err != nil {
		return nil, err
	}
	if len(p.imports) > 0 {
		own := f.Model.Observation
		p.merge(f)
		p.overrule(f, own)
	}
	importsByStates := f.Model.ByStates
	if err := p.attachLogic(f.Model); err != nil {
		return nil, err
	}
	if importsByStates && !f.Model.ByStates {
		f.Imported.ByStrings = "the line `by strings`"
	}
	if p.emptyStringAt > 0 && f.Model.Epsilon == model.EpsilonOne {
		f.Warnings = append(f.Warnings, p.errorf(p.emptyStringAt, "the empty string has degree 1 all the same, as in the paper; for this degree to count, write `epsilon computed`"))
		f.Ignored = append(f.Ignored, p.source.OnLine(p.emptyStringAt)+", the degree of the empty string is passed over, since `epsilon one` makes it 1")
	}
	return f, nil
}

// reserveAlphabets asks for an alphabet of its own for each imported automaton,
// which may have shared one with others in its file, or have every event.
func (p *parser) reserveAlphabets() *text.Error {
	if len(p.imports) == 0 {
		return nil
	}
	events := 0
	for _, part := range p.imports {
		for _, i := range part.Automata {
			if part.File.OpenAlphabet {
				events += len(p.events)
			} else {
				events += len(part.File.Model.Automata[i].Alphabet)
			}
		}
	}
	return p.source.Reserve(4 * int64(events))
}

// count returns the number of automata in a role.
func (p *parser) count(role model.Role) int {
	n := p.blockNames[role].Len()
	for _, i := range p.imports {
		if i.Role == role {
			n += len(i.Automata)
		}
	}
	return n
}

// checkAlphabets refuses a block whose alphabet could be meant in two ways.
func (p *parser) checkAlphabets() *text.Error {
	if p.count(model.Plant) <= 1 && p.count(model.Requirement) == 0 {
		return nil
	}
	for i := range p.blocks {
		b := &p.blocks[i]
		if b.hasAlphabet || b.alphabet.len() == len(p.events) {
			continue
		}
		mentioned, missing := p.alphabets[b.alphabet.from:b.alphabet.to], 0
		for missing < len(mentioned) && int(mentioned[missing]) == missing {
			missing++
		}
		return p.errorf(b.at, "%s has no `alphabet` line and never mentions the event %s, which is ambiguous: "+
			"add an `alphabet` line with the event to block it, or one without the event to ignore it",
			b, words.Quote(p.eventNames.Keys()[missing]))
	}
	return nil
}

// build copies the model out of the scratch memory and the source. The automata
// share one array of each kind, and all names share one string.
func (p *parser) build() *model.Model {
	var names strings.Builder
	names.Grow(p.nameBytes())
	keep := func(name string) string {
		names.WriteString(name)
		return names.String()[names.Len()-len(name):]
	}
	m := &model.Model{
		Events:        make([]model.Event, len(p.events)),
		Automata:      make([]*model.Automaton, len(p.blocks)),
		Epsilon:       p.epsilon,
		NonblockingTo: p.nonblocking,
		Expect:        append([]model.Expectation(nil), p.expect...),
	}
	everyEvent := span{from: int32(len(p.alphabets))}
	for i, name := range p.eventNames.Keys() {
		m.Events[i] = model.Event{Name: keep(name), Uncontrollable: p.events[i].uncontrollable}
		p.alphabets = append(p.alphabets, int32(i))
	}
	everyEvent.to = int32(len(p.alphabets))
	alphabets := slices.Clone(p.alphabets)
	states := make([]string, len(p.states))
	for i, name := range p.states {
		states[i] = keep(name)
	}
	initial, marked := p.weights(p.initial), p.weights(p.marked)
	edges := make([]model.Edge, len(p.edges))
	for i, e := range p.edges {
		edges[i] = model.Edge{From: e.from, Event: e.event, To: e.to, Degree: p.degrees.value(e.degree)}
	}
	automata := make([]model.Automaton, len(p.blocks))
	for i := range p.blocks {
		b, a := &p.blocks[i], &automata[i]
		if !b.hasAlphabet {
			b.alphabet = everyEvent
		}
		a.Name, a.Role, a.AllMarked = keep(b.name), b.role, !b.hasMarked
		a.States, a.Alphabet = part(states, b.states), part(alphabets, b.alphabet)
		a.Initial, a.Marked, a.Edges = part(initial, b.initial), part(marked, b.marked), part(edges, b.edges)
		m.Automata[i] = a
	}
	return m
}

func (p *parser) nameBytes() (n int) {
	for _, name := range p.eventNames.Keys() {
		n += len(name)
	}
	for _, name := range p.states {
		n += len(name)
	}
	for i := range p.blocks {
		n += len(p.blocks[i].name)
	}
	return n
}

func (p *parser) weights(entries []entry) []model.Weight {
	weights := make([]model.Weight, len(entries))
	for i, e := range entries {
		weights[i] = model.Weight{State: e.from, Degree: p.degrees.value(e.degree)}
	}
	return weights
}

// part returns a span of a list, such that appending to it spares the rest.
func part[T any](list []T, s span) []T {
	if s.len() == 0 {
		return nil
	}
	return list[s.from:s.to:s.to]
}
