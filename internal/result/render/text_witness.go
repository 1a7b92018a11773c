package render

import (
	"fmt"
	"slices"
	"strconv"

	"bfdverify/fd"
	"bfdverify/internal/property"
	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record"
)

// How much of a long witness the text shows.
const (
	headRows, tailRows = 3, 5
	cellEvents         = 4
	headlineEvents     = 40
)

// The indents of a witness's sentences and of its tables.
const (
	witnessIndent = "    "
	tableIndent   = witnessIndent + "  "
)

// writeWitness ends the line that names a failed property, and explains it. Each
// section writes nothing if the witness lacks what it shows.
func writeWitness(b *page, p *property.Definition, o *record.Outcome) {
	w := o.Witness
	b.degrees.Contrast(w.Left, w.Right)
	writeWhere(b, w)
	if w.Lost != nil {
		b.line(witnessIndent, LostSentence(&w.Violation))
	}
	writeSteps(b, p, w)
	writeRun(b, p, w)
	writeBeyond(b, p, w)
	writeSides(b, p, w)
	writeEnd(b, o)
	b.legend(witnessIndent)
}

func writeWhere(b *page, w *record.Witness) {
	b.WriteString(" at " + stringAndEvent(&w.Violation, headlineEvents))
	if !w.Shortest && w.Other == nil { // two strings have no one length
		b.WriteString(" (there may be a shorter witness)")
	}
	b.line()
}

// writeSteps states the condition, and tests it at each prefix.
func writeSteps(b *page, p *property.Definition, w *record.Witness) {
	if p.Where != "" {
		b.line(witnessIndent, "It needs ", p.Condition(), ", where ", p.Where, ".")
	} else {
		b.line(witnessIndent, "It needs ", p.Condition(), ".")
	}
	if len(w.Steps) == 0 {
		return
	}
	terms, heads := p.StepColumns(), []string{"s"}
	if p.Reads(property.Event) {
		heads = append(heads, "σ")
	}
	t := table{keys: len(heads), ofDegrees: true}
	t.add(slices.Concat(heads, property.Notations(terms), []string{"holds"})...)
	steps := w.Steps
	if len(steps) > headRows+tailRows+2 {
		steps = slices.Concat(steps[:headRows], steps[len(steps)-tailRows:])
	}
	for i, s := range steps {
		if i > 0 && s.Length > steps[i-1].Length+1 {
			t.add("… " + label.PlainCount(s.Length-steps[i-1].Length-1, "row") + " left out …")
		}
		condition := "?"
		if s.Right != nil {
			condition = strconv.FormatBool(p.Relation.Holds(s.Left, *s.Right))
		}
		where := []string{label.InText.ShortWord(w.String[:s.Length], cellEvents)}
		if p.Reads(property.Event) {
			where = append(where, label.InText.Name(s.Next.Event))
		}
		t.add(slices.Concat(where, s.Cells(terms, b.degree), []string{condition})...)
	}
	t.drain(b, tableIndent)
}

// writeSides gives the two sides of the condition, and says how they differ.
func writeSides(b *page, p *property.Definition, w *record.Witness) {
	left, right := "= "+b.degree(w.Left), "= "+b.degree(w.Right)
	var sides table
	sides.add("Left side: ", p.Left.String(), left)
	sides.add("Right side:", p.Right.String(), right)
	if sides.fits(b, witnessIndent) {
		sides.drain(b, witnessIndent)
	} else {
		b.line(witnessIndent, "Left side: ", p.Left.String(), " ", left)
		b.line(witnessIndent, "Right side: ", p.Right.String(), " ", right)
	}
	high, low, meaning := "left", "right", p.TooHigh
	found, breaks := property.FindBreak(w.Left, w.Right)
	if !breaks {
		high, low, meaning = low, high, p.TooLow
		found, breaks = property.FindBreak(w.Right, w.Left)
	}
	if !breaks {
		return
	}
	b.line(witnessIndent, breakSentence(&b.degrees, found, w, high, low))
	if !b.terse && w.Lost == nil {
		b.line(witnessIndent, meaning)
	}
}

// breakSentence says where the side called a rises above the side called b.
func breakSentence(n *label.Degrees, k property.Break, w *record.Witness, a, b string) string {
	aLo, aHi, bLo, bHi := n.Value(k.A.Lo), n.Value(k.A.Hi), n.Value(k.B.Lo), n.Value(k.B.Hi)
	if isPoint(w.Left) && isPoint(w.Right) {
		return "The " + a + " side is the greater: " + aLo + " > " + bLo + "."
	}
	ends := "lower ends, " + aLo + " > " + bLo
	if k.Lower && k.Upper {
		ends = "both ends"
	} else if k.Upper {
		ends = "upper ends, " + aHi + " > " + bHi
	}
	return fmt.Sprintf("⊑ breaks in the cut at level %s: the %s side's [%s,%s] is above the %s side's [%s,%s] (%s).",
		n.Value(k.A.Level), a, aLo, aHi, b, bLo, bHi, ends)
}

func isPoint(d fd.Degree) bool {
	widest := d.Cuts()[0]
	return !d.IsSloped() && widest.Lo == widest.Hi
}

// writeViolation explains a witness as the check command does.
func writeViolation(b *page, p *property.Definition, w *record.Witness) {
	fmt.Fprintf(b, "  %s fails", p.Title())
	writeWitness(b, p, &record.Outcome{Witness: w})
}
