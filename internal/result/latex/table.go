package latex

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
)

// What fits a page of the article class, roughly.
const (
	pageLines       = 22
	lineCharacters  = 70
	widestCharacter = 0.015 // of the line
)

// A table is set as floats of a page at most, since longtable does not work in
// the two columns of most journals.
type table struct {
	caption string
	columns []column
	rows    [][]string
}

// A column is centred, or wrapped if its cells need more than their share of
// the line.
type column struct {
	head  string
	share float64
}

// width estimates how many characters wide a cell is set.
func width(cell string) (characters int) {
	command, narrow := false, 0
	for _, r := range cell {
		command = r == '\\' || command && unicode.IsLetter(r)
		if !command && !strings.ContainsRune("{}$", r) {
			characters++
		}
		if strings.ContainsRune(".()[]", r) {
			narrow++
		}
	}
	return characters - narrow/2 - 2*strings.Count(cell, `\frac`) // whose two numbers are stacked
}

func (c column) lines(cell string) int { return 1 + int(float64(width(cell))/(c.share*lineCharacters)) }

// format returns the argument of tabular.
func (t *table) format() string {
	formats := make([]string, len(t.columns))
	for i, c := range t.columns {
		wrapped, share := false, c.share
		for _, row := range t.rows {
			wrapped = wrapped || c.lines(row[i]) > 1
			if !strings.HasPrefix(row[i], "$") { // names, which cannot be broken
				for name := range strings.SplitSeq(row[i], ` \mbox`) {
					share = max(share, widestCharacter*float64(width(name)))
				}
			}
		}
		formats[i] = "c"
		if wrapped {
			formats[i] = fmt.Sprintf(`p{%.2f\textwidth}`, min(share, 1))
		}
	}
	return strings.Join(formats, "|")
}

// pages splits the rows into runs that fit a page.
func (t *table) pages() [][][]string {
	var pages [][][]string
	start, used := 0, 0
	for n, row := range t.rows {
		height := 1
		for i, c := range t.columns {
			height = max(height, c.lines(row[i]))
		}
		used += height
		if used > pageLines && n > start {
			pages = append(pages, t.rows[start:n])
			start, used = n, height
		}
	}
	return append(pages, t.rows[start:])
}

func (t *table) write(b *bytes.Buffer) {
	heads := make([]string, len(t.columns))
	for i, c := range t.columns {
		heads[i] = c.head
	}
	format, pages := t.format(), t.pages()
	writeRow := func(cells []string) {
		b.WriteString("    ")
		for i, f := range strings.Split(format, "|") {
			if i > 0 {
				b.WriteString(" & ")
			}
			if f != "c" {
				b.WriteString(`\raggedright `)
			}
			b.WriteString(cells[i])
		}
		b.WriteString(" \\tabularnewline \\hline\n")
	}
	for n, rows := range pages {
		b.WriteString("\n\\begin{table*}[!htp]\n  \\centering\\linespread{1.25}\\small\\renewcommand{\\arraystretch}{1.15}\\setlength{\\tabcolsep}{4pt}\n")
		if n == 0 {
			fmt.Fprintf(b, "  \\caption{%s}\n  \\smallskip\n", t.caption)
		} else {
			b.WriteString("  (continued)\\par\\smallskip\n")
		}
		fmt.Fprintf(b, "  \\begin{tabular}{%s}\n    \\hline\n", format)
		writeRow(heads)
		for _, row := range rows {
			writeRow(row)
		}
		b.WriteString("  \\end{tabular}\n\\end{table*}\n")
		if n%8 == 7 {
			b.WriteString("\\clearpage % LaTeX can hold back only so many floats\n")
		}
	}
}
