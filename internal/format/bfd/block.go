package bfd

import (
	"slices"
	"strings"

	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
	"bfdverify/model"
)

// A block is an automaton whose parts are spans of the parser's lists.
type block struct {
	name string
	role model.Role
	at   int

	// Without an alphabet line, alphabet holds the events that are mentioned.
	states, alphabet, initial, marked, edges span

	hasStates, hasAlphabet, hasMarked, hasMatrix, hasVector, hasLanguage bool
}

func (b *block) String() string { return b.role.String() + " " + words.Quote(b.name) }

func (p *parser) begin(role model.Role) *text.Error {
	name, err := p.newName("the automaton's name")
	if err != nil {
		return err
	}
	if _, added := p.blockNames[role].Add(name.text); !added {
		first := &p.blocks[slices.IndexFunc(p.blocks, func(b block) bool { return b.role == role && b.name == name.text })]
		return p.errorf(name.at, "%s is defined twice, first on line %d", first, p.line(first.at))
	}
	if len(p.blocks) == maxNames {
		return p.tooMany(name, "automata")
	}
	p.blocks = append(p.blocks, block{
		name: name.text, role: role, at: name.at,
		states:   span{from: int32(len(p.states))},
		alphabet: span{from: int32(len(p.alphabets))},
		initial:  span{from: int32(len(p.initial))},
		marked:   span{from: int32(len(p.marked))},
		edges:    span{from: int32(len(p.edges))},
	})
	p.open = &p.blocks[len(p.blocks)-1]
	p.stateNames.Reset()
	p.weighted, p.tableStates = p.weighted[:0], nil
	return p.endOfLine()
}

// blockNumber identifies the open block in the marks of an event.
func (p *parser) blockNumber() int32 { return int32(len(p.blocks)) }

func (p *parser) blockStatement(keyword token) *text.Error {
	if keyword.text == "edge" && !p.open.hasLanguage { // nearly every line
		return p.edge(keyword.at)
	}
	lower := strings.ToLower(keyword.text)
	if p.open.hasLanguage && slices.Contains([]string{"states", "initial", "marked", "edge", "matrix", "import"}, lower) {
		return p.errorf(keyword.at, "`%s` cannot stand beside `language`, which gives the whole automaton", lower)
	}
	if p.isPredicate(lower) && p.stateNames.Find(p.nextWord()) < 0 {
		return p.errorf(keyword.at, "`%s when` is about the whole model: put it after the `end` of %s, and test a state with `AUTOMATON is STATE`", lower, p.open)
	}
	if lower == "import" && strings.EqualFold(p.nextWord(), "edges") {
		p.word()
		return p.importEdges()
	}
	switch lower {
	case "language":
		return p.language(keyword.at)
	case "edge":
		return p.edge(keyword.at)
	case "states":
		return p.stateList(keyword.at)
	case "alphabet":
		return p.alphabet()
	case "initial":
		return p.weight(lower, &p.initial)
	case "marked":
		p.open.hasMarked = true
		return p.weight(lower, &p.marked)
	case "matrix":
		return p.matrix()
	case "secret":
		return p.secretStates()
	case "forbidden":
		return p.forbiddenState()
	case "let":
		return p.let()
	case "end":
		return p.finish()
	default:
		if slices.Contains(topKeywords(), lower) {
			return p.errorf(keyword.at, "`%s` cannot stand inside a block: %s, begun on line %d, needs an `end` before it", lower, p.open, p.line(p.open.at))
		}
		if p.open.hasMatrix && p.looksLikeRow(keyword.text) {
			return p.errorf(keyword.at, "a row too many: a matrix has one for each of the %d states", p.stateNames.Len())
		}
		return p.unknownWord(keyword, "statement", blockKeywords())
	}
}

func (p *parser) stateList(at int) *text.Error {
	if p.open.hasMatrix || p.open.hasVector {
		return p.errorf(at, "`states` must come before the first matrix or vector, whose size it sets")
	}
	p.open.hasStates = true
	for p.more() {
		name, err := p.nextListed()
		if err == nil {
			err = p.checkBare(name)
		}
		if err != nil {
			return err
		}
		id, added := p.stateNames.Add(name.text)
		if !added {
			return p.errorf(name.at, "the state %s is declared twice in %s", words.Quote(name.text), p.open)
		}
		if id == maxNames {
			return p.tooMany(name, "states")
		}
	}
	return nil
}

// nextListed reads a name of a list as one step of the meter, since a line may be very long.
func (p *parser) nextListed() (token, *text.Error) {
	if err := p.source.Step(); err != nil {
		return token{}, err
	}
	return p.listedName()
}

func (p *parser) alphabet() *text.Error {
	p.open.hasAlphabet = true
	for p.more() {
		name, err := p.nextListed()
		if err != nil {
			return err
		}
		id := p.eventNames.Find(name.text)
		if id < 0 {
			return p.unknownEvent(name)
		}
		e, b := &p.events[id], p.blockNumber()
		if e.listedIn == b {
			return p.errorf(name.at, "the event %s is in the alphabet twice", words.Quote(name.text))
		}
		e.listedIn = b
		if e.usedIn != b {
			p.alphabets = append(p.alphabets, id)
		}
	}
	return nil
}

func (p *parser) unknownEvent(name token) *text.Error {
	hint := words.Suggest(name.text, p.eventNames.Keys())
	if hint == "" {
		hint = ": no `event` line above declares it"
	}
	return p.errorf(name.at, "unknown event %s%s", words.Quote(name.text), hint)
}

// usedEvent reads the event of an edge or a matrix.
func (p *parser) usedEvent() (int32, *text.Error) {
	name, err := p.name("the event")
	if err != nil {
		return 0, err
	}
	id := p.eventNames.Find(name.text)
	if id < 0 {
		return 0, p.unknownEvent(name)
	}
	p.use(id, name.at)
	return id, nil
}

// use notes that the open block mentions an event at an offset.
func (p *parser) use(id int32, at int) {
	e, b := &p.events[id], p.blockNumber()
	if e.usedIn == b {
		return
	}
	e.usedIn, e.usedAt = b, int32(at)
	if e.listedIn != b {
		p.alphabets = append(p.alphabets, id)
	}
}

// state reads the name of a declared state.
func (p *parser) state(what string) (int32, *text.Error) {
	name, err := p.name(what)
	if err != nil {
		return 0, err
	}
	return p.declaredState(name)
}

func (p *parser) declaredState(name token) (int32, *text.Error) {
	id := p.stateNames.Find(name.text)
	if id < 0 {
		hint := words.Suggest(name.text, p.stateNames.Keys())
		if hint == "" {
			hint = ": no `states` line above declares it"
		}
		return 0, p.errorf(name.at, "unknown state %s in %s%s", words.Quote(name.text), p.open, hint)
	}
	return id, nil
}

// weight reads an initial or marked line.
func (p *parser) weight(keyword string, list *[]entry) *text.Error {
	if p.isVector() {
		return p.vector(keyword, list)
	}
	at := p.skip()
	err := p.stateAndDegree(keyword, list)
	if err != nil {
		p.pos = at
		err.Msg += vectorHint(keyword, p.rest().text)
		return err
	}
	return p.checkCount(*list)
}

func (p *parser) stateAndDegree(keyword string, list *[]entry) *text.Error {
	at := p.pos
	state, err := p.state("the state")
	if err != nil {
		return err
	}
	d := one
	if p.more() {
		second := p.rest()
		d, err = p.degree(second)
		if err != nil {
			p.pos = second.at
			if w := p.word(); p.stateNames.Find(w.text) >= 0 {
				return p.errorf(w.at, "%s is a state where a degree belongs: write one state a line", words.Quote(w.text))
			}
			return err
		}
		p.weighted = append(p.weighted, weighted{keyword, state, token{p.stateNames.Keys()[state], at}, second, d})
	}
	*list = append(*list, entry{from: state, degree: d, at: int32(at)})
	return nil
}

// checkCount refuses a list that has grown past the limit.
func (p *parser) checkCount(list []entry) *text.Error {
	if len(list) <= maxEntries {
		return nil
	}
	return p.errorf(p.pos, "too many edges, initial states or marked states: the limit is %d of each", maxEntries)
}

func (p *parser) edge(at int) *text.Error {
	e := entry{at: int32(at)}
	var err *text.Error
	if e.from, err = p.state("the edge's source state"); err != nil {
		return err
	}
	if e.event, err = p.usedEvent(); err != nil {
		return err
	}
	if e.to, err = p.state("the edge's target state"); err != nil {
		return err
	}
	if p.more() {
		degree := p.rest()
		if start := p.actionStart(degree.text); start >= 0 {
			return p.guardedEdge(e, degree, start)
		}
		if e.degree, err = p.degree(degree); err != nil {
			return err
		}
		if !p.fourth.areDegrees {
			p.noteFourthWord(e, degree)
		}
	} else {
		e.degree = one
		p.fourth.without++
	}
	p.edges = append(p.edges, e)
	return p.checkCount(p.edges)
}

// finish checks and closes the open block.
func (p *parser) finish() *text.Error {
	if err := p.endOfLine(); err != nil {
		return err
	}
	b := p.open
	p.open = nil
	if len(p.initial) == int(b.initial.from) {
		return p.errorf(b.at, "%s has no `initial` line; for the empty language write `initial STATE 0`", b)
	}
	if err := p.checkWeights("initial", p.initial[b.initial.from:]); err != nil {
		return err
	}
	if err := p.checkWeights("marked", p.marked[b.marked.from:]); err != nil {
		return err
	}
	alphabet := p.alphabets[b.alphabet.from:]
	for _, id := range alphabet {
		if e := &p.events[id]; b.hasAlphabet && e.listedIn != p.blockNumber() {
			return p.errorf(int(e.usedAt), "the event %s is not in the alphabet of %s", words.Quote(p.eventNames.Keys()[id]), b)
		}
	}
	slices.Sort(alphabet)
	p.states = append(p.states, p.stateNames.Keys()...)
	b.states.to, b.alphabet.to = int32(len(p.states)), int32(len(p.alphabets))
	if err := p.tidy(&p.initial, &b.initial); err != nil {
		return err
	}
	if err := p.tidy(&p.marked, &b.marked); err != nil {
		return err
	}
	return p.tidy(&p.edges, &b.edges)
}
