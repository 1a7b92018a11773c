// Package fsm reads and writes the .fsm format of UMDES and DESUMA, as MDESops
// reads it: the number of states, then for each state a line
//
//	NAME  MARKED  TRANSITIONS
//
// and so many lines
//
//	EVENT  TARGET  c|uc  o|uo  [PROBABILITY]
//
// with tabs between the fields. The first state is initial.
//
// In VEiP's dialect the first line may also give the number of initial states,
// which come first, and the transitions may all lack c|uc.
package fsm

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/array"
	"bfdverify/internal/support/words"
)

type parser struct {
	parsed.Source
	pos    int
	fields []field // of the line

	names  text.Table // of states, by first mention
	named  []mention
	states []string // by declaration
	marked []int32
	moves  []parsed.Move // with targets by first mention, until the end

	events         text.Table
	said           [][2]votes // by event and trait
	hasProbability bool
	unmarkedAt     int // the offset of the first state that is not marked
	// The offset of the first transition with c or uc, and of the first without.
	flaggedAt, unflaggedAt int
}

type field struct {
	text string
	at   int
}

type mention struct {
	state int32 // or -1 until it is declared
	at    int32
}

// votes are the offsets of the first transitions to say that an event has a trait, and
// that it lacks it, or 0. The event has the trait if any says so.
type votes struct{ has, lacks int32 }

// Read parses text that [text.Decode] returned.
func Read(src []byte, meter parsed.Meter) (*parsed.File, *text.Error) {
	p := &parser{Source: parsed.NewSource(src, meter)}
	p.names.Reset()
	p.events.Reset()
	if !p.nextLine(2) {
		return nil, p.Errorf(0, "the file is empty; it must begin with the number of states")
	}
	first, countsInitial := p.fields[0], len(p.fields) > 1
	count, err := p.count(first, "states", parsed.MaxNames)
	if err != nil {
		return nil, err
	}
	initial, err := p.initialCount(count)
	if err != nil {
		return nil, err
	}
	p.moves = parsed.MovesFor(p.Text, len("a q c o\n"))
	for p.nextLine(3) {
		if err := p.state(count); err != nil {
			return nil, err
		}
	}
	if p.flaggedAt > 0 && p.unflaggedAt > 0 {
		return nil, p.Errorf(p.unflaggedAt, "this transition lacks a field: the one on line %d has an event, a target, c or uc, and o or uo", p.Line(p.flaggedAt))
	}
	if len(p.states) < count {
		return nil, p.Errorf(p.End(), "the file is cut off, or its count is wrong: it announces %d states and has %d", count, len(p.states))
	}
	if id := slices.IndexFunc(p.named, func(m mention) bool { return m.state < 0 }); id >= 0 {
		name := p.names.Keys()[id]
		return nil, p.Errorf(int(p.named[id].at), "unknown state %s%s", words.Quote(name), words.Suggest(name, p.states))
	}
	for i := range p.moves {
		p.moves[i].To = p.named[p.moves[i].To].state
	}
	events := parsed.Events(p.events.Keys(), func(e int) bool { return p.said[e][parsed.Uncontrollability].has > 0 })
	f := parsed.Lone(events, parsed.Keep(p.states), array.Upto(initial), p.marked, p.moves)
	f.Flags, f.Implicit = parsed.OnEdges, true
	if p.flaggedAt == 0 && p.unflaggedAt > 0 {
		f.Flags = parsed.Unsaid
	}
	if p.unmarkedAt > 0 && (f.Flags == parsed.Unsaid || countsInitial) {
		p.Ignoref(p.unmarkedAt, "the 0 that makes a state secret in VEiP's dialect is read as unmarked, and 1 as marked; secret states take --secret")
	}
	p.Report(f)
	f.FlagUnobservable(func(e int) bool { return p.said[e][parsed.Unobservability].has > 0 })
	return f, nil
}

// initialCount reads the rest of the first line.
func (p *parser) initialCount(states int) (int, *text.Error) {
	if len(p.fields) == 1 {
		return min(states, 1), nil
	}
	second := p.fields[1]
	if len(p.fields) > 2 {
		return 0, p.Errorf(p.fields[0].at, "the file must begin with the number of states, alone on its line or followed by the number of initial states")
	}
	n, err := p.count(second, "initial states", parsed.MaxNames)
	switch {
	case err != nil:
		return 0, err
	case n > states:
		return 0, p.Errorf(second.at, "the file announces %d initial states, but only %d states", n, states)
	case n == 0 && states > 0:
		p.Warnf(second.at, "the automaton has no initial state, so its languages are empty")
	}
	return n, nil
}

// nextLine splits the next line that is not blank. Tabs separate its fields if
// that gives as many as are wanted, and otherwise any white space does.
func (p *parser) nextLine(want int) bool {
	for p.fields = p.fields[:0]; len(p.fields) == 0; {
		if p.pos >= len(p.Text) {
			return false
		}
		line, _, _ := strings.Cut(p.Text[p.pos:], "\n")
		if p.split(line, false); len(p.fields) < want && !p.lacksControl() {
			p.split(line, true)
		}
		p.pos += len(line) + 1
	}
	return true
}

// split stops at more fields than any line may have.
func (p *parser) split(line string, atSpaces bool) {
	const most = 6
	p.fields = p.fields[:0]
	for i := 0; i < len(line) && len(p.fields) < most; i++ {
		start, end := i, i
		for ; i < len(line) && (line[i] > ' ' || line[i] == ' ' && !atSpaces && end > start); i++ {
			if line[i] != ' ' {
				end = i + 1
			}
		}
		if end > start {
			p.fields = append(p.fields, field{line[start:end], p.pos + start})
		}
	}
}

func (p *parser) count(f field, what string, limit int) (int, *text.Error) {
	if strings.Trim(f.text, "0123456789") != "" {
		return 0, p.Errorf(f.at, "%s stands where the number of %s belongs", words.Quote(f.text), what)
	}
	n, err := strconv.Atoi(f.text)
	if err != nil || n > limit {
		return 0, p.TooMany(f.at, what, limit)
	}
	return n, nil
}

func (p *parser) mention(name field) (int32, *text.Error) {
	id, added := p.names.Add(name.text)
	if added {
		if p.named = append(p.named, mention{-1, int32(name.at)}); id == parsed.MaxNames {
			return 0, p.TooMany(name.at, "states", parsed.MaxNames)
		}
	}
	return id, nil
}

func (p *parser) isTransition() bool {
	return p.lacksControl() || len(p.fields) >= 4 && (p.fields[2].text == "c" || p.fields[2].text == "uc")
}

// lacksControl reports whether the line is a transition without c or uc.
func (p *parser) lacksControl() bool {
	if len(p.fields) != 3 || p.fields[2].text != "o" && p.fields[2].text != "uo" {
		return false
	}
	// In "a q<tab>uc<tab>o" it is a tab that is lacking.
	before := p.fields[1].text
	before = before[strings.LastIndexByte(before, ' ')+1:]
	isControl := before == "c" || before == "uc"
	return !isControl || !strings.Contains(p.fields[0].text+p.fields[1].text, " ")
}

// state reads a state's line and its transitions.
func (p *parser) state(announced int) *text.Error {
	if err := p.Step(); err != nil {
		return err
	}
	name, state := p.fields[0], int32(len(p.states))
	switch {
	case p.isTransition() && state > 0:
		return p.Errorf(name.at, "a transition too many for the state %s: is its count wrong?", words.Quote(p.states[state-1]))
	case len(p.fields) != 3 && len(p.fields) != 4:
		return p.Errorf(name.at, "a state's line is its name, 0 or 1 for marked, and its number of transitions, separated by tabs")
	case len(p.states) == announced:
		return p.Errorf(name.at, "a state too many: the file announces %d", announced)
	case p.fields[1].text == "1":
		p.marked = append(p.marked, state)
	case p.fields[1].text != "0":
		return p.Errorf(p.fields[1].at, "a state is marked with 1 or unmarked with 0, not %s", words.Quote(p.fields[1].text))
	default:
		p.unmarkedAt = cmp.Or(p.unmarkedAt, name.at)
	}
	if len(p.fields) == 4 { // as in MDESops
		p.Ignoref(name.at, "the fourth field of a state's line, %s, is passed over", words.Quote(p.fields[3].text))
	}
	id, err := p.mention(name)
	if err != nil {
		return err
	}
	if p.named[id].state >= 0 {
		return p.Errorf(name.at, "the state %s is declared twice, first on line %d", words.Quote(name.text), p.Line(int(p.named[id].at)))
	}
	p.named[id], p.states = mention{state, int32(name.at)}, append(p.states, name.text)
	count, err := p.count(p.fields[2], "transitions", parsed.MaxEdges)
	if len(p.moves)+count > parsed.MaxEdges {
		return p.TooMany(name.at, "transitions", parsed.MaxEdges)
	}
	for i := 0; i < count && err == nil; i++ {
		switch {
		case !p.nextLine(4):
			err = p.Errorf(p.End(), "the file is cut off: the state %s announces %d transitions and has %d", words.Quote(name.text), count, i)
		case len(p.fields) != 4 && len(p.fields) != 5 && !p.lacksControl():
			err = p.Errorf(p.fields[0].at, "transition %d of the %d of the state %s belongs here: an event, a target, c or uc, and o or uo, separated by tabs",
				i+1, count, words.Quote(name.text))
		default:
			err = p.transition(state)
		}
	}
	return err
}

func (p *parser) transition(from int32) *text.Error {
	if err := p.Step(); err != nil {
		return err
	}
	name, observation := p.fields[0], p.fields[min(len(p.fields)-1, 3)]
	event, added := p.events.Add(name.text)
	if added {
		p.said = append(p.said, [2]votes{})
	}
	if len(p.fields) == 3 {
		p.unflaggedAt = cmp.Or(p.unflaggedAt, name.at)
	} else if err := p.control(event, p.fields[2]); err != nil {
		return err
	}
	switch {
	case observation.text == "o" || observation.text == "O":
		p.vote(event, parsed.Unobservability, false, observation.at)
	case strings.EqualFold(observation.text, "uo"):
		p.vote(event, parsed.Unobservability, true, observation.at)
	case strings.EqualFold(observation.text, "u"):
		return p.Errorf(observation.at, "an event is observable with o or unobservable with uo, not %s: is the file cut off?", words.Quote(observation.text))
	default:
		p.strangeObservation(observation)
	}
	if len(p.fields) == 5 {
		if err := p.probability(p.fields[4]); err != nil {
			return err
		}
	}
	to, err := p.mention(p.fields[1])
	p.moves = append(p.moves, parsed.Move{From: from, Event: event, To: to})
	return err
}

func (p *parser) strangeObservation(f field) {
	const neither = "%s is neither o nor uo, and is taken as o"
	if !p.Repeats(neither) {
		p.Warnf(f.at, neither, words.Quote(f.text))
	}
	if f.text != "0" { // which is a common slip for o
		p.Ignoref(f.at, "%s is passed over, so it does not make its event unobservable, as uo would", words.Quote(f.text))
	}
}

// control reads the c or uc of a transition.
func (p *parser) control(event int32, f field) *text.Error {
	if f.text != "c" && f.text != "uc" {
		return p.Errorf(f.at, "an event is controllable with c or uncontrollable with uc, not %s", words.Quote(f.text))
	}
	if p.vote(event, parsed.Uncontrollability, f.text == "uc", f.at) {
		p.Warnf(f.at, "the event %s is both c and uc in this file, and is taken as uncontrollable", words.Quote(p.events.Keys()[event]))
	}
	p.flaggedAt = cmp.Or(p.flaggedAt, f.at)
	return nil
}

// vote takes in what a transition says of its event, and reports whether it is the first
// to contradict another.
func (p *parser) vote(event int32, trait parsed.Trait, has bool, at int) bool {
	v := &p.said[event][trait]
	own, opposite := &v.lacks, v.has
	if has {
		own, opposite = &v.has, v.lacks
	}
	if *own > 0 {
		return false
	}
	*own = int32(at)
	if opposite > 0 {
		p.Disagree(p.events.Keys()[event], trait, has, int(opposite), at)
	}
	return opposite > 0
}

func (p *parser) probability(f field) *text.Error {
	if _, err := fd.ParseValue(f.text); err != nil {
		return p.Errorf(f.at, "the probability %v", err)
	}
	if !p.hasProbability {
		p.hasProbability = true
		p.Warnf(f.at, "probabilities are not degrees, and are ignored: every transition has degree 1")
		p.Ignoref(f.at, "the probabilities are passed over, so every transition has degree 1; degrees go in a .bfd file")
	}
	return nil
}
