package render

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"

	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record"
)

// NotRead counts the files of other formats in words: "1 CIF file, 2 TCT files".
func NotRead(s *record.Summary) string {
	var counts []string
	for _, format := range slices.Sorted(maps.Keys(s.OtherFormats)) {
		counts = append(counts, label.PlainCount(s.OtherFormats[format], label.Safe(format)+" file"))
	}
	return strings.Join(counts, ", ")
}

// Expectations says how the verdicts stand to the models' expect lines, or is empty
// if no such line bears on a failure.
func Expectations(s *record.Summary) string {
	switch {
	case s.Unexpected == 0 && s.Fails > 0:
		return "every failure was expected"
	case s.Contradicted == 0 && s.Unexpected == s.Fails:
		return ""
	}
	return fmt.Sprintf("%d not as expected", s.Unexpected)
}

// summaryLine returns the summary in words.
func summaryLine(s *record.Summary) string {
	var b strings.Builder
	if s.Interrupted {
		b.WriteString("Interrupted after ")
	} else if s.Stopped {
		b.WriteString("Stopped by --fail-fast after ")
	}
	fmt.Fprintf(&b, "%s: %d hold, %d fail, %d unknown, %s", label.PlainCount(s.Models, "model"), s.Holds, s.Fails, s.Unknown, label.PlainCount(s.Errors, "error"))
	phrase := Expectations(s)
	if phrase != "" {
		b.WriteString("; " + phrase)
	}
	more := s.Limited - s.Unknown
	if more > 0 {
		fmt.Fprintf(&b, "; %d more cut short by a limit", more)
	}
	if s.WithCaveats > 0 {
		fmt.Fprintf(&b, "; %d with caveats", s.WithCaveats)
	}
	if s.Refused() {
		b.WriteString(", which --strict refuses")
	}
	if s.Skipped > 0 {
		b.WriteString("; " + label.PlainCount(s.Skipped, "other file") + " passed over")
	}
	if len(s.OtherFormats) > 0 {
		b.WriteString(" (not read: " + NotRead(s) + ")")
	}
	if s.Resumed > 0 {
		fmt.Fprintf(&b, "; %d from the journal", s.Resumed)
	}
	if s.Shard != nil {
		fmt.Fprintf(&b, "; shard %d/%d", s.Shard.Index, s.Shard.Count)
	}
	if s.Merged > 0 {
		b.WriteString("; merged from " + label.PlainCount(s.Merged, "shard"))
	}
	return b.String()
}

func (t *textCheck) tail(buffer *bytes.Buffer, s *record.Summary) {
	b := t.page(buffer)
	defer b.close()
	t.epilogue.write(b)
	// Among quick models, none is worth the name.
	if t.style.Verbose && s.Models > record.SlowestKept && len(s.Slowest) > 0 || len(s.Slowest) > 1 && s.Slowest[0].Seconds >= 0.1 {
		b.WriteString("Slowest models:\n")
		for _, slow := range s.Slowest {
			fmt.Fprintf(b, "%11s  %s\n", duration(slow.Seconds), label.Safe(slow.Path))
		}
	}
	hue := green
	if s.Errors > 0 || s.Unexpected > 0 || s.Refused() {
		hue = red
	} else if s.Limited > 0 || s.Interrupted || s.WithCaveats > 0 {
		hue = yellow
	}
	b.WriteString(b.paint(hue, summaryLine(s)))
	if s.Workers > 0 {
		b.WriteString("  [" + duration(s.Seconds) + ", " + label.PlainCount(s.Workers, "worker"))
		if s.Kernel != "" {
			b.WriteString(", " + label.Safe(s.Kernel) + " kernel")
		}
		b.WriteByte(']')
	}
	b.WriteByte('\n')
}
