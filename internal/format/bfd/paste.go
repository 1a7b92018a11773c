package bfd

import (
	"slices"
	"strings"

	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

// This file finds the cells of a matrix or a vector as other programs print them.
// Whatever could change a value or its position, and is not understood, is refused.

// pasteBytes is about the memory that one byte of a paste takes while it is read.
const pasteBytes = 64

// gather reads the rest of the line and the lines that follow, up to the next statement,
// without their comments. So many lines may start with a state that is named like a keyword.
func (p *parser) gather(headed int) (paste, *text.Error) {
	var b pasteBuilder
	lines := 0
	for {
		line := p.rest()
		if i := strings.IndexByte(line.text, '%'); i == 0 || i > 0 && isComment(line.text, i) {
			line.text = line.text[:i]
		}
		for i, c := range []byte(line.text) {
			if c < ' ' && c != '\t' {
				c = ' '
			}
			b.text, b.places = append(b.text, c), append(b.places, int32(line.at+i))
		}
		b.put("\n", line.at+len(line.text))
		if line.text != "" {
			lines++
		}
		if err := p.source.Reserve(pasteBytes * int64(len(line.text))); err != nil {
			return paste{}, err
		}
		last := p.scanner
		if !p.nextLine() || p.atStatement(lines < headed) {
			p.scanner = last
			return withoutLaTeX(b.done(last.end)).trim(), nil
		}
	}
}

// isComment reports whether the % at line[i] starts a comment of MATLAB or LaTeX. After a
// digit it is a percentage, and dropping it would make 1% a degree of 1.
func isComment(line string, i int) bool {
	before := strings.TrimRight(line[:i], " ")
	isPercentage := before != "" && isDigit(before[len(before)-1]) && (len(before) == i || strings.TrimSpace(line[i+1:]) == "")
	return !isPercentage && line[i-1] != '\\' && strings.Count(before, `"`)%2 == 0
}

// atStatement reports whether the line starts with a keyword that is no heading, and no
// event in a table of strings.
func (p *parser) atStatement(mayBeHeading bool) bool {
	line := p.scanner
	word := line.word().text
	isHeading := mayBeHeading && p.stateNames.Find(word) >= 0 || p.stateNames.Len() == 0 && p.eventNames.Find(word) >= 0
	return isKeyword(word) && !(isHeading && line.more())
}

func isKeyword(word string) bool {
	word = strings.ToLower(word)
	return slices.Contains(blockKeywords(), word) || slices.Contains(topKeywords(), word)
}

// withoutLabel drops the start of "A = [1 0; 0 1]".
func withoutLabel(s paste) paste {
	for i := 0; i < len(s.text); i++ {
		switch c := s.text[i]; {
		case c == '=':
			return s.from(i + 1).trim()
		case c == '\n' || c < ' ' && c != '\t' || i == 0 && (isDigit(c) || strings.ContainsRune(`[("`, rune(c))):
			return s
		case c == '[' || c == '(' || c == '{':
			i = closing(s.text, i)
		}
	}
	return s
}

// withoutEnding drops the punctuation after a matrix, and reports whether that transposes it.
func withoutEnding(s paste) (_ paste, transposed bool) {
	end := strings.LastIndexAny(s.text, "])}"+matrixEnd)
	if end < 0 {
		return s, false
	}
	if strings.HasSuffix(s.text[:end+1], "^{T}") {
		end -= len("^{T}")
	}
	switch strings.Trim(s.text[end+1:], " \t\n,;."+rowBreak) {
	case "":
		return s.slice(0, end+1).trim(), false
	case "'", "T", "^T", "^{T}", "ᵀ":
		return s.slice(0, end+1).trim(), true
	}
	return s, false
}

func isLaTeX(s paste) bool { return strings.ContainsAny(s.text, "&"+matrixBegin+rowBreak) }

// latexRows returns the cells of a LaTeX matrix or table, or of its rows alone.
func (p *parser) latexRows(s paste) (rows [][]paste, err *text.Error) {
	if begin := strings.Index(s.text, matrixBegin); begin >= 0 {
		end := strings.Index(s.text, matrixEnd)
		if end < begin {
			return nil, p.errorf(s.from(begin).at(), `this \begin has no \end`)
		}
		for _, outside := range []paste{s.slice(0, begin).trimAll(" \t\n[({"), s.from(end + 1).trimAll(" \t\n])}")} {
			if outside.text != "" {
				return nil, p.errorf(outside.at(), "unexpected text beside the LaTeX matrix: paste one matrix, with at most a `NAME =` before it")
			}
		}
		s = s.slice(begin+1, end)
	}
	separator := rowBreak[0]
	if !strings.Contains(s.text, rowBreak) {
		separator = '\n'
	}
	for _, row := range s.split(separator) {
		if row.text != "" {
			rows = append(rows, row.split('&'))
		}
	}
	return rows, nil
}

// A node is a cell, or a list in brackets as MATLAB and Python write it.
type node struct {
	paste
	isList     bool
	rows       [][]node // parted by semicolons and line breaks
	semicolons bool     // some of them by the former
}

func (n node) items() []node { return slices.Concat(n.rows...) }

// isPair reports whether a node is a list of two cells.
func (n node) isPair() bool {
	items := n.items()
	return len(items) == 2 && !items[0].isList && !items[1].isList
}

// inner returns what is inside brackets that hold only another list.
func (n node) inner() node {
	for len(n.rows) == 1 && len(n.rows[0]) == 1 && n.rows[0][0].isList {
		n = n.rows[0][0]
	}
	return n
}

// cell returns the text of a node as one degree. A pair is an interval.
func (n node) cell() paste {
	n = n.inner()
	switch items := n.items(); {
	case len(items) == 1:
		return items[0].paste
	case n.isPair():
		var b pasteBuilder
		b.put("["+items[0].text+"; "+items[1].text+"]", n.at())
		return b.done(n.at())
	}
	return n.paste
}

// list parses what stands between two brackets.
func (p *parser) list(s paste, depth int) (node, *text.Error) {
	if depth > maxPasteDepth {
		return node{}, p.errorf(s.at(), "the brackets are nested more than %d deep", maxPasteDepth)
	}
	list := node{paste: s, isList: true}
	var row []node
	afterComma := false
	for i := 0; i <= len(s.text); i++ {
		switch rest := s.from(i); {
		case strings.HasPrefix(rest.text, "...") && strings.HasPrefix(strings.TrimLeft(rest.text[3:], " \t"), "\n"):
			i += strings.IndexByte(rest.text, '\n')
		case rest.text == "" || rest.text[0] == ';' || rest.text[0] == '\n':
			if len(row) > 0 {
				list.rows, row = append(list.rows, row), nil
			}
			list.semicolons = list.semicolons || strings.HasPrefix(rest.text, ";")
		case rest.text[0] == ',' && afterComma:
			return list, p.errorf(rest.at(), "the cell is empty: write 0 for no edge")
		case rest.text[0] == ',':
			afterComma = true
		case !isSpace(rest.text[0]):
			rest = rest.slice(0, itemEnd(rest.text))
			item, err := p.item(rest, depth)
			if err != nil {
				return list, err
			}
			if !strings.HasPrefix(item.text, "dtype=") {
				row = append(row, item)
			}
			i, afterComma = i+len(rest.text)-1, false
		}
	}
	return list, p.source.Step()
}

// itemEnd returns the length of the cell or list with which s starts.
func itemEnd(s string) int {
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case c == '"':
			i = closingQuote(s, i)
		case c == '\'' && (i == 0 || s[i-1] == '('):
			i += 1 + max(strings.IndexByte(s[i+1:], c), 0)
		case c == '[' || c == '(' || c == '{':
			i = closing(s, i)
		case c == ',' || c == ';':
			return i
		case isSpace(c):
			next := skipSpaces(s, i)
			if next == len(s) || !continues(s[:i], s[next]) {
				return i
			}
			i = next - 1
		}
	}
	return len(s)
}

// wrappers are the functions that only give their argument a type.
var wrappers = []string{"", "array", "asarray", "matrix", "mat", "tensor", "float", "float16", "float32", "float64", "int32", "int64", "single", "double", "sparse"}

// item parses one item of a list.
func (p *parser) item(s paste, depth int) (node, *text.Error) {
	open := strings.IndexAny(s.text, `[({"'`)
	if open < 0 || s.text[open] == '"' || s.text[open] == '\'' {
		return node{paste: s}, nil
	}
	end := closing(s.text, open)
	if end == len(s.text) {
		return node{}, p.errorf(s.from(open).at(), "this bracket is never closed")
	}
	function := strings.ToLower(s.text[:open])
	if startsName(function) {
		function = function[strings.LastIndexByte(function, '.')+1:]
	}
	if end < len(s.text)-1 || !slices.Contains(wrappers, function) {
		return node{paste: s}, nil
	}
	inside := s.slice(open+1, end).trim()
	if function == "matrix" || function == "mat" { // np.matrix("1 0; 0 1")
		inside = inside.unquoted()
	}
	list, err := p.list(inside, depth+1)
	list.paste = s
	return list, err
}

// cells returns the texts of nodes.
func cells(nodes []node) []paste {
	row := make([]paste, len(nodes))
	for i, n := range nodes {
		row[i] = n.cell()
	}
	return row
}

// pastedDegree returns the degree of a cell.
func (p *parser) pastedDegree(cell paste) (degreeID, *text.Error) {
	if err := p.source.Step(); err != nil {
		return 0, err
	}
	cell = cell.unquoted().trim()
	if strings.HasPrefix(cell.text, "(") && closing(cell.text, 0) == len(cell.text)-1 && strings.Contains(cell.text, "/") {
		cell = cell.slice(1, len(cell.text)-1).trim() // a sum in brackets
	}
	t := token{strings.ReplaceAll(cell.text, "\n", " "), cell.at()}
	if id := p.letNames.Find(t.text); id >= 0 {
		return p.lets[id].degree, nil
	}
	if id := findLoosely(&p.letNames, t.text); id >= 0 {
		return p.lets[id].degree, nil
	}
	switch {
	case t.text == "":
		return 0, p.errorf(t.at, "the cell is empty: write 0 for no edge")
	case strings.EqualFold(t.text, "true"):
		return one, nil
	case strings.EqualFold(t.text, "false"):
		return zero, nil
	case strings.HasSuffix(t.text, "%"):
		return 0, p.errorf(t.at, "%s is a percentage: write a number from 0 to 1", words.Quote(t.text))
	case t.text[0] == '"':
		return 0, p.errorf(t.at, "the quotes of %s do not match", words.Quote(t.text))
	case len(t.text) > 1 && t.text[0] == '0' && isDigit(t.text[1]):
		return 0, p.errorf(t.at, "the cell %s starts with a needless 0; if it follows a decimal comma, write a point", words.Quote(t.text))
	}
	return p.degree(t)
}

// findLoosely returns the number of a name, or of the only one that differs from it by the
// way of writing a subscript, or -1.
func findLoosely(names *text.Table, name string) int32 {
	found := names.Find(name)
	if found >= 0 || !startsName(name) {
		return found
	}
	name = looseName(name)
	for i, other := range names.Keys() {
		if looseName(other) != name {
			continue
		}
		if found >= 0 {
			return -1
		}
		found = int32(i)
	}
	return found
}
