package bfd

// This file has the statements unobservable, fault, secret and forbidden.

import (
	"slices"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
	"bfdverify/internal/modelop"
	"bfdverify/internal/support/array"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// observed holds what the statements of one pass have said.
type observed struct {
	// The events are looked up at the end, so the lines may come before theirs.
	unobservable, faults []token
	secret               []blockState
	forbidden            []ceiling
}

type blockState struct{ block, state int32 }

type ceiling struct {
	blockState
	above degreeID
}

// eventList reads the events of an unobservable or fault line.
func (p *parser) eventList(keyword string, list *[]token) *text.Error {
	if !p.more() {
		return p.errorf(p.pos, "`%s` needs one or more events", keyword)
	}
	for p.more() {
		name, err := p.nextListed()
		if err != nil {
			return err
		}
		if len(*list) == maxNames {
			return p.tooMany(name, "events")
		}
		*list = append(*list, name)
	}
	return nil
}

func (p *parser) secretStates() *text.Error {
	if !p.more() {
		return p.errorf(p.pos, "`secret` needs one or more states")
	}
	for p.more() {
		name, err := p.nextListed()
		if err != nil {
			return err
		}
		state, err := p.declaredState(name)
		if err != nil {
			return err
		}
		if len(p.secret) == maxEntries {
			return p.tooMany(name, "secret states")
		}
		p.secret = append(p.secret, blockState{p.blockNumber() - 1, state})
	}
	return nil
}

// forbiddenState reads `forbidden STATE [above DEGREE]`.
func (p *parser) forbiddenState() *text.Error {
	at := p.skip()
	state, err := p.state("the forbidden state")
	if err != nil {
		return err
	}
	c := ceiling{blockState{p.blockNumber() - 1, state}, zero}
	if p.more() {
		word := p.word()
		if !strings.EqualFold(word.text, "above") || !p.more() {
			return p.errorf(word.at, "write `forbidden STATE` or `forbidden STATE above DEGREE`, with one state a line")
		}
		c.above, err = p.degree(p.rest())
		if err != nil {
			return err
		}
	}
	if len(p.forbidden) == maxEntries {
		return p.source.TooMany(at, "forbidden states", maxEntries)
	}
	p.forbidden = append(p.forbidden, c)
	return nil
}

// observe gives the model, before any import is merged, what the statements say.
func (p *parser) observe(m *model.Model) (err *text.Error) {
	for _, s := range p.secret {
		m.Automata[s.block].Secret = append(m.Automata[s.block].Secret, s.state)
	}
	for _, c := range p.forbidden {
		a := m.Automata[c.block]
		a.Forbidden = append(a.Forbidden, model.Ceiling{State: c.state, Above: p.degrees.value(c.above)})
	}
	for i := 0; len(p.secret) > 0 && i < len(m.Automata); i++ {
		slices.Sort(m.Automata[i].Secret)
		m.Automata[i].Secret = slices.Compact(m.Automata[i].Secret)
	}
	m.Observation.Unobservable, err = p.eventSet(p.unobservable)
	if err == nil {
		m.Observation.Faults, err = p.eventSet(p.faults)
	}
	return err
}

func (p *parser) eventSet(names []token) (events []int32, err *text.Error) {
	for _, name := range names {
		id := p.eventNames.Find(name.text)
		if id < 0 {
			hint := words.Suggest(name.text, p.eventNames.Keys())
			if hint == "" {
				hint = ": add an `event` line that declares it"
			}
			return nil, p.errorf(name.at, "unknown event %s%s", words.Quote(name.text), hint)
		}
		events = append(events, id)
	}
	slices.Sort(events)
	return slices.Compact(events), nil
}

// overrule lets the file's own unobservable lines replace what its imports say, as its
// event lines do.
func (p *parser) overrule(f *parsed.File, own model.Observation) {
	if len(own.Unobservable) == 0 {
		return
	}
	o := &f.Model.Observation
	seen := slices.DeleteFunc(slices.Clone(o.Unobservable), own.Hides)
	if len(seen) > 0 {
		at := p.unobservable[0].at
		what := "the `unobservable` lines replace what the imported files say, so these are observable: " + words.List(f.Model.EventNames(seen))
		f.Warnings = append(f.Warnings, p.errorf(at, "%s", what))
		f.Imported.Overrides = append(f.Imported.Overrides, p.source.OnLine(at)+", "+what)
	}
	f.Imported.SettleObservation()
	o.Unobservable = own.Unobservable
}

func (w *writer) observation(o model.Observation) {
	w.subset("unobservable", o.Unobservable, w.events)
	w.subset("fault", o.Faults, w.events)
}

func (w *writer) secretAndForbidden(a *model.Automaton, states []string) {
	w.subset("  secret", a.Secret, states)
	for _, c := range modelop.TidyCeilings(a) {
		w.WriteString("  forbidden " + states[c.State])
		if c.Above != (fd.Degree{}) {
			w.WriteString(" above " + c.Above.Short())
		}
		w.WriteByte('\n')
	}
}

// subset writes some of the names after a keyword, unless there are none.
func (w *writer) subset(keyword string, chosen []int32, names []string) {
	if len(chosen) > 0 {
		w.list(keyword, array.At(names, chosen))
	}
}
