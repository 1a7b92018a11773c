package calc

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/result/label"
)

// The plot's frame, in pixels.
const (
	width               = 640
	plotLeft, plotRight = 60, 620
	plotTop, plotBottom = 20, 220
	legendTop           = plotBottom + 64
	legendStep          = 20
	maxDotted           = 16 // the most cuts whose ends get a dot each
)

func plotX(u float64) float64     { return plotLeft + u*(plotRight-plotLeft) }
func plotY(level float64) float64 { return plotBottom - level*(plotBottom-plotTop) }

// WriteSVG plots the membership functions of the sheet's values, and of the
// sides of its comparisons, over each other.
func (s *Sheet) WriteSVG(w io.Writer) error {
	values := slices.Clone(s.Values)
	for _, c := range s.Comparisons {
		for _, side := range []Value{c.Left, c.Right} {
			if !slices.ContainsFunc(values, func(v Value) bool { return v.Label() == side.Label() }) {
				values = append(values, side)
			}
		}
	}
	b := new(bytes.Buffer)
	fmt.Fprintf(b, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="12" role="img">
<title>Membership functions of %[3]s</title>
<rect width="100%%" height="100%%" fill="#fff"/>
`, width, legendTop+legendStep*len(values), label.Count(len(values), "degree"))
	writeAxes(b)
	for i, v := range values {
		writeValue(b, i, v)
	}
	b.WriteString("</svg>\n")
	_, err := b.WriteTo(w)
	return err
}

func writeAxes(b *bytes.Buffer) {
	b.WriteString(`<g fill="#444" text-anchor="middle">` + "\n")
	for i := range 11 {
		u := float64(i) / 10
		fmt.Fprintf(b, `<path d="M%.1[1]f %[2]dV%[3]d" stroke="#e6e6e6"/><text x="%.1[1]f" y="%[4]d">%[5]g</text>`+"\n", plotX(u), plotTop, plotBottom, plotBottom+24, u)
	}
	for i := range 5 {
		level := float64(i) / 4
		fmt.Fprintf(b, `<path d="M%d %gH%d" stroke="#e6e6e6"/><text x="%d" y="%g" text-anchor="end">%g</text>`+"\n", plotLeft, plotY(level), plotRight, plotLeft-8, plotY(level)+4, level)
	}
	fmt.Fprintf(b, `<text x="%g" y="%d">primary membership (▲ centroid)</text>
<text transform="translate(16 %g) rotate(-90)">secondary membership</text>
</g>
`, plotX(0.5), plotBottom+42, plotY(0.5))
}

// writeValue draws the i'th function and its line of the legend. Colour and
// dashes both tell the functions apart, so the plot survives printing in grey.
func writeValue(b *bytes.Buffer, i int, v Value) {
	colours := [...]string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"}
	dashes := [...]string{"none", "7 4", "2 3", "9 3 2 3"}
	colour, dash := colours[i%len(colours)], dashes[i%len(dashes)]
	cuts, centroid, y := v.Degree.Cuts(), v.Degree.Centroid(), legendTop+legendStep*i

	fmt.Fprintf(b, `<g stroke="%[1]s" fill="%[1]s" stroke-width="2">`+"\n", colour)
	fmt.Fprintf(b, `<path d="%s" fill-opacity="0.12" stroke-dasharray="%s"/>`+"\n", outline(v.Degree), dash)
	if len(cuts) <= maxDotted && !v.Degree.IsSloped() {
		for _, c := range cuts {
			for _, u := range slices.Compact([]fd.Value{c.Lo, c.Hi}) {
				fmt.Fprintf(b, `<circle cx="%.1f" cy="%.1f" r="2"/>`, plotX(u.Float64()), plotY(c.Level.Float64()))
			}
		}
	}
	fmt.Fprintf(b, `<path d="M%.1f %dl4 8h-8z" stroke="none"/>`+"\n", plotX(centroid), plotBottom+2)
	fmt.Fprintf(b, `<path d="M%d %dh30" stroke-dasharray="%s"/>`+"\n</g>\n", plotLeft, y-4, dash)

	legend := label.Shorten(v.Label(), 24)
	if short := v.Degree.Short(); short != v.Label() {
		legend += " = " + short
	}
	legend = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;").Replace(label.Safe(label.Shorten(legend, 68)))
	fmt.Fprintf(b, `<text x="%d" y="%d" fill="#222">%s</text>`+"\n", plotLeft+38, y, legend)
}

// outline joins the corners of a membership function.
func outline(d fd.Degree) (path []byte) {
	command := 'M'
	for _, corner := range d.Shape().Plot() {
		path = fmt.Appendf(path, "%c%.1f %.1f", command, plotX(corner[0]), plotY(corner[1]))
		command = 'L'
	}
	return path
}
