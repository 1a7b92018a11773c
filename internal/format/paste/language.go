package paste

import (
	"slices"
	"strings"

	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

// maxJoinedEvents bounds the bytes of a word that is split into events, as "ab" is.
const maxJoinedEvents = 256

// Language returns the strings of a finite language with their degrees. It is a sum in
// Zadeh's notation if it starts on the line of its keyword, and otherwise a table.
func (r *Reader) Language(s Text, onFirstLine bool) ([]Term, *text.Error) {
	if !onFirstLine || strings.Contains(s.text, matrixBegin) {
		return r.tableRows(s)
	}
	list, _ := terms(withoutLabel(s))
	return list, nil
}

// tableRows returns the rows of a table whose last column holds the degrees.
func (r *Reader) tableRows(s Text) (list []Term, err *text.Error) {
	var rows [][]Text
	if isLaTeX(s) {
		s, _ = withoutEnding(s)
		rows, err = r.latexRows(s)
	} else {
		for _, line := range s.split('\n') {
			line = line.trimAll(" \t|")
			row := sheetRows(line)
			if len(row) > 0 && (len(row[0]) == 1 || len(splitOutside(row[0][len(row[0])-1], ' ')) > 1) { // a, b 0.6
				row[0] = splitOutside(line, ' ')
			}
			rows = append(rows, row...)
		}
	}
	for i, row := range rows {
		var b Builder
		for _, cell := range row[:len(row)-1] {
			b.extend(cell.text, cell.offsets)
			b.put(" ", cell.At())
		}
		t := Term{Whole: row[0], Element: b.done(row[0].At()).trim(), Degree: row[len(row)-1]}
		if r.Events.Find(t.Element.text) < 0 {
			t.Element = t.Element.trimAll(" =:")
		}
		if i > 0 || !r.isTableHeading(t) {
			list = append(list, t)
		}
	}
	if err == nil && len(list) == 0 {
		err = r.Source.Errorf(s.At(), "the table has no string")
	}
	return list, err
}

// isTableHeading reports whether a first row is like "string  degree" or "s  K(s)".
func (r *Reader) isTableHeading(t Term) bool {
	title := t.Degree.unquoted().text
	isDegree := strings.EqualFold(title, "true") || strings.EqualFold(title, "false") || findLoosely(r.Degrees, title) >= 0
	if t.Element.text == "" || !text.StartsName(title) || strings.ContainsAny(title, "0123456789") || isDegree {
		return false
	}
	_, err := r.EventString(t.Element)
	return err != nil || strings.HasSuffix(title, "("+t.Element.text+")")
}

// EventString returns the events of a string, and notes their use.
func (r *Reader) EventString(s Text) (events []int32, err *text.Error) {
	if r.Events.Find(s.unquoted().text) < 0 {
		s = s.unquoted()
		if slices.Contains([]string{"", "ε", "ϵ", "λ", "eps", "epsilon"}, s.text) {
			return nil, nil
		}
	}
	for _, word := range splitOutside(s, ' ') {
		name := word.unquoted().text
		found := []int32{r.Events.Find(name)}
		if found[0] < 0 {
			found, err = r.joinedEvents(name, word.At())
		}
		if err != nil {
			return nil, err
		}
		for _, e := range found {
			r.UseEvent(e, word.At())
		}
		events = append(events, found...)
	}
	return events, nil
}

// joinedEvents splits a word such as "ab", "a·b" or "σ_1σ_2", if only one way does it.
func (r *Reader) joinedEvents(word string, at int) ([]int32, *text.Error) {
	if len(word) > maxJoinedEvents {
		return nil, r.Source.Errorf(at, "unknown event %s; in a string this long, put spaces between the events", words.Quote(word))
	}
	s := looseName(word)
	// By position: in how many ways, up to two, the rest splits, and into what.
	ways, split := make([]int, len(s)+1), make([][]int32, len(s)+1)
	ways[len(s)] = 1
	names := r.Events.Keys()
	for i := len(s) - 1; i >= 0; i-- {
		for _, dot := range []string{".", "·", ","} {
			if strings.HasPrefix(s[i:], dot) {
				ways[i], split[i] = ways[i+len(dot)], split[i+len(dot)]
			}
		}
		for e, name := range names {
			if err := r.Source.Step(); err != nil {
				return nil, err
			}
			name = looseName(name)
			end := i + len(name)
			if name != "" && strings.HasPrefix(s[i:], name) && ways[end] > 0 {
				ways[i] = min(ways[i]+ways[end], 2)
				split[i] = append([]int32{int32(e)}, split[end]...)
			}
		}
	}
	switch {
	case ways[0] > 1:
		return nil, r.Source.Errorf(at, "%s splits into events in more than one way: put spaces between them", words.Quote(word))
	case len(split[0]) == 0 && (ways[0] == 0 || s == ""):
		return nil, r.UnknownEvent(word, at)
	}
	return split[0], nil
}
