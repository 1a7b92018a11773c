package latex

import (
	"bytes"
	"slices"
	"strings"

	"bfdverify/internal/property"
	"bfdverify/internal/result/record"
	"bfdverify/internal/result/render"
)

// PrintWitness sets the table of one witness. The grid is the step to which the model's degrees
// were rounded, or empty.
func PrintWitness(s *render.Stream, p *property.Definition, w *record.Witness, grid string) error {
	var t *table
	if len(w.Steps) > 0 {
		t = stepsTable(p, w)
	} else {
		t = sidesTable(w)
	}
	t.caption = "The property " + text(p.Title()) + " fails: it needs " + formula(p.Condition())
	if p.Where != "" {
		t.caption += ", where " + sentence(p.Where)
	}
	t.caption += "."
	if w.Lost != nil {
		t.caption += " " + sentence(render.LostSentence(&w.Violation))
	}
	return s.Print(func(b *bytes.Buffer) { writeTables(b, grid, t) })
}

// stepsTable tests the condition at each prefix, as the text does.
func stepsTable(p *property.Definition, w *record.Witness) *table {
	const degreesShare = 0.6
	t := &table{columns: []column{{"$s$", 0.14}}}
	if p.Reads(property.Event) {
		t.columns = append(t.columns, column{`$\sigma$`, 0.1})
	}
	terms := p.StepColumns()
	for _, term := range terms {
		t.columns = append(t.columns, column{formula(term.Notation), degreesShare / float64(len(terms))})
	}
	t.columns = append(t.columns, column{"Holds", 0.1})
	for _, s := range w.Steps {
		where := []string{word(w.String[:s.Length])}
		if p.Reads(property.Event) {
			where = append(where, word([]string{s.Next.Event}))
		}
		verdict := "?"
		if s.Right != nil {
			verdict = truth(p.Relation.Holds(s.Left, *s.Right))
		}
		t.rows = append(t.rows, slices.Concat(where, s.Cells(terms, math), []string{verdict}))
	}
	return t
}

// sidesTable is for a condition that is not tested along one string.
func sidesTable(w *record.Witness) *table {
	where := render.Place(&w.Violation)
	if w.State != nil {
		where += ". " + render.TupleSentence(w, len(w.State))
	}
	return &table{
		columns: []column{{"At", 0.36}, {"Left side", 0.22}, {"Right side", 0.22}, {"Holds", 0.1}},
		rows:    [][]string{{sentence(where), math(w.Left), math(w.Right), truth(false)}},
	}
}

// sentence sets plain text that may break at its spaces.
func sentence(s string) string {
	words := strings.Fields(s)
	for i, w := range words {
		words[i] = text(w)
	}
	return strings.Join(words, " ")
}

var symbols = strings.NewReplacer("uc(", `\Sigma_{uc}(`, "pr(", `\mathrm{pr}(`, "Lm_", `\mathit{Lm}_`,
	"secret(", `\mathrm{secret}(`, "public(", `\mathrm{public}(`, "σ", `\sigma `, "⊓", `\sqcap`, "⊑", `\sqsubseteq`)

// formula sets the notation of a term or a condition.
func formula(notation string) string { return "$" + symbols.Replace(notation) + "$" }
