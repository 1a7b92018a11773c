package bfd

import (
	"slices"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

// pastedMatrix reads a matrix that is not plain rows. The scanner is after its event. The
// fault that it has as plain rows, if any, stands unless the text is like a paste.
func (p *parser) pastedMatrix(event int32, asPlain *text.Error) *text.Error {
	whole, err := p.gather(p.stateNames.Len() + 1)
	if err != nil {
		return err
	}
	s, transposed := withoutEnding(withoutLabel(whole))
	var rows [][]paste
	switch {
	case isLaTeX(s):
		rows, err = p.latexRows(s)
	case p.isBracketed(s):
		rows, err = p.bracketedRows(s)
	default:
		rows = sheetRows(s)
		columns, sides := p.isHeaded(rows)
		isPlain := !columns && !sides && s.at() == whole.at() && !strings.ContainsAny(p.src[whole.at():p.end], `\|%`)
		if isPlain && asPlain != nil {
			return asPlain
		}
		if !columns && !sides && len(rows) == 1 { // 0.4 0.8; 0.2 0.6
			rows, err = p.bracketedRows(s)
		}
	}
	if err != nil {
		return err
	}
	matrix, err := p.square(rows, s.at())
	if err != nil {
		return err
	}
	for i, row := range matrix.cells {
		for j, cell := range row {
			e := entry{from: matrix.rows[i], event: event, to: matrix.columns[j], at: int32(cell.at())}
			if transposed {
				e.from, e.to = e.to, e.from
			}
			e.degree, err = p.pastedDegree(cell)
			if err != nil {
				return err
			}
			if !p.degrees.value(e.degree).IsZero() {
				p.edges = append(p.edges, e)
			}
		}
	}
	return p.checkCount(p.edges)
}

// isBracketed reports whether the first line of a paste is one list or call, or opens one.
func (p *parser) isBracketed(s paste) bool {
	open := strings.IndexAny(s.text, "[({ \t\n,;/")
	if open < 0 || !strings.ContainsRune("[({", rune(s.text[open])) || p.heading(s.slice(0, itemEnd(s.text))) >= 0 {
		return false
	}
	if slices.Contains([]string{"tri", "trap", "votes"}, strings.ToLower(s.text[:open])) {
		return false
	}
	after, _, _ := strings.Cut(s.text[min(closing(s.text, open)+1, len(s.text)):], "\n")
	if strings.Trim(after, " \t,;") == "" {
		return true
	}
	first := s.slice(open, min(closing(s.text, open)+1, len(s.text)))
	return !isInterval(first.text)
}

func isInterval(s string) bool {
	_, err := fd.Parse(s)
	return err == nil && strings.ContainsRune("[(", rune(s[0]))
}

// bracketedRows returns the cells of a matrix as MATLAB, Python or NumPy writes it.
func (p *parser) bracketedRows(s paste) (rows [][]paste, err *text.Error) {
	whole, err := p.list(s, 0)
	if err != nil {
		return nil, err
	}
	if err := p.checkAlone(whole); err != nil {
		return nil, err
	}
	n, list := p.stateNames.Len(), whole.inner()
	if n == 1 && list.isPair() {
		return [][]paste{{list.cell()}}, nil
	}
	items := list.items()
	isRow := func(item node) bool { return item.isList && !item.semicolons }
	hasIntervalCells := len(items) == n*n && len(list.rows) == n
	if hasIntervalCells || slices.ContainsFunc(items, func(item node) bool { return !isRow(item) }) {
		for _, row := range list.rows {
			rows = append(rows, cells(row))
		}
		return rows, nil
	}
	if len(whole.items()) == 2 && n == 2 && isInterval(items[0].text) && isInterval(items[1].text) {
		row := cells(items[0].items())
		return nil, p.errorf(s.at(), "%s could be an interval or a row of two: for a row write `%s`, and for an interval as one of its cells write `%s 0`",
			words.Quote(items[0].text), spaced(row), strings.Join(strings.Fields(items[0].text), " "))
	}
	for _, item := range items {
		if len(item.rows) == 0 {
			return nil, p.errorf(item.at(), "the row is empty")
		}
		rows = append(rows, cells(item.items()))
	}
	return rows, nil
}

// checkAlone refuses what is computed, such as 0.5 * [1 0] or eye(2).
func (p *parser) checkAlone(whole node) *text.Error {
	items := whole.items()
	if !slices.ContainsFunc(items, func(item node) bool { return !item.isList }) {
		return nil
	}
	for i, item := range items {
		isCall := len(items) == 1 && strings.ContainsAny(item.text, "[({")
		if !item.isList && (isCall || i > 0 && items[0].isList) {
			return p.errorf(item.at(), "unexpected %s: nothing is computed here, so paste the numbers alone, as in `[0.4 0.8; 0.2 0.6]`", words.Quote(item.text))
		}
	}
	return nil
}

// spaced returns cells with a space between each two.
func spaced(row []paste) string {
	texts := make([]string, len(row))
	for i, cell := range row {
		texts[i] = cell.text
	}
	return strings.Join(texts, " ")
}
