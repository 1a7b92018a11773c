package report

import (
	"math"

	"bfdverify/internal/property"
	"bfdverify/internal/result/record"
	"bfdverify/internal/result/render"
)

// shownColumns bounds the events of two strings that the page sets side by side.
const shownColumns = 400

// beyond returns what an outcome's witness has beyond one string, and the ambiguity.
func beyond(p *property.Definition, o *record.Outcome, spelled spellings) (list []listing) {
	w := o.Witness
	if w == nil {
		return nil
	}
	for _, g := range render.Alignments(p, w, shownColumns) {
		list = append(list, listing{Title: g.Title, Rows: g.Rows})
	}
	rows := render.TermsGrid(p, w, spelled.text)
	if rows != nil {
		list = append(list, listing{Title: "The terms are:", Rows: rows})
	}
	for _, sentence := range []string{render.TupleSentence(w, math.MaxInt), render.AmbiguitySentence(o, spelled.text)} {
		if sentence != "" {
			list = append(list, listing{Title: sentence})
		}
	}
	return list
}
