// Command plot draws a growth plot of the benchmarks from a file with lines of
// "size seconds name". It is apart
// from the benchmark driver, whose own memory is the floor of what that measures.
package main

import (
	"bufio"
	"fmt"
	"log"
	"math"
	"os"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
)

func main() {
	if len(os.Args) != 5 {
		log.Fatal("usage: plot POINTS OUTPUT TITLE SIZES")
	}
	in, err := os.Open(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	var names []string
	series := map[string]plotter.XYs{}
	for lines := bufio.NewScanner(in); lines.Scan(); {
		var point plotter.XY
		if _, err := fmt.Sscan(lines.Text(), &point.X, &point.Y); err != nil {
			log.Fatal(err)
		}
		name := strings.SplitN(lines.Text(), " ", 3)[2]
		if series[name] = append(series[name], point); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = os.Args[3], os.Args[4], "seconds"
	p.X.Scale, p.Y.Scale = plot.LogScale{}, plot.LogScale{}
	p.X.Tick.Marker, p.Y.Tick.Marker = plot.LogTicks{Prec: -1}, plot.LogTicks{Prec: -1}
	p.Legend.Top = true
	p.Legend.Left = true
	p.Add(plotter.NewGrid())
	for i, name := range names {
		line, points, err := plotter.NewLinePoints(series[name])
		if err != nil {
			log.Fatal(err)
		}
		line.Color, points.Color, points.Shape = plotutil.DarkColors[i], plotutil.DarkColors[i], plotutil.Shape(i)
		p.Add(line, points)
		if len(names) > 1 {
			p.Legend.Add(name, line, points)
		}
	}
	// An axis is labelled only at powers of ten.
	p.Y.Min = math.Pow(10, math.Floor(math.Log10(p.Y.Min)))
	p.Y.Max = math.Pow(10, math.Ceil(math.Log10(p.Y.Max)))
	if err := p.Save(18*vg.Centimeter, 11*vg.Centimeter, os.Args[2]); err != nil {
		log.Fatal(err)
	}
}
