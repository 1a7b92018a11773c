package output

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"bfdverify/check"
)

// textCheck prints results for people. Errors and warnings are diagnostics.
type textCheck struct{ stream *Stream }

func (textCheck) Explains() bool { return true }

func (p textCheck) Violator(v *Violator) error {
	return p.stream.Print(func(b *bytes.Buffer) {
		fmt.Fprintf(b, "%s: %s is violated at %s: %s %s %s\n", Safe(v.Path), v.Property,
			v.place(len(v.String)), v.Left.Short(), describe(v.Property).broken, v.Right.Short())
	})
}

// place names the string, in at most so many events, and the event.
func (v *Violation) place(most int) string {
	s := "s = " + shortWord(v.String, most)
	if len(v.String) > most {
		s += " (" + count(len(v.String), "event") + "; --format jsonl lists them all)"
	}
	if v.Event != nil {
		s += ", σ = " + name(*v.Event)
	}
	return s
}

func (p textCheck) Result(r *Result) error {
	for _, w := range r.Warnings {
		p.stream.Diagnose("warning: " + w)
	}
	if r.Verdict == Error {
		p.stream.Diagnose("error: " + r.Error)
		return nil
	}
	return p.stream.Print(func(b *bytes.Buffer) {
		if r.Verdict == check.Holds && r.Reason == "" && !r.Unexpected() {
			writeBrief(b, r)
		} else {
			writeFull(b, r)
		}
	})
}

// writeBrief writes a result with nothing to explain, in one or two lines.
func writeBrief(b *bytes.Buffer, r *Result) {
	b.WriteString(Safe(r.Path))
	separator := ": holds: "
	for p, o := range r.Properties.All() {
		b.WriteString(separator + string(p) + expectation(o))
		separator = ", "
	}
	writeCost(b, r)
	if sentences := r.Conclusions(); len(sentences) > 0 {
		b.WriteString("  " + strings.Join(sentences, " ") + "\n")
	}
}

func writeFull(b *bytes.Buffer, r *Result) {
	verdict := string(r.Verdict)
	switch {
	case r.Verdict == check.Fails && r.Unexpected():
		verdict = "FAILS"
	case r.Verdict == check.Fails:
		verdict = "fails, as expected"
	case r.Unexpected():
		verdict += ", NOT AS EXPECTED"
	}
	b.WriteString(Safe(r.Path) + ": " + verdict)
	writeCost(b, r)
	reasonGiven := r.Reason == ""
	for p, o := range r.Properties.All() {
		b.WriteString("  " + string(p) + " " + string(o.Verdict) + expectation(o))
		switch {
		case o.Witness != nil:
			writeWitness(b, p, o.Witness)
			if o.Explanation != nil {
				o.Explanation.write(b, "    ")
			}
		case o.Reason != "":
			b.WriteString(": " + Safe(o.Reason) + "\n")
			reasonGiven = true
		default:
			b.WriteByte('\n')
		}
	}
	if !reasonGiven {
		b.WriteString("  The list of violators is incomplete: " + Safe(r.Reason) + "\n")
	}
	for _, sentence := range r.Conclusions() {
		b.WriteString("  " + sentence + "\n")
	}
	if r.Uncontrollable() {
		writeRemedy(b, r.Arguments)
	}
	b.WriteByte('\n')
}

// writeRemedy points to the commands that repair an uncontrollable model.
func writeRemedy(b *bytes.Buffer, arguments string) {
	if arguments == "" || Safe(arguments) != arguments { // escaped, they would name another file
		arguments = "MODEL"
	}
	b.WriteString("  For the greatest controllable part of the specification: bfdverify synth supremal " + arguments + " -o OUT.bfd\n")
	b.WriteString("  For the least controllable language that contains it:    bfdverify synth infimal " + arguments + " -o OUT.bfd\n")
}

func expectation(o *Outcome) string {
	switch {
	case o.Expected == "":
		return ""
	case o.Expected == o.Verdict:
		return " (as expected)"
	case o.Verdict == check.Unknown:
		return " (expected: " + string(o.Expected) + ")"
	}
	return " (NOT AS EXPECTED: the model says it " + string(o.Expected) + ")"
}

// writeCost ends the first line of a result, and adds its note.
func writeCost(b *bytes.Buffer, r *Result) {
	b.WriteString("  [" + string(r.Engine) + " engine, ")
	if r.States != nil {
		b.WriteString(count(*r.States, "state") + ", ")
	}
	b.WriteString(duration(r.Seconds))
	if r.Grid != "" {
		b.WriteString("; " + roundedNote(r.Grid))
	}
	b.WriteString("]\n")
	if r.Note != "" {
		b.WriteString("  " + Safe(r.Note) + "\n")
	}
}

func duration(seconds float64) string {
	switch {
	case seconds < 1e-3:
		return strconv.FormatFloat(seconds*1e6, 'f', 0, 64) + " µs"
	case seconds < 1:
		return strconv.FormatFloat(seconds*1e3, 'f', 1, 64) + " ms"
	}
	return strconv.FormatFloat(seconds, 'f', 2, 64) + " s"
}

func (p textCheck) Summary(s *Summary) error {
	return p.stream.Print(func(b *bytes.Buffer) {
		if s.Interrupted {
			b.WriteString("Interrupted after ")
		}
		fmt.Fprintf(b, "%s: %d hold, %d fail, %d unknown, %s", count(s.Models, "model"), s.Holds, s.Fails, s.Unknown, count(s.Errors, "error"))
		if s.Unexpected > 0 {
			fmt.Fprintf(b, "; %d not as expected", s.Unexpected)
		} else if s.Fails > 0 {
			b.WriteString("; every failure was expected")
		}
		if more := s.Limited - s.Unknown; more > 0 {
			fmt.Fprintf(b, "; %d more cut short by a limit", more)
		}
		if s.Skipped > 0 {
			b.WriteString("; " + count(s.Skipped, "other file") + " passed over")
		}
		fmt.Fprintf(b, "  [%s, %s, %s kernel]\n", duration(s.Seconds), count(s.Workers, "worker"), s.Kernel)
	})
}
