package paste

import (
	"iter"
	"slices"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

// A Cell is an entry of a matrix.
type Cell struct {
	From, To int32
	Degree   Text
}

// Matrix reads a square matrix whose last line ends at an offset. asPlain is the fault that
// it has as plain rows, or nil; that stands unless the text is like a paste.
func (r *Reader) Matrix(whole Text, end int, asPlain *text.Error) (_ iter.Seq[Cell], err *text.Error) {
	s, transposed := withoutEnding(withoutLabel(whole))
	var rows [][]Text
	switch {
	case isLaTeX(s):
		rows, err = r.latexRows(s)
	case r.isBracketed(s):
		rows, err = r.bracketedRows(s)
	default:
		rows = sheetRows(s)
		columns, sides := r.isHeaded(rows)
		isPlain := !columns && !sides && s.At() == whole.At() && !strings.ContainsAny(r.Source.Text[whole.At():end], `\|%`)
		if isPlain && asPlain != nil {
			return nil, asPlain
		}
		if !columns && !sides && len(rows) == 1 { // 0.4 0.8; 0.2 0.6
			rows, err = r.bracketedRows(s)
		}
	}
	if err != nil {
		return nil, err
	}
	matrix, err := r.square(rows, s.At())
	if err != nil {
		return nil, err
	}
	return func(yield func(Cell) bool) {
		for i, row := range matrix.cells {
			for j, degree := range row {
				cell := Cell{matrix.rows[i], matrix.columns[j], degree}
				if transposed {
					cell.From, cell.To = cell.To, cell.From
				}
				if !yield(cell) {
					return
				}
			}
		}
	}, nil
}

// isBracketed reports whether the first line of a paste is one list or call, or opens one.
func (r *Reader) isBracketed(s Text) bool {
	open := strings.IndexAny(s.text, "[({ \t\n,;/")
	if open < 0 || !strings.ContainsRune("[({", rune(s.text[open])) || r.heading(s.slice(0, itemEnd(s.text))) >= 0 {
		return false
	}
	if isCall(s.text[:open]) {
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
func (r *Reader) bracketedRows(s Text) (rows [][]Text, err *text.Error) {
	whole, err := r.list(s, 0)
	if err != nil {
		return nil, err
	}
	if err := r.checkAlone(whole); err != nil {
		return nil, err
	}
	n := r.States.Len()
	list := whole.inner()
	if n == 1 && list.isPair() {
		return [][]Text{{list.cell()}}, nil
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
		return nil, r.Source.Errorf(s.At(), "%s could be an interval or a row of two: for a row write `%s`, and for an interval as one of its cells write `%s 0`",
			words.Quote(items[0].text), spaced(row), strings.Join(strings.Fields(items[0].text), " "))
	}
	for _, item := range items {
		if len(item.rows) == 0 {
			return nil, r.Source.Errorf(item.At(), "the row is empty")
		}
		rows = append(rows, cells(item.items()))
	}
	return rows, nil
}

// checkAlone refuses what is computed, such as 0.5 * [1 0] or eye(2).
func (r *Reader) checkAlone(whole node) *text.Error {
	items := whole.items()
	if !slices.ContainsFunc(items, func(item node) bool { return !item.isList }) {
		return nil
	}
	for i, item := range items {
		isCall := len(items) == 1 && strings.ContainsAny(item.text, "[({")
		if !item.isList && (isCall || i > 0 && items[0].isList) {
			return r.Source.Errorf(item.At(), "unexpected %s: nothing is computed here, so paste the numbers alone, as in `[0.4 0.8; 0.2 0.6]`", words.Quote(item.text))
		}
	}
	return nil
}

// spaced returns cells with a space between each two.
func spaced(row []Text) string {
	texts := make([]string, len(row))
	for i, cell := range row {
		texts[i] = cell.text
	}
	return strings.Join(texts, " ")
}
