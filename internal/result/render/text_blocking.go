package render

import (
	"cmp"
	"strconv"

	"bfdverify/fd"
	"bfdverify/internal/result/label"
	"bfdverify/internal/result/record"
)

// BlockingSentence says how R blocks at the witness, or is empty if that was not recorded.
func BlockingSentence(o *record.Outcome) string {
	b, w := o.Blocking, o.Witness
	if b == nil || w == nil {
		return ""
	}
	scope := scopeOf(w)
	switch {
	case b.Kind == record.Livelock:
		return "It is a livelock: after s, R can always go on but never reach a marked state" + scope + "."
	case b.Kind == record.Deadlock && len(b.Continuation) == 0:
		return "It is a deadlock: after s, R can be in a state with no way out" + scope + "."
	case b.Kind == record.Deadlock:
		return "It is a deadlock: after s and then " + label.InText.ShortWord(b.Continuation, headlineEvents) + ", R can be in a state with no way out" + scope + "."
	}
	return "Whether it is a deadlock or a livelock was not established (" + label.Safe(cmp.Or(b.Reason, "too many states follow s")) + ")."
}

// HoldsToSentence gives the greatest degree to which a model is nonblocking.
func HoldsToSentence(d fd.Degree) string {
	if d.IsZero() {
		return "It is nonblocking to no degree above 0."
	}
	return "The greatest degree to which it is nonblocking is " + d.Short() + "."
}

// scopeOf names the cut in which a witness blocks, unless that has every degree above 0.
func scopeOf(w *record.Witness) string {
	if w.Right.IsZero() {
		return ""
	}
	return ", counting only degrees above the right side"
}

// blamed returns the automata that cannot reach a marked state together, if they are known.
func blamed(o *record.Outcome) []string {
	if o.Blocking == nil || o.Witness == nil {
		return nil
	}
	return o.Blocking.Components
}

// ComponentsSentence says where to look for the cause of blocking, with at most so many
// names. It is empty if that is not known, or the model is so small that it says nothing.
func ComponentsSentence(o *record.Outcome, most int) string {
	components := blamed(o)
	if len(components) == 0 {
		return ""
	}
	all, scope := len(o.Witness.End), scopeOf(o.Witness)
	names := make([]string, len(components))
	for i, name := range components {
		names[i] = label.InText.Name(name)
	}
	switch {
	case len(names) == all && all <= shownAutomata:
		return ""
	case len(names) == all:
		return "After s, the " + strconv.Itoa(all) + " automata cannot reach a marked state together" + scope + ". No smaller set of them was found that cannot."
	case len(names) == 1:
		return "After s, " + names[0] + " cannot reach a marked state, whatever the other automata do" + scope + "."
	}
	count := strconv.Itoa(len(names))
	if all > 0 {
		count += " of the " + strconv.Itoa(all)
	}
	return "After s, " + count + " automata cannot reach a marked state together, whatever the others do" + scope + ": " + someOf(names, most) + "."
}
