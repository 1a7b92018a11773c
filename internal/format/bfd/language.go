package bfd

import (
	"slices"
	"strconv"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/format/shape"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

const (
	// maxSpelledString is the length of the longest string after which a state is named.
	maxSpelledString = 8
	// maxJoinedEvents bounds the bytes of a word that is split into events, as "ab" is.
	maxJoinedEvents = 256
)

// A listedString is one row of a finite language.
type listedString struct {
	events []int32
	degree degreeID
	at     int32
}

// language reads a finite language K, as a table or in Zadeh's notation, and makes the
// block an automaton that marks K and generates its prefix closure.
func (p *parser) language(at int) *text.Error {
	if p.stateNames.Len() > 0 {
		return p.errorf(at, "a block has one `language`, or else states and edges, but %s has states already", p.open)
	}
	isSum := p.more()
	s, err := p.gather(0)
	if err != nil {
		return err
	}
	if s.text == "" {
		return p.errorf(at, "the language has no string: write `language 1/ε + 0.8/a`, or a string and its degree on each line below")
	}
	var rows []term
	if isSum && !strings.Contains(s.text, matrixBegin) {
		rows, _ = terms(withoutLabel(s))
	} else {
		rows, err = p.tableRows(s)
	}
	if err != nil {
		return err
	}
	listed, err := p.listedStrings(rows)
	if err != nil {
		return err
	}
	p.open.hasLanguage, p.open.hasMarked = true, true
	nodes, exact := p.prefixTree(listed, false)
	if !exact {
		nodes, _ = p.prefixTree(listed, true)
	}
	return p.addTree(nodes, int32(at))
}

// tableRows returns the rows of a table whose last column holds the degrees.
func (p *parser) tableRows(s paste) (list []term, err *text.Error) {
	var rows [][]paste
	if isLaTeX(s) {
		s, _ = withoutEnding(s)
		rows, err = p.latexRows(s)
	} else {
		for _, line := range s.split('\n') {
			line = line.trimAll(" \t|")
			row := sheetRows(line)
			if len(row) > 0 && (len(row[0]) == 1 || len(splitOutside(row[0][len(row[0])-1], ' ')) > 1) { // a, b 0.6
				row[0] = splitOutside(line, ' ')
			}
			rows = append(rows, row...)
		}
	}
	for i, row := range rows {
		var b pasteBuilder
		for _, cell := range row[:len(row)-1] {
			b.text, b.places = append(b.text, cell.text...), append(b.places, cell.places[:len(cell.text)]...)
			b.put(" ", cell.at())
		}
		t := term{whole: row[0], element: b.done(row[0].at()).trim(), degree: row[len(row)-1]}
		if p.eventNames.Find(t.element.text) < 0 {
			t.element = t.element.trimAll(" =:")
		}
		if i > 0 || !p.isTableHeading(t) {
			list = append(list, t)
		}
	}
	if err == nil && len(list) == 0 {
		err = p.errorf(s.at(), "the table has no string")
	}
	return list, err
}

// isTableHeading reports whether a first row is like "string  degree" or "s  K(s)".
func (p *parser) isTableHeading(t term) bool {
	title := t.degree.unquoted().text
	isDegree := strings.EqualFold(title, "true") || strings.EqualFold(title, "false") || findLoosely(&p.letNames, title) >= 0
	if t.element.text == "" || !startsName(title) || strings.ContainsAny(title, "0123456789") || isDegree {
		return false
	}
	_, err := p.eventString(t.element)
	return err != nil || strings.HasSuffix(title, "("+t.element.text+")")
}

func (p *parser) listedStrings(rows []term) (listed []listedString, err *text.Error) {
	first := map[string]listedString{}
	for _, t := range rows {
		if t.element.text == "" {
			return nil, p.errorf(t.whole.at(), "%s is not a string with its degree: write `a b 0.6` in a table, `0.6/a b` in a sum, and ε or eps for the empty string", words.Quote(t.whole.text))
		}
		row := listedString{at: int32(t.degree.at())}
		row.events, err = p.eventString(t.element)
		if err != nil {
			return nil, err
		}
		row.degree, err = p.pastedDegree(t.degree)
		if err != nil {
			return nil, err
		}
		var key []byte
		for _, e := range row.events {
			key = append(strconv.AppendInt(key, int64(e), 10), ' ')
		}
		d := p.degrees.value(row.degree)
		if other, seen := first[string(key)]; seen && p.degrees.value(other.degree) != d {
			return nil, p.errorf(t.element.at(), "the string is given twice with different degrees, first on line %d", p.line(int(other.at)))
		}
		if len(row.events) == 0 && d != fd.One() {
			p.emptyStringAt = t.degree.at()
		}
		first[string(key)], listed = row, append(listed, row)
	}
	return listed, nil
}

// eventString returns the events of a string, and notes their use.
func (p *parser) eventString(s paste) (events []int32, err *text.Error) {
	if p.eventNames.Find(s.unquoted().text) < 0 {
		s = s.unquoted()
		if slices.Contains([]string{"", "ε", "ϵ", "λ", "eps", "epsilon"}, s.text) {
			return nil, nil
		}
	}
	for _, word := range splitOutside(s, ' ') {
		name := token{word.unquoted().text, word.at()}
		found := []int32{p.eventNames.Find(name.text)}
		if found[0] < 0 {
			found, err = p.joinedEvents(name)
		}
		if err != nil {
			return nil, err
		}
		for _, e := range found {
			p.use(e, name.at)
		}
		events = append(events, found...)
	}
	return events, nil
}

// joinedEvents splits a word such as "ab", "a·b" or "σ_1σ_2", if only one way does it.
func (p *parser) joinedEvents(word token) ([]int32, *text.Error) {
	if len(word.text) > maxJoinedEvents {
		return nil, p.errorf(word.at, "unknown event %s; in a string this long, put spaces between the events", words.Quote(word.text))
	}
	s := looseName(word.text)
	// By position: in how many ways, up to two, the rest splits, and into what.
	ways, split := make([]int, len(s)+1), make([][]int32, len(s)+1)
	ways[len(s)] = 1
	names := p.eventNames.Keys()
	for i := len(s) - 1; i >= 0; i-- {
		for _, dot := range []string{".", "·", ","} {
			if strings.HasPrefix(s[i:], dot) {
				ways[i], split[i] = ways[i+len(dot)], split[i+len(dot)]
			}
		}
		for e, name := range names {
			if err := p.source.Step(); err != nil {
				return nil, err
			}
			name = looseName(name)
			end := i + len(name)
			if name != "" && strings.HasPrefix(s[i:], name) && ways[end] > 0 {
				ways[i], split[i] = min(ways[i]+ways[end], 2), append([]int32{int32(e)}, split[end]...)
			}
		}
	}
	switch {
	case ways[0] > 1:
		return nil, p.errorf(word.at, "%s splits into events in more than one way: put spaces between them", words.Quote(word.text))
	case len(split[0]) == 0 && (ways[0] == 0 || s == ""):
		return nil, p.unknownEvent(word)
	}
	return split[0], nil
}

// A prefix is a state of the automaton of a finite language.
type prefix struct {
	parent, event int32 // the parent is -1 for the empty string
	string        []int32
	marked        degreeID // K
	generated     degreeID // pr(K)
}

// prefixTree returns the prefixes of the strings, each after its parent, and whether each
// pr(K) is exact. The join of two shapes that cross is not, since it is no shape. With
// byDegree, the strings of each degree have a tree of their own, which needs no join.
func (p *parser) prefixTree(listed []listedString, byDegree bool) (nodes []prefix, exact bool) {
	children := map[[2]int32]int32{}
	child := func(parent, event int32, string []int32) int32 {
		id, known := children[[2]int32{parent, event}]
		if !known {
			id = int32(len(nodes))
			children[[2]int32{parent, event}] = id
			nodes = append(nodes, prefix{parent: parent, event: event, string: string})
		}
		return id
	}
	for _, row := range listed {
		tree := zero
		if byDegree {
			tree = row.degree
		}
		node := child(-1, int32(tree), nil)
		for i, e := range row.events {
			node = child(node, e, row.events[:i+1])
		}
		nodes[node].marked, nodes[node].generated = row.degree, row.degree
	}
	for _, n := range slices.Backward(nodes) {
		if n.parent >= 0 {
			nodes[n.parent].generated = p.join(nodes[n.parent].generated, n.generated)
		}
	}
	exact = true
	for _, n := range nodes {
		exact = exact && p.isTrulyBelow(n.marked, n.generated) && (n.parent < 0 || p.isTrulyBelow(n.generated, nodes[n.parent].generated))
	}
	return nodes, exact
}

func (p *parser) join(a, b degreeID) degreeID {
	d := p.degrees.value(a).Join(p.degrees.value(b))
	switch d {
	case p.degrees.value(a):
		return a
	case p.degrees.value(b):
		return b
	}
	return p.seen(p.degrees.computed(d))
}

// isTrulyBelow reports whether a degree that is below another as they are cut is known to
// be so at every level of a true shape.
func (p *parser) isTrulyBelow(low, high degreeID) bool {
	isShape := func(id degreeID) bool { return p.degrees.entries[id].levels > 0 }
	if low == high || p.hasLevels || !isShape(low) && !isShape(high) {
		return true
	}
	var corners [2]shape.Corners
	for i, id := range []degreeID{low, high} {
		d := p.degrees.value(id)
		c, err := shape.CornersOf(d)
		if err != nil || !isShape(id) && len(d.Cuts()) > 1 {
			return false
		}
		corners[i] = c
	}
	return corners[0].Leq(corners[1])
}

// addTree gives the open block the states and edges of the prefixes.
func (p *parser) addTree(nodes []prefix, at int32) *text.Error {
	if len(nodes) > maxNames {
		return p.tooMany(token{at: int(at)}, "states")
	}
	names := make([]string, len(nodes))
	for i, n := range nodes {
		state := int32(i)
		names[i] = p.prefixName(n.string, i)
		p.marked = append(p.marked, entry{from: state, degree: n.marked, at: at})
		if n.parent < 0 {
			p.initial = append(p.initial, entry{from: state, degree: n.generated, at: at})
		} else {
			p.edges = append(p.edges, entry{n.parent, n.event, state, n.generated, at})
		}
	}
	for _, name := range text.Distinct(names) {
		p.stateNames.Add(name)
	}
	return p.checkCount(p.edges)
}

func (p *parser) prefixName(events []int32, state int) string {
	switch {
	case len(events) == 0:
		return "ε"
	case len(events) > maxSpelledString:
		return "s" + strconv.Itoa(state)
	}
	names := make([]string, len(events))
	for i, e := range events {
		names[i] = p.eventNames.Keys()[e]
	}
	return strings.Join(names, ".")
}
