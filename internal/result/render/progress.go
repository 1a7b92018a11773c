package render

import (
	"fmt"
	"strings"
	"time"

	"bfdverify/internal/result/label"
	"bfdverify/internal/result/layout"
)

// Progress is the state of a run at one moment.
type Progress struct {
	Done  int
	Total int     // 0 until it is known
	Rate  float64 // models a second, of late
	// Path, if set, is a model that has long been in progress.
	Path    string
	States  int64
	Elapsed time.Duration // for that model
}

const barWidth = 16

// Line shows the progress in fewer than so many columns.
func (p Progress) Line(width int) string {
	var parts []string
	total := max(p.Total, p.Done)
	switch {
	case p.Total == 1:
	case p.Total == 0:
		parts = append(parts, label.PlainCount(p.Done, "model"))
	default:
		bar := strings.Repeat("=", barWidth*p.Done/total)
		parts = append(parts, fmt.Sprintf("[%-*s] %d/%d models", barWidth, bar, p.Done, total))
	}
	if p.Rate > 0 && p.Total != 1 {
		parts = append(parts, compact(p.Rate)+"/s")
		// One long model says nothing of how long the last few will take.
		left := float64(p.Total-p.Done) / p.Rate
		if left > 0 && left < 1e8 && (p.Path == "" || left >= 1) {
			parts = append(parts, (time.Duration(left+1)*time.Second).String()+" left")
		}
	}
	if p.Path != "" {
		cost := fmt.Sprintf(": %s states, %v", compact(float64(p.States)), p.Elapsed.Truncate(time.Second))
		room := width - 1 - layout.Columns(strings.Join(append(parts, cost), ", "))
		parts = append(parts, tail(label.Safe(p.Path), max(room, 12))+cost)
	}
	// What does not fit goes from the front, where the bar is.
	return tail(strings.Join(parts, ", "), width-1)
}

// tail returns as much of the end of s as fits in so many columns.
func tail(s string, width int) string {
	if layout.Columns(s) <= width {
		return s
	}
	for i := range s {
		if layout.Columns(s[i:]) < width {
			return "…" + s[i:]
		}
	}
	return ""
}
