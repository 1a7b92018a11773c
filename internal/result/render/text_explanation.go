package render

import (
	"strconv"

	"bfdverify/fd"
	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record"
)

// shownRows is how many cuts the text lists, and how many events before it
// keeps to those that are too uncontrollable.
const shownRows = 20

// The sentences of an explanation, which the report shares.
const (
	CutsTitle       = "It fails in these cuts. Each is the crisp model that keeps what has a degree of at least v, at that level and end:"
	TolerancesTitle = "The specification is controllable exactly when each event's uncontrollability is ⊑ the greatest it could have:"
	IncompleteTitle = "The verdict stands, but the explanation is incomplete: "
)

// CutColumns returns the heads for [CutRow].
func CutColumns() []string { return []string{"level", "end", "for", "fails at"} }

// CutRow returns the cells of a failing cut. Its values pass through word.
func CutRow(c *record.FailingCut, word func(string) string) []string {
	return []string{word(c.Level), label.Safe(c.End), word(c.Above + " < v ≤ " + c.UpTo), stringAndEvent(&c.Violation, headlineEvents)}
}

// ToleranceColumns returns the heads for [ToleranceRow].
func ToleranceColumns() []string { return []string{"event", "has", "could have", "holds"} }

// ToleranceRow returns the cells of a tolerance.
func ToleranceRow(k record.Tolerance, word func(fd.Degree) string) []string {
	return []string{label.InText.Name(k.Event), word(k.Uncontrollable), word(k.Greatest), strconv.FormatBool(!k.Exceeded)}
}

func writeExplanation(b *page, e *record.Explanation, indent string) {
	if len(e.Cuts) > 0 {
		b.line(indent, CutsTitle)
		t := table{keys: 1}
		t.add(CutColumns()...)
		for _, c := range e.Cuts[:min(len(e.Cuts), shownRows)] {
			t.add(CutRow(&c, b.degrees.Shorten)...)
		}
		more := len(e.Cuts) - shownRows
		if more > 0 {
			t.add("… and " + strconv.Itoa(more) + " more; --format jsonl lists them all")
		}
		t.drain(b, indent+"  ")
	}
	if len(e.Tolerances) > 0 {
		b.line(indent, TolerancesTitle)
		t := table{keys: 1}
		t.add(ToleranceColumns()...)
		for _, k := range e.Tolerances {
			if k.Exceeded || len(e.Tolerances) <= shownRows {
				t.add(ToleranceRow(k, b.degree)...)
			}
		}
		rest := len(e.Tolerances) + 1 - len(t.rows)
		if rest > 0 {
			t.add("… and it is true of " + label.PlainCount(rest, "other event") + "; --format jsonl lists them all")
		}
		t.drain(b, indent+"  ")
	}
	b.legend(indent)
	if e.Incomplete != "" {
		b.line(indent, IncompleteTitle, label.Safe(e.Incomplete))
	}
}
