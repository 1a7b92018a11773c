package gen

import (
	"strings"

	"bfdverify/internal/format/parsed"
	"bfdverify/internal/text"
)

// event reads an entry of the alphabet.
func (p *parser) event() {
	name, at, controllable := p.text, p.at, false
	switch {
	case p.opens() && p.tag.Name == "Event":
		name, _ = p.attribute("name")
		p.content(func() {
			if p.opens() && (p.tag.Name == "Controllable" || p.tag.Name == "Flags") {
				controllable = p.flag()
			} else if p.kind == option || p.kind == bare && isHex(p.text) {
				controllable = p.eventFlags()
			} else {
				p.skipUnless("Controllable")
			}
		})
	case p.isWord():
		if strings.HasSuffix(name, "+C+") {
			p.Warnf(at, "%s is one name, of an uncontrollable event: is a space missing before +C+?", text.Quote(name))
		}
		p.next()
		controllable = p.eventFlags()
		if p.kind == option && !controllable && isControllable(p.text) {
			p.Warnf(p.at, "only an event's first attribute counts, so %s is uncontrollable", text.Quote(name))
		}
		p.skipAttributes()
	default:
		p.unexpected("an event")
		return
	}
	id, added := p.addEvent(name, at)
	if p.controllable[id] = controllable; !added {
		p.Warnf(at, "the event %s is listed twice, and takes the flags given here", text.Quote(name))
	}
}

// eventFlags reads an event's first attribute, if it has one, and reports
// whether that makes it controllable.
func (p *parser) eventFlags() (controllable bool) {
	switch {
	case p.kind == option:
		controllable = isControllable(p.text)
		p.next()
	case p.kind == bare && isHex(p.text):
		bits, _ := number(p.text)
		controllable = bits&1 != 0
		p.next()
	}
	for p.opens() && isFlagElement(p.tag.Name) {
		if p.tag.Name == "Controllable" || p.tag.Name == "Flags" {
			controllable = p.flag()
		} else {
			p.skip()
		}
	}
	return controllable
}

func isFlagElement(name string) bool {
	return name == "Controllable" || name == "Flags" || name == "Observable" || name == "Forcible" || name == "Preemptible"
}

// isControllable reads an option, in which clearing a flag wins over setting it.
func isControllable(option string) bool {
	return strings.Contains(option, "C") && !strings.Contains(option, "c")
}

func (p *parser) addEvent(name string, at int) (id int32, added bool) {
	if id, added = p.events.Add(name); added {
		p.checkName(name, at)
		if p.controllable = append(p.controllable, false); id == parsed.MaxNames {
			p.fail(p.TooMany(at, "events", parsed.MaxNames))
		}
	}
	return id, added
}

// usedEvent returns the event of a transition.
func (p *parser) usedEvent(name string, at int) int32 {
	id := p.events.Find(name)
	switch {
	case id >= 0:
	case p.listedEvents:
		p.failf(at, "the event %s is not in the alphabet%s", text.Quote(name), text.Suggest(name, p.events.Keys()))
	default:
		id, _ = p.addEvent(name, at)
	}
	return id
}

// triple reads a transition of the token form.
func (p *parser) triple() {
	at := p.at
	var m parsed.Move
	if !p.isWord() {
		p.unexpected("a transition's source")
		return
	}
	m.From = p.usedState()
	if p.next(); !p.isWord() {
		p.unexpected("a transition's event")
		return
	}
	m.Event = p.usedEvent(p.text, p.at)
	if p.next(); !p.isWord() {
		p.unexpected("a transition's target")
		return
	}
	m.To = p.usedState()
	p.addMove(m, at)
	p.next()
	p.skipAttributes()
}

// transitionElement reads a transition of the XML form.
func (p *parser) transitionElement() {
	if !p.opens() {
		p.unexpected("a <Transition>")
		return
	}
	if p.tag.Name != "Transition" {
		p.Warnf(p.at, "%v is not a <Transition>, and is ignored", p.tag)
		p.skipUnless("Transition")
		return
	}
	event, _ := p.attribute("event")
	p.addMove(parsed.Move{From: p.knownState(p.referenceIn("x1")), Event: p.usedEvent(event, p.at), To: p.knownState(p.referenceIn("x2"))}, p.at)
	p.skip()
}

func (p *parser) addMove(m parsed.Move, at int) {
	if len(p.moves) == parsed.MaxEdges {
		p.fail(p.TooMany(at, "transitions", parsed.MaxEdges))
		return
	}
	p.moves = append(p.moves, m)
}
