package gen

import (
	"strings"

	"bfdverify/internal/format/parsed"
	"bfdverify/internal/support/words"
)

// flags are the bits of an event's attribute that matter here, with libFAUDES's
// values.
type flags uint8

const (
	controllable flags = 0x1
	observable   flags = 0x2
	defaultFlags       = observable
	knownFlags         = controllable | observable
)

func (f flags) with(bit flags, set bool) flags {
	if set {
		return f | bit
	}
	return f &^ bit
}

// withOption applies an option, in which clearing a flag wins over setting it.
func (f flags) withOption(option string) flags {
	has := func(letter string) bool { return strings.Contains(option, letter) }
	f = f.with(controllable, !has("c") && (has("C") || f&controllable != 0))
	return f.with(observable, !has("o") && (has("O") || f&observable != 0))
}

// event reads an entry of the alphabet.
func (p *parser) event() {
	name, at, f := p.text, p.at, defaultFlags
	switch {
	case p.opens() && p.tag.Name == "Event":
		name, _ = p.attribute("name")
		p.onlyAttributes("name")
		first := true
		p.content(func() {
			switch {
			case !p.atFlags():
				p.skipUnless("Controllable", "Observable")
			case first:
				f = p.eventFlags(f)
			default:
				p.lateFlags(name, f)
			}
			first = false
		})
	case p.isWord():
		if strings.HasSuffix(name, "+C+") {
			p.Warnf(at, "%s is one name, of an uncontrollable event: is a space missing before +C+?", words.Quote(name))
		}
		p.next()
		f = p.eventFlags(f)
		for p.atFlags() {
			p.lateFlags(name, f)
		}
		p.skipAttributes()
	default:
		p.unexpected("an event")
		return
	}
	id, added := p.addEvent(name, at)
	if !added {
		p.relist(id, f, at)
	}
	p.flags[id] = f
}

// relist tells of an event that the alphabet lists again, with these flags.
func (p *parser) relist(id int32, f flags, at int) {
	name := unescapeAll([]string{p.events.Keys()[id]})[0]
	p.Warnf(at, "the event %s is listed twice, and takes the flags given here", words.Quote(name))
	changed, earlier := p.flags[id]^f, int(p.listedAt[id])
	if changed&controllable != 0 {
		p.Disagree(name, parsed.Uncontrollability, f&controllable == 0, earlier, at)
	}
	if changed&observable != 0 {
		p.Disagree(name, parsed.Unobservability, f&observable == 0, earlier, at)
	}
	p.listedAt[id] = int32(at)
}

func (f flags) String() string {
	return [...]string{"uncontrollable and unobservable", "controllable and unobservable", "uncontrollable", "controllable"}[f]
}

// atFlags reports whether the token begins an attribute that sets flags.
func (p *parser) atFlags() bool {
	return p.kind == option || p.kind == bare && isHex(p.text) || p.opens() && isFlagElement(p.tag.Name)
}

// lateFlags moves past an attribute that is not an event's first.
func (p *parser) lateFlags(name string, f flags) {
	at := p.at
	if p.eventFlags(f) != f {
		p.Warnf(at, "only an event's first attribute counts, so %s is %v", words.Quote(name), f)
		p.Ignoref(at, "a later attribute of the event %s is passed over: put all its flags in the first, as in +Co+", words.Quote(name))
	}
}

// eventFlags reads an event's attribute, if it has one, and returns the flags
// as that changes them.
func (p *parser) eventFlags(f flags) flags {
	switch {
	case p.kind == option:
		f = f.withOption(p.text)
		if strings.Trim(p.text, "CcOofp") != "" { // f and p clear flags that are off anyway
			p.ignoreFlags(p.at, p.Pos)
		}
		p.next()
		return f
	case p.kind == bare && isHex(p.text):
		bits, _ := number(p.text)
		f = flags(bits) & knownFlags
		if bits != int64(f) {
			p.ignoreFlags(p.at, p.Pos)
		}
		p.next()
		return f
	}
	for p.opens() && isFlagElement(p.tag.Name) {
		switch p.tag.Name {
		case "Controllable":
			f = f.with(controllable, p.flag())
		case "Observable":
			f = f.with(observable, p.flag())
		case "Flags":
			from, to := p.at, p.Pos
			bits := p.value()
			f = flags(bits) & knownFlags
			if bits != int64(f) {
				p.ignoreFlags(from, to)
			}
		default:
			p.ignore()
		}
	}
	return f
}

func isFlagElement(name string) bool {
	return name == "Controllable" || name == "Flags" || name == "Observable" || name == "Forcible" || name == "Preemptible"
}

func (p *parser) addEvent(name string, at int) (id int32, added bool) {
	if id, added = p.events.Add(name); added {
		p.checkName(name, at)
		p.listedAt = append(p.listedAt, int32(at))
		if p.flags = append(p.flags, defaultFlags); id == parsed.MaxNames {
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
		p.failf(at, "the event %s is not in the alphabet%s", words.Quote(name), words.Suggest(name, p.events.Keys()))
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
	p.onlyAttributes("x1", "event", "x2")
	p.addMove(parsed.Move{From: p.knownState(p.referenceIn("x1")), Event: p.usedEvent(event, p.at), To: p.knownState(p.referenceIn("x2"))}, p.at)
	p.content(p.ignore)
}

func (p *parser) addMove(m parsed.Move, at int) {
	if len(p.moves) == parsed.MaxEdges {
		p.fail(p.TooMany(at, "transitions", parsed.MaxEdges))
		return
	}
	p.moves = append(p.moves, m)
}
