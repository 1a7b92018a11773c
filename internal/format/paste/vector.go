package paste

import (
	"slices"
	"strings"

	"bfdverify/internal/format/text"
	"bfdverify/internal/support/array"
	"bfdverify/internal/support/words"
)

// A Vector gives some states a degree each.
type Vector struct {
	States     []int32
	Degrees    []Text
	IsFuzzySet bool // it is in Zadeh's notation, so it does not depend on the list of states
}

// Vector reads a row, a column or a fuzzy set. The keyword of its statement is for messages.
func (r *Reader) Vector(keyword string, s Text) (v Vector, err *text.Error) {
	s, _ = withoutEnding(withoutLabel(s))
	v.States, v.Degrees, err = r.fuzzySet(s)
	v.IsFuzzySet = v.States != nil
	if err == nil && !v.IsFuzzySet {
		v.States, v.Degrees, err = r.vectorCells(keyword, s)
	}
	return v, err
}

// vectorCells returns the cells of a row or a column, and the state of each.
func (r *Reader) vectorCells(keyword string, s Text) (states []int32, row []Text, err *text.Error) {
	n := r.States.Len()
	var rows [][]Text
	switch {
	case isLaTeX(s):
		rows, err = r.latexRows(s)
	case r.isBracketed(s):
		row, err = r.bracketedVector(keyword, s)
		rows = [][]Text{row}
	default:
		rows = sheetRows(s)
		if len(rows) == 1 && slices.ContainsFunc(rows[0], func(cell Text) bool { return r.heading(cell) >= 0 }) {
			err = r.Source.Errorf(s.At(), "the line is neither a state with its degree nor plainly a vector: put a vector in brackets, as in `%s [1 0]`, "+
				"or write `%s STATE DEGREE` on a line for each state", keyword, keyword)
		}
	}
	if err != nil {
		return nil, nil, err
	}
	isColumn := func(width int) bool {
		return !slices.ContainsFunc(rows, func(row []Text) bool { return len(row) != width })
	}
	states = array.Upto(n)
	switch {
	case len(rows) == 2 && len(rows[0]) == n && len(rows[1]) == n && slices.ContainsFunc(rows[0][1:], r.namesState):
		states, err = r.headings(rows[0])
		row = rows[1]
	case len(rows) > 0 && isColumn(2) && slices.ContainsFunc(firstCells(rows), r.namesState):
		states, err = r.headings(firstCells(rows))
		row = nil
		for _, pair := range rows {
			row = append(row, pair[1])
		}
	case len(rows) <= 1 || isColumn(1):
		row = slices.Concat(rows...)
	default:
		err = r.Source.Errorf(s.At(), "a vector is one row or one column, as in `%s [0.9 0.1]`, but this has %d rows", keyword, len(rows))
	}
	if err == nil && len(row) != n {
		err = r.Source.Errorf(s.At(), "the vector has %d cells for %d states: it needs one for each; or write `%s STATE DEGREE` on a line for each state", len(row), n, keyword)
	}
	return states, row, err
}

// bracketedVector returns the cells of a vector as MATLAB, Python or NumPy writes it.
func (r *Reader) bracketedVector(keyword string, s Text) ([]Text, *text.Error) {
	whole, err := r.list(s, 0)
	if err == nil {
		err = r.checkAlone(whole)
	}
	if err != nil {
		return nil, err
	}
	list := whole.inner()
	row := cells(list.items())
	switch {
	case list.isPair() && isInterval(s.text) && row[0].text != row[1].text:
		return nil, r.Source.Errorf(s.At(), "%s could be an interval or a vector of two: for the vector write `%s [%s]`, and for the interval name its state, as in `%s %s [%s, %s]`",
			words.Quote(s.text), keyword, spaced(row), keyword, r.Quote(r.States.Keys()[0]), row[0].text, row[1].text)
	case s.text[0] == '{' && !slices.ContainsFunc(row, func(cell Text) bool { return r.heading(cell) < 0 }), slices.ContainsFunc(row, r.namesState):
		return nil, r.Source.Errorf(s.At(), "this could be a list of states: write `%s STATE` on a line for each, or a vector of degrees such as `%s [1 0]`", keyword, keyword)
	case list.semicolons && len(list.rows) > 1 && len(list.rows) < len(row):
		return nil, r.Source.Errorf(s.At(), "a vector is one row or one column, but this has %d rows", len(list.rows))
	case r.States.Len() == 1 && list.isPair():
		return []Text{list.cell()}, nil
	}
	return row, nil
}

// A Term is degree/element in Zadeh's notation, or element: degree in a Python dictionary.
type Term struct {
	Whole, Degree, Element Text // the last two are empty if it is neither
}

// terms returns the terms of a fuzzy set, and whether plus signs alone part them.
func terms(s Text) (list []Term, isSum bool) {
	if strings.HasPrefix(s.text, "{") || strings.HasPrefix(s.text, "[") || strings.HasPrefix(s.text, "(") {
		if closing(s.text, 0) == len(s.text)-1 {
			s = s.slice(1, len(s.text)-1)
		}
	}
	s = s.trimAll(" \t\n,;")
	s = s.slice(0, len(strings.TrimSuffix(s.text, "."))) // of a sentence
	start := 0                                           // of the term
	stroke := -1                                         // its slash or colon
	isSum = true
	for i := 0; i <= len(s.text); i++ {
		c := byte('+')
		if i < len(s.text) {
			c = s.text[i]
		}
		switch {
		case c == '"':
			i = min(text.ClosingQuote(s.text, i), len(s.text)-1)
		case c == '\'' && strings.TrimSpace(s.text[max(start, stroke+1):i]) == "":
			i += max(strings.IndexByte(s.text[i+1:], c)+1, 0)
		case c == '[' || c == '(' || c == '{':
			i = min(closing(s.text, i), len(s.text)-1)
		case c == ':' || c == '/' && (stroke < 0 || s.text[stroke] == '/'):
			stroke = i
		case c == '+' || (c == ',' || c == ';') && stroke >= 0:
			t := Term{Whole: s.slice(start, i).trim()}
			if stroke >= 0 {
				t.Degree, t.Element = s.slice(start, stroke).trim(), s.slice(stroke+1, i).trim()
			}
			if stroke >= 0 && s.text[stroke] == ':' {
				t.Degree, t.Element = t.Element, t.Degree
			}
			list = append(list, t)
			start, stroke = i+1, -1
			isSum = isSum && c == '+'
		}
	}
	return list, isSum
}

// fuzzySet returns the states and the degrees of a paste in Zadeh's notation, and nil for
// any other.
func (r *Reader) fuzzySet(s Text) (states []int32, degrees []Text, err *text.Error) {
	if isLaTeX(s) || s.text == "" {
		return nil, nil, nil
	}
	list, isSum := terms(s)
	isPlain := slices.ContainsFunc(list, func(t Term) bool {
		name := t.Element.text
		return name != "" && (r.namesState(t.Element) || text.StartsName(name) && r.Degrees.Find(name) < 0 || strings.Contains(t.Whole.text, ":"))
	})
	// Where states are numbers, 1/0 is a degree as well as a term.
	allStates := !slices.ContainsFunc(list, func(t Term) bool { return t.Element.text == "" || r.heading(t.Element) < 0 })
	switch {
	case isPlain:
	case !allStates || s.text[0] == '[' && closing(s.text, 0) == len(s.text)-1:
		if len(list) > 0 && list[0].Degree.text != "" && r.namesState(list[0].Degree) {
			return nil, nil, r.Source.Errorf(s.At(), "a term is DEGREE/STATE, as in `0.9/x1 + 0.1/x2`, but %s is the other way round", words.Quote(list[0].Whole.text))
		}
		return nil, nil, nil
	case !isSum:
		return nil, nil, r.Source.Errorf(s.At(), "this could be a vector of degrees or a list of DEGREE/STATE terms: write a vector as `[1/1 1/0]`, and join terms with +")
	}
	for _, t := range list {
		if t.Element.text == "" {
			return nil, nil, r.Source.Errorf(t.Whole.At(), "the term %s is not of the form DEGREE/STATE, as in `0.9/x1 + 0.1/x2`", words.Quote(t.Whole.text))
		}
		state := r.heading(t.Element)
		if state < 0 {
			hint := words.Suggest(t.Element.text, r.States.Keys())
			if hint == "" {
				hint = ": terms are joined with +, and a degree that is a sum goes in brackets, as in `(1/0.6 + 0.6/0.9)/x1 + 0.1/x2`"
			}
			return nil, nil, r.Source.Errorf(t.Element.At(), "unknown state %s in %s%s", words.Quote(t.Element.text), r.Block, hint)
		}
		states = append(states, state)
		degrees = append(degrees, t.Degree)
	}
	return states, degrees, nil
}
