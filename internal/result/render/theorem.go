package render

import (
	"strings"

	"bfdverify/fd"
	"bfdverify/internal/result/record"
	"bfdverify/model"
)

// theorems reads an explained result in the light of the paper's Theorems 1 and 2.
type theorems struct{ *record.Result }

// known returns what the verdicts give for a property, checked or not.
func (r theorems) known(p model.Property) record.Verdict {
	o := r.Properties.Get(p)
	if o != nil && o.Verdict != record.Unknown {
		return o.Verdict
	}
	holds := func(q model.Property) bool { return r.known(q) == record.Holds }
	switch {
	case p == model.MarkedContained && (r.Premises.Composed || holds(model.Closed)):
		return record.Holds // Lm_R = L_R ⊓ Lm_G ⊑ Lm_G
	case p == model.Contained && (r.Premises.Composed || r.NonblockingTo() == nil && holds(model.Nonblocking) && holds(model.MarkedContained)):
		return record.Holds // L_R = pr(Lm_R) ⊑ pr(Lm_G) ⊑ L_G
	}
	return record.Unknown
}

// those joins the names of the properties that are known to have the verdict.
func (r theorems) those(v record.Verdict, among ...model.Property) string {
	var names []string
	for _, p := range among {
		if r.known(p) == v {
			names = append(names, string(p))
		}
	}
	return strings.Join(names, " and ")
}

const (
	supervisorExists  = "Theorem 1: an admissible supervisor achieves exactly L_R."
	nonblockingExists = "Theorems 1 and 2: an admissible, nonblocking supervisor achieves exactly L_R and Lm_R."

	supervisorDoubted  = "Theorem 1 promises nothing beyond the model as it was read: see the caveats."
	nonblockingDoubted = "Theorems 1 and 2 promise nothing beyond the model as it was read: see the caveats."
)

// qualified keeps the promise of a supervisor to what was shown.
func (r theorems) qualified(promise, doubted string) string {
	if r.known(model.Observable) == record.Fails {
		return "No supervisor that sees only the observable events achieves exactly L_R."
	}
	if len(r.Caveats) > 0 {
		return doubted
	}
	if r.Properties.Get(model.Observable) != nil {
		promise += " It needs to see only the observable events."
	}
	phrases := approximations(r.Result)
	if len(phrases) > 0 {
		return "With " + strings.Join(phrases, " and ") + ", by " + promise
	}
	return promise
}

// Conclusions returns what the paper's Theorems 1 and 2 say of an explained
// result, a sentence for each theorem whose conditions were checked.
func Conclusions(result *record.Result) []string {
	r := theorems{result}
	if r.Premises == nil {
		return nil
	}
	if r.Premises.OfRuns {
		return r.ofRuns()
	}
	var sentences []string
	if r.Properties.Get(model.Controllable) != nil {
		first := r.theorem1()
		if first == supervisorExists {
			first = r.qualified(first, supervisorDoubted)
		}
		sentences = append(sentences, first)
	}
	if r.Properties.Get(model.Closed) != nil || r.Properties.Get(model.Nonblocking) != nil {
		second := r.theorem2()
		if second == nonblockingExists {
			return []string{r.qualified(second, nonblockingDoubted)}
		}
		sentences = append(sentences, second)
	}
	return sentences
}

// ofRuns cites no theorem. A verdict by states neither implies that of the strings nor
// follows from it, once guards can read the plant's state.
func (r theorems) ofRuns() []string {
	if !r.ByStates {
		return nil
	}
	return []string{"Theorems 1 and 2 are about strings, and give no conclusion for verdicts by states."}
}

// generalConclusions is [Conclusions] without the model's own degrees, so that
// many models have few sentences between them.
func generalConclusions(result *record.Result) []string {
	sentences := Conclusions(result)
	for i, sentence := range sentences {
		premise, _, found := strings.Cut(sentence, "(ε) = 1, not ")
		if found {
			sentences[i] = premise + "(ε) = 1."
		}
	}
	return sentences
}

// theorem1 takes K = L_R, which is prefix-closed. In both theorems the proof
// that the conditions are necessary uses no premise, so a failed condition
// rules a supervisor out even if a premise was not checked.
func (r theorems) theorem1() string {
	switch {
	case r.known(model.Contained) == record.Fails:
		return "Theorem 1 does not apply: its premise L_R ⊑ L_G (contained) fails."
	case r.Premises.Spec != fd.One():
		return "Theorem 1 does not apply: it needs L_R(ε) = 1, not " + r.Premises.Spec.Short() + "."
	case r.known(model.Controllable) == record.Fails:
		return "Theorem 1: no admissible supervisor achieves exactly L_R."
	}
	open := r.those(record.Unknown, model.Controllable, model.Contained)
	if open != "" {
		return "Theorem 1 gives no conclusion without a verdict on " + open + "."
	}
	return supervisorExists
}

// theorem2 takes K = Lm_R. Its conditions are about pr(K), and controllable and
// closed are about L_R, so they speak of K only if nonblocking holds.
func (r theorems) theorem2() string {
	switch {
	case r.NonblockingTo() != nil:
		return "Theorem 2 gives no conclusion: it needs nonblocking to degree 1, and less was asked."
	case r.known(model.MarkedContained) == record.Fails:
		return "Theorem 2 does not apply: its premise Lm_R ⊑ Lm_G (marked-contained) fails."
	case r.Premises.SpecMarked != fd.One():
		return "Theorem 2 does not apply: it needs Lm_R(ε) = 1, not " + r.Premises.SpecMarked.Short() + "."
	case r.known(model.Nonblocking) == record.Fails:
		return "Theorem 2 does not apply: R blocks, so L_R is not the prefix closure of Lm_R."
	case r.known(model.Nonblocking) == record.Holds && r.those(record.Fails, model.Controllable, model.Closed) != "":
		return "Theorem 2: no admissible, nonblocking supervisor achieves exactly Lm_R."
	}
	open := r.those(record.Unknown, model.Controllable, model.Closed, model.Nonblocking)
	if open != "" {
		return "Theorem 2 gives no conclusion without a verdict on " + open + "."
	}
	return nonblockingExists
}
