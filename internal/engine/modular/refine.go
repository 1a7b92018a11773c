package modular

import (
	"cmp"
	"slices"

	"bfdverify/internal/engine/automaton"
	"bfdverify/internal/engine/cuts"
	"bfdverify/internal/limit/budget"
	"bfdverify/internal/support/array"
)

// A subsystem is a question with the factors chosen so far.
type subsystem struct {
	Question
	left, others []*automaton.Automaton
	// enveloped are the factors of Left whose envelopes stand beside them.
	enveloped []*automaton.Automaton
	// wide makes the alphabet all of the model's events, so that only the empty
	// string looks empty.
	wide bool
	// swapped is set once the second factor of an inclusion has been tried alone.
	swapped bool
}

// A candidate is a factor that rejects a witness.
type candidate struct {
	factor *automaton.Automaton
	inLeft bool
	// Its events that are new to the subsystem, and the others.
	fresh, shared int
	hasEnvelope   bool
}

// compareCandidates prefers the fewest new events, and so the least new behaviour
// to be refuted in turn. A factor that has an envelope is a last resort.
func compareCandidates(a, b candidate) int {
	lastResort := func(c candidate) int {
		if c.hasEnvelope {
			return 1
		}
		return 0
	}
	return cmp.Or(a.fresh-b.fresh, b.shared-a.shared, lastResort(a)-lastResort(b))
}

// refine adds a factor that rejects the witness, and reports whether there is
// one. Before the first product of an inclusion it tries the newcomer alone, since
// one factor often implies the other.
func (q *subsystem) refine(w *cuts.Witness, meter *budget.Meter) bool {
	candidates := q.rejecting(w)
	if len(candidates) == 0 {
		return false
	}
	best := slices.MinFunc(candidates, compareCandidates)
	switch {
	case best.hasEnvelope && q.addEnvelope(best.factor, meter):
		return q.refine(w, meter)
	case !best.inLeft:
		q.others = append(q.others, best.factor)
	case len(q.left) == 1 && !q.Control && !q.swapped:
		q.left, q.swapped = []*automaton.Automaton{best.factor}, true
	default: // in the model's order, a product is numbered like a flattened copy of it
		unchosen := func(a *automaton.Automaton) bool { return a != best.factor && !slices.Contains(q.left, a) }
		q.left = slices.DeleteFunc(slices.Clone(q.Left), unchosen)
	}
	return true
}

// rejecting returns the factors that have been left out and reject the witness.
func (q *subsystem) rejecting(w *cuts.Witness) (candidates []candidate) {
	var t tracer
	var known []int32
	consider := func(all, chosen []*automaton.Automaton, s []int32, inLeft bool) {
		for _, a := range all {
			if q.Control && a == q.Right || slices.Contains(chosen, a) || t.accepts(a, w.Cut, s, !q.Control) {
				continue
			}
			if known == nil {
				known = automaton.Alphabet(slices.Concat(q.left, q.others, []*automaton.Automaton{q.Right})...)
			}
			shared := countShared(a.Alphabet, known)
			candidates = append(candidates, candidate{a, inLeft, len(a.Alphabet) - shared, shared, !q.Control && hasEnvelope(a)})
		}
	}
	if q.Control {
		consider(q.Left, q.left, append(slices.Clip(w.String), w.Event), true)
		consider(q.Others, q.others, w.String, false)
	} else {
		consider(q.Left, q.left, w.String, true)
	}
	return candidates
}

func countShared(alphabet, known []int32) (shared int) {
	for _, e := range alphabet {
		_, ok := slices.BinarySearch(known, e)
		if ok {
			shared++
		}
	}
	return shared
}

// A tracer runs strings through cuts of automata.
type tracer struct {
	now, next []int32
	stamp     []int
}

// accepts reports whether a generates, or marks, its projection of s in the cut.
func (t *tracer) accepts(a *automaton.Automaton, c cuts.Cut, s []int32, marked bool) bool {
	t.now = t.now[:0]
	t.stamp = array.Zeroed(t.stamp, a.States())
	for q, d := range a.Initial {
		if c.Keeps(a.Table, d) {
			t.now = append(t.now, int32(q))
		}
	}
	for at := 0; at < len(s) && len(t.now) > 0; at++ {
		_, has := slices.BinarySearch(a.Alphabet, s[at])
		if !has {
			continue
		}
		t.next = t.next[:0]
		for _, q := range t.now {
			for _, arc := range a.On(q, s[at]) {
				if c.Keeps(a.Table, arc.Degree) && t.stamp[arc.To] <= at {
					t.next = append(t.next, arc.To)
					t.stamp[arc.To] = at + 1
				}
			}
		}
		t.now, t.next = t.next, t.now
	}
	return slices.ContainsFunc(t.now, func(q int32) bool { return !marked || c.Keeps(a.Table, a.Marked[q]) })
}
