package traffic

import (
	"fmt"
	"image/color"
	"io"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// WriteFigure plots the paper's Figure 4, with a column for each rate and a row
// for each reading. The format is "svg", "png" or "pdf".
func (r *Results) WriteFigure(w io.Writer, format string) error {
	panels := make([][]*plot.Plot, len(r.Comparisons))
	for row, comparisons := range r.Comparisons {
		for column, c := range comparisons {
			p, err := r.panel(c, r.Baselines[column], column == 0)
			if err != nil {
				return err
			}
			panels[row] = append(panels[row], p)
		}
	}
	const pad = 4 * vg.Millimeter
	tiles := draw.Tiles{
		Rows: len(panels), Cols: len(r.Baselines),
		PadX: pad, PadY: pad, PadTop: pad, PadBottom: pad, PadLeft: pad, PadRight: pad,
	}
	canvas, err := draw.NewFormattedCanvas(vg.Length(tiles.Cols)*9*vg.Centimeter, vg.Length(tiles.Rows)*7*vg.Centimeter, format)
	if err != nil {
		return err
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Rectangle.Path())
	for row, canvases := range plot.Align(panels, tiles, page) {
		for column, c := range canvases {
			panels[row][column].Draw(c)
		}
	}
	_, err = canvas.WriteTo(w)
	return err
}

func (r *Results) panel(c Comparison, fixed Baseline, legend bool) (*plot.Plot, error) {
	p := plot.New()
	p.Title.Text = fmt.Sprintf("%g vehicles an hour, Eq. 42 %s", c.Rate, c.Reading)
	p.X.Label.Text, p.Y.Label.Text = "minutes", "mean queue of an approach"
	p.Legend.Padding, p.Legend.TextStyle.Font.Size = 3, 10
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, color.Gray{Y: 230}
	p.Add(grid)
	minutes := r.Study.Hours * 60
	for _, curve := range []struct {
		name   string
		queue  [curvePoints]float64
		colour color.Color
		dashes []vg.Length
	}{
		{"bi-fuzzy", c.BiFuzzy.Queue, color.RGBA{0x00, 0x72, 0xb2, 0xff}, nil},
		{"type-1", c.Type1.Queue, color.RGBA{0xd5, 0x5e, 0x00, 0xff}, []vg.Length{5, 3}},
		{"fixed-time", fixed.Queue, color.Gray{Y: 90}, []vg.Length{1.5, 2.5}},
	} {
		points := make(plotter.XYs, curvePoints)
		for i, length := range curve.queue {
			points[i] = plotter.XY{X: (float64(i) + 0.5) * minutes / curvePoints, Y: length}
		}
		line, err := plotter.NewLine(points)
		if err != nil {
			return nil, err
		}
		line.Color, line.Dashes, line.Width = curve.colour, curve.dashes, 1.5
		p.Add(line)
		if legend {
			p.Legend.Add(curve.name, line)
		}
	}
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, minutes, 0, 1.1*p.Y.Max
	return p, nil
}
