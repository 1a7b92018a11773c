package paste

import (
	"slices"
	"strings"

	"bfdverify/internal/format/text"
)

// A node is a cell, or a list in brackets as MATLAB and Python write it.
type node struct {
	Text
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
func (n node) cell() Text {
	n = n.inner()
	switch items := n.items(); {
	case len(items) == 1:
		return items[0].Text
	case n.isPair():
		var b Builder
		b.put("["+items[0].text+"; "+items[1].text+"]", n.At())
		return b.done(n.At())
	}
	return n.Text
}

// list parses what stands between two brackets.
func (r *Reader) list(s Text, depth int) (node, *text.Error) {
	if depth > maxDepth {
		return node{}, r.Source.Errorf(s.At(), "the brackets are nested more than %d deep", maxDepth)
	}
	list := node{Text: s, isList: true}
	var row []node
	afterComma := false
	for i := 0; i <= len(s.text); i++ {
		switch rest := s.from(i); {
		case strings.HasPrefix(rest.text, "...") && strings.HasPrefix(strings.TrimLeft(rest.text[3:], " \t"), "\n"):
			i += strings.IndexByte(rest.text, '\n')
		case rest.text == "" || rest.text[0] == ';' || rest.text[0] == '\n':
			if len(row) > 0 {
				list.rows = append(list.rows, row)
				row = nil
			}
			list.semicolons = list.semicolons || strings.HasPrefix(rest.text, ";")
		case rest.text[0] == ',' && afterComma:
			return list, r.Source.Errorf(rest.At(), "the cell is empty: write 0 for no edge")
		case rest.text[0] == ',':
			afterComma = true
		case !text.IsSpace(rest.text[0]):
			rest = rest.slice(0, itemEnd(rest.text))
			item, err := r.item(rest, depth)
			if err != nil {
				return list, err
			}
			if !strings.HasPrefix(item.text, "dtype=") {
				row = append(row, item)
			}
			i += len(rest.text) - 1
			afterComma = false
		}
	}
	return list, r.Source.Step()
}

// itemEnd returns the length of the cell or list with which s starts.
func itemEnd(s string) int {
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case c == '"':
			i = text.ClosingQuote(s, i)
		case c == '\'' && (i == 0 || s[i-1] == '('):
			i += 1 + max(strings.IndexByte(s[i+1:], c), 0)
		case c == '[' || c == '(' || c == '{':
			i = closing(s, i)
		case c == ',' || c == ';':
			return i
		case text.IsSpace(c):
			next := text.SkipSpaces(s, i)
			if next == len(s) || !Continues(s[:i], s[next]) {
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
func (r *Reader) item(s Text, depth int) (node, *text.Error) {
	open := strings.IndexAny(s.text, `[({"'`)
	if open < 0 || s.text[open] == '"' || s.text[open] == '\'' {
		return node{Text: s}, nil
	}
	end := closing(s.text, open)
	if end == len(s.text) {
		return node{}, r.Source.Errorf(s.from(open).At(), "this bracket is never closed")
	}
	function := strings.ToLower(s.text[:open])
	if text.StartsName(function) {
		function = function[strings.LastIndexByte(function, '.')+1:]
	}
	if end < len(s.text)-1 || !slices.Contains(wrappers, function) {
		return node{Text: s}, nil
	}
	inside := s.slice(open+1, end).trim()
	if function == "matrix" || function == "mat" { // np.matrix("1 0; 0 1")
		inside = inside.unquoted()
	}
	list, err := r.list(inside, depth+1)
	list.Text = s
	return list, err
}

// cells returns the texts of nodes.
func cells(nodes []node) []Text {
	row := make([]Text, len(nodes))
	for i, n := range nodes {
		row[i] = n.cell()
	}
	return row
}
