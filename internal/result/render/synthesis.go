package render

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record"
	"bfdverify/internal/support/shell"
	"bfdverify/model"
)

// A synthesis prints the result of one that has ended.
type synthesis struct{ *record.Result }

// PrintSynthesis prints the result of a synthesis from one model; aside, as text on standard error.
func PrintSynthesis(stream *Stream, f Format, r *record.Result, aside, verbose bool) error {
	if f == JSONL && !aside {
		return stream.Print(func(b *bytes.Buffer) { b.Write(r.AppendLine(b.AvailableBuffer())) })
	}
	return printText(stream, aside, func(b *page) {
		b.verbose = verbose
		synthesis{r}.write(b)
	})
}

// SynthesisTitle says what a synthesised model is, by its name in the literature.
func SynthesisTitle(r *record.Result) string {
	s := synthesis{r}
	title := "the infimal prefix-closed controllable superlanguage of "
	if s.Kind == record.Supremal {
		title = "the supremal " + s.demands() + " sublanguage of "
	}
	if s.To != nil {
		title = "the greatest " + s.demands() + " part, nonblocking to " + s.To.Short() + ", of "
	}
	title += label.Safe(s.Path)
	if s.Grid != "" {
		title += " (" + roundedNote(s.Grid) + ")"
	}
	return title
}

// demands lists what the result had to be.
func (s synthesis) demands() string {
	switch {
	case s.Normal && s.Safe:
		return "controllable, normal and safe"
	case s.Normal:
		return "controllable and normal"
	case s.Safe:
		return "controllable and safe"
	}
	return "controllable"
}

// longestChange is how many events of a string the text shows.
const longestChange = 24

// write says whether there is a supervisor, then what has changed or why there is none, and then
// what to do.
func (s synthesis) write(b *page) {
	b.line(label.Safe(s.Path), ": ", b.paint(hueOf(s.Result), s.lead(b)))
	achieved := s.Start() == fd.One()
	s.writeDegree(b)
	s.writeCause(b)
	if achieved || b.verbose && !s.AtEmpty.IsZero() {
		s.writeChanges(b)
	}
	if achieved || b.verbose {
		s.writeProduct(b)
	} else if s.toFile() {
		b.line("  What can be kept was written to ", label.Safe(s.Output), " all the same.")
	}
	if s.Controlled != "" {
		b.line("  States that the controlled system reaches: ", label.Safe(s.Controlled))
	}
	if s.Grid != "" {
		b.line("  This is with ", roundedNote(s.Grid), ".")
	}
	b.writeCaveats(s.Caveats)
	steps := s.nextSteps()
	if !b.verbose {
		steps = steps[:min(len(steps), 1)]
	}
	for _, step := range steps {
		b.command("  ", step.purpose, step.arguments)
	}
}

// lead is [synthesisPhrase] with its reason.
func (s synthesis) lead(b *page) string {
	phrase, supremal := synthesisPhrase(s.Result), s.Kind == record.Supremal
	switch {
	case s.Result.Verdict == record.Unchanged:
		return phrase + ": the specification is " + s.demands() + " as it is"
	case s.Start() == fd.One() && supremal && !neverFinishes(s.Result) && (len(s.Changes) > 0 || s.LostRun != nil):
		return phrase + " once its specification is narrowed"
	case s.Start() == fd.One():
		return phrase
	case s.LeastStart != nil:
		return belowOne(b.degrees.InSentence(*s.LeastStart)) + fromSomeStarts + ", and a supervisor cannot choose the start"
	case !s.AtEmpty.IsZero():
		return belowOne(b.degrees.InSentence(s.AtEmpty)) + ", even at the start, and a supervisor needs 1"
	case !supremal:
		return phrase + ": the specification allows nothing that the plant can do or finish"
	case s.Normal:
		return phrase + "; one that prevents some of them may still exist"
	}
	return phrase + ": no part of the specification can be kept"
}

const fromSomeStarts = " from some initial states"

func belowOne(degree string) string {
	return "has no supervisor: the specification can be kept only to degree " + degree
}

func (s synthesis) writeChanges(b *page) {
	if s.LostRun != nil {
		writeLostRun(b, s.LostRun)
		return
	}
	if len(s.Changes) == 0 {
		return
	}
	b.line("  The first changes are to the degrees of these strings of events:")
	t := table{keys: 1, ofDegrees: true}
	t.add("events", "before", "after")
	for _, c := range s.Changes {
		b.degrees.Contrast(c.Before, c.After)
		events := "(none)"
		if len(c.String) > 0 {
			events = label.InText.ShortWord(c.String, longestChange)
		}
		t.add(events, b.degree(c.Before), b.degree(c.After))
	}
	t.drain(b, "    ")
	b.legend("    ")
}

func writeLostRun(b *page, r *record.LostRun) {
	run := "one of the initial states"
	if len(r.Events) > 0 {
		run = "one of the ways to do " + quoted(r.Events, longestChange)
	}
	b.line("  It lowers ", run, " from degree ", b.degree(r.From), " to ", b.degree(r.To), ". Other ways may keep each string of events at its degree.")
}

// writeProduct says what was made, and where it is.
func (s synthesis) writeProduct(b *page) {
	var form string
	if s.Guards != nil {
		form = "is the model with one more requirement, which restricts " + label.PlainCount(s.Restricted, "event")
	} else {
		form = "has " + label.PlainCount(*s.States, "state") + " and " + label.PlainCount(s.Transitions, "transition")
	}
	if s.LeastStart != nil {
		form += ", and with the degrees of its starts in another"
	}
	if s.Factors > 0 {
		form += fmt.Sprintf(", in %d specs that would be large as one", s.Factors)
	}
	where := "."
	if s.toFile() {
		where = ", and written to " + label.Safe(s.Output) + "."
	}
	b.line("  The result ", form, ". It was verified", where)
	if !b.verbose {
		return
	}
	b.line("  It is ", SynthesisTitle(s.Result), ".")
	switch {
	case s.Minimised:
		b.line("  It is minimised.")
	case s.Guards == nil && s.Factors == 0:
		b.line("  It is not minimised, since making it deterministic would cost too much.")
	}
}

func (s synthesis) toFile() bool { return s.Output != "" && s.Output != "-" }

// A nextStep is a command, and what it is for.
type nextStep struct{ purpose, arguments string }

// nextSteps returns what the user may do, the most useful first.
func (s synthesis) nextSteps() []nextStep {
	// Another tool's format has the result without its plant.
	whole := slices.Contains([]string{".bfd", ".json"}, filepath.Ext(s.Output))
	switch {
	case s.Blame != nil:
		return s.waysOut()
	case s.Start() == fd.One() && whole && len(s.Caveats) == 0:
		return []nextStep{{"To see the supervisor, or with -o OUT.c, .py or .st to write it as code", "supervisor " + modelArguments(shell.Path(s.Output))}}
	}
	return nil
}

// PrintWritten tells the size of an automaton that was written to a file.
func PrintWritten(s *Stream, path string, a *model.Automaton) error {
	return printText(s, false, func(b *page) {
		fmt.Fprintf(b, "%s: %s, %s\n", label.Safe(path), label.PlainCount(len(a.States), "state"), label.PlainCount(len(a.Edges), "transition"))
	})
}

// synthesisPhrase says in a few words what came of a synthesis that has ended.
func synthesisPhrase(r *record.Result) string {
	switch {
	case r.Verdict == record.Unchanged:
		return "needs no change"
	case r.Verdict == record.Supervised && r.Kind == record.Infimal:
		return "has a supervisor once its specification is widened"
	case r.Verdict == record.Supervised && neverFinishes(r):
		return "has a supervisor, but only one that may never finish a task"
	case r.Verdict == record.Supervised:
		return "has a supervisor"
	case r.Normal && r.AtEmpty.IsZero():
		return "has no supervisor that leaves the unobservable events alone"
	case r.AtEmpty.IsZero():
		return "has no supervisor"
	case r.LeastStart != nil:
		return belowOne(new(label.Degrees).Unnamed(*r.LeastStart)) + fromSomeStarts
	}
	return belowOne(new(label.Degrees).Unnamed(r.AtEmpty))
}

// neverFinishes reports whether the best degree of nonblocking has turned out to be 0.
func neverFinishes(r *record.Result) bool { return r.Best && r.To != nil && r.To.IsZero() }

// writeSynthesisLine gives one of many syntheses its line.
func writeSynthesisLine(b *page, r *record.Result) {
	b.WriteString(label.Safe(r.Path) + ": " + b.paint(hueOf(r), synthesisPhrase(r)))
	if r.To != nil && (!r.Best || r.Verdict != record.NoSupervisor) {
		b.WriteString("; " + RelaxedPhrase(*r.To))
	}
	if r.Controlled != "" {
		b.WriteString("; " + label.Safe(r.Controlled) + " controlled states")
	}
	if r.Apart() {
		b.WriteString(", but is only a part of a model")
	}
	if r.Limited() {
		b.WriteString("; " + LimitPhrase(r))
	}
	b.endLine(r)
}
