// Package gen reads and writes libFAUDES's .gen format, in its token form and
// its XML form. Where libFAUDES silently drops or invents something, the reader
// warns, refuses, or notes what it has passed over.
package gen

import (
	"slices"
	"strings"

	"bfdverify/internal/format/markup"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

// A section is a part of a generator. They are listed in their order.
type section uint8

const (
	noSection section = iota
	alphabetSection
	stateSection
	transitionSection
	initialSection
	markedSection
	otherSection
)

func sectionOf(name string) section {
	switch name {
	case "Alphabet", "A":
		return alphabetSection
	case "States", "S", "StateSet":
		return stateSection
	case "TransRel", "T", "TransitionRelation":
		return transitionSection
	case "InitStates", "I":
		return initialSection
	case "MarkedStates", "M":
		return markedSection
	}
	return otherSection
}

func sectionNames() []string {
	return []string{"Alphabet", "States", "StateSet", "TransRel", "TransitionRelation", "InitStates", "MarkedStates"}
}

type parser struct {
	scanner
	states
	events          text.Table
	flags           []flags // by event
	listedAt        []int32 // by event: the offset of its latest entry
	moves           []parsed.Move
	initial, marked []int32

	seen [otherSection + 1]markup.Tag // the first of each section
	last section
	// The sections before the transitions listed something.
	listedEvents, listedStates bool
}

// Read parses text that [text.Decode] returned.
func Read(src []byte, meter parsed.Meter) (*parsed.File, *text.Error) {
	p := new(parser)
	p.Source = parsed.NewSource(src, meter)
	p.plain = text.IsASCII(src) && !strings.Contains(p.Text, "&")
	p.events.Reset()
	p.names.Reset()
	if p.findGenerator(); p.err == nil {
		p.generator()
	}
	var states []string
	if p.err == nil {
		states = p.stateNames()
	}
	if p.err != nil {
		return nil, p.err
	}
	events := parsed.Events(unescapeAll(p.events.Keys()), func(e int) bool { return p.flags[e]&controllable == 0 })
	f := parsed.Lone(events, states, p.initial, p.marked, p.moves)
	f.Flags, f.Implicit = parsed.OptIn, !p.listedEvents
	p.Report(f)
	f.FlagUnobservable(func(e int) bool { return p.flags[e]&observable == 0 })
	return f, nil
}

// findGenerator makes <Generator> the token. As in libFAUDES, other text and
// whole other elements may come before it.
func (p *parser) findGenerator() {
	var first markup.Tag
	for p.seekTag(); p.Pos < len(p.Text); p.seekTag() {
		t, err := p.Tag()
		switch p.fail(err); {
		case err != nil || t.Kind == markup.Aside:
		case t.Kind == markup.Close:
			p.failf(t.At, "%v closes nothing: is the start of the file missing?", t)
		case t.Name == "Generator":
			p.kind, p.tag, p.at = tag, t, t.At
			return
		case t.Name == "cGenerator" || t.Name == "aGenerator":
			p.failf(t.At, "%v is an obsolete wrapper, which libFAUDES refuses too: remove it, and flag controllable events with +C+", t)
		default:
			if first.Name == "" {
				first = t
			}
			p.outside(t)
			p.fail(p.Skip(t, p.seekTag))
			if strings.Contains(p.Text[t.At:p.Pos], "<Generator") {
				p.Ignoref(t.At, "the generators inside %v are passed over", t)
			}
		}
	}
	if first.Name == "" {
		p.failf(p.End(), "the file has no <Generator>: it is empty, cut off, or not a libFAUDES generator")
	} else {
		p.failf(first.At, "the file holds %v where a <Generator> belongs%s", first, words.Suggest(first.Name, []string{"Generator"}))
	}
}

func (p *parser) generator() {
	open, titled := p.tag, false
	if open.Kind == markup.Open {
		p.next()
	}
	for p.kind != end && open.Kind == markup.Open && (p.kind != tag || p.tag.Kind != markup.Close) {
		switch {
		case p.opens():
			p.section()
		case p.last == noSection && !titled:
			titled = true
			p.next()
		case p.last < transitionSection:
			p.unexpected("a section (a title with spaces goes in quotes)")
		default:
			p.stray()
		}
	}
	switch {
	case p.err != nil:
		return
	case p.kind == end:
		p.fail(p.Unclosed(open))
	case open.Kind == markup.Open:
		p.fail(p.Closes(p.tag, open))
	}
	if p.seen[transitionSection].Name == "" {
		p.failf(p.at, "the generator has no <TransRel> section; for no transitions, write <TransRel/>")
	}
	if len(p.initial) == 0 && p.count > 0 {
		p.Warnf(open.At, "the generator has no initial state, so its languages are empty")
	}
	p.epilogue()
}

// stray passes over a token between the last sections. A hexadecimal number
// there is an attribute of the generator.
func (p *parser) stray() {
	if p.kind != option && !isHex(p.text) {
		p.Warnf(p.at, "%s is in no section, and is ignored", words.Quote(p.text))
	}
	p.ignore()
}

func (p *parser) section() {
	t, s := p.tag, sectionOf(p.tag.Name)
	if p.checkPlace(t, s); p.err != nil {
		return
	}
	if p.last = max(p.last, s); p.seen[s].Name == "" {
		p.seen[s] = t
	}
	switch s {
	case alphabetSection:
		p.content(p.event)
		p.listedEvents = p.events.Len() > 0
	case stateSection:
		p.content(p.declareState)
		p.listedStates = p.count > 0
	case transitionSection:
		p.moves = parsed.MovesFor(p.Text[p.Pos:], len("1 a 2\n"))
		if t.Name == "TransitionRelation" {
			p.content(p.transitionElement)
		} else {
			p.content(p.triple)
		}
	case initialSection:
		p.content(func() { p.member(&p.initial) })
	case markedSection:
		p.content(func() { p.member(&p.marked) })
	default:
		p.ignore()
	}
}

// checkPlace reports a section that libFAUDES would drop, or for which it would
// drop the whole automaton.
func (p *parser) checkPlace(t markup.Tag, s section) {
	hasTransitions := p.seen[transitionSection].Name != ""
	switch {
	case s == otherSection:
		if hint := words.Suggest(t.Name, sectionNames()); hint != "" || !hasTransitions || slices.Contains([]string{"i", "m"}, t.Name) {
			p.failf(t.At, "unknown section %v%s", t, hint)
		}
	case p.seen[s].Name != "":
		p.failf(t.At, "%v is given twice, first on line %d", t, p.Line(p.seen[s].At))
	case s > transitionSection && !hasTransitions:
		p.failf(t.At, "%v is misplaced: <TransRel> must come before it", t)
	case s < p.last && s <= transitionSection:
		p.failf(t.At, "%v is misplaced: it must come before %v", t, p.seen[p.last])
	case s < p.last:
		p.Warnf(t.At, "%v is read here, but libFAUDES would drop it: it belongs before %v", t, p.seen[p.last])
	case s > transitionSection && p.seen[transitionSection].Name == "TransitionRelation":
		p.Warnf(t.At, "%v is read here, but libFAUDES would drop it from a file in the XML form", t)
	}
}

// skipAttributes moves past what may follow an event, a state or a triple.
func (p *parser) skipAttributes() {
	for {
		switch {
		case p.kind == option || p.kind == bare && isHex(p.text):
			p.ignore()
		case !p.opens() || p.tag.Name == "Consecutive" || p.tag.Name == "Event" || p.tag.Name == "State":
			return
		case sectionOf(p.tag.Name) != otherSection:
			p.failf(p.at, "%v is inside another section: is a closing tag missing before it?", p.tag)
		default:
			p.ignore()
		}
	}
}

// value reads an element such as <Marked/>, whose value is 1 unless it has one.
func (p *parser) value() int64 {
	n := int64(1)
	p.onlyAttributes("value")
	if value, ok := p.attribute("value"); ok {
		if n, ok = boolean(value); !ok {
			n, ok = number(value)
		}
		if !ok || n == doubtful {
			p.failf(p.at, `the value of %v must be "true" or "false", not %s`, p.tag, words.Quote(value))
		}
	}
	p.content(p.ignore)
	return n
}

// flag reads an element such as <Marked/>, which value="false" negates.
func (p *parser) flag() bool { return p.value() != 0 }

// skipUnless passes over a token inside an element, unless it looks like a slip
// for one of the known elements.
func (p *parser) skipUnless(known ...string) {
	if p.opens() {
		hint := words.Suggest(p.tag.Name, known)
		if hint != "" && consequence(p.tag.Name) == "" {
			p.failf(p.at, "unknown element %v%s", p.tag, hint)
			return
		}
	}
	p.ignore()
}

// checkName refuses what is more likely a slip than one name.
func (p *parser) checkName(name string, at int) {
	if name == "" {
		p.failf(at, "a name is empty or missing")
	} else if i := strings.IndexFunc(name, func(r rune) bool { return r <= ' ' || r == '"' || r == '#' }); i >= 0 {
		p.failf(at, "the name %s holds %q, which libFAUDES does not allow", words.Quote(name), name[i])
	}
}
