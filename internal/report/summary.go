package report

import (
	"fmt"
	"strconv"
	"strings"

	"bfdverify/internal/output"
)

// The summary is plain HTML, so that it shows where scripts are off. It holds
// only numbers and fixed words.

func headline(s *output.Summary) string {
	line := fmt.Sprintf("%s: %s hold, %s fail, %s unknown, %s", count(s.Models, "model"),
		grouped(s.Holds), grouped(s.Fails), grouped(s.Unknown), count(s.Errors, "error"))
	if s.Interrupted {
		return "Interrupted after " + line
	}
	return line
}

func notes(s *output.Summary) string {
	var sentences []string
	if s.Interrupted {
		sentences = append(sentences, "The run did not finish, so models may be missing.")
	}
	if s.Unexpected > 0 {
		sentences = append(sentences, "Not as expected: "+count(s.Unexpected, "model")+".")
	} else if s.Fails > 0 {
		sentences = append(sentences, "Every failure was expected.")
	}
	if s.Limited > 0 {
		sentences = append(sentences, "Cut short by a limit: "+count(s.Limited, "model")+".")
	}
	if s.Skipped > 0 {
		sentences = append(sentences, "Passed over: "+count(s.Skipped, "other file")+".")
	}
	if s.Seconds > 0 && s.Workers > 0 {
		sentences = append(sentences, fmt.Sprintf("Checked in %.3f s by %s.", s.Seconds, count(s.Workers, "worker")))
	}
	return strings.Join(sentences, " ")
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(n) + " " + noun
}

// grouped writes n with commas between thousands.
func grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}
