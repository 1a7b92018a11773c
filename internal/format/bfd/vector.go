package bfd

import (
	"slices"
	"strings"

	"bfdverify/internal/format/text"
	"bfdverify/internal/support/array"
	"bfdverify/internal/support/words"
)

// isVector reports whether an initial or marked line gives more than one state's degree.
// A line that starts with a state does so only as "x0 = [1 0]".
func (p *parser) isVector() bool {
	line := p.scanner
	if !line.more() {
		return line.nextLine() && !isKeyword(line.word().text)
	}
	first := line.src[line.pos]
	name, err := line.name("")
	if err != nil {
		return false
	}
	rest := line.rest().text
	switch {
	case p.stateNames.Find(name.text) >= 0:
		return strings.HasPrefix(rest, "=")
	case rest == "":
		return first != '"' && strings.ContainsAny(name.text, `[({/\$=,;`)
	}
	isDegree := isDigit(first) || first == '.' || p.letNames.Find(name.text) >= 0
	return strings.ContainsAny(name.text+rest[:1], `/\$=,;`) || strings.ContainsAny(name.text, "[({") || isDegree && p.stateNames.Len() > 1
}

// vector reads the degrees of an initial or marked line that is a vector or a fuzzy set.
func (p *parser) vector(keyword string, list *[]entry) *text.Error {
	if p.stateNames.Len() == 0 {
		return p.errorf(p.skip(), "a vector needs a `states` line above it")
	}
	s, err := p.gather(0)
	if err != nil {
		return err
	}
	s, _ = withoutEnding(withoutLabel(s))
	states, degrees, err := p.fuzzySet(s)
	if err == nil && states == nil {
		p.open.hasVector = true
		states, degrees, err = p.vectorCells(keyword, s)
	}
	if err != nil {
		return err
	}
	for i, cell := range degrees {
		d, err := p.pastedDegree(cell)
		if err != nil {
			return err
		}
		*list = append(*list, entry{from: states[i], degree: d, at: int32(cell.at())})
	}
	return p.checkCount(*list)
}

// vectorCells returns the cells of a row or a column, and the state of each.
func (p *parser) vectorCells(keyword string, s paste) (states []int32, row []paste, err *text.Error) {
	n := p.stateNames.Len()
	var rows [][]paste
	switch {
	case isLaTeX(s):
		rows, err = p.latexRows(s)
	case p.isBracketed(s):
		row, err = p.bracketedVector(keyword, s)
		rows = [][]paste{row}
	default:
		rows = sheetRows(s)
		if len(rows) == 1 && slices.ContainsFunc(rows[0], func(cell paste) bool { return p.heading(cell) >= 0 }) {
			err = p.errorf(s.at(), "the line is neither a state with its degree nor plainly a vector: put a vector in brackets, as in `%s [1 0]`, "+
				"or write `%s STATE DEGREE` on a line for each state", keyword, keyword)
		}
	}
	if err != nil {
		return nil, nil, err
	}
	isColumn := func(width int) bool {
		return !slices.ContainsFunc(rows, func(row []paste) bool { return len(row) != width })
	}
	states = array.Upto(n)
	switch {
	case len(rows) == 2 && len(rows[0]) == n && len(rows[1]) == n && slices.ContainsFunc(rows[0][1:], p.namesState):
		states, err = p.headings(rows[0])
		row = rows[1]
	case len(rows) > 0 && isColumn(2) && slices.ContainsFunc(firstCells(rows), p.namesState):
		states, err = p.headings(firstCells(rows))
		row = nil
		for _, pair := range rows {
			row = append(row, pair[1])
		}
	case len(rows) <= 1 || isColumn(1):
		row = slices.Concat(rows...)
	default:
		err = p.errorf(s.at(), "a vector is one row or one column, as in `%s [0.9 0.1]`, but this has %d rows", keyword, len(rows))
	}
	if err == nil && len(row) != n {
		err = p.errorf(s.at(), "the vector has %d cells for %d states: it needs one for each; or write `%s STATE DEGREE` on a line for each state", len(row), n, keyword)
	}
	return states, row, err
}

// bracketedVector returns the cells of a vector as MATLAB, Python or NumPy writes it.
func (p *parser) bracketedVector(keyword string, s paste) ([]paste, *text.Error) {
	whole, err := p.list(s, 0)
	if err == nil {
		err = p.checkAlone(whole)
	}
	if err != nil {
		return nil, err
	}
	list := whole.inner()
	row := cells(list.items())
	switch {
	case list.isPair() && isInterval(s.text) && row[0].text != row[1].text:
		return nil, p.errorf(s.at(), "%s could be an interval or a vector of two: for the vector write `%s [%s]`, and for the interval name its state, as in `%s %s [%s, %s]`",
			words.Quote(s.text), keyword, spaced(row), keyword, quote(p.stateNames.Keys()[0]), row[0].text, row[1].text)
	case s.text[0] == '{' && !slices.ContainsFunc(row, func(cell paste) bool { return p.heading(cell) < 0 }), slices.ContainsFunc(row, p.namesState):
		return nil, p.errorf(s.at(), "this could be a list of states: write `%s STATE` on a line for each, or a vector of degrees such as `%s [1 0]`", keyword, keyword)
	case list.semicolons && len(list.rows) > 1 && len(list.rows) < len(row):
		return nil, p.errorf(s.at(), "a vector is one row or one column, but this has %d rows", len(list.rows))
	case p.stateNames.Len() == 1 && list.isPair():
		return []paste{list.cell()}, nil
	}
	return row, nil
}

// A term is degree/element in Zadeh's notation, or element: degree in a Python dictionary.
type term struct {
	whole, degree, element paste // the last two are empty if it is neither
}

// terms returns the terms of a fuzzy set, and whether plus signs alone part them.
func terms(s paste) (list []term, isSum bool) {
	if strings.HasPrefix(s.text, "{") || strings.HasPrefix(s.text, "[") || strings.HasPrefix(s.text, "(") {
		if closing(s.text, 0) == len(s.text)-1 {
			s = s.slice(1, len(s.text)-1)
		}
	}
	s = s.trimAll(" \t\n,;")
	s = s.slice(0, len(strings.TrimSuffix(s.text, "."))) // of a sentence
	start, stroke, isSum := 0, -1, true
	for i := 0; i <= len(s.text); i++ {
		c := byte('+')
		if i < len(s.text) {
			c = s.text[i]
		}
		switch {
		case c == '"':
			i = min(closingQuote(s.text, i), len(s.text)-1)
		case c == '\'' && strings.TrimSpace(s.text[max(start, stroke+1):i]) == "":
			i += max(strings.IndexByte(s.text[i+1:], c)+1, 0)
		case c == '[' || c == '(' || c == '{':
			i = min(closing(s.text, i), len(s.text)-1)
		case c == ':' || c == '/' && (stroke < 0 || s.text[stroke] == '/'):
			stroke = i
		case c == '+' || (c == ',' || c == ';') && stroke >= 0:
			t := term{whole: s.slice(start, i).trim()}
			if stroke >= 0 {
				t.degree, t.element = s.slice(start, stroke).trim(), s.slice(stroke+1, i).trim()
			}
			if stroke >= 0 && s.text[stroke] == ':' {
				t.degree, t.element = t.element, t.degree
			}
			list, start, stroke, isSum = append(list, t), i+1, -1, isSum && c == '+'
		}
	}
	return list, isSum
}

// fuzzySet returns the states and the degrees of a paste in Zadeh's notation, and nil for
// any other.
func (p *parser) fuzzySet(s paste) (states []int32, degrees []paste, err *text.Error) {
	if isLaTeX(s) || s.text == "" {
		return nil, nil, nil
	}
	list, isSum := terms(s)
	isPlain := slices.ContainsFunc(list, func(t term) bool {
		name := t.element.text
		return name != "" && (p.namesState(t.element) || startsName(name) && p.letNames.Find(name) < 0 || strings.Contains(t.whole.text, ":"))
	})
	// Where states are numbers, 1/0 is a degree as well as a term.
	allStates := !slices.ContainsFunc(list, func(t term) bool { return t.element.text == "" || p.heading(t.element) < 0 })
	switch {
	case isPlain:
	case !allStates || s.text[0] == '[' && closing(s.text, 0) == len(s.text)-1:
		if len(list) > 0 && list[0].degree.text != "" && p.namesState(list[0].degree) {
			return nil, nil, p.errorf(s.at(), "a term is DEGREE/STATE, as in `0.9/x1 + 0.1/x2`, but %s is the other way round", words.Quote(list[0].whole.text))
		}
		return nil, nil, nil
	case !isSum:
		return nil, nil, p.errorf(s.at(), "this could be a vector of degrees or a list of DEGREE/STATE terms: write a vector as `[1/1 1/0]`, and join terms with +")
	}
	for _, t := range list {
		if t.element.text == "" {
			return nil, nil, p.errorf(t.whole.at(), "the term %s is not of the form DEGREE/STATE, as in `0.9/x1 + 0.1/x2`", words.Quote(t.whole.text))
		}
		state := p.heading(t.element)
		if state < 0 {
			hint := words.Suggest(t.element.text, p.stateNames.Keys())
			if hint == "" {
				hint = ": terms are joined with +, and a degree that is a sum goes in brackets, as in `(1/0.6 + 0.6/0.9)/x1 + 0.1/x2`"
			}
			return nil, nil, p.errorf(t.element.at(), "unknown state %s in %s%s", words.Quote(t.element.text), p.open, hint)
		}
		states, degrees = append(states, state), append(degrees, t.degree)
	}
	return states, degrees, nil
}
