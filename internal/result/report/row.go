package report

import (
	"slices"
	"strings"

	"bfdverify/check"
	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record"
	"bfdverify/internal/result/render"
)

// A standing is where the summary counts a model. They are in the order of the table, which
// starts with what needs attention.
type standing int

const (
	contradicted standing = iota
	failing
	unsupervised
	inError
	cutShort
	supervised
	meantToFail
	holding
	unchanged
	onlyAPart
)

// A group is how the page shows a standing.
type group struct {
	Badge     string `json:"badge"`
	Filter    string `json:"filter"`
	Tone      string `json:"tone"` // a class of the style sheet
	Attention bool   `json:"attention,omitempty"`
}

var groups = []group{
	contradicted: {"unexpected", "Not as expected", "fails", true},
	failing:      {"fails", "Fail", "fails", true},
	unsupervised: {"no supervisor", "No supervisor", "fails", true},
	inError:      {"error", "Errors", "error", true},
	cutShort:     {"cut short", "Cut short by a limit", "unknown", true},
	supervised:   {"supervisor", "Have a supervisor", "planned", false},
	meantToFail:  {"meant to fail", "Meant to fail", "planned", false},
	holding:      {"holds", "Hold", "holds", false},
	unchanged:    {"no change", "Need no change", "holds", false},
	onlyAPart:    {"only a part", "Only parts of models", "part", false},
}

// standingOf agrees with [record.Summary.Add], and so takes an unknown word in a stored result
// for an error.
func standingOf(r *record.Result) standing {
	verdicts := []record.Verdict{record.Holds, record.Fails, record.Unknown, record.Unchanged, record.Supervised, record.NoSupervisor}
	switch {
	case !slices.Contains(verdicts, r.Verdict):
		return inError
	case r.Unexpected() && r.Contradicts():
		return contradicted
	case r.Unexpected() && r.Verdict == record.NoSupervisor:
		return unsupervised
	case r.Unexpected():
		return failing
	case r.Limited():
		return cutShort
	case r.Apart():
		return onlyAPart
	case r.Verdict == record.Supervised:
		return supervised
	case r.Verdict == record.Unchanged:
		return unchanged
	case r.Verdict == record.Fails:
		return meantToFail
	}
	return holding
}

// A row is what the table shows of a model, sorts by and filters by.
type row struct {
	Path     string   `json:"path"`
	Standing standing `json:"standing"`
	Why      string   `json:"why,omitempty"`
	Failed   string   `json:"failed,omitempty"` // properties, between spaces
	Caveats  bool     `json:"caveats,omitempty"`
	Size     int      `json:"size,omitempty"`
	Nodes    bool     `json:"nodes,omitempty"` // the size counts those of decision diagrams, and not states
	Seconds  float64  `json:"seconds,omitempty"`
}

func newRow(r *record.Result) row {
	var failed []string
	for p, o := range r.Properties.All() {
		if o.Verdict == record.Fails {
			failed = append(failed, string(p.Name))
		}
	}
	out := row{
		Path: label.Safe(r.Path), Standing: standingOf(r), Why: why(r), Failed: strings.Join(failed, " "),
		Caveats: len(render.CaveatKinds(r)) > 0, Nodes: r.Engine == string(check.Symbolic), Seconds: r.Seconds,
	}
	guards := r.Synthesis != nil && r.Guards != nil // the one state that holds them says nothing
	if r.States != nil && !guards {
		out.Size = *r.States
	}
	return out
}

// why says in a few words what the badge does not.
func why(r *record.Result) string {
	phrases := []string{label.Safe(withoutPath(r))}
	if r.Apart() {
		phrases = append(phrases, partPhrase(r.Part))
	}
	if r.Synthesis != nil {
		phrases = append(phrases, synthesisCause(r))
	}
	phrases = append(phrases, failureNames(r))
	for p, o := range r.Properties.All() {
		if o.Verdict == record.Holds && o.Unexpected() {
			phrases = append(phrases, p.Title()+" holds")
		}
	}
	phrases = append(phrases, render.LimitPhrase(r))
	if r.Verdict != record.NoSupervisor { // where nothing is promised, nothing needs to be qualified
		phrases = append(phrases, render.Qualifications(r)...)
	}
	kinds := render.CaveatKinds(r)
	if len(kinds) > 0 {
		phrases = append(phrases, "caveat: "+label.Safe(strings.Join(kinds, ", ")))
	}
	return strings.Join(given(phrases...), "; ")
}

// withoutPath returns an error without the path and line that start it, which the details have.
func withoutPath(r *record.Result) string {
	rest, found := strings.CutPrefix(r.Error, r.Path+":")
	_, message, placed := strings.Cut(rest, " ")
	if found && placed {
		return message
	}
	return r.Error
}

func partPhrase(part record.Part) string {
	switch part {
	case record.LoneAutomaton:
		return "a lone automaton"
	case record.NoPlant:
		return "no plant"
	}
	return "no specification"
}

// failureNames has "not controllable" for a failure of controllable, and so on.
func failureNames(r *record.Result) string {
	var names []string
	for p, o := range r.Properties.All() {
		if o.Verdict == record.Fails {
			names = append(names, p.Failure)
		}
	}
	return strings.Join(names, ", ")
}

// synthesisCause says what a synthesis has changed, or what it was left with.
func synthesisCause(r *record.Result) string {
	const events = 6
	switch {
	case r.Verdict == record.NoSupervisor && r.AtEmpty.IsZero():
		return "nothing can be kept"
	case r.Verdict == record.NoSupervisor:
		return "kept only to degree " + r.Start().Short()
	case r.Verdict == record.Supervised && len(r.Changes) > 0 && r.Kind == record.Infimal:
		return "adds " + label.InText.ShortWord(r.Changes[0].String, events)
	case r.Verdict == record.Supervised && len(r.Changes) > 0:
		return "restricts " + label.InText.ShortWord(r.Changes[0].String, events)
	}
	return ""
}

// given returns the texts that are not empty.
func given(texts ...string) []string {
	return slices.DeleteFunc(texts, func(text string) bool { return text == "" })
}
