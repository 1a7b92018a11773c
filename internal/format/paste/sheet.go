package paste

import (
	"slices"
	"strings"

	"bfdverify/internal/format/text"
	"bfdverify/internal/support/array"
	"bfdverify/internal/support/words"
)

// A sheet is the cells of a pasted matrix or vector without its headings, and the state of
// each row and each column.
type sheet struct {
	cells         [][]Text
	rows, columns []int32
}

// sheetRows returns the lines of a spreadsheet, a data frame or a Markdown table as cells.
// The first line tells what parts them.
func sheetRows(s Text) (rows [][]Text) {
	lines := slices.DeleteFunc(s.split('\n'), func(line Text) bool { return strings.Trim(line.text, ",;|:+- \t") == "" })
	if len(lines) == 0 {
		return nil
	}
	separator := byte(' ')
	for _, c := range []byte("|\t;,") {
		if len(splitOutside(lines[0].trimAll(",;"), c)) > 1 && (c != ',' || !hasDecimalCommas(lines[0].text)) {
			separator = c
			break
		}
	}
	for _, line := range lines {
		if separator == '|' {
			line = line.from(len(line.text) - len(strings.TrimPrefix(line.text, "|")))
		}
		row := splitOutside(line, separator)
		if separator == ' ' { // "x1: 0.4, 0.8;"
			for i, cell := range row {
				row[i] = cell.slice(0, len(strings.TrimRight(cell.text, ",;:")))
			}
		}
		for len(row) > 1 && row[len(row)-1].text == "" { // spare columns
			row = row[:len(row)-1]
		}
		rows = append(rows, row)
	}
	return rows
}

// hasDecimalCommas reports whether a line is like "x1 0,4 0,8".
func hasDecimalCommas(line string) bool {
	return strings.Contains(line, " ") && !strings.Contains(line, ".") &&
		strings.Count(line, ",") == strings.Count(line, " 0,")+strings.Count(line, " 1,0")+strings.Count(line[:min(2, len(line))], "0,")
}

// splitOutside cuts a line at a separator outside brackets and quotes. A space stands for
// any blanks between two cells.
func splitOutside(line Text, separator byte) (row []Text) {
	start := 0
	for i := 0; i < len(line.text); i++ {
		switch c := line.text[i]; {
		case c == '"':
			i = text.ClosingQuote(line.text, i)
		case c == '[' || c == '(' || c == '{':
			i = closing(line.text, i)
		case separator == ' ' && text.IsSpace(c):
			next := text.SkipSpaces(line.text, i)
			if next < len(line.text) && !Continues(line.text[start:i], line.text[next]) {
				row = append(row, line.slice(start, i))
				start = next
			}
			i = next - 1
		case c == separator:
			row = append(row, line.slice(start, i).trim())
			start = i + 1
		}
	}
	return append(row, line.from(start).trim())
}

// heading returns the state that a cell names, or -1.
func (r *Reader) heading(cell Text) int32 {
	return findLoosely(r.States, cell.unquoted().text)
}

// headings returns the states that some cells name, which must be all of them, once each.
func (r *Reader) headings(cells []Text) ([]int32, *text.Error) {
	states, seen := make([]int32, len(cells)), make([]bool, r.States.Len())
	for i, cell := range cells {
		states[i] = r.heading(cell)
		switch name := cell.unquoted().text; {
		case states[i] < 0:
			return nil, r.Source.Errorf(cell.At(), "the heading %s is no state of %s%s", words.Quote(name), r.Block, words.Suggest(name, r.States.Keys()))
		case seen[states[i]]:
			return nil, r.Source.Errorf(cell.At(), "the heading %s is given twice", words.Quote(name))
		}
		seen[states[i]] = true
	}
	if missing := slices.Index(seen, false); missing >= 0 {
		return nil, r.Source.Errorf(cells[0].At(), "the headings lack the state %s", words.Quote(r.States.Keys()[missing]))
	}
	return states, nil
}

// couldBeDegree reports whether a cell is a number or a named degree.
func (r *Reader) couldBeDegree(cell Text) bool {
	name := cell.unquoted().text
	_, isNumber := AsDegree(name)
	return isNumber || r.Degrees.Find(name) >= 0
}

// namesState reports whether a cell can only be a heading.
func (r *Reader) namesState(cell Text) bool { return r.heading(cell) >= 0 && !r.couldBeDegree(cell) }

func firstCells(rows [][]Text) (column []Text) {
	for _, row := range rows {
		column = append(column, row[0])
	}
	return column
}

// isHeaded reports whether a paste without brackets has headings on its columns or rows.
// Names such as 0 and 1 count only if they head both, since a stray row looks the same.
func (r *Reader) isHeaded(rows [][]Text) (columns, sides bool) {
	n := r.States.Len()
	if len(rows) == 0 {
		return false, false
	}
	top, below := rows[0], rows[1:]
	wide := len(below) > 0 && !slices.ContainsFunc(below, func(row []Text) bool { return len(row) != n+1 })
	isWord := func(cell Text) bool {
		return text.StartsName(cell.unquoted().text) && !strings.ContainsAny(cell.text, "(/") && !r.couldBeDegree(cell)
	}
	columns = wide && len(below) == n ||
		slices.ContainsFunc(top[1:], r.namesState) ||
		len(below) == n && !slices.ContainsFunc(top, func(cell Text) bool { return !isWord(cell) })
	if !columns {
		return false, slices.ContainsFunc(firstCells(rows), r.namesState)
	}
	return true, wide || slices.ContainsFunc(firstCells(below), r.namesState)
}

// square returns the rows of a matrix as a sheet, and follows their headings.
func (r *Reader) square(rows [][]Text, at int) (s sheet, err *text.Error) {
	n := r.States.Len()
	s = sheet{rows, array.Upto(n), array.Upto(n)}
	columns, sides := r.isHeaded(rows)
	if columns {
		top := rows[0]
		if len(top) > 1 && (top[0].text == "" || len(top) > n) {
			top = top[1:] // the corner
		}
		if sides && len(top) > n && r.heading(top[0]) < 0 { // a corner of several words
			top = top[len(top)-n:]
		}
		s.cells = rows[1:]
		s.columns, err = r.headings(top)
	}
	if err == nil && sides {
		s.rows, err = r.headings(firstCells(s.cells))
	}
	switch {
	case err != nil:
		return s, err
	case len(s.cells) != n:
		return s, r.Source.Errorf(at, "the matrix has %d rows for %d states: it needs one for each, as in `[0.4 0.8; 0.2 0.6]` or a row a line", len(s.cells), n)
	case columns != sides && !slices.IsSorted(s.rows) || columns != sides && !slices.IsSorted(s.columns):
		return s, r.Source.Errorf(at, "only one side of the matrix has headings, and they are not in the order of `states`, "+
			"so the order of the other side is in doubt: give headings to both the rows and the columns")
	}
	for i, row := range s.cells {
		if sides {
			s.cells[i] = row[1:]
		}
		if len(s.cells[i]) != n {
			return s, r.Source.Errorf(row[0].At(), "the row has %d cells for %d states: it needs one for each, with 0 for no edge", len(s.cells[i]), n)
		}
	}
	return s, nil
}
