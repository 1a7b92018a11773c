package table

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"bfdverify/internal/support/words"
)

const (
	// separators are those that need no "sep=" line.
	separators = ",;\t|"
	// maxTitleRows bounds the rows above the header.
	maxTitleRows = 100
	// maxHeaderBytes bounds a line that is tried as the header.
	maxHeaderBytes = 1 << 20
)

// A role is what a column holds. Its value is the column's usual heading.
type role string

const (
	unknown role = ""
	note    role = "note"

	from   role = "from"
	event  role = "event"
	to     role = "to"
	degree role = "degree"

	name   role = "name"
	expert role = "expert"
	score  role = "score"

	low  role = "low"
	high role = "high"
)

// isNumber reports whether a column may hold one. An unknown heading may name a degree.
func (r role) isNumber() bool { return slices.Contains([]role{degree, score, low, high, unknown}, r) }

// A kind of table is told by its headings.
type kind struct {
	roles map[string]role // by heading, in lower case
	// isHeader reports whether a row with these roles is the header, be it a faulty one.
	isHeader func(h *header) bool
	wanted   string // the headings, for messages
}

// sharedRoles are those of every kind.
var sharedRoles = map[string]role{
	"low": low, "lower": low, "min": low, "high": high, "upper": high, "max": high,
	"note": note, "notes": note, "comment": note, "comments": note, "remark": note, "remarks": note, "description": note,
}

func (k *kind) role(heading string) role {
	heading = strings.ToLower(strings.Join(strings.Fields(strings.ReplaceAll(heading, "_", " ")), " "))
	if strings.HasPrefix(heading, "#") {
		return note
	}
	return cmp.Or(k.roles[heading], sharedRoles[heading])
}

// A header is the row of headings, and the text around it.
type header struct {
	kind        *kind
	row         int
	separator   rune
	headings    []string
	roles       []role
	title, body []byte
}

// column returns the position of the first column in a role, or -1.
func (h *header) column(r role) int { return slices.Index(h.roles, r) }

func (h *header) has(r role) bool { return h.column(r) >= 0 }

// otherColumns returns those whose headings have no role.
func (h *header) otherColumns() (columns []int) {
	for i, heading := range h.headings {
		if heading != "" && h.roles[i] == unknown {
			columns = append(columns, i)
		}
	}
	return columns
}

// findHeader returns the first row that is a header under some separator, or nil. So the
// separator is told by the headings, and never guessed from numbers.
func findHeader(src []byte, k *kind) *header {
	candidates, number, start := separators, 0, 0
	for line := range bytes.Lines(src) {
		number++
		if number > maxTitleRows+1 || len(line) > maxHeaderBytes {
			break
		}
		stated, isStated := statedSeparator(line)
		if isStated && number == 1 {
			candidates = stated
		}
		for _, separator := range candidates {
			h := &header{kind: k, row: number, separator: separator, title: src[:start], body: src[start+len(line):]}
			h.headings = cellsOf(line, separator)
			for _, heading := range h.headings {
				h.roles = append(h.roles, k.role(heading))
			}
			if k.isHeader(h) {
				return h
			}
		}
		start += len(line)
	}
	return nil
}

// statedSeparator reads Excel's line "sep=;".
func statedSeparator(line []byte) (string, bool) {
	const prefix = "sep="
	line = bytes.Trim(line, "\"\n")
	if len(line) <= len(prefix) || !bytes.EqualFold(line[:len(prefix)], []byte(prefix)) {
		return "", false
	}
	return string(rune(line[len(prefix)])), true
}

// cellsOf splits one line, in which a stray quote is no fault.
func cellsOf(line []byte, separator rune) []string {
	r := newReader(line, separator)
	r.LazyQuotes = true
	cells, _ := r.Read() // none for an empty line, or a separator that cannot be one
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	return cells
}

func readHeader(src []byte, k *kind) (*header, error) {
	h := findHeader(src, k)
	if h == nil {
		return nil, fmt.Errorf("no row has the headings %s, parted by commas, semicolons or tabs", k.wanted)
	}
	for i, r := range h.roles {
		if r != unknown && r != note && h.column(r) < i {
			return nil, h.cell("", h.row, i).Errorf("column %s already gives `%s`", letters(h.column(r)), r)
		}
	}
	return h, h.checkTitle()
}

// checkTitle refuses a row above the header that could belong to the table, as after
// sorting the whole sheet.
func (h *header) checkTitle() error {
	number := 0
	for line := range bytes.Lines(h.title) {
		number++
		cells := cellsOf(line, h.separator)
		isFull := true
		for i, heading := range h.headings {
			isFull = isFull && (heading == "" || h.roles[i] == note || i < len(cells) && cells[i] != "")
		}
		if isFull {
			return fmt.Errorf("row %d is above the headings in row %d, but fills every column: move it below them, or put a title in one cell", number, h.row)
		}
	}
	return nil
}

// checkColumns refuses a column that would not be read, and a table without a required one.
// The value is given by its own column, or else by low and high.
func (h *header) checkColumns(value role, required ...role) error {
	others := h.otherColumns()
	if len(others) > 0 {
		hint := words.Suggest(h.headings[others[0]], slices.Sorted(maps.Keys(h.kind.roles)))
		return h.cell("", h.row, others[0]).Errorf("unknown heading%s", cmp.Or(hint,
			": the headings are "+h.kind.wanted+"; to have a column passed over, start its heading with #"))
	}
	if h.has(low) || h.has(high) {
		if h.has(value) {
			return h.cell("", h.row, h.column(value)).Errorf("give either this column or `low` and `high`, not both")
		}
		required = append(required, low, high)
	}
	for _, r := range required {
		if !h.has(r) {
			return fmt.Errorf("row %d lacks the heading `%s`", h.row, r)
		}
	}
	return nil
}
