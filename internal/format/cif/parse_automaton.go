package cif

// automaton reads the body of an automaton.
func (p *parser) automaton(b *body) {
	for !p.at("location") {
		switch {
		case p.at("end") || p.token.kind == endOfFile:
			p.expected("a location")
		case p.at("alphabet"):
			b.alphabet = p.eventList(b.alphabet)
		case p.at("monitor"):
			b.monitor = p.eventList(b.monitor)
		case p.took("disc"):
			p.declareAll(b, discreteKind, p.dataType(), p.initialValues)
			p.expect(";")
		default:
			p.declaration(b)
		}
	}
	for p.at("location") {
		b.declarations = append(b.declarations, p.location())
	}
	for p.atDrawing() {
		p.declaration(b)
	}
}

func (p *parser) eventList(earlier *eventList) *eventList {
	if earlier != nil {
		p.here().fail("the automaton has %v twice", p.token)
	}
	list := &eventList{position: p.here()}
	p.advance()
	list.events = p.expressionsUntil(";")
	return list
}

func (p *parser) initialValues(d *declaration) {
	switch {
	case p.took("="):
		d.values = []*node{p.expression()}
	case !p.took("in"):
	case p.token.kind == identifier && p.token.text == "any":
		d.word = p.advance().text
	default:
		p.expect("{")
		d.values = p.expressions()
		p.expect("}")
	}
}

func (p *parser) location() *declaration {
	d := &declaration{position: p.here(), kind: locationKind}
	p.advance()
	if !p.at(":", ";") {
		d = p.declare(locationKind)
	}
	b := new(body)
	d.body = b
	if p.took(";") {
		return d
	}
	p.expect(":")
	for !p.at("location", "end") && !p.atDrawing() {
		switch {
		case p.took("initial"):
			b.initial = append(b.initial, p.predicatesOrTrue()...)
		case p.took("marked"):
			b.marked = append(b.marked, p.predicatesOrTrue()...)
		case p.took("edge"):
			b.edges = append(b.edges, p.edge())
		case p.took("urgent"): // it only keeps time from passing
		case !p.equationsOrInvariants(b):
			p.expected(`an edge, a location or "end"`)
		}
		p.expect(";")
	}
	return d
}

func (p *parser) predicatesOrTrue() []*node {
	if p.at(";") {
		return []*node{{position: p.here(), op: "true"}}
	}
	return p.expressions()
}

func (p *parser) edge() (e edge) {
	if p.at("when", "now", "do") {
		e.events = []*node{p.outside("an edge without an event")}
	} else {
		p.list(",", func() { e.events = append(e.events, p.edgeEvent()) })
	}
	if p.took("when") {
		e.guards = p.expressions()
	}
	p.accept("now") // it only keeps time from passing
	if p.took("do") {
		e.updates = p.updates()
	}
	if p.took("goto") {
		e.target = p.name()
	}
	return e
}

func (p *parser) edgeEvent() *node {
	if p.at("tau") {
		return p.factor()
	}
	event := p.name()
	direction := p.accept("!", "?")
	if direction == "!" && startsExpression(p.token) {
		p.expression()
	}
	if direction != "" {
		event.op, event.text = opOutside, "the channel "+event.text
	}
	return event
}

func (p *parser) updates() (all []update) {
	p.list(",", func() {
		if p.took("if") {
			all = append(all, p.choiceOfUpdates())
			return
		}
		target := p.postfix()
		p.expect(":=")
		all = append(all, update{target: target, value: p.expression()})
	})
	return all
}

// choiceOfUpdates reads what follows an if.
func (p *parser) choiceOfUpdates() (u update) {
	defer p.restoreDepth(p.deepen())
	p.list("elif", func() {
		u.conditions = append(u.conditions, p.conjunction())
		p.expect(":")
		u.branches = append(u.branches, p.updates())
	})
	var otherwise []update
	if p.took("else") {
		otherwise = p.updates()
	}
	u.branches = append(u.branches, otherwise)
	p.expect("end")
	return u
}
