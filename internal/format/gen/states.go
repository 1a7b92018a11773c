package gen

import (
	"strconv"
	"strings"

	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

// states numbers a generator's states in the order of the file. Each has one of
// libFAUDES's indices, and may have a name.
type states struct {
	count    int
	indices  []uint32 // by state
	maxIndex int64
	// An index that is small for the number of states is in dense, and any other
	// in sparse. Both hold 1 + the state.
	dense  []int32
	sparse map[int64]int32
	names  text.Table
	named  []int32 // by name: the state

	plainNames, suffixedNames bool // how <States> lists names
	madeNames, madeIndices    bool // what transitions have created
	inRanges                  int64
}

// A reference names a state, or gives its index.
type reference struct {
	name    string
	index   int64
	isIndex bool
	at      int
}

func (r reference) String() string {
	if r.isIndex {
		return strconv.FormatInt(r.index, 10)
	}
	return words.Quote(r.name)
}

// reference returns the word that is the token.
func (p *parser) reference() reference {
	r := reference{name: p.text, at: p.at}
	if p.kind == bare {
		r.index, r.isIndex = number(p.text)
	}
	if r.isIndex && r.index == doubtful {
		p.failf(r.at, "libFAUDES takes a bare %s for a number, and so for an index: write the index as a whole number, or %s in quotes for a name", r.name, words.Quote(r.name))
	}
	return r
}

// referenceIn returns an attribute of the tag that is the token.
func (p *parser) referenceIn(attribute string) reference {
	value, ok := p.attribute(attribute)
	if !ok {
		p.failf(p.at, "%v lacks the attribute %s", p.tag, attribute)
	}
	index, isIndex := number(value)
	if isIndex && index == doubtful {
		p.failf(p.at, "libFAUDES takes %s for a number, and so for an id: write the state's id as a whole number", words.Quote(value))
	}
	return reference{value, index, isIndex && index > 0, p.at}
}

// find returns a state, or -1.
func (s *states) find(r reference) int32 {
	if r.isIndex {
		return s.withIndex(r.index)
	}
	return s.withName(r.name)
}

func (s *states) withName(name string) int32 {
	id := s.names.Find(name)
	if id < 0 || len(s.named) == s.count { // all have names, so the numbers agree
		return id
	}
	return s.named[id]
}

func (s *states) withIndex(index int64) int32 {
	if index < int64(len(s.dense)) && s.dense[index] != 0 {
		return s.dense[index] - 1
	}
	return s.sparse[index] - 1
}

// addState adds a state, whose name may be empty.
func (p *parser) addState(index int64, name string, at int) int32 {
	state := int32(p.count)
	switch {
	case p.count == parsed.MaxNames:
		p.fail(p.TooMany(at, "states", parsed.MaxNames))
	case index >= tooLarge:
		p.failf(at, "a state's index must be below %d", int64(tooLarge))
	case p.withIndex(index) >= 0 && name != "":
		p.failf(at, "the state %s would take the index %d, which another state has", words.Quote(name), index)
	case p.withIndex(index) >= 0:
		p.failf(at, "the index %d is taken by an earlier state", index)
	case index < 4*int64(p.count)+1024:
		for int64(len(p.dense)) <= index {
			p.dense = append(p.dense, 0)
		}
		p.dense[index] = state + 1
	case p.sparse == nil:
		p.sparse = map[int64]int32{index: state + 1}
	default:
		p.sparse[index] = state + 1
	}
	p.count, p.indices, p.maxIndex = p.count+1, append(p.indices, uint32(index)), max(p.maxIndex, index)
	if name != "" {
		p.checkName(name, at)
		if _, added := p.names.Add(name); !added {
			p.failf(at, "the state %s is listed twice", words.Quote(name))
		}
		p.named = append(p.named, state)
	}
	return state
}

// declareState reads an entry of <States> or <StateSet>.
func (p *parser) declareState() {
	switch at := p.at; {
	case p.isWord():
		p.declareWord(p.reference())
		p.next()
		p.skipAttributes()
	case p.opens() && p.tag.Name == "State":
		p.stateElement()
	case p.opens() && p.tag.Name == "Consecutive":
		from, to := p.consecutive()
		if int64(p.count)+to-from >= parsed.MaxNames {
			p.fail(p.TooMany(at, "states", parsed.MaxNames))
		}
		p.reserve((to - from + 1) * stateBytes)
		for index := from; index <= to && p.err == nil; index++ {
			p.fail(p.Step())
			p.addState(index, "", at)
		}
	case p.opens() && sectionOf(p.tag.Name) == otherSection:
		p.skipUnless("State", "Consecutive")
	default:
		p.unexpected("a state")
	}
}

func (p *parser) declareWord(r reference) {
	if r.isIndex {
		p.addState(r.index, "", r.at)
		return
	}
	name, suffix, suffixed := strings.Cut(r.name, "#")
	index, ok := int64(p.count+1), true
	if suffixed {
		// This number alone is read by C's rules, under which 010 is 8.
		n, err := strconv.ParseUint(suffix, 0, 63)
		index, ok = int64(n), err == nil
	}
	switch p.plainNames, p.suffixedNames = p.plainNames || !suffixed, p.suffixedNames || suffixed; {
	case !ok || name == "":
		p.failf(r.at, "%v is neither a name nor name#index", r)
	case p.plainNames && p.suffixedNames:
		p.failf(r.at, "names with and without #index cannot be mixed")
	default:
		p.addState(index, name, r.at)
	}
}

func (p *parser) stateElement() {
	id := p.referenceIn("id")
	if !id.isIndex {
		p.failf(p.at, "a state's id must be a number from 1, not %v", id)
	}
	name, _ := p.attribute("name")
	p.onlyAttributes("id", "name")
	state := p.addState(id.index, name, p.at)
	p.content(func() {
		switch {
		case p.opens() && p.tag.Name == "Initial":
			if p.flag() {
				p.initial = append(p.initial, state)
			}
		case p.opens() && p.tag.Name == "Marked":
			if p.flag() {
				p.marked = append(p.marked, state)
			}
		default:
			p.skipUnless("Initial", "Marked")
		}
	})
}

// What each index of a range takes while the file is read and in the model.
const (
	stateBytes  = 64
	memberBytes = 32 // of an initial or a marked state
)

func (p *parser) reserve(bytes int64) {
	if p.err == nil {
		p.fail(p.Reserve(bytes))
	}
}

// consecutive reads a range of indices, both ends included.
func (p *parser) consecutive() (from, to int64) {
	at := p.at
	var ends []string
	for _, attribute := range []string{"from", "to"} {
		if value, ok := p.attribute(attribute); ok {
			ends = append(ends, value)
		}
	}
	p.content(func() {
		if ends = append(ends, p.text); p.kind != bare || len(ends) > 2 {
			p.unexpected("</Consecutive>, after two indices,")
		}
		p.next()
	})
	var fromOK, toOK bool
	if len(ends) == 2 {
		from, fromOK = number(ends[0])
		to, toOK = number(ends[1])
	}
	if !fromOK || !toOK || to < from || to == doubtful {
		p.failf(at, "<Consecutive> takes two indices, the smaller first")
	}
	return from, to
}

// member reads an entry of <InitStates> or <MarkedStates>.
func (p *parser) member(set *[]int32) {
	switch at := p.at; {
	case p.isWord():
		*set = append(*set, p.knownState(p.reference()))
		p.next()
		p.skipAttributes()
	case p.opens() && p.tag.Name == "State":
		r := reference{at: at}
		if _, ok := p.Raw("id"); ok {
			r = p.referenceIn("id")
		} else {
			r.name, _ = p.attribute("name")
		}
		*set = append(*set, p.knownState(r))
		p.onlyAttributes("id", "name")
		p.content(p.ignore)
	case p.opens() && p.tag.Name == "Consecutive":
		from, to := p.consecutive()
		if p.inRanges += to - from + 1; p.inRanges > 2*parsed.MaxNames {
			p.fail(p.TooMany(at, "initial and marked states", 2*parsed.MaxNames))
		}
		p.reserve((to - from + 1) * memberBytes)
		for index := from; index <= to && p.err == nil; index++ {
			p.fail(p.Step())
			*set = append(*set, p.knownState(reference{index: index, isIndex: true, at: at}))
		}
	default:
		p.unexpected("a state")
	}
}

func (p *parser) knownState(r reference) int32 {
	state := p.find(r)
	if state < 0 && p.err == nil {
		p.failf(r.at, "unknown state %v%s", r, p.hint(r))
	}
	return state
}

func (p *parser) hint(r reference) string {
	switch {
	case !r.isIndex:
		return words.Suggest(r.name, p.names.Keys())
	case p.names.Find(r.String()) >= 0:
		return "; a bare number is an index, and the state of that name goes in quotes"
	}
	return ""
}

// usedState returns the state of a triple that the token names or creates.
func (p *parser) usedState() int32 {
	if p.kind == bare {
		if index, ok := number(p.text); ok {
			if state := p.withIndex(index); state >= 0 {
				return state
			}
			return p.createState(p.reference())
		}
	}
	if state := p.withName(p.text); state >= 0 {
		return state
	}
	return p.createState(p.reference())
}

func (p *parser) createState(r reference) int32 {
	const unlisted = "the state %v is not among the listed states, and is added to them%s"
	if p.listedStates && !p.Repeats(unlisted) {
		p.Warnf(r.at, unlisted, r, p.hint(r))
	}
	if p.madeNames, p.madeIndices = p.madeNames || !r.isIndex, p.madeIndices || r.isIndex; p.madeNames && p.madeIndices {
		p.failf(r.at, "unknown state %v: transitions may introduce states by name or by index, but not both", r)
	}
	if r.isIndex {
		return p.addState(r.index, "", r.at)
	}
	p.checkName(r.name, r.at)
	return p.addState(p.maxIndex+1, r.name, r.at)
}

// stateNames returns distinct names. A state without one is named by its index.
func (p *parser) stateNames() []string {
	given := unescapeAll(p.names.Keys())
	if len(given) == p.count {
		return parsed.Keep(given)
	}
	names := make([]string, p.count)
	hasName := make([]bool, p.count)
	for id, state := range p.named {
		names[state], hasName[state] = given[id], true
	}
	for state, index := range p.indices {
		p.fail(p.Step())
		if p.err != nil {
			return nil
		}
		if !hasName[state] {
			names[state] = strconv.FormatUint(uint64(index), 10)
		}
	}
	if len(given) == 0 {
		return names
	}
	return parsed.Keep(text.Distinct(names))
}
