package report

import (
	"math"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/property"
	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record"
	"bfdverify/internal/result/render"
)

// A listing is a table that the page shows as it is.
type listing struct {
	Title string     `json:"title"`
	Heads []string   `json:"heads,omitempty"`
	Rows  [][]string `json:"rows,omitempty"`
}

// spellings has the let names, votes and stepped shapes of a result's degrees.
type spellings map[fd.Degree]string

// text returns a degree as its author wrote it if that is shorter, and otherwise whole.
func (s spellings) text(d fd.Degree) string {
	whole := d.Short()
	if (len(whole) > label.LongDegree || d.IsSloped()) && s[d] != "" && len(s[d]) < len(whole) {
		return label.Safe(s[d])
	}
	return whole
}

// listings returns a witness's run and the state at its end, and what --explain adds.
func listings(p *property.Definition, o *record.Outcome, spelled spellings) (list []listing) {
	if o.Witness != nil && o.Witness.Lost != nil {
		list = append(list, listing{Title: render.LostSentence(&o.Witness.Violation)})
	}
	rows := render.RunRows(p, o.Witness, math.MaxInt)
	if rows != nil {
		list = append(list, listing{render.RunTitle, render.RunColumns(), rows})
	}
	w := o.Witness
	if w != nil && len(w.End) > 0 {
		l := listing{Title: "Where each automaton is at the end of s:", Heads: render.EndColumns(w)}
		for _, at := range render.ByRelevance(o) {
			l.Rows = append(l.Rows, render.EndRow(at, math.MaxInt, spelled.text)[:len(l.Heads)])
		}
		list = append(list, l)
	}
	e := o.Explanation
	if e == nil {
		return list
	}
	if len(e.Cuts) > 0 {
		rows, _, varies := render.CutRows(p, e, math.MaxInt, label.Safe, spelled.text)
		title := render.CutsTitle
		if varies {
			title = strings.TrimSuffix(title, ":") + ". " + render.CutsNote
		}
		list = append(list, listing{title, render.CutColumns(), rows})
	}
	if len(e.Tolerances) > 0 {
		l := listing{Title: render.TolerancesTitle, Heads: render.ToleranceColumns()}
		for _, t := range e.Tolerances {
			l.Rows = append(l.Rows, render.ToleranceRow(t, spelled.text))
		}
		list = append(list, l)
	}
	if e.Incomplete != "" {
		list = append(list, listing{Title: render.IncompleteTitle + label.Safe(e.Incomplete)})
	}
	return list
}
