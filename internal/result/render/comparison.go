package render

import (
	"fmt"

	"bfdverify/check"
	"bfdverify/fd"
	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record"
	"bfdverify/lang"
)

// A Comparison is the verdict on one language of two models.
type Comparison struct {
	Relation string          `json:"relation"` // included or equal
	Language lang.Language   `json:"language"`
	Paths    []string        `json:"paths"`
	Verdict  check.Verdict   `json:"verdict"`
	Reason   string          `json:"reason,omitempty"`
	Witness  *difference     `json:"witness,omitempty"`
	Caveats  []record.Caveat `json:"caveats,omitempty"`
}

type difference struct {
	String   []string  `json:"string"`
	Left     fd.Degree `json:"left"`
	Right    fd.Degree `json:"right"`
	Shortest bool      `json:"shortest"`
}

// NewComparison takes a difference, or the limit that was reached, or neither.
func NewComparison(relation string, l lang.Language, paths []string, d *lang.Difference, limit error) *Comparison {
	c := &Comparison{Relation: relation, Language: l, Paths: paths, Verdict: check.Holds, Witness: (*difference)(d)}
	if d != nil {
		c.Verdict = check.Fails
	} else if limit != nil {
		c.Verdict, c.Reason = check.Unknown, limit.Error()
	}
	return c
}

// Print prints the verdict.
func (c *Comparison) Print(f Format, s *Stream) error {
	if f == JSONL {
		return printJSON(s, "comparison", c)
	}
	return printText(s, false, func(b *page) {
		fmt.Fprintf(b, "%s languages: %s %s", c.Language, c.Relation, c.Verdict)
		w := c.Witness
		if w != nil {
			b.degrees.Contrast(w.Left, w.Right)
			fmt.Fprintf(b, " at s = %s, which has %s in %s and %s in %s", label.InText.Word(w.String), b.degree(w.Left), label.Safe(c.Paths[0]), b.degree(w.Right), label.Safe(c.Paths[1]))
		} else if c.Reason != "" {
			fmt.Fprintf(b, " (%s)", c.Reason)
		}
		b.WriteByte('\n')
		b.writeCaveats(c.Caveats)
	})
}
