package render

// What the summary of a synthesis says of nonblocking to a degree.

import (
	"slices"

	"bfdverify/fd"
	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record"
)

// writeDegree says what a result that is nonblocking to less than 1 promises, if a supervisor achieves it.
func (s synthesis) writeDegree(b *page) {
	const achieved = "  The supervisor keeps the specification at every degree. "
	switch {
	case s.Start() != fd.One() && s.Best:
		b.line("  Asking less of nonblocking would not help.")
	case s.Start() != fd.One() || s.To == nil:
	case s.To.IsZero():
		b.line(achieved, "It does not promise that any task can be finished", s.ifBest(", since no supervisor can."))
	default:
		b.line(achieved, "It can always finish its task to degree ", s.To.Short(), s.ifBest(", which is the most that any supervisor can."))
	}
}

// ifBest ends a sentence. A normal result is the best only among the normal ones.
func (s synthesis) ifBest(ending string) string {
	if s.Best && !s.Normal {
		return ending
	}
	return "."
}

// shownEntries is how many entries the text names.
const shownEntries = 5

func writeEntries(b *page, k *record.Blame) {
	if len(k.SetBy) == 1 {
		b.line("  The degree is held down by ", entryPhrase(k.SetBy[0]), ".")
	}
	if len(k.SetBy) <= 1 {
		return
	}
	b.line("  The degree is held down by these:")
	for _, e := range k.SetBy[:min(len(k.SetBy), shownEntries)] {
		b.line("    ", entryPhrase(e))
	}
	if len(k.SetBy) > shownEntries {
		b.line("    … and ", label.Number(len(k.SetBy)-shownEntries), " more; --format jsonl lists them all")
	}
}

func entryPhrase(e record.Entry) string {
	name := label.InText.Name
	of, degree := name(e.State)+" in "+name(e.Automaton), e.Degree.Short()
	switch e.Kind {
	case record.EdgeEntry:
		return "the edge " + name(e.State) + " " + name(e.Event) + " " + name(e.To) + " of " + name(e.Automaton) + ", of degree " + degree
	case record.MarkedEntry:
		return "the marking of " + of + ", to degree " + degree
	case record.InitialEntry:
		return "the initial state " + of + ", of degree " + degree
	}
	return "the state " + of + ", which is forbidden above " + degree
}

// relaxedSteps returns the commands that ask less of nonblocking. They cannot help against a
// string of uncontrollable events, or a low initial degree.
func (s synthesis) relaxedSteps(arguments string) []nextStep {
	k := s.Blame
	onTheWay := func(e record.Entry) bool { return e.Kind != record.InitialEntry }
	if !k.AsksToFinish || k.String != nil || !slices.ContainsFunc(k.SetBy, onTheWay) {
		return nil
	}
	if s.Normal {
		arguments = "--normal " + arguments
	}
	return []nextStep{
		{"To get a supervisor that can always finish the task, though to a degree below 1", "synth supremal --nonblocking-to best " + arguments + " -o OUT.bfd"},
		{"To get one that gives up nonblocking altogether, and may never finish", "synth supremal --prefix-closed " + arguments + " -o OUT.bfd"},
	}
}
