package report

import (
	_ "embed"
	"fmt"
	"html"
	"io"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record"
	"bfdverify/internal/result/render"
)

var (
	//go:embed page/margins.html
	marginsHTML string
	//go:embed page/margins.css
	marginsCSS string
)

// Margins is a page with a bar for each named degree of a model. It has no script.
type Margins struct {
	Own      *record.Result // of the model as it is
	Found    []*record.Margin
	Refusals []string
}

// Write writes the page.
func (p *Margins) Write(w io.Writer) error {
	var notes, rows strings.Builder
	if p.Own.Note != "" {
		paragraph(&notes, "muted", p.Own.Note)
	}
	writeCaveats(&notes, p.Own.Caveats)
	for _, m := range p.Found {
		fmt.Fprintf(&rows, "<section class=\"%s\">\n<h2>%s</h2>\n<div>\n", m.Verdict, escaped(m.Name))
		writeBar(&rows, m)
		paragraph(&rows, "answer", render.MarginSentence(m))
		for _, breach := range render.Breaches(m) {
			paragraph(&rows, "muted", breach.Sentence())
		}
		writeCaveats(&rows, m.Caveats[len(p.Own.Caveats):])
		rows.WriteString("</div>\n</section>\n")
	}
	for _, refusal := range p.Refusals {
		paragraph(&rows, "error answer", refusal)
	}
	page := strings.NewReplacer("/*style*/", pageCSS+marginsCSS, "<!--path-->", escaped(p.Own.Path),
		"<!--headline-->", escaped(render.MarginHeadline(p.Own)), "<!--notes-->", notes.String(), "<!--rows-->", rows.String())
	_, err := page.WriteString(w, marginsHTML)
	return err
}

func escaped(text string) string { return html.EscapeString(label.Safe(text)) }

func paragraph(b *strings.Builder, class, text string) {
	fmt.Fprintf(b, "<p class=\"%s\">%s</p>\n", class, escaped(text))
}

func writeCaveats(b *strings.Builder, caveats []record.Caveat) {
	for _, c := range caveats {
		paragraph(b, "unknown answer", "Caveat: "+c.Text)
	}
}

// writeBar draws primary values from left to right, and their grades upwards. The band reaches
// from the lower side of the least degree to the upper side of the greatest.
func writeBar(b *strings.Builder, m *record.Margin) {
	b.WriteString(`<svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">`)
	if m.Least != nil {
		leastLower, leastUpper := sides(*m.Least)
		greatestLower, greatestUpper := sides(*m.Greatest)
		fmt.Fprintf(b, `<polygon class="band" points="%s %s"/>`, leastLower, greatestUpper)
		fmt.Fprintf(b, `<polyline class="least" points="%s %s"/>`, leastLower, leastUpper)
		fmt.Fprintf(b, `<polyline class="greatest" points="%s %s"/>`, greatestLower, greatestUpper)
	}
	lower, upper := sides(m.Value)
	fmt.Fprintf(b, "<polyline class=\"value\" points=\"%s %s\"/></svg>\n", lower, upper)
	b.WriteString(`<div class="axis" aria-hidden="true"><i>0</i><i>0.2</i><i>0.4</i><i>0.6</i><i>0.8</i><i>1</i></div>` + "\n")
}

// sides returns the points of a degree's lower side going up, and of its upper side going down.
func sides(d fd.Degree) (lower, upper string) {
	var points []string
	top := -1
	for i, corner := range d.Shape().Outline() {
		value, _ := corner.Value.Float64()
		level, _ := corner.Level.Float64()
		points = append(points, fmt.Sprintf("%.4f,%.4f", value, 1-level))
		if level == 1 && top < 0 {
			top = i
		}
	}
	return strings.Join(points[:top+1], " "), strings.Join(points[top:], " ")
}
