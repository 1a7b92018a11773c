package render

import (
	"fmt"

	"bfdverify/fd"
	"bfdverify/internal/modelop"
	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record"
	"bfdverify/model"
	"bfdverify/synth"
)

// A Synthesis is the summary of a synthesised specification.
type Synthesis struct {
	Kind        string    `json:"kind"` // supremal or infimal
	Path        string    `json:"path"`
	Output      string    `json:"output"`
	States      int       `json:"states"`
	Transitions int       `json:"transitions"`
	Minimised   bool      `json:"minimised"`
	AtEmpty     fd.Degree `json:"empty_string"`
	Changes     []change  `json:"changes"`
	// LostRun is set where no string was found to change.
	LostRun *lostRun `json:"lost_run,omitempty"`
	Grid    string   `json:"grid,omitempty"`
	Normal  bool     `json:"normal,omitempty"`
	Safe    bool     `json:"safe,omitempty"` // the model has forbidden states, and the result keeps out of them
	// Guards is set if the result is a requirement of guards, and counts its guarded loops.
	Guards *int `json:"guards,omitempty"`
	// NonblockingTo is the degree below 1 to which the result is nonblocking. Best says that it was chosen.
	NonblockingTo *fd.Degree `json:"nonblocking_to,omitempty"`
	Best          bool       `json:"best,omitempty"`
	restricted    int        // events
	Controlled    string     `json:"controlled_states,omitempty"` // in decimal, if counted

	Caveats []record.Caveat `json:"caveats,omitempty"`
	Blame   *Blame          `json:"blame,omitempty"` // if K↑ is below 1 at the empty string
}

type change struct {
	String []string  `json:"string"`
	Before fd.Degree `json:"before"`
	After  fd.Degree `json:"after"`
}

// A lostRun has the degrees of one run of some events, and not those of their string.
type lostRun struct {
	Events []string  `json:"events"`
	From   fd.Degree `json:"from"`
	To     fd.Degree `json:"to"`
}

// NewSynthesis summarises the result for the model at path.
func NewSynthesis(kind, path, output, grid string, r *synth.Result) *Synthesis {
	s := &Synthesis{
		Kind: kind, Path: path, Output: output, States: len(r.Spec.States), Transitions: len(r.Spec.Edges) + len(r.Spec.Guarded),
		Minimised: r.Minimised, AtEmpty: r.AtEmpty, Changes: []change{}, Grid: grid, Normal: r.Normal, Safe: r.Safe,
	}
	if kind == "supremal" && modelop.Relaxed(r.Model) {
		s.NonblockingTo = r.Model.NonblockingTo
	}
	if r.Guards {
		s.Guards, s.restricted = new(len(r.Spec.Guarded)), len(r.Spec.Alphabet)
	}
	for _, c := range r.Changes {
		s.Changes = append(s.Changes, change{r.Model.EventNames(c.String), c.Before, c.After})
	}
	c := r.LostRun
	if c != nil {
		s.LostRun = &lostRun{r.Model.EventNames(c.String), c.Before, c.After}
	}
	return s
}

// Title says what the result is.
func (s *Synthesis) Title() string {
	title := "K↓, the infimal prefix-closed controllable superlanguage of "
	if s.Kind == "supremal" {
		title = "K↑, the supremal " + s.demands() + " sublanguage of "
	}
	if s.NonblockingTo != nil {
		title = "P, the greatest " + s.demands() + " part, nonblocking to " + s.NonblockingTo.Short() + ", of "
	}
	title += label.Safe(s.Path)
	if s.Grid != "" {
		title += " (" + roundedNote(s.Grid) + ")"
	}
	return title
}

// demands lists what the result had to be.
func (s *Synthesis) demands() string {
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

// Print prints the summary; aside, as text on standard error.
func (s *Synthesis) Print(f Format, stream *Stream, aside bool) error {
	if f == JSONL && !aside {
		return printJSON(stream, "synthesis", s)
	}
	return printText(stream, aside, s.write)
}

// longestChange is how many events of a string the text shows.
const longestChange = 24

func (s *Synthesis) write(b *page) {
	symbol, verb, form := "K↓", "It adds to pr(K)", "not minimised, which would need a costly determinisation"
	if s.Kind == "supremal" {
		symbol, verb = "K↑", "It gives up some of L_R ⊓ L_G"
	}
	if s.NonblockingTo != nil {
		symbol = "P"
	}
	if s.Minimised {
		form = "minimised"
	}
	if s.Output != "" {
		b.WriteString(label.Safe(s.Output) + ": ")
	}
	b.line(s.Title())
	if s.Guards != nil {
		fmt.Fprintf(b, "  the model and one more requirement, which restricts %s; verified\n", label.PlainCount(s.restricted, "event"))
	} else {
		fmt.Fprintf(b, "  %s, %s, %s; verified\n", label.PlainCount(s.States, "state"), label.PlainCount(s.Transitions, "transition"), form)
	}
	if s.Controlled != "" {
		fmt.Fprintf(b, "  States that the controlled system reaches: %s\n", s.Controlled)
	}
	b.writeCaveats(s.Caveats)
	switch {
	case s.AtEmpty.IsZero() && s.Kind == "supremal":
		consequence := ", so no supervisor can keep the plant within it."
		if s.Normal {
			consequence = ". A supervisor that disables unobservable events may still exist."
		}
		b.line("  ", symbol, " is empty: no part of K is ", s.demands(), consequence)
		s.Blame.write(b, s)
		return
	case s.AtEmpty.IsZero():
		b.WriteString("  K↓ is empty, because K is.\n")
		return
	}
	fmt.Fprintf(b, "  Its degree at the empty string is %s.\n", b.degree(s.AtEmpty))
	if s.AtEmpty != fd.One() {
		fmt.Fprintf(b, "  That is below 1: %s is sub-normal, and no supervisor achieves it (Theorem 1 needs 1).\n", symbol)
	}
	s.writeDegree(b)
	defer s.Blame.write(b, s) // the next steps come last
	if s.LostRun != nil {
		s.LostRun.write(b)
		return
	}
	if len(s.Changes) == 0 {
		b.line("  Nothing had to change: the specification is ", s.demands(), " as it is.")
		return
	}
	fmt.Fprintf(b, "  %s, first at:\n", verb)
	t := table{keys: 1, ofDegrees: true}
	t.add("s", "before", "after")
	for _, c := range s.Changes {
		b.degrees.Contrast(c.Before, c.After)
		t.add(label.InText.ShortWord(c.String, longestChange), b.degree(c.Before), b.degree(c.After))
	}
	t.drain(b, "    ")
	b.legend("    ")
}

func (r *lostRun) write(b *page) {
	run := "one of the initial states"
	if len(r.Events) > 0 {
		run = "one run of " + label.InText.ShortWord(r.Events, longestChange)
	}
	b.line("  It lowers ", run, " from ", b.degree(r.From), " to ", b.degree(r.To), ". Other runs may keep each string at its degree.")
}

// PrintWritten tells the size of an automaton that was written to a file.
func PrintWritten(s *Stream, path string, a *model.Automaton) error {
	return printText(s, false, func(b *page) {
		fmt.Fprintf(b, "%s: %s, %s\n", label.Safe(path), label.PlainCount(len(a.States), "state"), label.PlainCount(len(a.Edges), "transition"))
	})
}
