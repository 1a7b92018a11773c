package gen

// libFAUDES's plug-ins give a generator more meaning through attributes, which a plain
// generator drops. So does this reader, but it says so.

import (
	"strings"

	"bfdverify/internal/format/markup"
	"bfdverify/internal/support/words"
)

// consequence says what the model lacks without an element of a plug-in, or is empty for
// any other element.
func consequence(element string) string {
	switch element {
	case "Timing", "Invariant", "Clocks", "Guard", "Reset", "Resets", "Rate", "InitialConstraint", "LhaStateSpace":
		return "the model has no clocks or continuous state, so any transition can be taken at any time"
	case "Colors":
		return "colours do not mark a state, and nothing checks that each can be reached"
	case "RabinAcceptance", "FairnessConstraints":
		return "nothing is checked of infinite strings"
	case "Priority":
		return "no event has priority over another"
	case "PopPushes", "StackSymbols", "StackBottom":
		return "the model has no stack, so a transition can be taken whatever is on it"
	case "FailureTypes":
		return "events are faults only by --fault or a `fault` line"
	case "Forcible", "Preemptible":
		return "a supervisor cannot force an event"
	}
	return ""
}

// ignore moves past the token, or the element that it begins.
func (p *parser) ignore() {
	if !p.opens() {
		p.ignoreWord()
		p.next()
		return
	}
	t, why, idle := p.tag, consequence(p.tag.Name), p.saysNothing()
	switch {
	case why == "":
		p.Ignoref(t.At, "%v is passed over, as is any other element that a plain generator lacks", t)
	case !idle:
		p.Ignoref(t.At, "%v is passed over: "+why, t)
	}
	p.skip()
}

func (p *parser) ignoreWord() {
	if p.kind == bare && isHex(p.text) {
		bits, _ := number(p.text)
		if bits == 0 {
			return
		}
	}
	p.Ignoref(p.at, "%s is passed over, as is any other flag or word that a plain generator lacks", words.Quote(p.Text[p.at:p.Pos]))
}

// saysNothing reports whether the element of a plug-in that the token begins is a flag
// that is off, or a section with nothing in it.
func (p *parser) saysNothing() bool {
	value, valued := p.Raw("value")
	switch {
	case valued:
		return value == "0" || strings.EqualFold(value, "false")
	case isFlagElement(p.tag.Name):
		return false
	}
	return p.tag.Kind == markup.Empty || strings.HasPrefix(strings.TrimLeft(p.Text[p.Pos:], " \t\n"), "</")
}

// ignoreFlags notes an attribute of an event, between two offsets, that sets flags which are not read.
func (p *parser) ignoreFlags(from, to int) {
	p.Ignoref(from, "%s is passed over in part: of an event's flags, only controllable (C, 0x1) and observable (O, 0x2) are read",
		words.Quote(p.Text[from:to]))
}

// onlyAttributes notes any but the known attributes of the tag that is the token.
func (p *parser) onlyAttributes(known ...string) { p.IgnoreAttributes(p.tag, known...) }

// epilogue looks at what follows the generator, which libFAUDES does not read.
func (p *parser) epilogue() {
	for p.seekTag(); p.Pos < len(p.Text); p.seekTag() {
		t, err := p.Tag()
		switch {
		case err != nil: // text of any kind may follow
			return
		case t.Kind == markup.Aside || t.Kind == markup.Close:
		case t.Name == "Generator":
			p.Warnf(t.At, "only the first generator of a file is read, and this is a second")
			p.Ignoref(t.At, "a second generator is passed over: give each a file of its own")
			return
		default:
			p.outside(t)
		}
	}
}

// outside notes an element that stands outside the generator, if it belongs in one. Any
// other is data for some program, such as a set of events.
func (p *parser) outside(t markup.Tag) {
	if sectionOf(t.Name) != otherSection || consequence(t.Name) != "" {
		p.Ignoref(t.At, "%v is passed over, since it is outside the <Generator>", t)
	}
}
