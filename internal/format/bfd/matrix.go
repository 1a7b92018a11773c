package bfd

import (
	"slices"
	"strings"

	"bfdverify/internal/format/paste"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

const decimalCommaHint = "; if the row has decimal commas, write points, or separate the cells with semicolons or tabs"

func (p *parser) matrix() *text.Error {
	at := p.skip()
	id, err := p.usedEvent()
	if err != nil {
		return err
	}
	e := &p.events[id]
	name := p.eventNames.Keys()[id]
	switch {
	case p.stateNames.Len() == 0:
		return p.errorf(at, "a matrix needs a `states` line above it")
	case e.matrixIn == p.blockNumber():
		return p.errorf(at, "the matrix of %s is given twice, first on line %d", words.Quote(name), p.line(int(e.matrix.from)))
	}
	p.open.hasMatrix = true
	start, edges := p.scanner, len(p.edges)
	if !p.more() {
		err = p.plainMatrix(id, at)
	}
	if err != nil && err.Cause == nil || start.more() {
		p.scanner, p.edges = start, p.edges[:edges]
		err = p.pastedMatrix(id, err)
	}
	e.matrixIn, e.matrix = p.blockNumber(), span{int32(at), int32(p.end)}
	return err
}

// plainMatrix reads a row a line, and nothing else.
func (p *parser) plainMatrix(id int32, at int) *text.Error {
	name, n := p.eventNames.Keys()[id], p.stateNames.Len()
	for from := 0; from < n; {
		if !p.nextLine() {
			return p.errorf(at, "the file is cut off: the matrix of %s has %d of its %d rows", words.Quote(name), from, n)
		}
		row := p.rest()
		if strings.Trim(row.text, ",; \t") == "" { // a spreadsheet's blank row
			continue
		}
		if err := p.row(row, int32(from), id); err != nil {
			p.pos = row.at
			if isKeyword(p.word().text) {
				return p.errorf(row.at, "the matrix of %s has %d of its %d rows: it needs one for each state", words.Quote(name), from, n)
			}
			return err
		}
		from++
	}
	return nil
}

// looksLikeRow reports whether a line that starts with word is a matrix row.
func (p *parser) looksLikeRow(word string) bool {
	if i := strings.IndexAny(word, ",;"); i >= 0 {
		word = word[:i]
	}
	return !text.StartsName(word) || strings.Contains(word, "(") || p.letNames.Find(word) >= 0
}

// row reads the edges that leave one state.
//
// Only a comma between two digits is in doubt. It is a decimal comma if the
// row's cells are parted by semicolons or blanks. Otherwise it parts cells,
// unless the row makes no sense that way and has the right length the other.
func (p *parser) row(row token, from, event int32) *text.Error {
	n := p.stateNames.Len()
	seen := p.split(row, false)
	if seen.digitComma && (seen.comma || !seen.other) {
		fits := len(p.cells) == n
		p.split(row, true)
		if fits && slices.ContainsFunc(p.cells, isFraction) {
			p.split(row, false)
		}
	}
	hint := ""
	if seen.digitComma && !strings.Contains(row.text, ".") && (seen.comma || !seen.other) {
		hint = decimalCommaHint
	}
	if len(p.cells) > n {
		return p.errorf(p.cells[n].at, "the row has more than %d cells: it needs one for each state%s", n, hint)
	}
	if len(p.cells) < n {
		return p.errorf(row.at, "the row has %d of its %d cells: it needs one for each state%s", len(p.cells), n, hint)
	}
	p.makeRoom(n, row.at)
	for to, cell := range p.cells {
		if err := p.source.Step(); err != nil {
			return err
		}
		if cell.text == "" {
			return p.errorf(cell.at, "the cell is empty: write 0 for no edge")
		}
		if hint != "" && len(cell.text) > 1 && cell.text[0] == '0' && text.IsDigit(cell.text[1]) {
			return p.errorf(cell.at, "the cell %s starts with a needless 0%s", words.Quote(cell.text), hint)
		}
		d, err := p.degree(cell)
		if err != nil {
			err.Msg += hint
			return err
		}
		if !p.degrees.value(d).IsZero() {
			p.edges = append(p.edges, entry{from, event, int32(to), d, int32(cell.at)})
		}
	}
	return p.checkCount(p.edges)
}

// makeRoom makes room for the n edges of the row at an offset. A file of matrices
// has many more edges than lines, so the list grows towards what the rest of the
// text would need at the rate so far, and is copied only a few times.
func (p *parser) makeRoom(n, at int) {
	have := len(p.edges)
	if cap(p.edges)-have >= n {
		return
	}
	const spare, mostGrowth = 1.05, 4
	expected := int(spare * float64(have) * float64(len(p.src)-at) / float64(at))
	p.edges = slices.Grow(p.edges, n+min(expected, mostGrowth*have))
}

// isFraction reports whether a cell starts with digits that are no degree, and
// so can only be what follows a decimal comma.
func isFraction(cell token) bool {
	whole := cell.text[:len(cell.text)-len(strings.TrimLeft(cell.text, "0123456789"))]
	return len(whole) > 1 || whole > "1"
}

// separators records what a row has outside brackets and quotes.
type separators struct {
	digitComma bool // a comma between two digits
	comma      bool // any other comma
	other      bool // a semicolon, or blanks between cells
}

// split sets p.cells to the cells of a row, and parts them at commas between
// digits only if asked. It stops when there are far too many.
func (p *parser) split(row token, atDigitCommas bool) (seen separators) {
	p.cells = p.cells[:0]
	s := row.text
	for i := 0; i < len(s) && len(p.cells) <= 8*p.stateNames.Len(); {
		end, digitComma := cellEnd(s, i, atDigitCommas)
		p.cells = append(p.cells, token{s[i:end], row.at + i})
		seen.digitComma = seen.digitComma || digitComma
		i = text.SkipSpaces(s, end)
		if i == len(s) {
			break
		}
		next := i
		if s[i] == ',' || s[i] == ';' {
			next = text.SkipSpaces(s, i+1)
		}
		if next < len(s) {
			seen.comma = seen.comma || s[i] == ','
			seen.other = seen.other || s[i] != ','
		}
		i = next
	}
	for len(p.cells) > 0 && p.cells[len(p.cells)-1].text == "" { // a spreadsheet's spare columns
		p.cells = p.cells[:len(p.cells)-1]
	}
	return seen
}

// cellEnd returns the end of the cell at s[start], and whether it passed over a
// comma between digits.
func cellEnd(s string, start int, atDigitCommas bool) (end int, digitComma bool) {
	depth := 0
	for i := start; i < len(s); i++ {
		switch c := s[i]; {
		case '.' <= c && c <= '9':
		case c == '"':
			i = text.ClosingQuote(s, i)
		case c == '[' || c == '(':
			depth++
		case c == ']' || c == ')':
			depth--
		case depth > 0:
		case c == ',' && !atDigitCommas && i > start && text.IsDigit(s[i-1]) && i+1 < len(s) && text.IsDigit(s[i+1]):
			digitComma = true
		case c == ',' || c == ';':
			return i, digitComma
		case text.IsSpace(c):
			next := text.SkipSpaces(s, i)
			if next == len(s) || !paste.Continues(s[start:i], s[next]) {
				return i, digitComma
			}
			i = next - 1
		}
	}
	return len(s), digitComma
}
