package traffic

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"
)

// overloaded is the share of unserved vehicles above which a delay says more of
// the run's length than of the controller.
const overloaded = 0.05

func (r Reading) title() string {
	if r == Printed {
		return "Equation 42 as printed (the green queue asks to switch)"
	}
	return "Equation 42 with the demands exchanged (the red queue asks to switch)"
}

// WriteText writes Table VI under each reading, and the fixed-time baseline.
func (r *Results) WriteText(w io.Writer) error {
	b, s := new(bytes.Buffer), r.Study
	fmt.Fprintf(b, "Average delay in seconds: the mean of %d runs of %g h, with the same arrivals for every controller.\n", s.Seeds, s.Hours)
	fmt.Fprintf(b, "Rates are vehicles an hour per %s. The saving is type-1 less bi-fuzzy, paired by seed.\n", s.RatePer)
	footnote := ""
	delay := func(p Performance) string {
		if p.Unserved <= overloaded {
			return fmt.Sprintf("%.2f ", p.Delay.Mean)
		}
		footnote = fmt.Sprintf("\n* Over %g%% of the vehicles still wait at the end; their further delay is not counted.\n", 100*overloaded)
		return fmt.Sprintf("%.2f*", p.Delay.Mean)
	}
	table := func(title, heads string) *tabwriter.Writer {
		fmt.Fprintf(b, "\n%s\n", title)
		t := tabwriter.NewWriter(b, 0, 0, 2, ' ', tabwriter.AlignRight)
		fmt.Fprintln(t, heads)
		return t
	}
	for i, reading := range s.Readings {
		t := table(reading.title(), "rate\tbi-fuzzy \ttype-1 \tsaving\t95% interval\tadvantage\t| paper: bi-fuzzy\ttype-1\tadvantage\t")
		for _, c := range r.Comparisons[i] {
			paper := "-\t-\t-"
			if p := c.Paper; p != nil {
				paper = fmt.Sprintf("%.2f\t%.2f\t%s", p.BiFuzzy, p.Type1, advantage(p.BiFuzzy, p.Type1))
			}
			fmt.Fprintf(t, "%g\t%s\t%s\t%+.2f\t[%+.2f, %+.2f]\t%s\t%s\t\n", c.Rate, delay(c.BiFuzzy), delay(c.Type1),
				c.Saving.Mean, c.Saving.Low, c.Saving.High, advantage(c.BiFuzzy.Delay.Mean, c.Type1.Delay.Mean), paper)
		}
		_ = t.Flush() // a buffer takes every write
	}
	t := table("Fixed-time control, against Webster's formula", "rate\tgreen\tsimulated \t95% interval\tWebster\t")
	for _, f := range r.Baselines {
		webster := "overloaded"
		if f.Webster != nil {
			webster = fmt.Sprintf("%.2f", *f.Webster)
		}
		fmt.Fprintf(t, "%g\t%d\t%s\t[%.2f, %.2f]\t%s\t\n", f.Rate, f.FixedGreen, delay(f.Performance), f.Delay.Low, f.Delay.High, webster)
	}
	_ = t.Flush()
	b.WriteString(footnote)
	_, err := b.WriteTo(w)
	return err
}

func advantage(biFuzzy, type1 float64) string {
	if type1 == 0 {
		return "-"
	}
	return fmt.Sprintf("%+.1f%%", 100*(type1-biFuzzy)/type1)
}

// WriteJSONL writes a line of JSON for each comparison and each baseline.
func (r *Results) WriteJSONL(w io.Writer) error {
	type header struct {
		Type  string `json:"type"`
		Seeds int    `json:"seeds"`
	}
	encoder := json.NewEncoder(w)
	for _, c := range slices.Concat(r.Comparisons...) {
		if err := encoder.Encode(struct {
			header
			Comparison
		}{header{"comparison", r.Study.Seeds}, c}); err != nil {
			return err
		}
	}
	for _, b := range r.Baselines {
		if err := encoder.Encode(struct {
			header
			Baseline
		}{header{"fixed-time", r.Study.Seeds}, b}); err != nil {
			return err
		}
	}
	return nil
}
